// A thread for the pool's tests, with jobs that misbehave on request.
import { getHeapStatistics } from 'node:v8'
import { threadId } from 'node:worker_threads'
import { InputError } from '../../src-worker/errors'
import { serveThread } from '../../src-worker/jobs/serve-thread'

/** Waits until two threads are in it at once, so it ends only if the pool really spreads its tasks. */
const meet = {
  name: 'meet',
  run({ arrived, value, then }) {
    Atomics.add(arrived, 0, 1)
    while (Atomics.load(arrived, 0) < 2) Atomics.wait(arrived, 0, 1, 10)
    while (then === 'spin') Atomics.add(arrived, 1, 1)
    if (then === 'exit') process.exit(7)
    if (then === 'refuse') throw new InputError('No good.')
    return { square: value * value, threadId }
  },
}

const kernelMemory = new WebAssembly.Memory({ initial: 1 })

serveThread(
  {
    map(inputs, job) {
      job.progress('Meeting', 0.25)
      return job.map(meet, inputs)
    },
    unlisted: (inputs, job) => job.map({ name: 'unlisted', run() {} }, inputs),
    heapLimit: () => getHeapStatistics().heap_size_limit,
    threadId: () => threadId,
    wait: (gate) => Atomics.wait(gate, 0, 0) && 'released',
    growKernel: (pages) => (kernelMemory.grow(pages), threadId),
    exhaust() {
      for (const hoard = []; ;) hoard.push(new Array(1e4).fill(0.5))
    },
    exit: () => process.exit(3),
    refuse() {
      throw new InputError('No good.')
    },
  },
  [meet],
)
