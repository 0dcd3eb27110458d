// Polygons in plain arrays, and the questions that paths ask of them.
import Flatbush from 'flatbush'
import { clamp } from '../../../geometry/scalar'

export type Point = [number, number]
/** Closed, with its inside on the left. */
export type Loop = Point[]

export const gap = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)
export const between = (a: Point, b: Point, t: number): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]

// prettier-ignore
export const rectangle = (x0: number, y0: number, x1: number, y1: number): Loop => [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]

export function nearestOn(a: Point, b: Point, p: Point): Point {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]]
  return between(a, b, clamp(((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1))
}

/** Least x and y, then greatest x and y. */
export function extentOf(points: Point[]): [number, number, number, number] {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity]
  for (const [x, y] of points) {
    x0 = Math.min(x0, x)
    y0 = Math.min(y0, y)
    x1 = Math.max(x1, x)
    y1 = Math.max(y1, y)
  }
  return [x0, y0, x1, y1]
}

/** The diagonal of the bounding box. */
export function spanOf(points: Point[]): number {
  const [x0, y0, x1, y1] = extentOf(points)
  return Math.hypot(x1 - x0, y1 - y0)
}

export const isHole = (loop: Loop): boolean =>
  loop.reduce((sum, [x, y], i) => sum + (x - loop.at(i - 1)![0]) * (y + loop.at(i - 1)![1]), 0) > 0

/** Douglas and Peucker's method: unlike Clipper's, its error never exceeds `error`. */
export function thinnedLoop(loop: Loop, error: number): Loop {
  const kept = new Uint8Array(loop.length)
  kept[0] = 1
  const pending = [[0, loop.length]]
  for (let range; (range = pending.pop());) {
    const [from, to] = range
    let [worst, at] = [error, -1]
    for (let i = from + 1; i < to; i++) {
      const off = gap(loop[i], nearestOn(loop[from], loop[to % loop.length], loop[i]))
      if (off > worst) [worst, at] = [off, i]
    }
    if (at < 0) continue
    kept[at] = 1
    pending.push([from, at], [at, to])
  }
  const thinned = loop.filter((_, i) => kept[i])
  return thinned.length > 2 ? thinned : loop
}

/** Positive where p lies to the left of the line from a to b. */
const sideOf = (a: Point, b: Point, p: Point): number => (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])

/** A region's edges, indexed. */
export class Outline {
  private readonly edges: [Point, Point][]
  private readonly index?: Flatbush

  constructor(loops: Loop[]) {
    this.edges = loops.flatMap((loop) => loop.map((p, i): [Point, Point] => [loop.at(i - 1)!, p]))
    if (this.edges.length === 0) return
    this.index = new Flatbush(this.edges.length)
    for (const edge of this.edges) this.index.add(...extentOf(edge))
    this.index.finish()
  }

  private within(x0: number, y0: number, x1: number, y1: number): [Point, Point][] {
    return this.index?.search(x0, y0, x1, y1).map((i) => this.edges[i]) ?? []
  }

  contains(p: Point): boolean {
    let inside = false
    for (const [a, b] of this.within(p[0], p[1], Infinity, p[1])) {
      if (a[1] > p[1] !== b[1] > p[1] && sideOf(a, b, p) > 0 === b[1] > a[1]) inside = !inside
    }
    return inside
  }

  meetsDisc(p: Point, radius: number): boolean {
    const near = this.within(p[0] - radius, p[1] - radius, p[0] + radius, p[1] + radius)
    return near.some(([a, b]) => gap(p, nearestOn(a, b, p)) < radius) || this.contains(p)
  }

  /** The stretches from a to b, as fractions of the way, that lie inside the region, or else outside it. */
  stretches(a: Point, b: Point, inside: boolean): [number, number][] {
    const stops = [0, 1]
    for (const [c, d] of this.within(...extentOf([a, b]))) {
      if (sideOf(a, b, c) * sideOf(a, b, d) > 0) continue
      const t = sideOf(c, d, a) / (sideOf(c, d, a) - sideOf(c, d, b))
      if (t > 0 && t < 1) stops.push(t)
    }
    stops.sort((s, t) => s - t)
    const found: [number, number][] = []
    for (let i = 1; i < stops.length; i++) {
      const [from, to] = [stops[i - 1], stops[i]]
      if (from === to || this.contains(between(a, b, (from + to) / 2)) !== inside) continue
      if (found.at(-1)?.[1] === from) found.at(-1)![1] = to
      else found.push([from, to])
    }
    return found
  }

  /** Whether the way from a to b stays outside. Either end may lie on the boundary. */
  lets(a: Point, b: Point): boolean {
    return this.stretches(a, b, true).every(([from, to]) => (to - from) * gap(a, b) < 1e-5)
  }
}
