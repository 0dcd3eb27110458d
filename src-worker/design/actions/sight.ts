import { frameAlong, type Frame } from '../../geometry/frame'
import { along, cross, dot, Z, type Vec3 } from '../../geometry/vec3'
import { meshInto, triangleCount, type Mesh } from '../../mesh/mesh'
import { trianglesFacing } from '../../visibility/overhangs'
import { PlanGrid } from '../../spatial/plan-grid'
import { openSides } from '../../visibility/shadows'
import type { Setup } from '../setup'

/** The frame of a side action: it retracts along +z, x is level, and y points up the pull. */
export const actionFrame = (direction: Vec3): Frame => frameAlong(direction, cross(Z, direction))

/** The grids that are kept hold about this many triangles between them, at some 27 bytes each. */
const KEPT_TRIANGLES = 2e7

/** One sight for each direction. On a large part only the latest grids are kept, and others are built again. */
export class Sights {
  private readonly sights = new Map<string, Sight>()
  private readonly grids = new Map<Frame, PlanGrid>()

  /** The part is inset, so that steel may slide along its faces. */
  constructor(private readonly shrunk: Mesh) {}

  along(direction: Vec3): Sight {
    const sight = this.sights.get(direction.join()) ?? new Sight(direction, (frame) => this.gridIn(frame))
    this.sights.set(direction.join(), sight)
    return sight
  }

  private gridIn(frame: Frame): PlanGrid {
    const { grids, shrunk } = this
    let grid = grids.get(frame)
    if (!grid) {
      if (grids.size * triangleCount(shrunk) > KEPT_TRIANGLES) grids.delete(grids.keys().next().value!)
      const local = meshInto(frame, shrunk)
      grids.set(frame, (grid = new PlanGrid(local, trianglesFacing(local, -1, 0), 1 / 4)))
    }
    return grid
  }
}

/** Rays along one direction. */
export class Sight {
  readonly frame: Frame
  /** The depth of the part's point that is farthest along the direction. */
  readonly front: number
  /** Answers already found, by target. */
  readonly freeLengths: number[] = []
  readonly strokes: number[] = []
  readonly roomy: number[] = []

  constructor(
    readonly direction: Vec3,
    private readonly gridIn: (frame: Frame) => PlanGrid,
  ) {
    this.frame = actionFrame(direction)
    this.front = gridIn(this.frame).bounds.max[2]
  }

  /** How far a point can move before it meets the part. */
  freeLength(p: Vec3): number {
    return this.gridIn(this.frame).rayLength(dot(p, this.frame.x), dot(p, this.frame.y), dot(p, this.frame.z))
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
