// The one engine that the command line, the browser host and Electron all start.
import type { InputOf, OperationName, OutputOf } from '../api'
import { Pool, type OnProgress, type Running } from './pool'

export interface Engine {
  start<Name extends OperationName>(name: Name, input: InputOf<Name>, onProgress?: OnProgress): Running<OutputOf<Name>>
  close(): void
}

/** The build puts thread.js and every shared chunk in one folder, so this holds there as it does in the source. */
const THREAD = new URL(import.meta.url.endsWith('.ts') ? 'thread.ts' : 'thread.js', import.meta.url)

/** Uses every core unless `threads` is given, and Node's own limit on each thread's heap unless `heapMb` is. */
export const createEngine = (threads?: number, heapMb?: number): Engine => new Pool(THREAD, threads, heapMb) as Engine
