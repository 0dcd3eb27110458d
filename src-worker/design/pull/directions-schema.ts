// `details` of the method `directions`. Directions are unit vectors in the file's frame, and d stands for −d too.
import type { Vec3 } from '../../geometry/vec3'
import type { PullCandidate } from './candidate-schema'

/** Some pull is free; none is, with proof; or the search ended first. */
export type Verdict = 'free' | 'none' | 'unknown'

/** Every line through `point` within `angle` degrees of `direction` meets the part on both sides of the point. */
export type Witness = { point: Vec3; direction: Vec3; angle: number }

/** All directions within `angle` degrees of `direction`. */
export type Cone = { direction: Vec3; angle: number }

export type SphereSample = {
  direction: Vec3
  /** An estimate, in mm². */
  undercutArea: number
  /** Null when no undercut showed, but the exact test was not run. */
  free: boolean | null
}

/** Free directions with room on all sides: a cone, and the indices of the samples that are connected to it. */
export type FreeRegion = Cone & { samples: number[] }

/** The directions that `from` passes as it turns by `angle` degrees about `axis`, by the right-hand rule. */
export type FreeArc = { axis: Vec3; from: Vec3; angle: number }

/** A part that is one profile turned about one axis. */
export type Revolution = {
  axis: Vec3
  /** A point of the axis, where the profile's height is 0. */
  origin: Vec3
  /** (radius, height) in mm, counter-clockwise. */
  profile: [number, number][]
  /** The free tilts from the axis of the smooth solid, as closed ranges in degrees; [90, 90] is a single value. */
  tilts: [number, number][]
  /** The edge from this point of the profile to the next sets the greatest tilt of the first range. */
  limitingEdge: number | null
}

export type DirectionsDetails = {
  verdict: Verdict
  /** The best pull, free or not. */
  pull: Vec3
  /** Best first. */
  ranked: PullCandidate[]
  /** Evenly spread over one half of the sphere. */
  samples: SphereSample[]
  /** The part's whole surface, in mm². */
  surfaceArea: number
  regions: FreeRegion[]
  arcs: FreeArc[]
  points: Vec3[]
  /** False when the search ended while these three were traced: they may then be larger than given. */
  traced: boolean
  /** The limit that cut the search short, if one did. */
  endedBy: 'work' | 'time' | null
  /** With the verdict `none`, their cones cover the sphere. */
  witnesses: Witness[]
  /** With the verdict `unknown`, any free pull lies in one of these. */
  undecided: Cone[]
  revolution: Revolution | null
}
