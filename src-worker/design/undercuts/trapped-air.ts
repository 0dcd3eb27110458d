// The air that neither half can reach, because it has part both above and below it. The pull is +z.
import { meanOf } from '../../geometry/triangle'
import { lerp, type Vec3 } from '../../geometry/vec3'
import { DisjointSets } from '../../mesh/disjoint-sets'
import { Cells } from '../../spatial/clusters'
import type { PlanGrid } from '../../spatial/plan-grid'
import { inradiusBound, UPRIGHT_WIDTH } from '../../visibility/interference'
import { overhangsOf, type Overhang } from '../../visibility/overhangs'
import { NOISE_DEPTH, type PlacedPart } from '../setup'

/** An upright line through trapped air, from its floor to its roof. */
export interface Span {
  x: number
  y: number
  low: number
  high: number
}

/** The air between one triangle that faces up and the next one over it. */
export interface Prism extends Overhang {
  spans: Span[]
}

export interface TrappedAir {
  prisms: Prism[]
  /** Overhangs that are narrower in plan than the noise of tessellation, as along walls without draft. */
  slivers: Overhang[]
}

/** One number for a floor and the roof over it, which have at most one prism between them. */
export const pairKey = (floor: number, roof: number): number => floor * 2 ** 26 + roof

/** `spacing`, in mm, is that of the spans in a large prism. */
export function trappedAirOf({ part, grid, tolerance }: PlacedPart, spacing: number): TrappedAir {
  const least = UPRIGHT_WIDTH * tolerance
  const air: TrappedAir = { prisms: [], slivers: [] }
  for (const overhang of overhangsOf(part, part, { leastGap: least, greatestGap: Infinity, leastWidth: least })) {
    const radius = inradiusBound(overhang.polygon)
    if (radius < 1e-3 * tolerance) continue
    const spans: Span[] = []
    for (const [x, y] of planPositions(overhang.polygon, radius, spacing, tolerance)) {
      // A roof may be far above, with more of the part between: only the gap right over this floor counts.
      const crossings = grid.crossingsAt(x, y)
      const at = crossings.findIndex(({ triangle }) => triangle === overhang.floor)
      if (at >= 0 && crossings[at + 1]?.triangle === overhang.roof)
        spans.push({ x, y, low: crossings[at].z, high: crossings[at + 1].z })
    }
    if (spans.length === 0) continue
    if (radius > tolerance || isWide(grid, spans[0], NOISE_DEPTH * tolerance))
      air.prisms.push(Object.assign(overhang, { spans }))
    else air.slivers.push(overhang)
  }
  return air
}

/** Each corner on the floor, followed by the point of the roof over it. */
export function forEachCorner({ polygon, gapAt }: Overhang, visit: (x: number, y: number, z: number) => void): void {
  for (const p of polygon) {
    visit(p[0], p[1], p[2])
    visit(p[0], p[1], p[2] + gapAt(p))
  }
}

/**
 * The overhangs in groups that share air. Those with a corner in common do, on their floors or on their roofs, and so
 * do the `neighbours`.
 */
export function connectedAir<T extends Overhang>(overhangs: T[], tolerance: number, neighbours: [T, T][] = []): T[][] {
  const sets = new DisjointSets(overhangs.length)
  const numbers = new Map(overhangs.map((overhang, i) => [overhang, i]))
  for (const [a, b] of neighbours) sets.join(numbers.get(a)!, numbers.get(b)!)
  const cells = new Cells(NOISE_DEPTH * tolerance)
  const owners: number[] = []
  overhangs.forEach((overhang, i) =>
    forEachCorner(overhang, (x, y, z) => {
      const cell = cells.numberAt(x, y, z)
      if (cell === owners.length) owners.push(i)
      else sets.join(i, owners[cell])
    }),
  )
  return sets.groups().map((members) => members.map((i) => overhangs[i]))
}

/** The middle of a convex polygon and, unless it is small, its rim and its inside, all a little way in from its edges. */
function planPositions(polygon: Vec3[], radius: number, spacing: number, margin: number): Vec3[] {
  const centre = meanOf(polygon)
  const distance = (a: Vec3, b: Vec3): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)
  const positions = [centre]
  if (polygon.every((p) => distance(p, centre) < spacing / 3)) return positions
  const rim = polygon.map((p) => lerp(p, centre, Math.min(0.5, margin / distance(p, centre))))
  if (radius < spacing / 8) {
    // A strip needs one row of points: from its middle to both of its ends.
    const [end] = rim.toSorted((a, b) => distance(b, centre) - distance(a, centre))
    const [other] = rim.toSorted((a, b) => distance(b, end) - distance(a, end))
    for (const tip of [end, other]) {
      const count = Math.ceil(distance(tip, centre) / spacing)
      for (let i = 1; i <= count; i++) positions.push(lerp(centre, tip, i / count))
    }
    return positions
  }
  const rings = Math.ceil((2 * radius) / spacing)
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

/** Whether the span's gap is at least about `width` across in plan, every way. */
function isWide(grid: PlanGrid, { x, y, low, high }: Span, width: number): boolean {
  // Where the gap ends in a wedge, its neighbours lie a little higher or lower. A tall gap must go on at its own height.
  const [middle, slack] = [(low + high) / 2, Math.max(4 * width, (high - low) / 4)]
  const goesOn = (k: number): boolean => {
    const crossings = grid.crossingsAt(x + width * Math.cos((k * Math.PI) / 4), y + width * Math.sin((k * Math.PI) / 4))
    return crossings.some(
      ({ up, z }, i) => up && i + 1 < crossings.length && z < middle + slack && crossings[i + 1].z > middle - slack,
    )
  }
  // Three probes in a row span a quarter turn, which a narrow strip cannot hold.
  for (let [k, run] = [0, 0]; k < 10; k++) if ((run = goesOn(k) ? run + 1 : 0) === 3) return true
  return false
}
