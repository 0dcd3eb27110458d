// The pull is the mold's choice. The analysis follows it, and supplies one until there is a mold.
import {
  distance,
  MOLD,
  studyOf,
  unit,
  withChoices,
  type Project,
  type StudyKey,
  type Vec3,
} from '../../src-worker/api'

export const ANALYSIS: StudyKey = { method: 'analyse' }

export const isSameDirection = (a?: Vec3, b?: Vec3): boolean => !!a && !!b && distance(unit(a), unit(b)) < 1e-6

const foundPull = (project: Project, key: StudyKey): Vec3 | undefined =>
  studyOf(project, key).outcome?.result.details.pull as Vec3 | undefined

export const chosenPull = (project: Project, key = MOLD): Vec3 | undefined =>
  studyOf(project, key).choices.pull as Vec3 | undefined

/** In the file's frame. Undefined until the first analysis ends. */
export const pullOf = (project: Project): Vec3 | undefined =>
  chosenPull(project) ?? foundPull(project, MOLD) ?? foundPull(project, ANALYSIS) ?? chosenPull(project, ANALYSIS)

/** Leaves the analysis alone while it holds for the mold's pull and draft. */
export function withAnalysisInStep(project: Project): Project {
  const pull = chosenPull(project) ?? foundPull(project, MOLD)
  const followed = withChoices(project, ANALYSIS, { draft: studyOf(project, MOLD).choices.draft })
  return !pull || isSameDirection(pull, foundPull(followed, ANALYSIS))
    ? followed
    : withChoices(followed, ANALYSIS, { pull })
}
