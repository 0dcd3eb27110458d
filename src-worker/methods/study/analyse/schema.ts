import type { Vec3 } from '../../../geometry/vec3'
import type { PullCandidate } from '../../../design/pull/candidate-schema'
import { moldSchema } from '../../../design/schema'

export const analyseSchema = moldSchema.pick({ pull: true, draft: true })

/** `details` of an analysis. Directions are in the file's frame. */
export type AnalysisDetails = {
  pull: Vec3
  /** Whether the pull is free of undercuts, on exact geometry. */
  free: boolean
  /** The search's pulls, best first. When a pull was given, that one alone. */
  candidates: PullCandidate[]
}
