// A project: the CAD file, the part read from it, and every choice and result. Treat as immutable.
import type { Part } from '../mesh/part'
import type { Json, Result } from '../result/result'

export const PROJECT_EXTENSION = '.moldwright'

/** Parameter values by key. What is missing takes the method's default. */
export type Choices = Record<string, Json | undefined>

export interface Outcome {
  result: Result
  /** The choices with the defaults filled in. */
  parameters: Choices
}

/** One method applied to the part, or to a piece of its mold. */
export interface Study {
  method: string
  piece?: string
  choices: Choices
  /** Always that of these choices: a change drops it. */
  outcome?: Outcome
}

export type StudyKey = Pick<Study, 'method' | 'piece'>

export interface Project {
  source: { name: string; bytes: Uint8Array }
  importOptions: Choices
  /** Kept beside the source, since choices name its triangles and another release may mesh the source differently. */
  part: Part
  /** What `inspect --json` prints. */
  report: Choices
  studies: Study[]
}

/** The study whose pieces other studies can work on. */
export const MOLD: StudyKey = { method: 'mold' }

export const isSameStudy = (a: StudyKey, b: StudyKey): boolean => a.method === b.method && a.piece === b.piece

export const studyOf = (project: Project, key: StudyKey): Study =>
  project.studies.find((study) => isSameStudy(study, key)) ?? { method: key.method, piece: key.piece, choices: {} }

/** Adds or replaces a study. Another mold drops the results that were made from the old one's pieces. */
export function withStudy(project: Project, study: Study): Project {
  const isNewMold = isSameStudy(study, MOLD) && study.outcome !== studyOf(project, MOLD).outcome
  const studies = project.studies.map((old) => {
    if (isSameStudy(old, study)) return study
    return isNewMold && old.piece ? { ...old, outcome: undefined } : old
  })
  return { ...project, studies: studies.includes(study) ? studies : [...studies, study] }
}

/** Changes some choices of a study; `undefined` goes back to the default. Returns `project` if nothing changes. */
export function withChoices(project: Project, key: StudyKey, changes: Choices): Project {
  const study = studyOf(project, key)
  const differs = (name: string): boolean => JSON.stringify(changes[name]) !== JSON.stringify(study.choices[name])
  if (!Object.keys(changes).some(differs)) return project
  const entries = Object.entries({ ...study.choices, ...changes }).filter(([, value]) => value !== undefined)
  return withStudy(project, { ...study, choices: Object.fromEntries(entries), outcome: undefined })
}

/** By its extension or, if it was renamed, by the first entry of its zip. */
export const isProjectFile = ({ name, bytes }: Project['source']): boolean =>
  name.toLowerCase().endsWith(PROJECT_EXTENSION) ||
  /^PK.{28}project\.json/s.test(String.fromCharCode(...bytes.subarray(0, 42)))
