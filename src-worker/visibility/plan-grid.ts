import { boundsOf, type Box } from '../geometry/box'
import { distanceToTriangle } from '../geometry/triangle'
import type { Vec3 } from '../geometry/vec3'
import { cornersOf, triangleCount, type Mesh } from '../mesh/mesh'

/** Where a line along z crosses the surface. Going up, it leaves the solid through a triangle that faces up. */
export interface Crossing {
  z: number
  triangle: number
  up: boolean
}

const MAX_CELLS_ACROSS = 1024

/** The last line's crossings, kept here so that a query allocates nothing. Triangles are doubled, plus one if they face up. */
const hitHeights: number[] = []
const hitTriangles: number[] = []

/**
 * A mesh binned by its projection along z. All rays of one direction are parallel, so a ray is one cell's list.
 * To ask about another direction, move the mesh into that direction's frame first.
 */
export class PlanGrid {
  readonly bounds: Box
  private readonly cell: number
  private readonly columns: number
  private readonly rows: number
  private readonly starts: Uint32Array
  private readonly members: Uint32Array
  /** Per triangle, its bounds in plan: x from and to, y from and to. */
  private readonly boxes: Float64Array
  private readonly seen: Uint32Array
  private visit = 0

  /** Bins the `chosen` triangles, or all of them. Fewer cells per triangle build faster and answer slower. */
  constructor(
    readonly mesh: Mesh,
    chosen?: ArrayLike<number>,
    density = 1,
  ) {
    const count = chosen?.length ?? triangleCount(mesh)
    const { min, max } = (this.bounds = boundsOf(mesh.positions))
    const [width, depth] = count ? [max[0] - min[0], max[1] - min[1]] : [0, 0]
    this.cell =
      Math.max(Math.sqrt((width * depth) / (density * count + 1)), Math.max(width, depth) / MAX_CELLS_ACROSS) || 1
    this.columns = Math.floor(width / this.cell) + 1
    this.rows = Math.floor(depth / this.cell) + 1
    this.seen = new Uint32Array(triangleCount(mesh))

    const boxes = (this.boxes = new Float64Array(4 * triangleCount(mesh)))
    const { positions: p, triangles } = mesh

    // Count, then fill from the back of each cell.
    const starts = (this.starts = new Uint32Array(this.columns * this.rows + 1))
    let spans = new Uint32Array(12 * count + 3)
    let used = 0
    let triangle = 0
    const note = (first: number, last: number): void => {
      if (used === spans.length) {
        const full = spans
        spans = new Uint32Array(2 * used)
        spans.set(full)
      }
      spans[used++] = triangle
      spans[used++] = first
      spans[used++] = last
      for (let c = first; c <= last; c++) starts[c]++
    }
    for (let i = 0; i < count; i++) {
      triangle = chosen ? chosen[i] : i
      for (let k = 0; k < 2; k++) {
        const a = p[3 * triangles[3 * triangle] + k], b = p[3 * triangles[3 * triangle + 1] + k], c = p[3 * triangles[3 * triangle + 2] + k] // prettier-ignore
        boxes[4 * triangle + 2 * k] = Math.min(a, b, c)
        boxes[4 * triangle + 2 * k + 1] = Math.max(a, b, c)
      }
      this.spansOf(mesh, triangle, note)
    }
    for (let c = 1; c < starts.length; c++) starts[c] += starts[c - 1]
    const members = (this.members = new Uint32Array(starts[starts.length - 1]))
    for (let i = 0; i < used; i += 3) {
      for (let c = spans[i + 1]; c <= spans[i + 2]; c++) members[--starts[c]] = spans[i]
    }
  }

  /** The crossings of the line through (x, y), lowest first. A line through an edge counts one of its triangles. */
  crossingsAt(x: number, y: number): Crossing[] {
    const crossings: Crossing[] = []
    for (let i = 0, count = this.pierce(x, y); i < count; i++) {
      const crossing = { z: hitHeights[i], triangle: hitTriangles[i] >> 1, up: (hitTriangles[i] & 1) === 1 }
      let at = crossings.length
      for (; at > 0 && crossings[at - 1].z > crossing.z; at--) crossings[at] = crossings[at - 1]
      crossings[at] = crossing
    }
    return crossings
  }

  /** For a closed mesh. */
  contains(p: Vec3): boolean {
    if (p[2] < this.bounds.min[2] || p[2] > this.bounds.max[2]) return false
    let winding = 0
    for (let i = this.pierce(p[0], p[1]) - 1; i >= 0; i--)
      if (hitHeights[i] > p[2]) winding += hitTriangles[i] & 1 ? 1 : -1
    return winding > 0
  }

  /** How far a ray along +z from (x, y, z) goes before it meets a binned triangle. */
  rayLength(x: number, y: number, z: number): number {
    let nearest = Infinity
    for (let i = this.pierce(x, y) - 1; i >= 0; i--) if (hitHeights[i] > z) nearest = Math.min(nearest, hitHeights[i])
    return nearest - z
  }

  surfaceWithin(p: Vec3, radius: number): boolean {
    let near = false
    this.forEachAround(p, radius, (t) => (near ||= distanceToTriangle(p, ...cornersOf(this.mesh, t)) < radius))
    return near
  }

  /** Each binned triangle whose bounds come within `radius` of `p` along every axis, once. Calls do not nest. */
  forEachAround(p: Vec3, radius: number, action: (triangle: number) => void): void {
    const { boxes } = this
    const { positions, triangles } = this.mesh
    const x = p[0], y = p[1], z = p[2] // prettier-ignore
    this.forEachInRectangle(x - radius, y - radius, x + radius, y + radius, (t) => {
      if (boxes[4 * t] - x > radius || x - boxes[4 * t + 1] > radius) return
      if (boxes[4 * t + 2] - y > radius || y - boxes[4 * t + 3] > radius) return
      const a = positions[3 * triangles[3 * t] + 2], b = positions[3 * triangles[3 * t + 1] + 2], c = positions[3 * triangles[3 * t + 2] + 2] // prettier-ignore
      if (Math.min(a, b, c) - z <= radius && z - Math.max(a, b, c) <= radius) action(t)
    })
  }

  /** The distance from `p` to the surface, or `limit` if that is less. It is quick if it is under `guess`. */
  distanceFrom(p: Vec3, guess: number, limit = Infinity): number {
    const { positions, triangles } = this.mesh
    for (let radius = Math.min(guess, limit); ; radius = Math.min(3 * radius, limit)) {
      let least = radius
      this.forEachInRectangle(p[0] - radius, p[1] - radius, p[0] + radius, p[1] + radius, (t) => {
        for (let k = 2; k >= 0; k--) {
          const a = positions[3 * triangles[3 * t] + k], b = positions[3 * triangles[3 * t + 1] + k], c = positions[3 * triangles[3 * t + 2] + k] // prettier-ignore
          if (Math.min(a, b, c) - p[k] > least || p[k] - Math.max(a, b, c) > least) return
        }
        least = Math.min(least, distanceToTriangle(p, ...cornersOf(this.mesh, t)))
      })
      if (least < radius || radius === limit) return least
    }
  }

  /** Each binned triangle that may meet the rectangle in plan, once. Calls do not nest. */
  forEachInRectangle(x0: number, y0: number, x1: number, y1: number, action: (triangle: number) => void): void {
    const { min, max } = this.bounds
    if (x1 < min[0] || x0 > max[0] || y1 < min[1] || y0 > max[1]) return
    this.visit++
    for (let row = this.rowOf(y0); row <= this.rowOf(y1); row++) {
      this.visitCells(row * this.columns + this.columnOf(x0), row * this.columns + this.columnOf(x1), action)
    }
  }

  /** Each binned triangle that may meet triangle `t` of `other` in plan, once. Calls do not nest. */
  forEachNear(other: Mesh, t: number, action: (triangle: number) => void): void {
    this.visit++
    this.spansOf(other, t, (first, last) => this.visitCells(first, last, action))
  }

  /** Fills the hit lists for the line through (x, y), and returns their length. */
  private pierce(x: number, y: number): number {
    const { min, max } = this.bounds
    if (!(x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1])) return 0
    const { members, boxes } = this
    const { positions: p, triangles } = this.mesh
    const cell = this.rowOf(y) * this.columns + this.columnOf(x)
    let count = 0
    for (let i = this.starts[cell], end = this.starts[cell + 1]; i < end; i++) {
      const triangle = members[i]
      const box = 4 * triangle
      if (x < boxes[box] || x > boxes[box + 1] || y < boxes[box + 2] || y > boxes[box + 3]) continue
      const a = 3 * triangles[3 * triangle], b = 3 * triangles[3 * triangle + 1], c = 3 * triangles[3 * triangle + 2] // prettier-ignore
      const ax = p[a] - x, ay = p[a + 1] - y, bx = p[b] - x, by = p[b + 1] - y, cx = p[c] - x, cy = p[c + 1] - y // prettier-ignore
      // Each weight flips its sign exactly when its edge is reversed, so no line slips between two triangles.
      const wa = bx * cy - by * cx, wb = cx * ay - cy * ax, wc = ax * by - ay * bx // prettier-ignore
      const up = (wa || by - cy || cx - bx) > 0
      if ((wb || cy - ay || ax - cx) > 0 !== up || (wc || ay - by || bx - ax) > 0 !== up || wa + wb + wc === 0) continue
      hitHeights[count] = (wa * p[a + 2] + wb * p[b + 2] + wc * p[c + 2]) / (wa + wb + wc)
      hitTriangles[count++] = 2 * triangle + Number(up)
    }
    return count
  }

  private visitCells(first: number, last: number, action: (triangle: number) => void): void {
    const { members, seen, visit } = this
    for (let i = this.starts[first], end = this.starts[last + 1]; i < end; i++) {
      const triangle = members[i]
      if (seen[triangle] === visit) continue
      seen[triangle] = visit
      action(triangle)
    }
  }

  private columnOf(x: number): number {
    return Math.max(0, Math.min(this.columns - 1, Math.floor((x - this.bounds.min[0]) / this.cell))) | 0
  }

  private rowOf(y: number): number {
    return Math.max(0, Math.min(this.rows - 1, Math.floor((y - this.bounds.min[1]) / this.cell))) | 0
  }

  /** The run of cells that a triangle touches in each row. CAD meshes have long slivers, which boxes fit badly. */
  private spansOf({ positions: p, triangles }: Mesh, t: number, span: (first: number, last: number) => void): void {
    const { min, max } = this.bounds
    const slack = 1e-6 * this.cell
    const y0 = p[3 * triangles[3 * t] + 1], y1 = p[3 * triangles[3 * t + 1] + 1], y2 = p[3 * triangles[3 * t + 2] + 1] // prettier-ignore
    const lastRow = this.rowOf(Math.max(y0, y1, y2) + slack)
    const firstRow = this.rowOf(Math.min(y0, y1, y2) - slack)
    const x0 = p[3 * triangles[3 * t]], x1 = p[3 * triangles[3 * t + 1]], x2 = p[3 * triangles[3 * t + 2]] // prettier-ignore
    const firstColumn = this.columnOf(Math.min(x0, x1, x2) - slack)
    const lastColumn = this.columnOf(Math.max(x0, x1, x2) + slack)
    if (firstRow === lastRow || firstColumn === lastColumn || lastRow - firstRow + lastColumn - firstColumn <= 3) {
      for (let row = firstRow; row <= lastRow; row++)
        span(row * this.columns + firstColumn, row * this.columns + lastColumn)
      return
    }
    for (let row = firstRow; row <= lastRow; row++) {
      const bottom = min[1] + row * this.cell - slack
      const top = bottom + this.cell + 2 * slack
      let left = Infinity
      let right = -Infinity
      for (let k = 0; k < 3; k++) {
        const a = 3 * triangles[3 * t + k]
        const b = 3 * triangles[3 * t + ((k + 1) % 3)]
        const ay = p[a + 1], by = p[b + 1] // prettier-ignore
        if ((ay < bottom && by < bottom) || (ay > top && by > top)) continue
        const slope = ay === by ? 0 : (p[b] - p[a]) / (by - ay)
        const from = p[a] + slope * (Math.min(top, Math.max(bottom, ay)) - ay)
        const to = p[b] + slope * (Math.min(top, Math.max(bottom, by)) - by)
        left = Math.min(left, from, to)
        right = Math.max(right, from, to)
      }
      if (left > max[0] + slack || right < min[0] - slack) continue
      span(row * this.columns + this.columnOf(left - slack), row * this.columns + this.columnOf(right + slack))
    }
  }
}

const grids = new WeakMap<Mesh, PlanGrid>()

/** The grid of a whole mesh, built once. */
export function gridOf(mesh: Mesh): PlanGrid {
  const grid = grids.get(mesh) ?? new PlanGrid(mesh, undefined, 2)
  grids.set(mesh, grid)
  return grid
}
