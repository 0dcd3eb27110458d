// Slanted tips, which lie in the part's tangent plane.
import type { Vec3 } from '../../../geometry/vec3'
import type { Cavity } from './cavity'
import { CAVITY, type Face } from './faces'
import { axisOf, DEPTH_STEP, stepped, type Lattice, type Pin } from './lattice'
import type { Surface } from './surface'

/** A tip that would lean more than 60° stays flat. */
const LEAST_FACING = 0.5

/** Round a pin's section: each side's first corner, and the step to the neighbour beyond that side. */
const SIDES = [
  { u: 0, v: 0, rows: 0, columns: -1 },
  { u: 1, v: 0, rows: 1, columns: 0 },
  { u: 1, v: 1, rows: 0, columns: 1 },
  { u: 0, v: 1, rows: -1, columns: 0 },
]

/**
 * Slants each tip whose corners, and those of its four neighbours, move only through the cavity and through cells that
 * no other wall enters. So no collision and no leak can arise; tips on a border between walls stay flat.
 */
export function slantTips(lattice: Lattice, surface: Surface, { cells }: Cavity, stroke: number): void {
  const slopes = new Map<Pin, [number, number]>()
  for (const pin of lattice.pins) {
    if (pin.depth !== pin.target || pin.facing < LEAST_FACING) continue
    const slopeAlong = (k: number): number =>
      2 * stepped(surface.normals[3 * pin.sample + ((axisOf(pin.wall) + k) % 3)] / pin.facing / 2)
    slopes.set(pin, [slopeAlong(1), slopeAlong(2)])
  }
  const riseOf = (pin: Pin): number => (slopes.get(pin) ?? [0, 0]).reduce((sum, x) => sum + Math.abs(x) / 2, 0)
  const claims = lattice.owners.slice()
  for (const [pin, slope] of slopes) {
    if (riseOf(pin) === 0 || pin.depth <= riseOf(pin) || pin.depth + riseOf(pin) > stroke) continue
    const owner = axisOf(pin.wall) + 1
    const swept: number[] = []
    const isClear = (one: Pin, deepest: number): boolean => {
      const opposite = lattice.opposite(one)
      if (deepest + opposite.depth + riseOf(opposite) >= lattice.spanOf(one)) return false
      for (let depth = Math.floor(one.depth); depth < deepest; depth++) {
        const cell = lattice.cellAt(one, depth)
        if (!cells[cell] || (claims[cell] && claims[cell] !== owner)) return false
        swept.push(cell)
      }
      return true
    }
    const fits = SIDES.every(({ rows, columns }) => {
      const other = lattice.pinAt(pin.wall, pin.row + rows, pin.column + columns)
      if (!other) return false
      const deepest = Math.max(pin.depth + riseOf(pin), other.depth + riseOf(other))
      return isClear(pin, deepest) && isClear(other, deepest)
    })
    if (!fits) continue
    pin.slope = slope
    for (const cell of swept) claims[cell] = owner
  }
}

/** Whether the face is the flat tip of a slanted pin, or the step from it to a neighbour. */
export function isReplaced(lattice: Lattice, { axis, level, u0, v0, below, above }: Face): boolean {
  if (Math.max(below, above) !== CAVITY) return false
  const wall = Math.min(below, above)
  return [level, level - 1].some((side) => {
    const corner = [side, Math.floor(u0), Math.floor(v0)]
    return lattice.pinAt(wall, corner[(axisOf(wall) + 4 - axis) % 3], corner[(axisOf(wall) + 5 - axis) % 3])?.slope
  })
}

const depthAt = ({ depth, slope = [0, 0] }: Pin, u: number, v: number): number =>
  depth + slope[0] * (u - 0.5) + slope[1] * (v - 0.5)

/** The wall's slanted tips and the steps round them, counter-clockwise seen from the cavity. */
export function slantedPolygons(lattice: Lattice, wall: number): Vec3[][] {
  const polygons: Vec3[][] = []
  for (const pin of lattice.walls[wall].filter(({ slope }) => slope)) {
    const tip: Vec3[] = []
    SIDES.forEach(({ rows, columns, ...from }, i) => {
      const other = lattice.pinAt(wall, pin.row + rows, pin.column + columns)!
      const to = SIDES[(i + 1) % 4]
      const mine = [from, to].map(({ u, v }) => depthAt(pin, u, v))
      const theirs = [from, to].map(({ u, v }) => depthAt(other, u - rows, v - columns))
      const [[a, b], [c, d]] = [mine, theirs].map(([first, last]) => [
        lattice.pointOf(pin, first, from.u, from.v),
        lattice.pointOf(pin, last, to.u, to.v),
      ])
      tip.push(a)
      // Of two slanted neighbours, the lower draws the step.
      const isLower = rows + columns > 0
      const [gapFrom, gapTo] = [mine[0] - theirs[0], mine[1] - theirs[1]]
      let steps = [[b, a, ...(gapFrom ? [c] : []), ...(gapTo ? [d] : [])]]
      if (gapFrom * gapTo < 0) {
        // The two edges cross. Both pins must find the very same point, so they measure it from the same end.
        const fraction = stepped((isLower ? gapFrom : -gapTo) / (gapFrom - gapTo))
        const inner = Math.min(1 - DEPTH_STEP, Math.max(DEPTH_STEP, fraction))
        const t = isLower ? inner : 1 - inner
        const [first, last] = isLower && other.slope ? mine : theirs
        const [u, v] = [from.u + t * (to.u - from.u), from.v + t * (to.v - from.v)]
        const crossing = lattice.pointOf(pin, stepped(first + t * (last - first)), u, v)
        tip.push(crossing)
        steps = [[crossing, a, c], [b, crossing, d]] // prettier-ignore
      }
      if (isLower || !other.slope) polygons.push(...steps.filter((step) => step.length > 2))
    })
    polygons.push(tip)
  }
  return wall & 1 ? polygons : polygons.map((polygon) => polygon.reverse())
}
