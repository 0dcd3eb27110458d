// Rough axes that a mesh's faces suggest: of planes, of cylinders and cones, and of extrusions.
import { Moments } from '../../geometry/sphere-moments'
import { unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { DisjointSets } from '../../mesh/disjoint-sets'
import type { Facets } from '../../mesh/measure'
import type { Mesh } from '../../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../../mesh/topology'

export interface FaceAxis {
  direction: Vec3
  /** Of the faces that suggest it, in mm². */
  area: number
  votes: number
}

export interface FaceAxes {
  /** Each list has the largest area first. */
  planes: FaceAxis[]
  rounds: FaceAxis[]
  extrusions: FaceAxis[]
}

/** Cosines of the bend at an edge: within one plane, and within one tessellated curved face. */
const COPLANAR = Math.cos(2e-3)
const SMOOTH = Math.cos(0.6)
/** A flat patch is a face, and no facet of a round, when it is this many times larger than its smooth neighbours. */
const FACE_OVER_FACET = 3
/** An edge's squared length over its triangle's area, above which the triangle is half of a strip. */
const STRIP = 6
const LEAST_ROUND_TRIANGLES = 6

/** Sums axes that agree to about 0.1°, whatever their signs. */
class Ballot {
  private readonly slots = new Map<number, number>()
  private readonly sums: number[] = []

  /** (x, y, z) is a unit vector. */
  vote(x: number, y: number, z: number, area: number): void {
    // The dividing plane is oblique, so that no usual axis lies on it.
    const sign = 0.29 * x + 0.53 * y + 0.797 * z < 0 ? -1 : 1
    const key = (((sign * x * 500 + 500.5) << 20) | ((sign * y * 500 + 500.5) << 10) | (sign * z * 500 + 500.5)) >>> 0
    let slot = this.slots.get(key)
    if (slot === undefined) this.slots.set(key, (slot = this.sums.push(0, 0, 0, 0, 0) - 5))
    this.sums[slot] += sign * area * x
    this.sums[slot + 1] += sign * area * y
    this.sums[slot + 2] += sign * area * z
    this.sums[slot + 3] += area
    this.sums[slot + 4]++
  }

  ranked(leastVotes = 1): FaceAxis[] {
    const { sums } = this
    const axes: FaceAxis[] = []
    for (let i = 0; i < sums.length; i += 5) {
      if (sums[i + 4] < leastVotes || sums[i + 3] === 0) continue
      axes.push({ direction: unit([sums[i], sums[i + 1], sums[i + 2]]), area: sums[i + 3], votes: sums[i + 4] })
    }
    return axes.sort(largerFirst((axis) => axis.area))
  }
}

/** Sizes equal but for rounding keep their order, which is the mesh's own and so survives a rotation. */
export const largerFirst =
  <T>(sizeOf: (item: T) => number) =>
  (a: T, b: T): number => {
    const difference = sizeOf(b) - sizeOf(a)
    return Math.abs(difference) > 1e-4 * Math.abs(sizeOf(a)) ? difference : 0
  }

export function faceAxesOf(mesh: Mesh, facets: Facets, faceIds?: ArrayLike<number>): FaceAxes {
  const { positions: p, triangles } = mesh
  const { normals: n, areas } = facets
  const twins = twinsOf(mesh)
  const flats = new DisjointSets(areas.length)
  const patches = new DisjointSets(areas.length)
  const extrusions = new Ballot()
  const gentleBends: number[] = []
  for (let h = 0; h < twins.length; h++) {
    if (twins[h] < h) continue
    const s = triangleOfHalfEdge(h)
    const t = triangleOfHalfEdge(twins[h])
    const bend = n[3 * s] * n[3 * t] + n[3 * s + 1] * n[3 * t + 1] + n[3 * s + 2] * n[3 * t + 2]
    const smooth = bend > SMOOTH && (!faceIds || faceIds[s] === faceIds[t])
    if (smooth) patches.join(s, t)
    if (smooth && bend > COPLANAR) flats.join(s, t)
    else if (smooth) gentleBends.push(s, t)
    if (bend > COPLANAR) continue
    // The edge between two walls is the cross product of their normals.
    const a = 3 * triangles[h]
    const b = 3 * triangles[nextHalfEdge(h)]
    const x = p[b] - p[a], y = p[b + 1] - p[a + 1], z = p[b + 2] - p[a + 2] // prettier-ignore
    const size = Math.sqrt(x * x + y * y + z * z)
    const area = Math.min(areas[s], areas[t])
    // Within a curved face, only the long sides of strips tell of an extrusion.
    if (size * size > (smooth ? STRIP * area : 0)) extrusions.vote(x / size, y / size, z / size, area)
  }
  return {
    planes: planeAxes(facets, flats, gentleBends),
    rounds: roundAxes(facets, patches),
    extrusions: outstanding(extrusions.ranked(3)),
  }
}

function planeAxes({ normals: n, areas }: Facets, flats: DisjointSets, gentleBends: number[]): FaceAxis[] {
  const flatAreas = new Float64Array(areas.length)
  for (let t = 0; t < areas.length; t++) flatAreas[flats.find(t)] += areas[t]
  const isFacet = new Uint8Array(areas.length)
  for (let i = 0; i < gentleBends.length; i++) {
    const own = flats.find(gentleBends[i])
    const other = flats.find(gentleBends[i ^ 1])
    if (own !== other && flatAreas[own] < FACE_OVER_FACET * flatAreas[other]) isFacet[own] = 1
  }
  const ballot = new Ballot()
  for (let t = 0; t < areas.length; t++) {
    if (!isFacet[flats.find(t)]) ballot.vote(n[3 * t], n[3 * t + 1], n[3 * t + 2], areas[t])
  }
  return ballot.ranked()
}

/** The normals of a cylinder or a cone lie on a circle, whose plane is square to the axis. */
function roundAxes({ normals: n, areas }: Facets, patches: DisjointSets): FaceAxis[] {
  const ballot = new Ballot()
  for (const patch of patches.groups()) {
    if (patch.length < LEAST_ROUND_TRIANGLES) continue
    const sum: Vec3 = [0, 0, 0]
    const moments = new Moments()
    let area = 0
    for (const t of patch) {
      area += areas[t]
      for (let k = 0; k < 3; k++) sum[k] += areas[t] * n[3 * t + k]
      moments.add(n[3 * t], n[3 * t + 1], n[3 * t + 2], areas[t])
    }
    if (area === 0) continue
    moments.add(...vectorAt(sum, 0), -1 / area)
    const [across, within] = moments.principal()
    if (within.value > 1e-3 * area && across.value < 1e-3 * within.value) ballot.vote(...across.axis, area)
  }
  return ballot.ranked()
}

/** Every strip of a turned face is an extrusion along its own chord. Many like votes are that, and no axis. */
function outstanding(axes: FaceAxis[]): FaceAxis[] {
  const crowd = axes[11]?.area ?? 0
  return axes.filter(({ area }) => area > 1.5 * crowd)
}
