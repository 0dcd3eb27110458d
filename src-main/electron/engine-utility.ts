// Entry of the engine's utility process. The main process hands it the port that leads to the window.
import { availableParallelism } from 'node:os'
import { createEngine } from '../../src-worker/jobs/engine'
import { exposeEngine } from '../../src-worker/jobs/remote'
import { portLink } from './port-link'

// Electron's V8 compresses pointers, so the JavaScript heaps of all threads of a process share 4 GB, and the process dies
// when that is full. Half is allowed to one thread, which is enough to read a mesh of the most triangles that import takes.
// A job that needs more then fails alone, with a message. The other half is for the threads that help it, whose data is in
// typed arrays and WebAssembly memory, outside the heap.
const THREAD_HEAP_MB = 2048
const MOST_THREADS = 8

process.parentPort.once('message', ({ ports: [port] }) => {
  port.on('close', () => process.exit())
  exposeEngine(createEngine(Math.min(MOST_THREADS, availableParallelism()), THREAD_HEAP_MB), portLink(port))
})
