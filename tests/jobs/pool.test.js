import { setTimeout as sleep } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { afterAll, expect, onTestFinished, test, vi } from 'vitest'
import { InputError } from '../../src-worker/errors'
import { Pool } from '../../src-worker/jobs/pool'

const pool = new Pool(new URL('test-thread.ts', import.meta.url), 2)
afterAll(() => pool.close())

const shared = () => new Int32Array(new SharedArrayBuffer(8))
const eventually = (check) => vi.waitFor(check, { timeout: 60_000 })

test('a pool can limit the heap of its threads, and a job that needs more fails alone', async () => {
  const limited = new Pool(new URL('test-thread.ts', import.meta.url), 1, 100)
  onTestFinished(() => limited.close())
  expect(await limited.start('heapLimit').done).toBeLessThan(400e6)
  await expect(limited.start('exhaust').done).rejects.toThrow('ran out of memory')
  expect(await limited.start('threadId').done).toBeGreaterThan(0)
})

test('map spreads tasks over the threads, keeps their order and reports progress', async () => {
  const arrived = shared()
  const onProgress = vi.fn()
  const outputs = await pool.start(
    'map',
    [1, 2, 3, 4, 5].map((value) => ({ arrived, value })),
    onProgress,
  ).done
  expect(outputs.map(({ square }) => square)).toEqual([1, 4, 9, 16, 25])
  expect(new Set(outputs.map(({ threadId }) => threadId)).size).toBe(2)
  expect(onProgress.mock.calls).toEqual([['Meeting', 0.25]])
})

test('cancel ends every thread of the job, though none of them ever yields', async () => {
  const arrived = shared()
  const job = pool.start(
    'map',
    [0, 1].map(() => ({ arrived, then: 'spin' })),
  )
  await eventually(() => expect(Atomics.load(arrived, 1)).not.toBe(0))
  job.cancel()
  await expect(job.done).rejects.toMatchObject({ name: 'Cancelled' })
  await eventually(async () => {
    const spins = Atomics.load(arrived, 1)
    await sleep(300)
    expect(Atomics.load(arrived, 1)).toBe(spins)
  })
  expect(await pool.start('threadId').done).toBeGreaterThan(0)
})

test('a thread that dies costs its own job and no other', async () => {
  const gate = shared()
  const bystander = pool.start('wait', gate)
  await expect(pool.start('exit').done).rejects.toThrow('A worker thread stopped: it exited with code 3')
  Atomics.store(gate, 0, 1)
  Atomics.notify(gate, 0)
  expect(await bystander.done).toBe('released')
})

test('a helper that dies or throws fails the job that it works for', async () => {
  const failing = (then) => pool.start('map', ((arrived) => [{ arrived }, { arrived, then }])(shared())).done
  await expect(failing('exit')).rejects.toThrow('exited with code 7')
  await expect(failing('refuse')).rejects.toBeInstanceOf(InputError)
})

test('bad input keeps the thread, a fault replaces it, and cancelling a finished job does nothing', async () => {
  const own = new Pool(new URL('test-thread.ts', import.meta.url), 1)
  const first = own.start('threadId')
  const thread = await first.done
  first.cancel()
  await expect(own.start('refuse').done).rejects.toMatchObject({ name: 'InputError', message: 'No good.' })
  expect(await own.start('threadId').done).toBe(thread)
  await expect(own.start('unlisted', [1]).done).rejects.toThrow('not listed in jobs/tasks.ts')
  expect(await own.start('threadId').done).not.toBe(thread)
  own.close()
})

test('a thread whose kernel has grown large is ended after its job', async () => {
  const own = new Pool(new URL('test-thread.ts', import.meta.url), 1)
  const pagesOf = (megabytes) => 16 * megabytes
  const thread = await own.start('growKernel', pagesOf(20)).done
  expect(await own.start('growKernel', pagesOf(700)).done).toBe(thread)
  expect(await own.start('threadId').done).not.toBe(thread)
  own.close()
})

// Last, as the flag holds for every thread that starts after it.
test('a thread that runs out of memory costs its own job and no other', async () => {
  setFlagsFromString('--max-old-space-size=100')
  const own = new Pool(new URL('test-thread.ts', import.meta.url), 2)
  const gate = shared()
  const bystander = own.start('wait', gate)
  await expect(own.start('exhaust').done).rejects.toThrow('it ran out of memory')
  Atomics.store(gate, 0, 1)
  Atomics.notify(gate, 0)
  expect(await bystander.done).toBe('released')
  own.close()
})
