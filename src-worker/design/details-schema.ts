import type { Vec3 } from '../geometry/vec3'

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
}

/** `details` of a mold result. A refusal has the first four only. */
export type MoldDetails = {
  /** In the file's frame. The result's own frame has it as +z. */
  pull: Vec3
  shrinkagePercent: number
  /** Parameter changes that may get a refused part molded, or simplify a mold. */
  remedies?: {
    label: string
    parameters: { undercuts?: 'fill'; kind?: 'auto'; parting?: 'auto'; fillDepth?: number }
  }[]
  /** Other methods that may make a refused part, each with the parameters to carry over. */
  alternatives?: { label: string; method: string; parameters: { shrinkage: number } }[]
  kind?: 'two-piece' | 'slides' | 'puzzle'
  parting?: 'flat' | 'stepped' | 'free-form'
  /** Above the part's lowest point, as the parameter of that name. */
  partingLevel?: number
  block?: Vec3
  actions?: ActionDetails[]
  /** False when the search for side actions ran out of time. */
  provenBest?: boolean
}
