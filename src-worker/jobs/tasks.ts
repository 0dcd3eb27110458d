// Every task that `job.map` may send to another thread.
import type { Task } from '../job'
import { descentTask } from '../design/pull/descent'
import { readBackTask } from '../formats/exact/read-back'
import { sweepTask } from '../visibility/sweep'

export const TASKS: Task<never, unknown>[] = [sweepTask, descentTask, readBackTask]
