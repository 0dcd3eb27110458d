// A copy of unsaved work in the page's own database, whose writes are atomic. It outlives a crash.
import { createStore, del, set, values } from 'idb-keyval'
import { call } from '../host/engine'
import { messageOf, report } from './activity'
import { useSession } from './session'

const DELAY_MS = 300

export interface Recovery {
  id: string
  title: string
  at: number
  /** A project file. */
  bytes: Uint8Array
  name?: string
  place?: string
}

const copies = createStore('moldwright-recovery', 'projects')

export const recoveries = async (): Promise<Recovery[]> => (await values<Recovery>(copies)).sort((a, b) => b.at - a.at)
export const dropRecovery = (id: string): Promise<void> => del(id, copies)

/** One copy is made at a time; changes that come meanwhile go into the next. */
async function keepCopy(): Promise<void> {
  const { id, project, name, place, isUnsaved } = useSession.getState()
  if (!project || !isUnsaved) return
  const bytes = await call('packProject', project)
  const now = useSession.getState()
  if (now.id !== id || !now.isUnsaved) return
  await set(id, { id, title: name ?? project.part.name, at: Date.now(), bytes, name, place } satisfies Recovery, copies)
  useSession.setState({ recoverable: project })
}

export function startAutosave(): void {
  let queue = Promise.resolve()
  let timer: ReturnType<typeof setTimeout>
  const failed = (error: unknown): void => report(new Error(`No recovery copy could be kept: ${messageOf(error)}`))
  useSession.subscribe(({ project }, before) => {
    if (project === before.project) return
    clearTimeout(timer)
    timer = setTimeout(() => (queue = queue.then(keepCopy).catch(failed)), DELAY_MS)
  })
  window.addEventListener('beforeunload', (event) => {
    if (useSession.getState().isUnsaved) event.preventDefault()
  })
}
