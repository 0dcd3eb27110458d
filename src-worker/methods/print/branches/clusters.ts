// Divides the surface into clusters, and orders them from the one on the table outward.
import { boundsOf, boxDiagonal } from '../../../geometry/box'
import { seededRandom } from '../../../geometry/scalar'
import { meanOf } from '../../../geometry/triangle'
import { along, dot, negate, scale, sub, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { labelsOf, patchesOf } from '../../../mesh/faces'
import { facetsOf, type Facets } from '../../../mesh/measure'
import { cornersOf, type Mesh } from '../../../mesh/mesh'
import { twinsFor } from '../../../mesh/section'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import { scoped, toMesh, toSolid } from '../../../solid/manifold'
import { RayCaster } from '../../../spatial/ray-caster'
import { kMeans } from './k-means'

export interface Cluster {
  /** Its place in the build order; −1 for the root. */
  parent: number
  area: number
  centre: Vec3
  /** Spread evenly over it. */
  points: Vec3[]
  /** The vertices of its jagged border with its parent. */
  border: Vec3[]
  /** The direction that its walls run along, away from the parent. */
  axis: Vec3
}

export interface Clustering {
  /** In build order: breadth first from the root. */
  clusters: Cluster[]
  /** The cluster of each triangle of the clusterer's mesh. */
  labels: Uint8Array
}

/** Shares of the diagonal: the detail that is dropped, and the longest edge that is left. */
const [DETAIL, EDGE] = [1e-3, 1 / 30]
const POINTS = 100
/** Surface this near the table, as a share of the diagonal, decides which cluster is the root. */
const FOOT = 0.01

export class Clusterer {
  /** The part, in triangles of even size. */
  readonly mesh: Mesh
  private readonly facets: Facets
  private readonly centroids: Float64Array
  private readonly twins: Int32Array
  private readonly rays: RayCaster
  private readonly size: number

  /** The part stands on z = 0. */
  constructor(part: Mesh) {
    const size = (this.size = boxDiagonal(boundsOf(part.positions)))
    const mesh = (this.mesh = scoped((own) => {
      const solid = own(toSolid(part))
      const plain = own(solid.simplify(DETAIL * size))
      return toMesh(own((plain.isEmpty() ? solid : plain).refineToLength(EDGE * size)))
    }))
    this.facets = facetsOf(mesh)
    this.centroids = new Float64Array(mesh.triangles.length)
    this.facets.areas.forEach((_, t) => this.centroids.set(meanOf(cornersOf(mesh, t)), 3 * t))
    this.twins = twinsFor(mesh)
    this.rays = new RayCaster(mesh)
  }

  /** At most `count` clusters. */
  clustered(count: number, seed: number): Clustering {
    const { areas } = this.facets
    const found = this.withoutIslands(kMeans(this.centroids, areas, count, seededRandom(seed)))
    const members: number[][] = Array.from({ length: count }, () => [])
    const borders = members.map(() => members.map((): Vec3[] => []))
    found.forEach((label, t) => members[label].push(t))
    this.twins.forEach((twin, h) => {
      const [own, other] = [found[triangleOfHalfEdge(h)], found[triangleOfHalfEdge(twin)]]
      if (own !== other) borders[own][other].push(vectorAt(this.mesh.positions, this.mesh.triangles[h]))
    })

    const heights = this.centroids.filter((_, i) => i % 3 === 2)
    const foot = heights.reduce((low, z) => Math.min(low, z)) + FOOT * this.size
    const feet = members.map((triangles) => this.areaOf(triangles.filter((t) => heights[t] < foot)))
    const order = [feet.indexOf(Math.max(...feet))]
    const clusters = [this.clusterOf(members[order[0]], -1, [])]
    for (let parent = 0; parent < order.length; parent++) {
      borders[order[parent]].forEach((border, label) => {
        if (border.length === 0 || order.includes(label)) return
        order.push(label)
        clusters.push(this.clusterOf(members[label], parent, border))
      })
    }
    return { clusters, labels: found.map((label) => Math.max(0, order.indexOf(label))) }
  }

  private areaOf(triangles: number[]): number {
    return triangles.reduce((sum, t) => sum + this.facets.areas[t], 0)
  }

  /** Each cluster keeps its largest patch, with the skins that face it through a wall. Neighbours take the rest. */
  private withoutIslands(labels: Uint8Array): Uint8Array {
    const patches = patchesOf(labels.keys(), this.twins, (_, from, to) => labels[from] === labels[to])
    const patchOf = labelsOf(patches, labels.length)
    const skins = new DisjointSets(patches.length)
    patches.forEach((patch, i) => {
      for (let k = 0; k < patch.length; k += Math.ceil(patch.length / 8)) {
        const inward = negate(vectorAt(this.facets.normals, patch[k]))
        const hit = this.rays.firstHit(along(vectorAt(this.centroids, patch[k]), inward, 1e-7 * this.size), inward)
        if (hit && labels[hit.triangle] === labels[patch[0]]) skins.join(i, patchOf[hit.triangle])
      }
    })
    const kept = new Map<number, number[]>()
    for (const group of skins.groups()) {
      const triangles = group.flatMap((i) => patches[i])
      const label = labels[triangles[0]]
      if (this.areaOf(triangles) > this.areaOf(kept.get(label) ?? [])) kept.set(label, triangles)
    }
    const settled = new Set([...kept.values()].flat())
    for (const t of settled) {
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const other = triangleOfHalfEdge(this.twins[h])
        if (!settled.has(other)) labels[other] = labels[t]
        settled.add(other)
      }
    }
    return labels
  }

  private clusterOf(triangles: number[], parent: number, border: Vec3[]): Cluster {
    const { areas, normals } = this.facets
    const area = this.areaOf(triangles)
    const points: Vec3[] = []
    let sum: Vec3 = [0, 0, 0]
    let due = 0.5
    const spread: Vec3[] = [sum, sum, sum]
    for (const t of triangles) {
      const [centroid, normal] = [vectorAt(this.centroids, t), vectorAt(normals, t)]
      sum = along(sum, centroid, areas[t])
      for (let k = 0; k < 3; k++) spread[k] = along(spread[k], normal, (normal[k] * areas[t]) / area)
      for (due += (POINTS * areas[t]) / area; due >= 1; due--) points.push(centroid)
    }
    const centre = scale(sum, 1 / area)
    // Taking away the normals' share again and again leaves the direction that they have least of.
    let axis = unit(sub(centre, border.length ? meanOf(border) : [centre[0], centre[1], 0]))
    for (let i = 0; i < 12; i++) axis = unit(sub(axis, spread.map((row) => dot(row, axis)) as Vec3))
    return { parent, area, centre, points, border, axis }
  }
}
