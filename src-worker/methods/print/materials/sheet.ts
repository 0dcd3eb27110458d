// The interface between a piece and the rest: a height field through their border, under every face that leaves and
// over every face that stays. A piece above such a sheet slides out along +z by construction.
import { clamp } from '../../../geometry/scalar'
import { vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, meshOf, triangleCount, type Mesh } from '../../../mesh/mesh'
import { altitudeOf } from '../../../mesh/stitch'
import { nextHalfEdge, twinsOf } from '../../../mesh/topology'
import { borderHalfEdges } from '../../../visibility/contours'
import { PlanGrid } from '../../../spatial/plan-grid'
import { SheetPlan } from './sheet-plan'
import { trianglesWhere } from './skin'
import { CORNER, overlap, overlapOf, turnOf } from './view'

/** Rounds of refinement: in all, with smoothing, and with room asked for between the sheet and the surface. */
const ROUNDS = 40
const SMOOTHED_ROUNDS = 5
const ROOMY_ROUNDS = 14
const EAR_PASSES = 4
const MOST_ADDED_POINTS = 8000
/** How far a height follows its target, as against the mean of its neighbours. */
const FIDELITY = 0.4
/** The share of a point's wall that must be kept between the points too. */
const ROOM = 0.25
/** The wall runs out towards the border at this slope. */
const WEDGE = 0.6

export interface SheetRules {
  /** The thickness in mm to leave on either side, where the solid is thick enough. */
  wall: number
  /** The steepest that the sheet dives from its border, as depth over distance. */
  slope: number
  /** Positive at points that are nearer to the piece's paint than to any other, and about linear in position. */
  affinity(point: Vec3): number
  /** In mm: how far rounding may put a point off a face. */
  noise: number
  /** In mm, between the points that a sheet starts with. */
  spacing: number
}

export interface Sheet {
  /** Facing up. Its first vertices are those of the border. */
  mesh: Mesh
  /** The vertex of the skin for each of those. */
  border: number[]
}

/** A point to add, and the face that the sheet cut through there. */
interface Breach {
  point: Vec3
  depth: number
  /** The distance in plan to the nearest point of the sheet. */
  reach: number
  limit: { z: number; isAbove: boolean }
}

/** `plan` is the skin in the piece's view and `taken` masks the faces that leave. Nothing if no sheet was found. */
export function sheetOf(plan: Mesh, taken: Uint8Array, rules: SheetRules): Sheet | undefined {
  const halfEdges = borderHalfEdges(plan, trianglesWhere({ mesh: plan }, (t) => taken[t]), twinsOf(plan)) // prettier-ignore
  const border = [...new Set(halfEdges.map((h) => plan.triangles[h]))]
  if (border.length === 0) return { mesh: meshOf([], []), border }
  const numbers = new Map(border.map((v, i) => [v, i]))
  const sheet = new SheetPlan(
    border.map((v) => vectorAt(plan.positions, v)),
    halfEdges.map((h) => [numbers.get(plan.triangles[h])!, numbers.get(plan.triangles[nextHalfEdge(h)])!]),
  )
  const mesh = new SheetFitter(plan, taken, sheet, rules).fit()
  return mesh && { mesh, border }
}

class SheetFitter {
  private readonly grid: PlanGrid
  private readonly normals: Float64Array
  /** Per inner point: the heights of the surface below and above it, how far to keep from them, and the height that it should have. */
  private readonly floors: number[] = []
  private readonly ceilings: number[] = []
  private readonly walls: number[] = []
  private readonly targets: number[] = []
  /** Triangles that are known to be clear of the surface, while no height changes. */
  private readonly cleared = new Set<string>()

  constructor(
    private readonly plan: Mesh,
    private readonly taken: Uint8Array,
    private readonly sheet: SheetPlan,
    private readonly rules: SheetRules,
  ) {
    this.grid = new PlanGrid(plan, undefined, 2)
    this.normals = facetsOf(plan).normals
  }

  fit(): Mesh | undefined {
    const { sheet } = this
    for (const point of sheet.spread(this.rules.spacing)) this.add(point)
    let triangles = this.triangulate()
    if (!triangles) return undefined
    this.relax(triangles, 0, 120)
    for (let v = sheet.borderPoints; v < sheet.count; v++) this.targets[v] = this.targetAt(v)

    const most = sheet.count + MOST_ADDED_POINTS
    for (let round = 0; triangles && round < ROUNDS && sheet.count < most; round++) {
      if (round < SMOOTHED_ROUNDS) this.relax(triangles, FIDELITY, 12)
      const mesh = meshOf(sheet.points, triangles)
      const breaches = this.breachesOf(mesh, round < ROOMY_ROUNDS ? ROOM : ROOM / 100)
      if (breaches.length === 0) return mesh
      const added: Vec3[] = []
      for (const { point, reach, limit } of breaches.sort((a, b) => b.depth - a.depth)) {
        if (added.some(([x, y]) => (x - point[0]) ** 2 + (y - point[1]) ** 2 < (0.5 * reach) ** 2)) continue
        added.push(point)
        this.add(point, limit)
      }
      triangles = this.triangulate()
    }
    return undefined
  }

  private triangulate(): Uint32Array | undefined {
    for (let pass = 0; ; pass++) {
      const triangles = this.sheet.triangulate()
      const before = this.sheet.count
      for (const point of triangles && pass < EAR_PASSES ? this.sheet.earPoints(triangles) : []) this.add(point)
      if (this.sheet.count > before) continue
      for (const point of triangles ? this.sheet.chordMiddles(triangles, this.rules.noise) : []) this.add(point)
      if (this.sheet.count === before) return triangles
    }
  }

  /** A point on the outline of a face may miss it by rounding, so the face that was breached is given as `limit`. */
  private add(point: Vec3, limit?: Breach['limit']): void {
    const { sheet, floors, ceilings } = this
    const crossings = this.grid.crossingsAt(point[0], point[1])
    let floor = crossings.findLast(({ triangle }) => !this.taken[triangle])?.z ?? Infinity
    let ceiling = crossings.find(({ triangle }) => this.taken[triangle])?.z ?? -Infinity
    if (limit?.isAbove) ceiling = Math.min(ceiling, limit.z)
    else if (limit) floor = Math.max(floor, limit.z)
    if (!(floor < ceiling)) return
    const v = sheet.add(point)
    if (v < sheet.borderPoints) return
    if (v in floors) this.cleared.clear()
    floors[v] = Math.max(floor, floors[v] ?? floor)
    ceilings[v] = Math.min(ceiling, ceilings[v] ?? ceiling)
    const fromBorder = Math.abs(sheet.fromBorder(point[0], point[1]).inside)
    this.walls[v] = Math.min(this.rules.wall, (ceilings[v] - floors[v]) / 3, WEDGE * fromBorder)
    this.targets[v] = sheet.points[3 * v + 2] = this.bounded(v, point[2])
  }

  private bounded(v: number, z: number): number {
    return clamp(z, this.floors[v] + this.walls[v], this.ceilings[v] - this.walls[v])
  }

  /** Where the nearest paint changes in a point's column, as far as the slope allows from the taut sheet. */
  private targetAt(v: number): number {
    const [x, y, z] = vectorAt(this.sheet.points, v)
    const reach = this.rules.slope * Math.abs(this.sheet.fromBorder(x, y).inside)
    let [low, high] = [this.bounded(v, z - reach), this.bounded(v, z + reach)]
    let below = this.rules.affinity([x, y, low])
    if (!(below < 0)) return low
    let above = this.rules.affinity([x, y, high])
    if (!(above > 0)) return high
    // The affinity is level where two paints tie, so each guess is kept away from the ends.
    for (let step = 0; step < 5; step++) {
      const middle = low + (high - low) * clamp(below / (below - above), 0.2, 0.8)
      const value = this.rules.affinity([x, y, middle])
      if (value > 0) [high, above] = [middle, value]
      else [low, below] = [middle, value]
    }
    return low + ((high - low) * below) / (below - above)
  }

  /** Moves each inner point towards its target and the mean of its neighbours, with weights that keep planes flat. */
  private relax(triangles: Uint32Array, fidelity: number, sweeps: number): void {
    const { points: p, borderPoints, count } = this.sheet
    const neighbours: number[][] = Array.from({ length: count }, () => [])
    const weights: number[][] = Array.from({ length: count }, () => [])
    triangles.forEach((v, h) => {
      if (v < borderPoints) return
      const ends = [triangles[nextHalfEdge(h)], triangles[nextHalfEdge(nextHalfEdge(h))]]
      const [[ax, ay], [bx, by]] = ends.map((end) => [p[3 * end] - p[3 * v], p[3 * end + 1] - p[3 * v + 1]])
      const tangent = Math.tan(Math.min(3.1, Math.abs(Math.atan2(ax * by - ay * bx, ax * bx + ay * by))) / 2)
      neighbours[v].push(...ends)
      weights[v].push(tangent / Math.hypot(ax, ay), tangent / Math.hypot(bx, by))
    })
    // Without a pull to the targets, plain sweeps would settle slowly.
    const stride = fidelity ? 1 : 1.6
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let v = borderPoints; v < count; v++) {
        let sum = 0, total = 0 // prettier-ignore
        for (let i = 0; i < neighbours[v].length; i++) {
          sum += weights[v][i] * p[3 * neighbours[v][i] + 2]
          total += weights[v][i]
        }
        if (!total) continue
        const wanted = fidelity * this.targets[v] + ((1 - fidelity) * sum) / total
        p[3 * v + 2] = this.bounded(v, p[3 * v + 2] + stride * (wanted - p[3 * v + 2]))
      }
    }
    this.cleared.clear()
  }

  /** For each triangle of the sheet that comes too near a face or passes through it, the worst place. */
  private breachesOf(sheet: Mesh, room: number): Breach[] {
    const breaches: Breach[] = []
    const { normals } = facetsOf(sheet)
    const { noise } = this.rules
    for (let t = 0; t < triangleCount(sheet); t++) {
      const corners = vectorAt(sheet.triangles, t)
      const key = corners.toSorted().join()
      if (this.cleared.has(key) || turnOf(sheet, t) <= 0 || altitudeOf(cornersOf(sheet, t)) < noise) continue
      const heights = corners.map((v) => sheet.positions[3 * v + 2])
      const rooms = corners.map((v) => room * (this.walls[v] ?? 0))
      let worst: Omit<Breach, 'reach'> | undefined
      this.grid.forEachNear(sheet, t, (face) => {
        const isAbove = this.taken[face] === 1
        // Where either is steep, a hair across it is a long way in height.
        const least = noise / Math.min(normals[3 * t + 2], Math.abs(this.normals[3 * face + 2]))
        for (let i = CORNER * (overlapOf(sheet, t, this.plan, face) - 1); i >= 0; i -= CORNER) {
          const z = overlap[i + 3] * heights[0] + overlap[i + 4] * heights[1] + overlap[i + 5] * heights[2]
          const kept = overlap[i + 3] * rooms[0] + overlap[i + 4] * rooms[1] + overlap[i + 5] * rooms[2]
          const depth = kept + (isAbove ? z - overlap[i + 2] : overlap[i + 2] - z)
          if (!(depth > least) || depth <= (worst?.depth ?? 0)) continue
          worst = { point: [overlap[i], overlap[i + 1], z], depth, limit: { z: overlap[i + 2], isAbove } }
        }
      })
      if (!worst) this.cleared.add(key)
      else {
        const [x, y] = worst.point
        const reach = Math.min(...corners.map((v) => Math.hypot(sheet.positions[3 * v] - x, sheet.positions[3 * v + 1] - y))) // prettier-ignore
        breaches.push({ ...worst, reach })
      }
    }
    return breaches
  }
}
