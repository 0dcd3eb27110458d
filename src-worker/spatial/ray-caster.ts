import type { Vec3 } from '../geometry/vec3'
import { triangleCount, type Mesh } from '../mesh/mesh'

const LEAF_SIZE = 4
/** Triangles overlap by this share of their size, so that no ray slips between two. */
const OVERLAP = 1e-9

/**
 * A tree of boxes, for a few rays in each of many directions. For many rays in one direction, PlanGrid is faster.
 * It works in float64, as rays start a hair off walls that they run along. Both sides of a triangle stop a ray.
 */
export class RayCaster {
  /** Per triangle: a corner and the two edges from it. */
  private readonly shapes: Float64Array
  private readonly order: Uint32Array
  private readonly boxes: Float64Array
  /** Per node: for a leaf, its first place in `order` and its count; else its second child and 0. */
  private readonly links: Uint32Array
  private readonly stack: number[] = []
  private nodes = 0
  private lastBlocker = 0

  constructor(mesh: Mesh) {
    const count = triangleCount(mesh)
    const { positions: p, triangles } = mesh
    this.shapes = new Float64Array(9 * count)
    const bounds = new Float64Array(6 * count)
    for (let t = 0; t < count; t++) {
      for (let k = 0; k < 3; k++) {
        const a = p[3 * triangles[3 * t] + k], b = p[3 * triangles[3 * t + 1] + k], c = p[3 * triangles[3 * t + 2] + k] // prettier-ignore
        this.shapes[9 * t + k] = a
        this.shapes[9 * t + 3 + k] = b - a
        this.shapes[9 * t + 6 + k] = c - a
        bounds[6 * t + k] = Math.min(a, b, c)
        bounds[6 * t + 3 + k] = Math.max(a, b, c)
      }
    }
    this.order = new Uint32Array(count).map((_, t) => t)
    this.boxes = new Float64Array(12 * count)
    this.links = new Uint32Array(4 * count)
    if (count) this.build(bounds, 0, count)
  }

  /** Whether a triangle lies within `limit` of `origin` along the unit `direction`. */
  blocked(origin: Vec3, direction: Vec3, limit = Infinity): boolean {
    // Neighbouring rays tend to end on the same triangle.
    if (this.distanceTo(this.lastBlocker, origin, direction) < limit) return true
    const hit = this.cast(origin, direction, limit, true)
    if (hit) this.lastBlocker = hit.triangle
    return hit !== undefined
  }

  firstHit(origin: Vec3, direction: Vec3): { triangle: number; distance: number } | undefined {
    return this.cast(origin, direction, Infinity, false)
  }

  /** A node's box is made afterwards, from what it holds. */
  private build(bounds: Float64Array, first: number, end: number): void {
    const { order, boxes, links } = this
    const node = this.nodes++
    if (end - first <= LEAF_SIZE) {
      links[2 * node] = first
      links[2 * node + 1] = end - first
      for (let k = 0; k < 3; k++) {
        let low = Infinity, high = -Infinity // prettier-ignore
        for (let i = first; i < end; i++) {
          low = Math.min(low, bounds[6 * order[i] + k])
          high = Math.max(high, bounds[6 * order[i] + 3 + k])
        }
        const slack = 1e-12 * (Math.abs(low) + Math.abs(high)) + 1e-12
        boxes[6 * node + k] = low - slack
        boxes[6 * node + 3 + k] = high + slack
      }
      return
    }
    const split = partition(order, bounds, first, end)
    this.build(bounds, first, split)
    const second = (links[2 * node] = this.nodes)
    this.build(bounds, split, end)
    for (let k = 0; k < 3; k++) {
      boxes[6 * node + k] = Math.min(boxes[6 * node + 6 + k], boxes[6 * second + k])
      boxes[6 * node + 3 + k] = Math.max(boxes[6 * node + 9 + k], boxes[6 * second + 3 + k])
    }
  }

  private cast(origin: Vec3, direction: Vec3, limit: number, anyHit: boolean): ReturnType<RayCaster['firstHit']> {
    const { boxes, links, order, stack } = this
    const x = origin[0], y = origin[1], z = origin[2] // prettier-ignore
    const ix = 1 / (direction[0] || 1e-300), iy = 1 / (direction[1] || 1e-300), iz = 1 / (direction[2] || 1e-300) // prettier-ignore
    // Which of a box's two planes the ray meets first, on each axis.
    const nx = ix < 0 ? 3 : 0, ny = iy < 0 ? 4 : 1, nz = iz < 0 ? 5 : 2 // prettier-ignore
    let triangle = -1
    let depth = this.nodes ? 1 : 0
    stack[0] = 0
    while (depth > 0) {
      const node = stack[--depth]
      const b = 6 * node
      const enter = Math.max(0, (boxes[b + nx] - x) * ix, (boxes[b + ny] - y) * iy, (boxes[b + nz] - z) * iz)
      if (enter > limit || enter > (boxes[b + 3 - nx] - x) * ix) continue
      if (enter > (boxes[b + 5 - ny] - y) * iy || enter > (boxes[b + 7 - nz] - z) * iz) continue
      const first = links[2 * node], count = links[2 * node + 1] // prettier-ignore
      if (count === 0) {
        stack[depth++] = first
        stack[depth++] = node + 1
      }
      for (let i = first; i < first + count; i++) {
        const distance = this.distanceTo(order[i], origin, direction)
        if (distance >= limit) continue
        limit = distance
        triangle = order[i]
        if (anyHit) depth = 0
      }
    }
    return triangle < 0 ? undefined : { triangle, distance: limit }
  }

  /** Infinity for a miss. Cramer's rule on origin + t direction = corner + u edge1 + v edge2. */
  private distanceTo(triangle: number, origin: Vec3, d: Vec3): number {
    const s = this.shapes, i = 9 * triangle // prettier-ignore
    const px = d[1] * s[i + 8] - d[2] * s[i + 7], py = d[2] * s[i + 6] - d[0] * s[i + 8], pz = d[0] * s[i + 7] - d[1] * s[i + 6] // prettier-ignore
    const inverse = 1 / (s[i + 3] * px + s[i + 4] * py + s[i + 5] * pz)
    const ox = origin[0] - s[i], oy = origin[1] - s[i + 1], oz = origin[2] - s[i + 2] // prettier-ignore
    const u = (ox * px + oy * py + oz * pz) * inverse
    if (!(u >= -OVERLAP && u <= 1 + OVERLAP)) return Infinity
    const qx = oy * s[i + 5] - oz * s[i + 4], qy = oz * s[i + 3] - ox * s[i + 5], qz = ox * s[i + 4] - oy * s[i + 3] // prettier-ignore
    const v = (d[0] * qx + d[1] * qy + d[2] * qz) * inverse
    if (!(v >= -OVERLAP && u + v <= 1 + OVERLAP)) return Infinity
    const t = (s[i + 6] * qx + s[i + 7] * qy + s[i + 8] * qz) * inverse
    return t > 0 ? t : Infinity
  }
}

/** Orders a run of triangles about the middle of their centres' widest spread, and returns where the second half starts. */
function partition(order: Uint32Array, bounds: Float64Array, first: number, end: number): number {
  let axis = 0, widest = 0, middle = 0 // prettier-ignore
  for (let k = 0; k < 3; k++) {
    let least = Infinity, most = -Infinity // prettier-ignore
    for (let i = first; i < end; i++) {
      const centre = bounds[6 * order[i] + k] + bounds[6 * order[i] + 3 + k]
      if (centre < least) least = centre
      if (centre > most) most = centre
    }
    if (most - least <= widest) continue
    axis = k
    widest = most - least
    middle = (least + most) / 2
  }
  let split = first
  for (let i = first; i < end; i++) {
    const t = order[i]
    if (bounds[6 * t + axis] + bounds[6 * t + 3 + axis] >= middle) continue
    order[i] = order[split]
    order[split++] = t
  }
  return split === first || split === end ? (first + end) >> 1 : split
}
