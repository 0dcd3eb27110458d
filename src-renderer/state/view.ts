// How the project is being looked at. None of it is saved or undone.
import { create } from 'zustand'
import { MOLD, studyOf, type Frame, type StudyKey, type Vec3 } from '../../src-worker/api'
import { offeredUnit } from '../../src-worker/formats/import-schema'
import type { Section } from '../viewer/stage'
import { useSession } from './session'

export const STEP_TITLES = {
  part: 'Part',
  pull: 'Pull',
  draft: 'Draft and undercuts',
  parting: 'Parting',
  actions: 'Side actions',
  block: 'Block and feed',
  verify: 'Verify',
  export: 'Export',
  tools: 'Tools',
}
export type StepName = keyof typeof STEP_TITLES

export interface View {
  step: StepName
  /** Overrides what the step would show. */
  show?: string
  /** The study open under Tools. */
  tool?: StudyKey
  pointer: 'look' | 'measure' | 'face' | 'brush'
  /** As a share of the view's height. */
  brush: number
  /** Triangles of the part. */
  selection: number[]
  /** The slide that has a handle. */
  slide?: number
  /** The id of the undercut that is open in the list. */
  undercut?: number
  /** The pull, while its handle is being dragged. */
  draggedPull?: Vec3
  hidden: string[]
  glass: string[]
  /** From 0, closed, to 1, open. */
  opening: number
  isPlaying: boolean
  explode: number
  section?: Section
  /** The place of the warning or the undercut that was clicked, with the radius in mm that should be in view. */
  focus?: { point: Vec3; frame: Frame; radius?: number; label?: string }
  readout?: string
}

const INITIAL: View = {
  step: 'part',
  pointer: 'look',
  brush: 0.03,
  selection: [],
  hidden: [],
  glass: ['cavity'],
  opening: 1,
  isPlaying: false,
  explode: 0,
}

export const useView = create<View>(() => INITIAL)
export const setView = (changes: Partial<View>): void => useView.setState(changes)

export const goTo = (step: StepName): void =>
  setView({
    step,
    show: undefined,
    focus: undefined,
    slide: undefined,
    undercut: undefined,
    selection: [],
    pointer: 'look',
  })

/** Without a tool, the list of them. */
export const openTool = (tool?: StudyKey): void =>
  setView({ tool, show: undefined, focus: undefined, hidden: [], opening: 1, selection: [], pointer: 'look' })

export const toggled = (names: string[], name: string): string[] =>
  names.includes(name) ? names.filter((other) => other !== name) : [...names, name]

export const playFromStart = (): void => setView({ opening: 0, explode: 0, isPlaying: true })

useSession.subscribe(({ id, project }, before) => {
  if (id !== before.id && project) {
    // A part that needs attention starts at Part; any other goes straight to its draft and undercuts.
    const isDoubtful = !project.part.watertight || offeredUnit(project)
    useView.setState(
      { ...INITIAL, step: studyOf(project, MOLD).outcome ? 'verify' : isDoubtful ? 'part' : 'draft' },
      true,
    )
  } else if (project?.part !== before.project?.part) setView({ selection: [], focus: undefined, undercut: undefined })
})
