// Runs each job on a thread of its own and spreads the job's tasks over the idle ones.
// This thread only dispatches, so it can always report progress and cancel.
import { availableParallelism } from 'node:os'
import { Worker, type ResourceLimits } from 'node:worker_threads'
import { cancelledError } from '../errors'
import { errorOf, type FromThread, type Settled, type ToThread } from './messages'

export type OnProgress = (stage: string, fraction: number) => void

export interface Running<Output> {
  done: Promise<Output>
  /** Ends every thread that works for the job. `done` rejects at once, with an error named `Cancelled`. */
  cancel(): void
}

interface PoolJob {
  resolve(value: unknown): void
  reject(error: Error): void
  onProgress?: OnProgress
}

/** One call of `job.map`. */
interface Batch {
  id: number
  job: PoolJob
  owner: Thread
  task: string
  inputs: unknown[]
  outputs: unknown[]
  started: number
  finished: number
}

interface Thread {
  worker: Worker
  ready: boolean
  /** Its memory after its last job or task, in bytes. */
  held: number
  job?: PoolJob
  /** A thread that waits for its own batch takes that batch's tasks too. */
  task?: { batch: Batch; index: number }
}

/**
 * WebAssembly memory never shrinks, and an idle thread collects no garbage. One that holds more than this is ended, and
 * with it the stages that it kept for the next edit. A mold of a part of 80,000 triangles leaves up to 400 MB.
 */
const MOST_HELD_BYTES = 600e6

const isIdle = (thread: Thread): boolean => !thread.job && !thread.task

const startWorker = (entry: URL, resourceLimits: ResourceLimits): Worker =>
  entry.pathname.endsWith('.ts')
    ? new Worker(new URL('source-thread.js', import.meta.url), { workerData: entry.href, execArgv: [], resourceLimits })
    : new Worker(entry, { execArgv: [], resourceLimits })

export class Pool {
  private readonly threads = new Set<Thread>()
  private readonly batches = new Set<Batch>()

  /** `entry` is a module that calls `serveThread`. Threads start when first needed, each with a heap of `heapMb` at most. */
  constructor(
    private readonly entry: URL,
    private readonly size = availableParallelism(),
    private readonly heapMb?: number,
  ) {}

  /** Starts at once, on an extra thread if all are busy: a save never waits behind a long search. */
  start(operation: string, input: unknown, onProgress?: OnProgress): Running<unknown> {
    const idle = [...this.threads].filter(isIdle)
    const thread = idle.find(({ ready }) => ready) ?? idle[0] ?? this.spawn()
    let job: PoolJob
    const done = new Promise((resolve, reject) => {
      job = { resolve, reject, onProgress }
      this.send(thread, { type: 'job', operation, input, threads: this.size })
      thread.job = job
    })
    return { done, cancel: () => this.abandon(job, cancelledError()) }
  }

  /** Ends all threads, and fails the jobs that still run. */
  close(): void {
    for (const { job } of this.threads) if (job) this.abandon(job, new Error('The engine was closed.'))
    for (const thread of this.threads) this.retire(thread)
  }

  private send(thread: Thread, message: ToThread): void {
    thread.worker.postMessage(message)
  }

  private spawn(): Thread {
    const thread: Thread = {
      worker: startWorker(this.entry, { maxOldGenerationSizeMb: this.heapMb }),
      ready: false,
      held: 0,
    }
    this.threads.add(thread)
    thread.worker.on('message', (message: FromThread) => this.threads.has(thread) && this.receive(thread, message))
    thread.worker.on('error', (error: Error) => this.crashed(thread, error))
    thread.worker.on('exit', (code) => this.crashed(thread, new Error(`it exited with code ${code}`)))
    return thread
  }

  private retire(thread: Thread): void {
    this.threads.delete(thread)
    void thread.worker.terminate()
  }

  private crashed(thread: Thread, cause: Error & { code?: string }): void {
    if (!this.threads.delete(thread)) return
    const job = thread.job ?? thread.task?.batch.job
    const why = cause.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it ran out of memory' : cause.message
    if (job) this.abandon(job, new Error(`A worker thread stopped: ${why}`, { cause }))
  }

  /** Fails the job, and ends every thread that still works for it. */
  private abandon(job: PoolJob, error: Error): void {
    job.reject(error)
    for (const batch of this.batches) if (batch.job === job) this.batches.delete(batch)
    for (const thread of this.threads) if (thread.job === job || thread.task?.batch.job === job) this.retire(thread)
  }

  private receive(thread: Thread, message: FromThread): void {
    const { job } = thread
    if (message.type === 'progress') return job?.onProgress?.(message.stage, message.fraction)
    if ('held' in message) thread.held = message.held
    if (message.type === 'ready') thread.ready = true
    else if (message.type === 'task-done') this.taskDone(thread, message.settled)
    else if (job && message.type === 'job-done') this.jobDone(thread, job, message.settled)
    else if (job && message.type === 'map') {
      const { map: id, task, inputs } = message
      this.batches.add({ id, job, owner: thread, task, inputs, outputs: [], started: 0, finished: 0 })
      while (this.threads.size < Math.min(this.size, inputs.length)) this.spawn()
    }
    this.dispatch()
  }

  private jobDone(thread: Thread, job: PoolJob, settled: Settled): void {
    // After a fault a WebAssembly heap may be corrupt, so the thread is not used again.
    if ('failure' in settled && settled.failure.name !== 'InputError') {
      return this.abandon(job, errorOf(settled.failure))
    }
    thread.job = undefined
    for (const batch of this.batches) if (batch.job === job) this.batches.delete(batch)
    if ('failure' in settled) job.reject(errorOf(settled.failure))
    else job.resolve(settled.value)
    if (this.threads.size > this.size + 1 && isIdle(thread)) this.retire(thread)
    for (const other of this.threads) if (isIdle(other) && other.held > MOST_HELD_BYTES) this.retire(other)
  }

  private taskDone(thread: Thread, settled: Settled): void {
    const { batch, index } = thread.task!
    thread.task = undefined
    if (!this.batches.has(batch)) return
    if ('value' in settled) {
      batch.outputs[index] = settled.value
      if (++batch.finished < batch.inputs.length) return
    } else if (!thread.job) this.retire(thread)
    this.batches.delete(batch)
    const outcome = 'value' in settled ? { value: batch.outputs } : settled
    this.send(batch.owner, { type: 'mapped', map: batch.id, settled: outcome })
  }

  /** Only threads that have loaded get tasks, so a short batch never waits for a start-up. */
  private dispatch(): void {
    for (const batch of this.batches) {
      for (const thread of this.threads) {
        if (batch.started === batch.inputs.length) break
        if (!thread.ready || thread.task || (thread.job && thread !== batch.owner)) continue
        thread.task = { batch, index: batch.started++ }
        this.send(thread, { type: 'task', task: batch.task, input: batch.inputs[thread.task.index] })
      }
    }
  }
}
