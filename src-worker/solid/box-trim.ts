// Trims a solid to a box without a boolean: only the triangles that reach beyond the box are touched.
import type { Box } from '../geometry/box'
import { add, cross, distance, dot, length, lerp, sub, unit, vectorAt, type Vec3 } from '../geometry/vec3'
import { vertexCount, type Mesh } from '../mesh/mesh'
import { compacted } from '../mesh/repair/weld'
import { isManifold } from '../mesh/topology'
import { Outlines } from './outlines'

/** In float32 steps at the box's greatest coordinate: nearer points are one, and flatter folds are none. */
const ROUNDING = 4

/** One side of the box. What is kept lies where `sign` × the coordinate is less than `sign` × `level`. */
interface Side {
  axis: number
  sign: 1 | -1
  level: number
}

/**
 * What lies of a closed mesh within the box, closed again on the box's sides. The mesh, the box and the result are in
 * float32. Triangles within the box keep their order, and come first. Undefined if rounding would pinch the result.
 */
export function trimmedToBox(solid: Mesh, box: Box): Mesh | undefined {
  const { positions: p, triangles } = solid
  const { min, max } = box
  const isOutside = new Uint8Array(vertexCount(solid))
  for (let i = 0; i < p.length; i++) if (p[i] <= min[i % 3] || p[i] >= max[i % 3]) isOutside[Math.floor(i / 3)] = 1
  const inner = new Uint32Array(triangles.length)
  let count = 0
  const outer: number[][] = []
  for (let h = 0; h < triangles.length; h += 3) {
    const a = triangles[h], b = triangles[h + 1], c = triangles[h + 2] // prettier-ignore
    if (isOutside[a] | isOutside[b] | isOutside[c]) outer.push([a, b, c])
    else for (let k = 0; k < 3; k++) inner[count++] = triangles[h + k]
  }
  if (outer.length === 0) return solid

  const rounding = ROUNDING * 2 ** -23 * Math.max(...min.map(Math.abs), ...max.map(Math.abs))
  const surface = new OuterSurface(p, outer, rounding)
  for (const axis of [2, 0, 1])
    if (!surface.trim({ axis, sign: -1, level: min[axis] }) || !surface.trim({ axis, sign: 1, level: max[axis] }))
      return undefined
  const corners = surface.triangles.flat()
  const all = new Uint32Array(count + corners.length)
  all.set(inner.subarray(0, count))
  all.set(corners, count)
  const trimmed = compacted({ positions: surface.positions(), triangles: all })
  return isManifold(trimmed) ? trimmed : undefined
}

/** The triangles that reach beyond the box, while they are trimmed. New vertices are numbered after the solid's. */
class OuterSurface {
  private readonly added: Vec3[] = []

  constructor(
    private readonly given: Float64Array,
    public triangles: number[][],
    private readonly rounding: number,
  ) {}

  positions(): Float64Array {
    const positions = new Float64Array(this.given.length + 3 * this.added.length)
    positions.set(this.given)
    positions.set(this.added.flat(), this.given.length)
    return positions
  }

  /** False if the cut cannot be closed. */
  trim(side: Side): boolean {
    const rim = this.cutAt(side)
    if (!this.simplify(rim)) return false
    const points = [...rim.keys()]
    const numbers = new Map(points.map((v, i) => [v, i]))
    // The last three positions are a triangle that faces as the cap does.
    const facing = [side.sign, -side.sign].map((turn) => [0, 1, 2].map((k) => +(k === (side.axis + 3 + turn) % 3)))
    const positions = new Float64Array([...points.flatMap((v) => this.at(v)), 0, 0, 0, ...facing.flat()])
    const cap = new Outlines(positions, [points.length, points.length + 1, points.length + 2])
    for (const [from, to] of rim) cap.add(numbers.get(from)!, numbers.get(to)!)
    const corners: number[] = []
    if (!cap.fill(corners)) return false
    for (let h = 0; h < corners.length; h += 3) this.triangles.push(corners.slice(h, h + 3).map((i) => points[i]))
    return true
  }

  private at(v: number): Vec3 {
    return 3 * v < this.given.length ? vectorAt(this.given, v) : this.added[v - this.given.length / 3]
  }

  /** Drops what lies on or beyond the side. Returns the rim that this opens: each vertex's next one round the cap. */
  private cutAt({ axis, sign, level }: Side): Map<number, number> {
    const depthOf = (v: number): number => sign * (level - this.at(v)[axis])
    const cuts = new Map<string, number>()
    const cutBetween = (kept: number, lost: number): number => {
      const key = `${kept} ${lost}`
      if (!cuts.has(key)) {
        const point = lerp(this.at(kept), this.at(lost), depthOf(kept) / (depthOf(kept) - depthOf(lost)))
        point[axis] = level
        cuts.set(key, this.given.length / 3 + this.added.push(point.map(Math.fround) as Vec3) - 1)
      }
      return cuts.get(key)!
    }
    const rim = new Map<number, number>()
    this.triangles = this.triangles.flatMap((corners) => {
      const isKept = corners.map((v) => depthOf(v) > 0)
      const k = isKept.findIndex((kept, i) => kept && !isKept[(i + 2) % 3])
      if (k < 0) return isKept[0] ? [corners] : []
      // The run of kept corners begins at a.
      const [a, b, c] = [0, 1, 2].map((i) => corners[(k + i) % 3])
      const keepsTwo = isKept[(k + 1) % 3]
      const [exit, entry] = [keepsTwo ? cutBetween(b, c) : cutBetween(a, b), cutBetween(a, c)]
      rim.set(entry, exit)
      return keepsTwo ? [[a, b, exit], [a, exit, entry]] : [[a, exit, entry]] // prettier-ignore
    })
    return rim
  }

  /**
   * A flat face leaves a vertex on the rim for each of its triangles. Each gives way to a neighbour on the rim wherever
   * that keeps the shape. False if a loop of the rim is no wider than rounding.
   */
  private simplify(rim: Map<number, number>): boolean {
    const previous = new Map([...rim].map(([from, to]) => [to, from]))
    const fans = new Map([...rim.keys()].map((v): [number, number[][]] => [v, []]))
    for (const corners of this.triangles) for (const v of corners) fans.get(v)?.push(corners)
    const closed = new Set<number[]>()
    // In order round each loop, so that one heir takes a whole run, and no large fan is moved again and again.
    const waiting = new Set<number>()
    for (const start of rim.keys()) for (let v = start; !waiting.has(v); v = rim.get(v)!) waiting.add(v)
    for (const v of waiting) {
      waiting.delete(v)
      const [before, after] = [previous.get(v)!, rim.get(v)!]
      if (before === after) return false
      const fan = fans.get(v)!.filter((corners) => !closed.has(corners))
      const heir = [before, after].find((other) => this.mayMerge(v, other, fan, [before, after]))
      if (heir === undefined) continue
      for (const corners of fan) {
        if (corners.includes(heir)) closed.add(corners)
        else fans.get(heir)!.push(corners)
        corners[corners.indexOf(v)] = heir
      }
      rim.delete(v)
      rim.set(before, after)
      previous.set(after, before)
      waiting.add(before).add(after)
    }
    this.triangles = this.triangles.filter((corners) => !closed.has(corners))
    return true
  }

  /** Whether `v` is at `heir` already, or lies on a straight rim amid a flat fan of which no triangle would turn over. */
  private mayMerge(v: number, heir: number, fan: number[][], beside: [number, number]): boolean {
    const { rounding } = this
    const [from, to] = [this.at(v), this.at(heir)]
    if (distance(from, to) <= rounding) return true
    const [before, after] = beside.map((w) => this.at(w))
    if (length(cross(sub(from, before), unit(sub(after, before)))) > rounding) return false
    const normalOf = ([a, b, c]: Vec3[]): Vec3 => cross(sub(b, a), sub(c, a))
    const normal = unit(fan.map((corners) => normalOf(corners.map((w) => this.at(w)))).reduce(add))
    return fan.every((corners) => {
      if (corners.some((w) => Math.abs(dot(sub(this.at(w), from), normal)) > rounding)) return false
      if (corners.includes(heir)) return true
      const [a, b] = corners.filter((w) => w !== v).map((w) => this.at(w))
      const moved = normalOf(corners.map((w) => (w === v ? to : this.at(w))))
      return dot(moved, normal) > rounding * distance(a, b)
    })
  }
}
