// Straightens a turn about +x into a move along +z.
//
// Space is cut into equal wedges about the axis, and the circles about it are taken as regular polygons. A point goes
// to (x, its polygon's inradius, the way along that polygon from +y). Within a wedge this is a shear, so planes stay
// planes and faces in contact stay in contact. The only error is the sag between a polygon and its circle.
import { clipConvex } from '../geometry/triangle'
import { lerp, vectorAt, type Vec3 } from '../geometry/vec3'
import { cornersOf, meshOf, movedMesh, triangleCount, vertexCount, type Mesh } from './mesh'

/** The distance from the x axis. */
export const radiusOf = (p: Vec3): number => Math.hypot(p[1], p[2])
/** In radians from +y towards +z. */
export const angleOf = (p: Vec3): number => Math.atan2(p[2], p[1])

export function reachOf({ positions: p }: Mesh): number {
  let square = 0
  for (let i = 0; i < p.length; i += 3) square = Math.max(square, p[i + 1] ** 2 + p[i + 2] ** 2)
  return Math.sqrt(square)
}

export class Unrolling {
  /** Wedges in a full turn. Wedge 0 is centred on +y. */
  readonly count: number
  /** A wedge's angle. */
  readonly angle: number
  /** A polygon's side, per inradius. */
  readonly side: number

  /** The polygons stay within `sag` of their circles out to the radius `reach`. */
  constructor(reach: number, sag: number) {
    // A multiple of 24 keeps the borders of the wedges off faces that lie at round angles.
    this.count = 24 * Math.max(1, Math.ceil((2 * Math.PI) / Math.sqrt((8 * sag) / reach) / 24))
    this.angle = (2 * Math.PI) / this.count
    this.side = 2 * Math.tan(this.angle / 2)
  }

  unrolledPoint([x, y, z]: Vec3, wedge = Math.round(Math.atan2(z, y) / this.angle)): Vec3 {
    const [cos, sin] = [Math.cos(wedge * this.angle), Math.sin(wedge * this.angle)]
    const inradius = y * cos + z * sin
    return [x, inradius, z * cos - y * sin + wedge * this.side * inradius]
  }

  rolledPoint([x, inradius, way]: Vec3): Vec3 {
    const wedge = Math.round(way / (this.side * inradius)) || 0
    const [cos, sin] = [Math.cos(wedge * this.angle), Math.sin(wedge * this.angle)]
    const across = way - wedge * this.side * inradius
    return [x, inradius * cos - across * sin, inradius * sin + across * cos]
  }

  /** Still welded. The mesh must keep off the half-plane of −y. */
  unrolled(mesh: Mesh): Mesh {
    const cut = cutAtBorders(
      mesh,
      (p) => Math.round(angleOf(p) / this.angle),
      (p, wedge) => this.pastBorder(p, wedge),
    )
    return movedMesh(cut, (p) => this.unrolledPoint(p))
  }

  /** The inverse of `unrolled`, for a mesh in y > 0. */
  rolled(mesh: Mesh): Mesh {
    const cut = cutAtBorders(
      mesh,
      (p) => Math.round(p[2] / (this.side * p[1])),
      (p, wedge) => p[2] - (wedge + 0.5) * this.side * p[1],
    )
    return movedMesh(cut, (p) => this.rolledPoint(p))
  }

  /** Any mesh, as loose triangles, in the wedges `first` to `last`. Beyond a full turn it comes round again. */
  fragments(mesh: Mesh, first: number, last: number): Mesh {
    const { count } = this
    const positions: number[] = []
    for (let t = 0; t < triangleCount(mesh); t++) {
      const corners = cornersOf(mesh, t)
      const [low, high] = this.wedgesOf(corners)
      for (let lap = count * Math.ceil((first - high) / count); low + lap <= last; lap += count) {
        for (let wedge = Math.max(first, low + lap); wedge <= Math.min(last, high + lap); wedge++) {
          let polygon: Vec3[] = corners
          if (low < high) {
            polygon = clipConvex(polygon, (p) => this.pastBorder(p, wedge - 1))
            polygon = clipConvex(polygon, (p) => -this.pastBorder(p, wedge))
          }
          const flat = polygon.map((p) => this.unrolledPoint(p, wedge))
          for (let k = 2; k < flat.length; k++) positions.push(...flat[0], ...flat[k - 1], ...flat[k])
        }
      }
    }
    const triangles = new Uint32Array(positions.length / 3).map((_, i) => i)
    return { positions: new Float64Array(positions), triangles }
  }

  /** The distance past the plane that ends a wedge. */
  private pastBorder(p: Vec3, wedge: number): number {
    return p[2] * Math.cos((wedge + 0.5) * this.angle) - p[1] * Math.sin((wedge + 0.5) * this.angle)
  }

  private wedgesOf(corners: Vec3[]): [number, number] {
    const [own, ...others] = corners.map(angleOf)
    const turns = others.map((angle) => angle - 2 * Math.PI * Math.round((angle - own) / (2 * Math.PI)))
    const [low, high] = [Math.min(own, ...turns), Math.max(own, ...turns)]
    // The axis runs through the triangle, or along its rim.
    if (high - low > Math.PI - this.angle) return [0, this.count - 1]
    return [Math.round(low / this.angle), Math.round(high / this.angle)]
  }
}

/** Cuts every triangle into strips, one per wedge. `pastBorder` is linear in the point. */
function cutAtBorders(mesh: Mesh, wedgeOf: (p: Vec3) => number, pastBorder: (p: Vec3, wedge: number) => number): Mesh {
  const positions = Array.from(mesh.positions)
  const wedges = Array.from({ length: vertexCount(mesh) }, (_, v) => wedgeOf(vectorAt(positions, v)))
  const firstCuts = new Map<number, number>()
  /** The vertex where the edge from `low` up to `high` leaves a wedge. */
  const cutOn = (low: number, high: number, wedge: number): number => {
    const key = low * wedges.length + high
    let first = firstCuts.get(key)
    if (first === undefined) {
      firstCuts.set(key, (first = positions.length / 3))
      const [a, b] = [vectorAt(positions, low), vectorAt(positions, high)]
      for (let k = wedges[low]; k < wedges[high]; k++) {
        const [before, past] = [Math.abs(pastBorder(a, k)), Math.abs(pastBorder(b, k))]
        positions.push(...lerp(a, b, before / (before + past) || 0))
      }
    }
    return first + wedge - wedges[low]
  }

  const triangles: number[] = []
  for (let h = 0; h < mesh.triangles.length; h += 3) {
    const corners = mesh.triangles.subarray(h, h + 3)
    const own = Array.from(corners, (v) => wedges[v])
    for (let wedge = Math.min(...own); wedge <= Math.max(...own); wedge++) {
      const strip: number[] = []
      corners.forEach((from, k) => {
        const to = corners[(k + 1) % 3]
        if (wedges[from] === wedge) strip.push(from)
        const rises = wedges[from] < wedges[to]
        const [low, high] = rises ? [from, to] : [to, from]
        for (const border of rises ? [wedge - 1, wedge] : [wedge, wedge - 1])
          if (wedges[low] <= border && border < wedges[high]) strip.push(cutOn(low, high, border))
      })
      for (let k = 2; k < strip.length; k++) triangles.push(strip[0], strip[k - 1], strip[k])
    }
  }
  return meshOf(positions, triangles)
}
