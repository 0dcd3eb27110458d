import type { Vec3 } from '../../geometry/vec3'

/** Areas are in mm², lengths in mm. */
export type PullCandidate = {
  /** A unit vector in the part's frame. The cavity, which forms the outside, opens this way; the core forms the inside. */
  direction: Vec3
  /** Confirmed on exact geometry. */
  free: boolean
  /** 0 when free, else an estimate. */
  undercutArea: number
  /** Exact when free, else an estimate. */
  projectedArea: number
  /** The part's extent along the pull. */
  depth: number
  /** Of the faces with less than the required draft. */
  lowDraftArea: number
  /** An axis of the part's own planes, cylinders or cones. */
  natural: boolean
}
