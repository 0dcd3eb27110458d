// The engine behind Comlink. Every host supplies a Link to it; the rest is the same for all.
import { expose, wrap, type Endpoint } from 'comlink'
import { cancelledError } from '../errors'
import type { Engine } from './engine'
import type { OnProgress } from './pool'

/** A two-way channel that copies its messages. It need not transfer anything. */
export interface Link {
  send(message: unknown): void
  /** Called once. */
  listen(receive: (message: unknown) => void): void
}

interface Calls {
  start(id: number, name: string, input: unknown): Promise<unknown>
  cancel(id: number): void
}

/** Two fixed channels share the link, since a proxied callback would need a transferred port. */
type Envelope = { call: unknown } | { progress: [id: number, stage: string, fraction: number] }

function callsOver(link: Link, onProgress?: (id: number, stage: string, fraction: number) => void): Endpoint {
  const listeners = new Set<EventListenerOrEventListenerObject>()
  link.listen((message) => {
    const envelope = message as Envelope
    if ('progress' in envelope) return onProgress?.(...envelope.progress)
    for (const listener of [...listeners]) (listener as EventListener)({ data: envelope.call } as MessageEvent)
  })
  return {
    postMessage: (call: unknown) => link.send({ call }),
    addEventListener: (_type, listener) => listeners.add(listener),
    removeEventListener: (_type, listener) => listeners.delete(listener),
  }
}

export function exposeEngine(engine: Engine, link: Link): void {
  const cancels = new Map<number, () => void>()
  const calls: Calls = {
    start(id, name, input) {
      const report: OnProgress = (stage, fraction) => link.send({ progress: [id, stage, fraction] })
      const { done, cancel } = engine.start(name as never, input as never, report)
      cancels.set(id, cancel)
      return done.finally(() => cancels.delete(id))
    },
    cancel: (id) => cancels.get(id)?.(),
  }
  expose(calls, callsOver(link))
}

/** Call `close` when the link is lost: the jobs under way then fail with an error named `EngineLost`. */
export function remoteEngine(link: Link): Engine {
  const jobs = new Map<number, { onProgress?: OnProgress; reject(error: Error): void }>()
  const calls = wrap<Calls>(callsOver(link, (id, stage, fraction) => jobs.get(id)?.onProgress?.(stage, fraction)))
  let lastId = 0
  return {
    start(name, input, onProgress) {
      const id = ++lastId
      const done = new Promise<never>((resolve, reject) => {
        jobs.set(id, { onProgress, reject })
        calls.start(id, name, input).then((output) => resolve(output as never), reject)
      }).finally(() => jobs.delete(id))
      const cancel = (): void => {
        if (!jobs.has(id)) return
        jobs.get(id)!.reject(cancelledError())
        void calls.cancel(id)
      }
      return { done, cancel }
    },
    close() {
      for (const { reject } of jobs.values())
        reject(Object.assign(new Error('The engine stopped.'), { name: 'EngineLost' }))
    },
  }
}
