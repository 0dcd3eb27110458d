// The page's host, and its calls to the engine.
import {
  cancelledError,
  remoteEngine,
  type Engine,
  type InputOf,
  type OperationName,
  type OutputOf,
} from '../../src-worker/api'
import { browserHost } from './browser-host'
import { desktopHost } from './desktop-host'
import type { DesktopBridge } from './host'
import { nextTask } from './next-task'

const { desktop } = window as { desktop?: DesktopBridge }
export const host = desktop ? desktopHost(desktop) : browserHost()

let connection: Promise<Engine> | undefined

function connected(): Promise<Engine> {
  if (connection) return connection
  const lost = (): void => {
    if (connection === mine) connection = undefined
    mine.then((engine) => engine.close()).catch(() => {})
  }
  const mine: Promise<Engine> = host.connect(lost).then(remoteEngine)
  mine.catch(lost)
  return (connection = mine)
}

export interface CallOptions {
  /** Aborting it ends the job; the call then rejects with an error named `Cancelled`. */
  signal?: AbortSignal
  onProgress?(stage: string, fraction: number): void
}

/** The engine keeps nothing, so if it dies the call is made once more, on a new one. */
export async function call<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
  { signal, onProgress }: CallOptions = {},
): Promise<OutputOf<Name>> {
  for (let attempt = 1; ; attempt++) {
    // Copying a large part out, or a result in, takes up most of what one task may last.
    await nextTask()
    const { done, cancel } = (await connected()).start(name, input, onProgress)
    if (signal?.aborted) cancel()
    signal?.addEventListener('abort', cancel)
    try {
      const output = await done
      await nextTask()
      if (signal?.aborted) throw cancelledError()
      return output
    } catch (error) {
      if ((error as Error).name !== 'EngineLost') throw error
      if (attempt === 2)
        throw new Error('The engine stopped twice on this job. Your project is unharmed.', { cause: error })
      onProgress?.('Restarting the engine', 0)
    } finally {
      signal?.removeEventListener('abort', cancel)
    }
  }
}
