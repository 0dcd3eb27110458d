// Fills flat regions that are given by their edges, in any order.
import { cross, sub, vectorAt } from '../geometry/vec3'
import { kernel } from './manifold'

type Point = [number, number]

/** Directed edges in the plane of one triangle. Seen from its front, what they enclose is on their left. */
export class Outlines {
  private readonly leaving = new Map<number, number[]>()
  /** The two coordinates in which the plane is seen from its front, and least askew. */
  private readonly u: number
  private readonly v: number

  constructor(
    private readonly positions: Float64Array,
    triangle: number[],
  ) {
    const [a, b, c] = triangle.map((vertex) => vectorAt(positions, vertex))
    const normal = cross(sub(b, a), sub(c, a))
    const sizes = normal.map(Math.abs)
    const axis = sizes.indexOf(Math.max(...sizes))
    this.u = (axis + (normal[axis] > 0 ? 1 : 2)) % 3
    this.v = 3 - axis - this.u
  }

  add(from: number, to: number): void {
    if (!this.leaving.get(from)?.push(to)) this.leaving.set(from, [to])
  }

  /** Twice the enclosed area as it is seen: negative for a hole. */
  area(): number {
    const [origin] = this.leaving.keys()
    let area = 0
    for (const [from, targets] of this.leaving) for (const to of targets) area += this.turn(origin, from, to)
    return area
  }

  /** Uses up the edges, and appends the corners of triangles. False if the edges do not close. */
  fill(triangles: number[]): boolean {
    const loops: number[][] = []
    for (const [start, targets] of this.leaving) {
      while (targets.length) {
        const loop: number[] = []
        for (let at: number | undefined = start; at !== start || loop.length === 0; at = this.leaving.get(at)?.pop()) {
          if (at === undefined) return false
          loop.push(at)
        }
        if (loop.length < 3) return false
        loops.push(loop)
      }
    }
    if (loops.length === 0 || (loops.length === 1 && this.fillSmall(loops[0], triangles))) return true
    const vertices = loops.flat()
    const { positions: p, u, v } = this
    const polygons = loops.map((loop) => loop.map((vertex): Point => [p[3 * vertex + u], p[3 * vertex + v]]))
    for (const [a, b, c] of kernel.triangulate(polygons, -1, false))
      triangles.push(vertices[a], vertices[b], vertices[c])
    return true
  }

  /** Nearly all are triangles and quadrilaterals, for which a call into the kernel costs more than the work. */
  private fillSmall(loop: number[], triangles: number[]): boolean {
    const [a, b, c, d] = loop
    if (loop.length > 4) return false
    if (loop.length === 3) triangles.push(a, b, c)
    else if (Math.min(this.turn(a, b, c), this.turn(c, d, a)) > Math.min(this.turn(b, c, d), this.turn(d, a, b)))
      triangles.push(a, b, c, c, d, a)
    else triangles.push(b, c, d, d, a, b)
    return true
  }

  private turn(a: number, b: number, c: number): number {
    const { positions: p, u, v } = this
    return (
      (p[3 * b + u] - p[3 * a + u]) * (p[3 * c + v] - p[3 * a + v]) -
      (p[3 * b + v] - p[3 * a + v]) * (p[3 * c + u] - p[3 * a + u])
    )
  }
}
