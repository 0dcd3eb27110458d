// The directions that actions may take, in the mold's frame.
import { radians } from '../../geometry/scalar'
import { bothWays } from '../../geometry/sphere'
import { along, angleBetween, length, negate, unit, X, Y, Z, type Vec3 } from '../../geometry/vec3'
import { MAX_SLIDE_CLIMB } from '../../result/shop-rules'
import { centralDirection } from '../../solvers/direction-lp'
import type { Undercut } from '../undercuts/undercuts'

export interface Way {
  direction: Vec3
  /** Multiplies the cost: a slide that is square to the block is the easiest to build. */
  surcharge: number
}

/** Radians within which a fitted direction is one that is already known. */
const SAME_WAY = 2e-3
const MOST_AXES = 12
/** Surcharges: along the part's own axis or the block's diagonal, along neither, and more for a slide that is not level. */
const PART_AXIS = 1.005
const OFF_AXIS = 1.05
const INCLINED = 0.4

export const SQUARE_WAYS: Vec3[] = [X, Y, negate(X), negate(Y)]
export const DIAGONAL_WAYS: Vec3[] = [unit([1, 1, 0]), unit([-1, 1, 0]), unit([-1, -1, 0]), unit([1, -1, 0])]

export const isLevel = (direction: Vec3): boolean => direction[2] === 0

/** An axis that is level but for rounding becomes level. */
export const levelled = (d: Vec3): Vec3 => (Math.abs(unit(d)[2]) < 1e-3 ? unit([d[0], d[1], 0]) : unit(d))

const canBeDriven = (d: Vec3): boolean => length(d) > 0 && Math.abs(d[2]) <= Math.sin(radians(MAX_SLIDE_CLIMB + 0.004))

/** Directions that several undercuts can share: one that is near a known one becomes that very one. */
export class Ways {
  private readonly known: Way[] = []
  /** Those of the block and of the part, which every undercut tries. */
  readonly common: Way[]

  /** `axes` are the part's own, strongest first. */
  constructor(axes: Vec3[]) {
    const own = bothWays(axes.map(levelled).filter(canBeDriven).slice(0, MOST_AXES))
    for (const direction of SQUARE_WAYS) this.along(direction, 1 + 1e-6 * this.known.length)
    for (const direction of [...DIAGONAL_WAYS, ...own]) this.along(direction, PART_AXIS + 1e-6 * this.known.length)
    this.common = [...this.known]
  }

  along(direction: Vec3, surcharge = OFF_AXIS): Way {
    const same = this.known.find((way) => angleBetween(way.direction, direction) < SAME_WAY)
    const way = same ?? { direction, surcharge: surcharge + (isLevel(direction) ? 0 : INCLINED) }
    if (!same) this.known.push(way)
    return way
  }

  /** What an undercut itself suggests: straight out of each mouth, and the middle of what its faces allow. */
  suggestedBy({ faces, walls, mouths }: Undercut): Way[] {
    const normals = [...faces.map(({ normal }) => normal), ...walls]
    const fitted = [[...normals, Z, negate(Z)], normals].flatMap((set) => centralDirection(set))
    const outward = mouths.map((mouth) =>
      mouth.reduce<Vec3>((sum, edge) => along(sum, edge.outward, edge.length), [0, 0, 0]),
    )
    return [...outward, ...fitted.map(({ direction }) => direction)]
      .map(levelled)
      .filter(canBeDriven)
      .map((direction) => this.along(direction))
  }
}
