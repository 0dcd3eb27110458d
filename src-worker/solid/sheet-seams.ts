// Where an open sheet passes through a closed surface: closed chains of points, found with exact predicates.
import { orient3d } from 'robust-predicates'
import { triangleCount, vertexCount, type Mesh } from '../mesh/mesh'
import { PlanGrid } from '../spatial/plan-grid'

/** Where an edge of one mesh passes through a triangle of the other. */
export interface SeamPoint {
  index: number
  /** The edge's vertices, the lower number first, and the share of the way from the first to the second. */
  low: number
  high: number
  share: number
  onSheetEdge: boolean
  /** Whether the edge, from `low` to `high`, arrives from the front of the triangle. */
  fromFront: boolean
  /** The seam runs on to `next` across these two triangles. Seen from outside, the sheet's front is on its left. */
  next: SeamPoint
  solidTriangle: number
  sheetTriangle: number
}

/** The seam points on the edges of one mesh. */
export class EdgePoints {
  private readonly lists = new Map<number, { point: SeamPoint; triangle: number }[]>()
  private readonly count: number

  constructor(readonly mesh: Mesh) {
    this.count = vertexCount(mesh)
  }

  /** In their order from one vertex to the other. */
  along(from: number, to: number): SeamPoint[] {
    const points = this.lists.get(this.keyOf(from, to))?.map(({ point }) => point) ?? []
    return points.sort((a, b) => (from < to ? a.share - b.share : b.share - a.share))
  }

  /** The edge's point in a triangle of the other mesh. It is made once, for the triangles on both sides of the edge. */
  at(from: number, to: number, triangle: number, make: () => SeamPoint): SeamPoint {
    const list = this.lists.get(this.keyOf(from, to)) ?? []
    const known = list.find((entry) => entry.triangle === triangle)
    if (known) return known.point
    const point = make()
    if (list.push({ point, triangle }) === 1) this.lists.set(this.keyOf(from, to), list)
    return point
  }

  private keyOf(from: number, to: number): number {
    return Math.min(from, to) * this.count + Math.max(from, to)
  }
}

export interface Seams {
  points: SeamPoint[]
  onSolid: EdgePoints
  onSheet: EdgePoints
}

/** Six volumes of the tetrahedron of p's vertices a, b and q's c, d, or of p's a, b, c and q's d. Its sign is exact. */
// prettier-ignore
const volume = (p: Float64Array, a: number, b: number, r: Float64Array, c: number, q: Float64Array, d: number): number =>
  orient3d(
    p[3 * a], p[3 * a + 1], p[3 * a + 2], p[3 * b], p[3 * b + 1], p[3 * b + 2],
    r[3 * c], r[3 * c + 1], r[3 * c + 2], q[3 * d], q[3 * d + 1], q[3 * d + 2],
  )

/** Undefined if the two are not in general position, or if the sheet's border passes through the surface. */
export function seamsOf(solid: Mesh, sheet: Mesh): Seams | undefined {
  const seams: Seams = { points: [], onSolid: new EdgePoints(solid), onSheet: new EdgePoints(sheet) }
  const grid = new PlanGrid(sheet)
  const [solidSides, sheetSides] = [new Float64Array(3), new Float64Array(3)]
  const [starts, ends]: SeamPoint[][] = [[], []]
  let [isGeneral, segments] = [true, 0]

  /** Notes the edges of triangle `t` that pass through triangle `u` of the other mesh. */
  const pierce = (edges: EdgePoints, t: number, sides: Float64Array, other: Mesh, u: number): void => {
    const { positions: p, triangles } = edges.mesh
    const q = other.positions
    const a = other.triangles[3 * u], b = other.triangles[3 * u + 1], c = other.triangles[3 * u + 2] // prettier-ignore
    for (let k = 0; k < 3; k++) {
      const here = sides[k], there = sides[(k + 1) % 3] // prettier-ignore
      if (here > 0 === there > 0) continue
      const from = triangles[3 * t + k], to = triangles[3 * t + ((k + 1) % 3)] // prettier-ignore
      const ab = volume(p, from, to, q, a, q, b), bc = volume(p, from, to, q, b, q, c), ca = volume(p, from, to, q, c, q, a) // prettier-ignore
      if (Math.min(ab, bc, ca) < 0 && Math.max(ab, bc, ca) > 0) continue
      if (ab === 0 || bc === 0 || ca === 0) isGeneral = false
      const onSheetEdge = edges === seams.onSheet
      const point = edges.at(from, to, u, () => {
        const [first, second] = from < to ? [here, there] : [there, here]
        const [index, low, high] = [seams.points.length, Math.min(from, to), Math.max(from, to)]
        const made = { index, low, high, share: first / (first - second), onSheetEdge, fromFront: first > 0 }
        return (seams.points[index] = made as SeamPoint)
      })
      ;(here > 0 !== onSheetEdge ? starts : ends).push(point)
    }
  }

  let t = 0
  const meet = (s: number): void => {
    if (!straddles(solid, t, sheet, s, solidSides) || !straddles(sheet, s, solid, t, sheetSides)) return
    starts.length = ends.length = 0
    pierce(seams.onSolid, t, solidSides, sheet, s)
    pierce(seams.onSheet, s, sheetSides, solid, t)
    if (starts.length + ends.length === 0) return
    if (starts.length !== 1 || ends.length !== 1 || solidSides.includes(0) || sheetSides.includes(0)) isGeneral = false
    else {
      starts[0].next = ends[0]
      starts[0].solidTriangle = t
      starts[0].sheetTriangle = s
      segments++
    }
  }
  for (; t < triangleCount(solid) && isGeneral; t++) grid.forEachOver(solid, t, 0, 0, meet)
  return isGeneral && segments === seams.points.length && seams.points.every(({ next }) => next) ? seams : undefined
}

/** Whether triangle `t` has corners on both sides of triangle `u`'s plane. `sides` are positive in front of it. */
function straddles(mesh: Mesh, t: number, { positions: q, triangles }: Mesh, u: number, sides: Float64Array): boolean {
  const a = triangles[3 * u], b = triangles[3 * u + 1], c = triangles[3 * u + 2] // prettier-ignore
  for (let k = 0; k < 3; k++) sides[k] = -volume(q, a, b, q, c, mesh.positions, mesh.triangles[3 * t + k])
  return sides[0] > 0 !== sides[1] > 0 || sides[0] > 0 !== sides[2] > 0
}
