// The air that neither half can reach, with part both above and below it, as clouds of points.
import { boxDiagonal } from '../../geometry/box'
import { planArea } from '../../geometry/plan-area'
import { clamp } from '../../geometry/scalar'
import { meanOf } from '../../geometry/triangle'
import { lerp, vectorAt, type Vec3 } from '../../geometry/vec3'
import { DisjointSets } from '../../mesh/disjoint-sets'
import { facetsOf } from '../../mesh/measure'
import { inradiusBound, UPRIGHT_WIDTH } from '../../visibility/interference'
import { overhangsOf, type Overhang } from '../../visibility/overhangs'
import type { PlanGrid } from '../../spatial/plan-grid'
import { NOISE_DEPTH, type Setup } from '../setup'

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

const POINTS_PER_DIAGONAL = 100
const MOST_BULK_POINTS = 8000
/** Floors and roofs are sampled finer than the air between them: about this many points each, down to a share of the spacing. */
const MOST_FLOOR_POINTS = 4000
const FINEST = 1 / 6

export function trappedIn({ part, grid, bounds, tolerance }: Setup): Trapped {
  const least = UPRIGHT_WIDTH * tolerance
  const overhangs = [...overhangsOf(part, part, { leastGap: least, greatestGap: Infinity, leastWidth: least })]
  const area = overhangs.reduce((sum, { polygon }) => sum + planArea(polygon), 0)
  const bulk = overhangs.reduce((sum, { polygon, gapAt }) => sum + planArea(polygon) * gapAt(meanOf(polygon)), 0)
  const spacing = Math.max(boxDiagonal(bounds) / POINTS_PER_DIAGONAL, Math.cbrt(bulk / MOST_BULK_POINTS))
  const fine = clamp(Math.sqrt(area / MOST_FLOOR_POINTS), FINEST * spacing, spacing / 2)
  const coarse = clamp(Math.sqrt(bulk / spacing / MOST_BULK_POINTS), fine, spacing)

  const points: Vec3[] = []
  const sources: Overhang[] = []
  /** For each overhang, a point in the same air. */
  const touching = new Map<Overhang, number>()
  const [onFloors, onRoofs, inBulk] = [new Map<number, number>(), new Map<number, number>(), new Map<number, number>()]
  for (const overhang of overhangs) {
    const isSliver = inradiusBound(overhang.polygon) < tolerance / 2
    const keep = (point: Vec3, taken: Map<number, number>, key: number): void => {
      // A sliver between two upright walls, which only rounding holds apart, may run beside a real undercut.
      if (taken.has(key) || (isSliver && grid.surfaceWithin(point, tolerance / 4))) return
      taken.set(key, points.length)
      touching.set(overhang, points.length)
      points.push(point)
      sources.push(overhang)
    }
    for (const p of planPositions(overhang.polygon, spacing, tolerance)) {
      const [x, y] = p
      const [floorKey, roofKey] = [cellKey(p, fine), cellKey([x, y, p[2] + overhang.gapAt(p)], fine)]
      const known = onFloors.get(floorKey)
      if (known !== undefined && onRoofs.has(roofKey)) {
        if (Math.abs(sources[known].gapAt(p) - overhang.gapAt(p)) < spacing) touching.set(overhang, known)
        continue
      }
      // A roof may be far above, with more of the part between: only the gap right over this floor counts.
      const crossings = grid.crossingsAt(x, y)
      const at = crossings.findIndex(({ triangle }) => triangle === overhang.floor)
      if (at < 0 || crossings[at + 1]?.triangle !== overhang.roof) continue
      const lift = Math.min(tolerance, (crossings[at + 1].z - crossings[at].z) / 2)
      const [low, high] = [crossings[at].z + lift, crossings[at + 1].z - lift]
      if (!isWide(grid, x, y, low, high, NOISE_DEPTH * tolerance)) continue
      keep([x, y, low], onFloors, floorKey)
      keep([x, y, high], onRoofs, roofKey)
      const layers = Math.ceil((high - low) / spacing)
      for (let layer = 1; layer < layers; layer++) {
        const z = low + ((high - low) * layer) / layers
        keep([x, y, z], inBulk, cellKey([x, y, (2 * z * coarse) / spacing], coarse))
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

/** The middle, the rim and the inside of a convex polygon, all a little way in from its edges. */
function planPositions(polygon: Vec3[], spacing: number, margin: number): Vec3[] {
  const centre = meanOf(polygon)
  const distance = (a: Vec3, b: Vec3): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)
  const rim = polygon.map((p) => lerp(p, centre, Math.min(0.5, margin / distance(p, centre))))
  const positions = [centre]
  // A sliver is all rim.
  const rings = Math.max(1, Math.ceil((2 * inradiusBound(polygon)) / spacing))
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
