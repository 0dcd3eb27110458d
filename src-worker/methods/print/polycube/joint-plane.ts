// The plane of a joint: through the mapped corners of its sides, then eased to part the surface as the polycube does.
import { frameAlong } from '../../../geometry/frame'
import type { Plane } from '../../../geometry/plane'
import { Moments } from '../../../geometry/sphere-moments'
import { meanOf } from '../../../geometry/triangle'
import { along, distance, dot, lerp, sub, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { facetsOf } from '../../../mesh/measure'
import { vertexCount, type Mesh } from '../../../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge } from '../../../mesh/topology'

/** In grains: what a millimetre of a joint's outline costs (squared), and how thin a skin beside a joint may be. */
const OUTLINE = 1
const SKIN = 0.3
/** In grains: a skin's area costs as much as surface that is this far on the wrong side. */
const SKIN_COST = 3
/** A move must lower the cost to this share. A flat face is kept unless a plane beside it lowers it to `OFF_FACE`. */
const GAIN = 0.99
const OFF_FACE = 0.6
const FIRST_TILT = 0.2
const HALVINGS = 4
const MOVES = 5

/** The least-squares plane. */
export function planeThrough(points: Vec3[]): Plane {
  const centre = meanOf(points)
  const moments = new Moments()
  for (const point of points) moments.add(...sub(point, centre), 1)
  const normal = moments.principal()[0].axis
  return { normal, offset: dot(normal, centre) }
}

/** Which part of the polycube each vertex belongs to, and how far it lies from the seam there, in mm. */
export interface Wishes {
  parts: number
  partOf: Int32Array
  depths: Float64Array
}

/** Judges planes on one body, by its vertices alone. */
export class JointFitter {
  private readonly areas: Float64Array
  private readonly normals: Float64Array

  /** `grain` and `snap` are in mm. */
  constructor(
    private readonly mesh: Mesh,
    private readonly grain: number,
    private readonly snap: number,
  ) {
    const facets = facetsOf(mesh)
    this.areas = new Float64Array(vertexCount(mesh))
    this.normals = new Float64Array(mesh.positions.length)
    mesh.triangles.forEach((v, h) => {
      const t = triangleOfHalfEdge(h)
      this.areas[v] += facets.areas[t] / 3
      for (let k = 0; k < 3; k++) this.normals[3 * v + k] += facets.areas[t] * facets.normals[3 * t + k]
    })
    this.areas.forEach((_, v) => this.normals.set(unit(vectorAt(this.normals, v)), 3 * v))
  }

  /** `corners` are the seam's in the part, `axis` is its direction in the polycube, and `faces` are the part's flats. */
  fit(wishes: Wishes, corners: Vec3[], axis: Vec3, faces: Plane[]): Plane {
    const centre = meanOf(corners)
    const radius = Math.max(this.grain, ...corners.map((corner) => distance(corner, centre)))
    const rated = (plane: Plane): { plane: Plane; cost: number; misfit: number } => ({
      plane,
      ...this.costOf(wishes, plane),
    })
    const cheapest = (planes: Plane[]): ReturnType<typeof rated> =>
      planes.map(rated).reduce((a, b) => (b.cost < GAIN * a.cost ? b : a))

    const fitted = planeThrough(corners)
    const near = faces.filter(
      ({ normal, offset }) =>
        Math.abs(dot(normal, fitted.normal)) > 0.95 && Math.abs(dot(normal, centre) - offset) < 2 * this.grain,
    )
    const flush = near.length ? cheapest(near.slice(0, 8)) : undefined
    const exact = [flush, rated(fitted)].find((start) => start && start.misfit < this.snap * this.grain * radius)
    if (exact && (!flush || GAIN * exact.cost <= flush.cost)) return exact.plane

    let best = cheapest([fitted, { normal: axis, offset: dot(axis, centre) }])
    for (let halving = 0; halving < HALVINGS; halving++) {
      const tilt = FIRST_TILT / 2 ** halving
      for (let move = 0; move < MOVES; move++) {
        const { normal, offset } = best.plane
        const { x, y } = frameAlong(normal)
        const pivot = along(centre, normal, offset - dot(normal, centre))
        const next = cheapest(
          [tilt, -tilt].flatMap((by) => [
            { normal, offset: offset + by * radius },
            ...[x, y].map((to) => unit(along(normal, to, by))).map((n) => ({ normal: n, offset: dot(n, pivot) })),
          ]),
        )
        if (next.cost >= GAIN * best.cost) break
        best = next
      }
    }
    return flush && OFF_FACE * flush.cost < best.cost ? flush.plane : best.plane
  }

  /** In mm³. Each fragment goes to the part that wants it most, and `misfit` is what the others wanted of it. */
  private costOf({ parts, partOf, depths }: Wishes, { normal, offset }: Plane): { cost: number; misfit: number } {
    const { areas, normals, grain, snap } = this
    const { positions, triangles } = this.mesh
    const [x, y, z] = normal
    const count = areas.length
    const [heights, facing] = [new Float64Array(count), new Float64Array(count)]
    for (let v = 0; v < count; v++) {
      facing[v] = x * normals[3 * v] + y * normals[3 * v + 1] + z * normals[3 * v + 2]
      heights[v] = x * positions[3 * v] + y * positions[3 * v + 1] + z * positions[3 * v + 2] - offset
      if (Math.abs(heights[v]) <= snap) heights[v] = facing[v] > 0 ? -snap : snap
    }
    const sets = new DisjointSets(count)
    const crossing: number[] = []
    for (let h = 0; h < triangles.length; h++) {
      const a = triangles[h], b = triangles[nextHalfEdge(h)] // prettier-ignore
      if (heights[a] * heights[b] < 0) crossing.push(h)
      else if (a < b) sets.join(a, b)
    }

    const fragments: { wanted: Float64Array; skin: number; owner: number; isCut: boolean }[] = []
    const numbers = new Int32Array(count).fill(-1)
    const fragmentAt = (v: number): (typeof fragments)[number] => {
      const root = sets.find(v)
      if (numbers[root] < 0)
        numbers[root] = fragments.push({ wanted: new Float64Array(parts), skin: 0, owner: 0, isCut: false }) - 1
      return fragments[numbers[root]]
    }
    for (let v = 0; v < count; v++) {
      const fragment = fragmentAt(v)
      const height = Math.abs(heights[v])
      if (height <= snap) continue
      fragment.wanted[partOf[v]] += areas[v] * depths[v]
      if (height < SKIN * grain && facing[v] * Math.sign(heights[v]) > 0.9) fragment.skin += areas[v]
    }
    let [misfit, outline, skin] = [0, 0, 0]
    for (const fragment of fragments) {
      fragment.owner = fragment.wanted.indexOf(Math.max(...fragment.wanted))
      fragment.wanted.forEach((wanted, part) => (misfit += part === fragment.owner ? 0 : wanted))
    }
    const pointOn = (h: number): Vec3 => {
      const [a, b] = [triangles[h], triangles[nextHalfEdge(h)]]
      return lerp(vectorAt(positions, a), vectorAt(positions, b), heights[a] / (heights[a] - heights[b]))
    }
    // A triangle that crosses the plane does so with two half-edges.
    for (let i = 0; i < crossing.length; i += 2) {
      const [from, to] = [crossing[i], nextHalfEdge(crossing[i])].map((h) => fragmentAt(triangles[h]))
      if (from.owner === to.owner) continue
      from.isCut = to.isCut = true
      outline += distance(pointOn(crossing[i]), pointOn(crossing[i + 1]))
    }
    for (const fragment of fragments) if (fragment.isCut) skin += fragment.skin
    return { cost: misfit + OUTLINE * grain ** 2 * outline + SKIN_COST * grain * skin, misfit }
  }
}
