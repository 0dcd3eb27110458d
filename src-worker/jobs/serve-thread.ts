// The pool's protocol, from the side of a worker thread.
import { getHeapStatistics } from 'node:v8'
import { parentPort } from 'node:worker_threads'
import { inlineJob, type Job, type Task } from '../job'
import { restockKernels } from '../solid/manifold'
import { errorOf, settle, type FromThread, type Settled, type ToThread } from './messages'

const PROGRESS_INTERVAL_MS = 50

export function serveThread(
  operations: Record<string, (input: never, job: Job) => unknown>,
  tasks: Task<never, unknown>[],
): void {
  const port = parentPort!
  const send = (message: FromThread): void => port.postMessage(message)
  const maps = new Map<number, (settled: Settled) => void>()
  let lastMap = 0

  async function finish(type: 'job-done' | 'task-done', work: () => unknown): Promise<void> {
    const settled = await settle(() => restockKernels().then(work))
    const { total_heap_size: heap, external_memory: arrays } = getHeapStatistics()
    send({ type, settled, held: heap + arrays })
  }

  function taskNamed(name: string): Task<never, unknown> {
    const task = tasks.find((known) => known.name === name)
    if (!task) throw new Error(`The task "${name}" is not listed in jobs/tasks.ts.`)
    return task
  }

  function jobWith(threads: number): Job {
    let last = { stage: '', at: 0 }
    return {
      threads,
      progress(stage, fraction) {
        const at = performance.now()
        if (stage === last.stage && at - last.at < PROGRESS_INTERVAL_MS) return
        last = { stage, at }
        send({ type: 'progress', stage, fraction })
      },
      async map<Input, Output>(task: Task<Input, Output>, inputs: Input[]): Promise<Output[]> {
        taskNamed(task.name)
        if (threads === 1 || inputs.length < 2) return inlineJob.map(task, inputs)
        const settled = await new Promise<Settled>((resolve) => {
          maps.set(++lastMap, resolve)
          send({ type: 'map', map: lastMap, task: task.name, inputs })
        })
        if ('failure' in settled) throw errorOf(settled.failure)
        return settled.value as Output[]
      },
    }
  }

  port.on('message', async (message: ToThread) => {
    if (message.type === 'mapped') {
      maps.get(message.map)?.(message.settled)
      maps.delete(message.map)
    } else if (message.type === 'task') {
      await finish('task-done', () => taskNamed(message.task).run(message.input as never))
    } else {
      const { operation, input, threads } = message
      await finish('job-done', () => operations[operation](input as never, jobWith(threads)))
    }
  })
  send({ type: 'ready' })
}
