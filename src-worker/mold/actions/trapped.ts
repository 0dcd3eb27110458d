// The air that neither half can reach, with part both above and below it, as clouds of points.
import { boxDiagonal } from '../../geometry/box'
import { meanOf } from '../../geometry/triangle'
import { along, distance, lerp, sub, vectorAt, type Vec3 } from '../../geometry/vec3'
import { DisjointSets } from '../../mesh/disjoint-sets'
import { facetsOf } from '../../mesh/measure'
import { UPRIGHT_WIDTH } from '../../visibility/interference'
import { overhangsOf, type Overhang } from '../../visibility/overhangs'
import type { PlanGrid } from '../../visibility/plan-grid'
import type { Setup } from '../setup'

export interface Undercut {
  /** In the trapped air, at most about `spacing` apart, and at its corners. */
  points: Vec3[]
  /** The exact corners of the trapped air. Empty where it was not found by its faces. */
  corners: Vec3[]
  /** Of its floors and roofs. */
  normals: Vec3[]
  /** For faces that the designer gave to a slide: that slide's index. */
  slide?: number
}

export interface Trapped {
  undercuts: Undercut[]
  spacing: number
}

/** In tolerances. An undercut shallower than this is a tessellation fault: it is filled, and never gets a slide. */
export const NOISE_DEPTH = 2

const POINTS_PER_DIAGONAL = 100
const MOST_BULK_POINTS = 20000
/** One point is kept in each cube this share of the spacing wide. */
const FINEST = 1 / 5

export function trappedIn({ part, grid, bounds, tolerance }: Setup): Trapped {
  const least = UPRIGHT_WIDTH * tolerance
  const overhangs = [...overhangsOf(part, part, { leastGap: least, greatestGap: Infinity, leastWidth: least })]
  const volumeUnder = ({ polygon, gapAt }: Overhang): number => planArea(polygon) * gapAt(meanOf(polygon))
  const bulk = overhangs.reduce((sum, overhang) => sum + volumeUnder(overhang), 0)
  const spacing = Math.max(boxDiagonal(bounds) / POINTS_PER_DIAGONAL, Math.cbrt(bulk / MOST_BULK_POINTS))

  const taken = new Set<number>()
  const points: Vec3[] = []
  const sources: Overhang[] = []
  const touching = new Map<Overhang, number>()
  const firstIn = new Map<number, number>()
  for (const overhang of overhangs) {
    for (const [x, y] of planPositions(overhang.polygon, spacing, tolerance)) {
      // A roof may be far above, with more of the part between: only the gap right over this floor counts.
      const crossings = grid.crossingsAt(x, y)
      const at = crossings.findIndex(({ triangle }) => triangle === overhang.floor)
      if (at < 0 || crossings[at + 1]?.triangle !== overhang.roof) continue
      const lift = Math.min(tolerance, (crossings[at + 1].z - crossings[at].z) / 2)
      const [low, high] = [crossings[at].z + lift, crossings[at + 1].z - lift]
      const layers = Math.max(1, Math.ceil((high - low) / spacing))
      let deep: boolean | undefined
      for (let layer = 0; layer <= layers; layer++) {
        const point: Vec3 = [x, y, low + ((high - low) * layer) / layers]
        const key = cellKey(point, FINEST * spacing)
        if (taken.has(key)) touching.set(overhang, firstIn.get(key) ?? 0)
        if (taken.has(key) || !(deep ??= isWide(grid, x, y, low, high, NOISE_DEPTH * tolerance))) continue
        taken.add(key)
        firstIn.set(key, points.length)
        touching.set(overhang, points.length)
        points.push(point)
        sources.push(overhang)
      }
    }
  }

  const { normals } = facetsOf(part)
  const undercutOf: Undercut[] = []
  const undercuts = clustersOf(points, 1.2 * spacing).map((members) => {
    const faces = new Set(members.flatMap((i) => [sources[i].floor, sources[i].roof]))
    const undercut = {
      points: members.map((i) => points[i]),
      corners: [],
      normals: [...faces].map((t) => vectorAt(normals, t)),
    }
    for (const i of members) undercutOf[i] = undercut
    return undercut
  })
  for (const [overhang, point] of touching) {
    for (const p of overhang.polygon) undercutOf[point].corners.push(p, [p[0], p[1], p[2] + overhang.gapAt(p)])
  }
  return { undercuts, spacing }
}

function planArea(polygon: Vec3[]): number {
  let area = 0
  for (let k = 2; k < polygon.length; k++) {
    const [u, v] = [sub(polygon[k - 1], polygon[0]), sub(polygon[k], polygon[0])]
    area += (u[0] * v[1] - u[1] * v[0]) / 2
  }
  return area
}

/** The middle, the rim and the inside of a convex polygon, all a little way in from its edges. */
function planPositions(polygon: Vec3[], spacing: number, margin: number): Vec3[] {
  const flat = polygon.map(([x, y]): Vec3 => [x, y, 0])
  const centre = meanOf(flat)
  const rim = flat.map((p) => along(p, sub(centre, p), Math.min(0.5, margin / distance(p, centre))))
  const positions = [centre]
  const rings = Math.ceil(Math.max(...rim.map((p) => distance(p, centre))) / spacing)
  for (let ring = 1; ring <= rings; ring++) {
    const corners = rim.map((p) => lerp(centre, p, ring / rings))
    corners.forEach((from, k) => {
      const to = corners[(k + 1) % corners.length]
      const count = Math.ceil(distance(from, to) / spacing)
      for (let i = 0; i < count; i++) positions.push(lerp(from, to, i / count))
    })
  }
  return positions
}

/** Whether the gap from `low` to `high` at (x, y) is at least about `width` across in plan, every way. */
function isWide(grid: PlanGrid, x: number, y: number, low: number, high: number, width: number): boolean {
  const goesOn = (k: number): boolean => {
    const crossings = grid.crossingsAt(x + width * Math.cos((k * Math.PI) / 4), y + width * Math.sin((k * Math.PI) / 4))
    const slack = 4 * width
    return crossings.some(
      (floor, i) => floor.up && i + 1 < crossings.length && floor.z < high + slack && crossings[i + 1].z > low - slack,
    )
  }
  // Three probes in a row span a quarter turn, which a narrow strip cannot hold.
  for (let [k, run] = [0, 0]; k < 10; k++) if ((run = goesOn(k) ? run + 1 : 0) === 3) return true
  return false
}

const CELLS_ACROSS = 2 ** 16

export const cellKey = (p: Vec3, size: number): number =>
  (Math.floor(p[0] / size) * CELLS_ACROSS + Math.floor(p[1] / size)) * CELLS_ACROSS + Math.floor(p[2] / size)

/** Groups of point numbers, joined through neighbouring cubes of the given size. */
export function clustersOf(points: Vec3[], size: number): number[][] {
  const sets = new DisjointSets(points.length)
  const cells = new Map<number, number>()
  points.forEach((p, i) => {
    const key = cellKey(p, size)
    sets.join(i, cells.get(key) ?? i)
    cells.set(key, i)
  })
  for (const [key, point] of cells) {
    for (let k = 0; k < 13; k++) {
      const offset = ((Math.floor(k / 9) - 1) * CELLS_ACROSS + (Math.floor(k / 3) % 3) - 1) * CELLS_ACROSS + (k % 3) - 1
      sets.join(point, cells.get(key + offset) ?? point)
    }
  }
  return sets.groups()
}

/** One point in each cube of the given size. */
export function thinned(points: Vec3[], size: number): Vec3[] {
  return [...new Map(points.map((p) => [cellKey(p, size), p])).values()]
}
