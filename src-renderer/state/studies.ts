// Keeps results up to date with their choices. Only a study whose input changed is run, and the newest request wins.
import { create } from 'zustand'
import * as api from '../../src-worker/api'
import type { Mesh, Outcome, Project, Result, StudyKey } from '../../src-worker/api'
import { call } from '../host/engine'
import { isCancelled, messageOf, tracked } from './activity'
import { ANALYSIS, withAnalysisInStep } from './pull'
import { useSession } from './session'

const { isSameStudy, MOLD, studyOf } = api

/** The run of a study on one input, under way or ended without a result. */
interface Attempt {
  key: StudyKey
  mesh: Mesh
  choices: string
  control: AbortController
  failure?: string
  isCancelled?: boolean
}

interface Studies {
  /** The analysis always; the mold once it has been asked for; any other until it is done. */
  wanted: StudyKey[]
  attempts: Attempt[]
  /** The latest result of each study of this part, shown dimmed while it is out of date. */
  latest: { key: StudyKey; result: Result; part: api.Part }[]
}

const useStudies = create<Studies>(() => ({ wanted: [], attempts: [], latest: [] }))

const meshOf = (project: Project, { piece }: StudyKey): Mesh | undefined =>
  piece ? api.moldPieces(project).find(({ name }) => name === piece)?.mesh : project.part.mesh

const isFor = (attempt: Attempt, project: Project): boolean =>
  attempt.mesh === meshOf(project, attempt.key) &&
  attempt.choices === JSON.stringify(studyOf(project, attempt.key).choices)

function accept(key: StudyKey, outcome: Outcome): void {
  const isKeptUp = [ANALYSIS, MOLD].some((kept) => isSameStudy(kept, key))
  if (!isKeptUp) useStudies.setState(({ wanted }) => ({ wanted: wanted.filter((other) => !isSameStudy(other, key)) }))
  useSession.setState(({ project, isUnsaved }) => ({
    project: withAnalysisInStep(api.withStudy(project!, { ...studyOf(project!, key), outcome })),
    // The analysis comes unasked, and is quickly had again.
    isUnsaved: isUnsaved || !isSameStudy(key, ANALYSIS),
  }))
}

async function run(attempt: Attempt, project: Project): Promise<void> {
  const { key, control } = attempt
  const input = { method: key.method, part: api.subjectOf(project, key), choices: studyOf(project, key).choices }
  const title = useSession.getState().catalogue?.methods.find(({ name }) => name === key.method)?.title ?? key.method
  try {
    const outcome = await tracked(title, (options) => call('run', input, options), control)
    if (useStudies.getState().attempts.includes(attempt)) accept(key, outcome)
  } catch (error) {
    const ended = { ...attempt, failure: messageOf(error), isCancelled: isCancelled(error) }
    useStudies.setState(({ attempts }) => ({ attempts: attempts.map((other) => (other === attempt ? ended : other)) }))
  }
}

function reconcile(): void {
  const { project } = useSession.getState()
  const { wanted, attempts: before, latest: known } = useStudies.getState()
  const isNeeded = (key: StudyKey): boolean => !!project?.part.watertight && !studyOf(project, key).outcome
  const kept = before.filter((attempt) => isNeeded(attempt.key) && isFor(attempt, project!))
  const fresh = wanted.flatMap((key): Attempt[] => {
    const mesh = isNeeded(key) && !kept.some((attempt) => isSameStudy(attempt.key, key)) && meshOf(project!, key)
    return mesh
      ? [{ key, mesh, choices: JSON.stringify(studyOf(project!, key).choices), control: new AbortController() }]
      : []
  })
  const results = (project?.studies ?? []).flatMap(({ method, piece, outcome }) =>
    outcome ? [{ key: { method, piece }, result: outcome.result, part: project!.part }] : [],
  )
  const older = known.filter(
    ({ key, part }) => part === project?.part && !results.some((now) => isSameStudy(now.key, key)),
  )
  useStudies.setState({ attempts: [...kept, ...fresh], latest: [...results, ...older] })
  for (const attempt of before) if (!kept.includes(attempt)) attempt.control.abort()
  for (const attempt of fresh) void run(attempt, project!)
}

useSession.subscribe(({ id, project }, before) => {
  if (id !== before.id)
    useStudies.setState({ wanted: project && studyOf(project, MOLD).outcome ? [ANALYSIS, MOLD] : [ANALYSIS] })
  if (project !== before.project) reconcile()
})

/** Runs a study unless its result is up to date; tries again one that failed. */
export function request(key: StudyKey): void {
  useStudies.setState(({ wanted, attempts }) => ({
    wanted: [...wanted.filter((other) => !isSameStudy(other, key)), key],
    attempts: attempts.filter((attempt) => !(attempt.failure && isSameStudy(attempt.key, key))),
  }))
  reconcile()
}

export interface StudyState {
  status: 'idle' | 'running' | 'ok' | 'infeasible' | 'failed'
  /** Of the present choices. */
  result?: Result
  /** `result`, or else the one before it. */
  shown?: Result
  failure?: string
}

export function useStudy(key: StudyKey): StudyState {
  const result = useSession(({ project }) => project && studyOf(project, key).outcome?.result)
  const attempt = useStudies(({ attempts }) => attempts.find((other) => isSameStudy(other.key, key)))
  const shown = useStudies(({ latest }) => latest.find((other) => isSameStudy(other.key, key))?.result)
  if (result) return { status: result.status, result, shown: result }
  if (!attempt || attempt.isCancelled) return { status: 'idle', shown }
  return { status: attempt.failure ? 'failed' : 'running', shown, failure: attempt.failure }
}
