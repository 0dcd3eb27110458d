// Entry of each worker thread.
import { operations } from './operations'
import { serveThread } from './serve-thread'
import { TASKS } from './tasks'

serveThread(operations, TASKS)
