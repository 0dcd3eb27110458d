import { frameAlong, type Frame } from '../../geometry/frame'
import { along, cross, dot, Z, type Vec3 } from '../../geometry/vec3'
import { meshInto, type Mesh } from '../../mesh/mesh'
import { trianglesFacing } from '../../visibility/overhangs'
import { PlanGrid } from '../../visibility/plan-grid'
import { openSides } from '../../visibility/shadows'
import type { Setup } from '../setup'

/** The frame of a side action: it retracts along +z, x is level, and y points up the pull. */
export const actionFrame = (direction: Vec3): Frame => frameAlong(direction, cross(Z, direction))

/** Rays along one direction, against the inset part, so that steel may slide along the part's faces. */
export class Sight {
  readonly frame: Frame
  /** Answers already found, by target. */
  readonly freeLengths: number[] = []
  readonly strokes: number[] = []
  readonly roomy: number[] = []
  private readonly grid: PlanGrid

  constructor(
    shrunk: Mesh,
    readonly direction: Vec3,
  ) {
    this.frame = actionFrame(direction)
    const local = meshInto(this.frame, shrunk)
    this.grid = new PlanGrid(local, trianglesFacing(local, -1, 0), 1 / 4)
  }

  /** The depth of the part's point that is farthest along the direction. */
  get front(): number {
    return this.grid.bounds.max[2]
  }

  /** How far a point can move before it meets the part. */
  freeLength(p: Vec3): number {
    return this.grid.rayLength(dot(p, this.frame.x), dot(p, this.frame.y), dot(p, this.frame.z))
  }

  depthOf(p: Vec3): number {
    return dot(p, this.direction)
  }
}

/** How far a trapped point moves along `direction` before a half can reach it, to within `precision`. */
export function clearingStroke({ grid }: Setup, p: Vec3, direction: Vec3, step: number, precision: number): number {
  const isClear = (stroke: number): boolean => openSides(grid, along(p, direction, stroke)) !== 0
  let [short, long] = [0, step]
  // Steps grow slowly, so that an opening in the roof is seldom jumped.
  while (!isClear(long)) [short, long] = [long, long + Math.max(step, long / 4)]
  while (long - short > precision) {
    const middle = (short + long) / 2
    if (isClear(middle)) long = middle
    else short = middle
  }
  return long
}
