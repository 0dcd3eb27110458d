// What the pool and its threads say to each other.
import { InputError } from '../errors'

export interface Failure {
  name: string
  message: string
  stack?: string
}

export type Settled = { value: unknown } | { failure: Failure }

export type ToThread =
  | { type: 'job'; operation: string; input: unknown; threads: number }
  | { type: 'task'; task: string; input: unknown }
  | { type: 'mapped'; map: number; settled: Settled }

export type FromThread =
  | { type: 'ready' }
  | { type: 'progress'; stage: string; fraction: number }
  | { type: 'map'; map: number; task: string; inputs: unknown[] }
  /** `held` is the thread's memory in bytes, garbage included. */
  | { type: 'job-done' | 'task-done'; settled: Settled; held: number }

/** Errors lose their class between threads, so they travel as plain data. */
export async function settle(work: () => unknown): Promise<Settled> {
  try {
    return { value: await work() }
  } catch (error) {
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error))
    return { failure: { name, message, stack } }
  }
}

export const errorOf = (failure: Failure): Error =>
  Object.assign(failure.name === 'InputError' ? new InputError() : new Error(), failure)
