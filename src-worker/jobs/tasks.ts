// Every task that `job.map` may send to another thread.
import type { Task } from '../job'

export const TASKS: Task<never, unknown>[] = []
