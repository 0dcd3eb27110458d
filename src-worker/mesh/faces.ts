// Groups of neighbouring triangles: planar faces, smooth surfaces, concave regions.
import { cross, dot, unit, vectorAt } from '../geometry/vec3'
import { halfEdgeVector } from './loops'
import type { Mesh } from './mesh'
import { triangleOfHalfEdge } from './topology'

/** Radians of bend up to which an edge is flat. */
export const FLAT = 2e-3
/** Radians of bend above which an edge is a crease, and not one between the facets of a round. */
export const CREASE = 0.6

/** The bend at each half-edge, in radians: positive where convex, negative where concave, 0 without a twin. */
export function bendsOf(mesh: Mesh, normals: Float64Array, twins: Int32Array): Float64Array {
  const bends = new Float64Array(twins.length)
  twins.forEach((twin, h) => {
    if (twin < h) return
    const [a, b] = [vectorAt(normals, triangleOfHalfEdge(h)), vectorAt(normals, triangleOfHalfEdge(twin))]
    bends[h] = bends[twin] = Math.atan2(dot(cross(a, b), unit(halfEdgeVector(mesh, h))), dot(a, b) + 0)
  })
  return bends
}

/** Splits `members` into groups that hang together across the half-edges that `joins` accepts. */
export function patchesOf(
  members: Iterable<number>,
  twins: Int32Array,
  joins: (halfEdge: number, from: number, to: number) => boolean = () => true,
): number[][] {
  const waiting = new Set(members)
  const patches: number[][] = []
  for (const seed of waiting) {
    waiting.delete(seed)
    const patch = [seed]
    for (const t of patch) {
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const other = triangleOfHalfEdge(twins[h])
        if (!waiting.has(other) || !joins(h, t, other)) continue
        waiting.delete(other)
        patch.push(other)
      }
    }
    patches.push(patch)
  }
  return patches
}

/** For each of `count` items, the index of the group that lists it, or −1. */
export function labelsOf(groups: number[][], count: number): Int32Array {
  const labels = new Int32Array(count).fill(-1)
  groups.forEach((group, label) => group.forEach((item) => (labels[item] = label)))
  return labels
}
