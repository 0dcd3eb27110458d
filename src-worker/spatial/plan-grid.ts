import { boundsOf, type Box } from '../geometry/box'
import { distanceToTriangle } from '../geometry/triangle'
import type { Vec3 } from '../geometry/vec3'
import { cornersOf, triangleCount, type Mesh } from '../mesh/mesh'
import { isTriangleNear } from './triangle-near'

/** Where a line along z crosses the surface. Going up, it leaves the solid through a triangle that faces up. */
export interface Crossing {
  z: number
  triangle: number
  up: boolean
}

const MAX_CELLS_ACROSS = 1024
const LAST_STEP = 2 ** 16 - 1

// Quicker than Math.min and Math.max, which must mind NaN and −0.
const lesser = (a: number, b: number): number => (a < b ? a : b)
const greater = (a: number, b: number): number => (a > b ? a : b)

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
  /** Per triangle, its bounds in steps: x from and to, y from and to, z from and to. */
  private readonly boxes: Uint16Array
  private readonly stepsPerUnit: number
  /** The first and last cell of each run that `spansOf` found last. */
  private readonly spans: Uint32Array
  /** The box that the running query is after, laid out as the triangles' are. */
  private readonly sought = new Uint16Array(6)
  private seen?: Uint32Array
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
    this.stepsPerUnit = LAST_STEP / (Math.max(width, depth, max[2] - min[2]) || 1)
    this.spans = new Uint32Array(2 * this.rows)
    this.boxes = new Uint16Array(count && 6 * triangleCount(mesh))
    this.starts = new Uint32Array(this.columns * this.rows + 1)
    this.members = this.binned(count, chosen)
  }

  /** Counts, then fills from the back of each cell. */
  private binned(count: number, chosen?: ArrayLike<number>): Uint32Array {
    const { mesh, boxes, starts, spans } = this
    const { positions: p, triangles } = mesh
    // For each triangle, how many numbers follow, and then its spans.
    let notes = new Uint32Array(6 * count + spans.length + 1)
    let used = 0
    for (let i = 0; i < count; i++) {
      const t = chosen ? chosen[i] : i
      const a = 3 * triangles[3 * t], b = 3 * triangles[3 * t + 1], c = 3 * triangles[3 * t + 2] // prettier-ignore
      for (let k = 0; k < 3; k++) {
        boxes[6 * t + 2 * k] = this.stepOf(lesser(lesser(p[a + k], p[b + k]), p[c + k]), k)
        boxes[6 * t + 2 * k + 1] = this.stepOf(greater(greater(p[a + k], p[b + k]), p[c + k]), k)
      }
      const end = this.spansOf(mesh, t)
      if (used + end >= notes.length) {
        const full = notes
        notes = new Uint32Array(2 * full.length)
        notes.set(full)
      }
      notes[used++] = end
      for (let s = 0; s < end; s += 2) {
        const first = (notes[used++] = spans[s]), last = (notes[used++] = spans[s + 1]) // prettier-ignore
        for (let cell = first; cell <= last; cell++) starts[cell]++
      }
    }
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1]
    const members = new Uint32Array(starts[starts.length - 1])
    for (let i = 0, at = 0; i < count; i++) {
      const t = chosen ? chosen[i] : i
      for (const end = notes[at++] + at; at < end; at += 2)
        for (let cell = notes[at], last = notes[at + 1]; cell <= last; cell++) members[--starts[cell]] = t
    }
    return members
  }

  /** The crossings of the line through (x, y), lowest first. A line through an edge counts one of its triangles. */
  crossingsAt(x: number, y: number): Crossing[] {
    const crossings: Crossing[] = []
    for (let i = 0, count = this.pierce(x, y, -Infinity); i < count; i++) {
      const crossing = { z: hitHeights[i], triangle: hitTriangles[i] >> 1, up: (hitTriangles[i] & 1) === 1 }
      let at = crossings.length
      for (; at > 0 && crossings[at - 1].z > crossing.z; at--) crossings[at] = crossings[at - 1]
      crossings[at] = crossing
    }
    return crossings
  }

  /** The nearest crossing that lies more than `gap` above (+1) or below (−1) the point. */
  crossingBeyond(p: Vec3, sign: 1 | -1, gap: number): Crossing | undefined {
    const low = sign > 0 ? p[2] + gap / 2 : -Infinity, high = sign > 0 ? Infinity : p[2] - gap / 2 // prettier-ignore
    let nearest = -1
    for (let i = 0, count = this.pierce(p[0], p[1], low, high); i < count; i++) {
      if (!(sign * (hitHeights[i] - p[2]) > gap)) continue
      // Of two at one height, the one that `crossingsAt` would list nearer to the point.
      if (nearest < 0 || hitHeights[i] < hitHeights[nearest] === sign > 0) nearest = i
    }
    if (nearest < 0) return undefined
    return { z: hitHeights[nearest], triangle: hitTriangles[nearest] >> 1, up: (hitTriangles[nearest] & 1) === 1 }
  }

  /** For a closed mesh. */
  contains(p: Vec3): boolean {
    if (p[2] < this.bounds.min[2] || p[2] > this.bounds.max[2]) return false
    let winding = 0
    for (let i = this.pierce(p[0], p[1], p[2]) - 1; i >= 0; i--)
      if (hitHeights[i] > p[2]) winding += hitTriangles[i] & 1 ? 1 : -1
    return winding > 0
  }

  /** How far a ray along +z from (x, y, z) goes before it meets a binned triangle. */
  rayLength(x: number, y: number, z: number): number {
    let nearest = Infinity
    for (let i = this.pierce(x, y, z) - 1; i >= 0; i--)
      if (hitHeights[i] > z) nearest = Math.min(nearest, hitHeights[i])
    return nearest - z
  }

  surfaceWithin(p: Vec3, radius: number): boolean {
    return this.someAround(p, radius, (t) => isTriangleNear(this.mesh, t, p[0], p[1], p[2], radius))
  }

  /** Each binned triangle whose bounds come within about `radius` of `p` along every axis, once. Calls do not nest. */
  forEachAround(p: Vec3, radius: number, action: (triangle: number) => void): void {
    this.someAround(p, radius, (t) => (action(t), false))
  }

  /** The same, until one passes the test. */
  someAround(p: Vec3, radius: number, test: (triangle: number) => boolean): boolean {
    const { sought } = this
    const { min, max } = this.bounds
    for (let k = 0; k < 3; k++) {
      if (p[k] + radius < min[k] || p[k] - radius > max[k]) return false
      sought[2 * k] = this.stepOf(p[k] - radius, k)
      sought[2 * k + 1] = this.stepOf(p[k] + radius, k)
    }
    this.visit++
    const left = this.columnOf(p[0] - radius), right = this.columnOf(p[0] + radius) // prettier-ignore
    for (let row = this.rowOf(p[1] - radius), last = this.rowOf(p[1] + radius); row <= last; row++)
      if (this.visitSought(row * this.columns + left, row * this.columns + right, test)) return true
    return false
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
    const { spans } = this
    for (let s = 0, end = this.spansOf(other, t); s < end; s += 2) this.visitCells(spans[s], spans[s + 1], action)
  }

  /** Of those near triangle `t`, the ones whose bounds it meets when it is raised by between `least` and `most`. */
  forEachOver(other: Mesh, t: number, least: number, most: number, action: (triangle: number) => void): void {
    const { sought } = this
    const { positions: p, triangles } = other
    const a = 3 * triangles[3 * t], b = 3 * triangles[3 * t + 1], c = 3 * triangles[3 * t + 2] // prettier-ignore
    const { min, max } = this.bounds
    for (let k = 2; k >= 0; k--) {
      const from = lesser(lesser(p[a + k], p[b + k]), p[c + k]) + (k === 2 ? least : 0)
      const to = greater(greater(p[a + k], p[b + k]), p[c + k]) + (k === 2 ? most : 0)
      if (from > max[k] || to < min[k]) return
      sought[2 * k] = this.stepOf(from, k)
      sought[2 * k + 1] = this.stepOf(to, k)
    }
    this.visit++
    const { spans } = this
    const visit = (triangle: number): boolean => (action(triangle), false)
    for (let s = 0, end = this.spansOf(other, t); s < end; s += 2) this.visitSought(spans[s], spans[s + 1], visit)
  }

  /**
   * Fills the hit lists for the line through (x, y), and returns their length. Hits under `floor` or over `ceiling` may
   * be left out.
   */
  private pierce(x: number, y: number, floor: number, ceiling = Infinity): number {
    const { min, max } = this.bounds
    if (!(x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1])) return 0
    const { members, boxes } = this
    const { positions: p, triangles } = this.mesh
    const cell = this.rowOf(y) * this.columns + this.columnOf(x)
    const stepX = this.stepOf(x, 0), stepY = this.stepOf(y, 1), stepZ = this.stepOf(floor, 2), stepTop = this.stepOf(ceiling, 2) // prettier-ignore
    let count = 0
    for (let i = this.starts[cell], end = this.starts[cell + 1]; i < end; i++) {
      const triangle = members[i]
      const box = 6 * triangle
      // One branch for six comparisons, which no processor could predict.
      if (((stepX - boxes[box]) | (boxes[box + 1] - stepX) | (stepY - boxes[box + 2]) | (boxes[box + 3] - stepY) | (boxes[box + 5] - stepZ) | (stepTop - boxes[box + 4])) < 0) continue // prettier-ignore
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
    const { members, visit } = this
    const seen = (this.seen ??= new Uint32Array(triangleCount(this.mesh)))
    for (let i = this.starts[first], end = this.starts[last + 1]; i < end; i++) {
      const triangle = members[i]
      if (seen[triangle] === visit) continue
      seen[triangle] = visit
      action(triangle)
    }
  }

  /** Stops at the first triangle that passes the test, and says whether one did. */
  private visitSought(first: number, last: number, test: (triangle: number) => boolean): boolean {
    const { members, boxes, sought, visit } = this
    const seen = (this.seen ??= new Uint32Array(triangleCount(this.mesh)))
    const x0 = sought[0], x1 = sought[1], y0 = sought[2], y1 = sought[3], z0 = sought[4], z1 = sought[5] // prettier-ignore
    for (let i = this.starts[first], end = this.starts[last + 1]; i < end; i++) {
      const triangle = members[i]
      const box = 6 * triangle
      if (((x1 - boxes[box]) | (boxes[box + 1] - x0) | (y1 - boxes[box + 2]) | (boxes[box + 3] - y0) | (z1 - boxes[box + 4]) | (boxes[box + 5] - z0)) < 0) continue // prettier-ignore
      if (seen[triangle] === visit) continue
      seen[triangle] = visit
      if (test(triangle)) return true
    }
    return false
  }

  /** A coordinate in 16 bits. No greater one gets a lower step, so boxes that meet still meet in steps. */
  private stepOf(x: number, axis: number): number {
    const step = (x - this.bounds.min[axis]) * this.stepsPerUnit
    return step >= LAST_STEP ? LAST_STEP : step > 0 ? step | 0 : 0
  }

  private columnOf(x: number): number {
    const column = (x - this.bounds.min[0]) / this.cell
    return column >= this.columns ? this.columns - 1 : column > 0 ? column | 0 : 0
  }

  private rowOf(y: number): number {
    const row = (y - this.bounds.min[1]) / this.cell
    return row >= this.rows ? this.rows - 1 : row > 0 ? row | 0 : 0
  }

  /**
   * Notes the run of cells that a triangle touches in each row, and returns how many numbers that took.
   * CAD meshes have long slivers, which boxes fit badly.
   */
  private spansOf({ positions: p, triangles }: Mesh, t: number): number {
    const { spans, columns, cell } = this
    const { min, max } = this.bounds
    const slack = 1e-6 * cell
    // The corners in rising y.
    let a = 3 * triangles[3 * t], b = 3 * triangles[3 * t + 1], c = 3 * triangles[3 * t + 2] // prettier-ignore
    const all = a + b + c
    const lowest = p[a + 1] <= p[b + 1] ? a : b, higher = a + b - lowest // prettier-ignore
    a = p[lowest + 1] <= p[c + 1] ? lowest : c
    c = p[higher + 1] <= p[c + 1] ? c : higher
    b = all - a - c
    const ax = p[a], ay = p[a + 1], bx = p[b], by = p[b + 1], cx = p[c], cy = p[c + 1] // prettier-ignore
    const firstRow = this.rowOf(ay - slack), lastRow = this.rowOf(cy + slack) // prettier-ignore
    const firstColumn = this.columnOf(lesser(lesser(ax, bx), cx) - slack)
    const lastColumn = this.columnOf(greater(greater(ax, bx), cx) + slack)
    let end = 0
    if (
      firstRow === lastRow ||
      firstColumn === lastColumn ||
      lastRow - firstRow + lastColumn - firstColumn <= 3 ||
      ay === cy
    ) {
      for (let row = firstRow; row <= lastRow; row++) {
        spans[end++] = row * columns + firstColumn
        spans[end++] = row * columns + lastColumn
      }
      return end
    }
    const long = (cx - ax) / (cy - ay), lower = by > ay ? (bx - ax) / (by - ay) : 0, upper = cy > by ? (cx - bx) / (cy - by) : 0 // prettier-ignore
    for (let row = firstRow; row <= lastRow; row++) {
      const bottom = greater(min[1] + row * cell - slack, ay), top = lesser(min[1] + (row + 1) * cell + slack, cy) // prettier-ignore
      if (bottom > top) continue
      // Both sides at the row's bottom and top, and the middle corner if it lies between them.
      const x0 = ax + long * (bottom - ay), x1 = ax + long * (top - ay) // prettier-ignore
      const x2 = bx + (bottom < by ? lower : upper) * (bottom - by), x3 = bx + (top < by ? lower : upper) * (top - by) // prettier-ignore
      const x4 = bottom <= by && by <= top ? bx : x0
      const left = lesser(lesser(lesser(x0, x1), lesser(x2, x3)), x4)
      const right = greater(greater(greater(x0, x1), greater(x2, x3)), x4)
      if (left > max[0] + slack || right < min[0] - slack) continue
      spans[end++] = row * columns + this.columnOf(left - slack)
      spans[end++] = row * columns + this.columnOf(right + slack)
    }
    return end
  }
}

const grids = new WeakMap<Mesh, PlanGrid>()

/** The grid of a whole mesh, built once. */
export function gridOf(mesh: Mesh): PlanGrid {
  const grid = grids.get(mesh) ?? new PlanGrid(mesh, undefined, 2)
  grids.set(mesh, grid)
  return grid
}
