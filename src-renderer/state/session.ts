// The open project and its history. Each undo step is a whole project, results included, so undo computes nothing.
import { create } from 'zustand'
import type { Catalogue, Project } from '../../src-worker/api'
import { withAnalysisInStep } from './pull'

const MAX_UNDO_STEPS = 60

interface Snapshot {
  project: Project
  /** Of the edit that left it. */
  label: string
}

export interface Session {
  catalogue?: Catalogue
  project?: Project
  /** Names this opening of the project, and its recovery copy. */
  id: string
  /** Of its file, once it has one. */
  name?: string
  place?: string
  past: Snapshot[]
  future: Snapshot[]
  isUnsaved: boolean
  /** The project as its recovery copy has it. */
  recoverable?: Project
}

export const useSession = create<Session>(() => ({ id: '', past: [], future: [], isUnsaved: false }))

/** For code that runs only while a project is open. */
export const currentProject = (): Project => useSession.getState().project!
export const useProject = (): Project => useSession(({ project }) => project!)

/** Without a project, closes the open one. */
export function begin(
  project?: Project,
  file: Partial<Pick<Session, 'id' | 'name' | 'place' | 'isUnsaved'>> = {},
): void {
  const fresh = { id: crypto.randomUUID(), name: undefined, place: undefined, isUnsaved: false, past: [], future: [] }
  useSession.setState({ ...fresh, ...file, project: project && withAnalysisInStep(project) })
}

/** One step of undo. */
export function edit(label: string, change: (project: Project) => Project): void {
  const { project, past } = useSession.getState()
  const changed = project && change(project)
  if (!project || !changed || changed === project) return
  useSession.setState({
    project: withAnalysisInStep(changed),
    past: [...past, { project, label }].slice(-MAX_UNDO_STEPS),
    future: [],
    isUnsaved: true,
  })
}

function travel(from: 'past' | 'future', to: 'past' | 'future'): void {
  const session = useSession.getState()
  const snapshot = session[from].at(-1)
  if (!snapshot || !session.project) return
  useSession.setState({
    project: snapshot.project,
    [from]: session[from].slice(0, -1),
    [to]: [...session[to], { project: session.project, label: snapshot.label }],
    isUnsaved: true,
  })
}

export const undo = (): void => travel('past', 'future')
export const redo = (): void => travel('future', 'past')
