// The engine behind Comlink, on a port with the restrictions of Electron's MessagePortMain.
import { EventEmitter } from 'node:events'
import { expect, test, vi } from 'vitest'
import { portLink } from '../../src-main/electron/port-link'
import { InputError } from '../../src-worker/errors'
import { exposeEngine, remoteEngine } from '../../src-worker/jobs/remote'

/** An emitter, not an event target. It holds messages until `start`, and loses those that transfer a buffer. */
class StrictPort extends EventEmitter {
  held = []

  postMessage(message, transfer = []) {
    if (transfer.length > 0) return
    const data = structuredClone(message)
    setImmediate(() => (this.other.held ? this.other.held.push(data) : this.other.emit('message', { data, ports: [] })))
  }

  start() {
    const { held } = this
    this.held = undefined
    setImmediate(() => held.forEach((data) => this.emit('message', { data, ports: [] })))
  }
}

function connect(start) {
  const [near, far] = [new StrictPort(), new StrictPort()]
  ;[near.other, far.other] = [far, near]
  // The engine's process comes up after the page has begun to ask.
  setTimeout(() => exposeEngine({ start }, portLink(far)), 20)
  return remoteEngine(portLink(near))
}

test('arrays are copied both ways, and progress reaches the job that it belongs to', async () => {
  const engine = connect((name, { values }, report) => {
    report(name, 0.5)
    return { done: Promise.resolve(values.map((x) => 2 * x)) }
  })
  const values = new Float64Array([1, 2.5])
  const [first, second] = [vi.fn(), vi.fn()]
  const outputs = await Promise.all([
    engine.start('a', { values }, first).done,
    engine.start('b', { values }, second).done,
  ])
  expect(outputs).toEqual([new Float64Array([2, 5]), new Float64Array([2, 5])])
  expect(values).toHaveLength(2)
  expect([first.mock.calls, second.mock.calls]).toEqual([[['a', 0.5]], [['b', 0.5]]])
})

test('an error keeps its name and its message', async () => {
  const engine = connect(() => ({ done: Promise.reject(new InputError('The file is empty.')) }))
  await expect(engine.start('importPart').done).rejects.toMatchObject({
    name: 'InputError',
    message: 'The file is empty.',
  })
})

test('cancel reaches the engine, and a lost link fails the jobs under way', async () => {
  const cancelled = []
  const engine = connect((name) => ({ done: new Promise(() => {}), cancel: () => cancelled.push(name) }))
  const [first, second] = [engine.start('first'), engine.start('second')]
  first.cancel()
  await expect(first.done).rejects.toMatchObject({ name: 'Cancelled' })
  await vi.waitFor(() => expect(cancelled).toEqual(['first']), { timeout: 30_000 })
  engine.close()
  await expect(second.done).rejects.toMatchObject({ name: 'EngineLost' })
})
