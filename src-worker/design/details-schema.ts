import type { Vec3 } from '../geometry/vec3'

/** What can be done about an undercut, cheapest first. */
export const TREATMENTS = ['flaw', 'bump-off', 'slide', 'core-pin', 'split', 'lifter', 'insert', 'unsolved'] as const
export type Treatment = (typeof TREATMENTS)[number]

/** One undercut and what was decided for it. Places and directions are in the file's frame; sizes are the mold's. */
export type UndercutDetails = {
  /** From 1, in the order of the list. */
  id: number
  /** From 1. Like undercuts share it, and are treated alike. */
  group: number
  /** A point on it, and the radius in mm of a ball about that point that holds it. */
  at: Vec3
  radius: number
  /** Some of the part's triangles that bound it, fit to be given back in `treatments`. */
  triangles: number[]
  /** In mm²: the surface that neither half reaches. */
  area: number
  /** In mm, across the pull. */
  depth: number
  /** Outside, it is open to the side of the block. */
  side: 'outside' | 'inside'
  treatment: Treatment
  /** Whether `treatments` decided anything about it. */
  isChosen: boolean
  /** The ways in which its steel leaves. */
  directions: Vec3[]
  /** The names of the solids that form it. */
  actions: string[]
  /** In mm: the width of its action's body. */
  width?: number
  /** In percent, for a bump-off. */
  strain?: number
  /** A sentence: why it has this treatment or, where it is unsolved, the change to the part that would cure it. */
  note: string
}

/**
 * A convex solid in the result's frame: the points with normal · p ≤ offset for every plane, within the cylinder if
 * any.
 */
export type Cell = {
  planes: { normal: Vec3; offset: number }[]
  cylinder?: { point: Vec3; axis: Vec3; radius: number }
}

/** One loop of the parting line in the result's frame, with what rules the surface from it. */
export type PartingLoopDetails = {
  /** It rims a through hole, and its surface is a shut-off. */
  inner: boolean
  /** The height of the plane that its surface steps to. */
  level: number
  points: Vec3[]
}

export type ActionDetails = {
  /** The solid's name. */
  name: string
  kind: 'slide' | 'pin' | 'lifter' | 'insert' | 'piece'
  /** In the file's frame, fit to be given back in `slides`. */
  direction: Vec3
  /** All in mm. */
  depth: number
  stroke: number
  anglePinLength?: number
  openingTravel?: number
  /** Degrees from the pull, of the angle pin or the lifter's rod. */
  angle?: number
  lockAngle?: number
  cost: number
  /** The half that carries it. */
  half?: 'core' | 'cavity'
  /** Its plain shape, in the order of cutting: the union of these within the block, less what the part hides. */
  cells?: Cell[]
}

/** `details` of a mold result. A refusal has the first five only. */
export type MoldDetails = {
  /** In the file's frame. The result's own frame has it as +z. */
  pull: Vec3
  shrinkagePercent: number
  /** Parameter changes that were tried on a refused part, and gave a verified mold. */
  remedies?: {
    label: string
    parameters: {
      undercuts?: 'fill'
      kind?: 'auto'
      pull?: Vec3
      treatments?: { at?: Vec3; triangles: number[]; treatment?: Treatment; direction?: Vec3; width?: number }[]
    }
  }[]
  /** Other methods that may make a refused part, each with the parameters to carry over. They have not been tried. */
  alternatives?: { label: string; method: string; parameters: { shrinkage: number } }[]
  /** In a refusal too. A hand mold has none. */
  undercuts?: UndercutDetails[]
  kind?: 'two-piece' | 'slides' | 'puzzle'
  parting?: 'flat' | 'stepped' | 'free-form'
  /** Above the part's lowest point, as the parameter of that name. */
  partingLevel?: number
  /** The curves of the parting surface, and the width in mm of the land that leaves them. */
  partingLoops?: PartingLoopDetails[]
  land?: number
  block?: Vec3
  actions?: ActionDetails[]
  /** False when the search for side actions reached its limit. */
  provenBest?: boolean
}
