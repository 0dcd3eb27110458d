// Turns a mesh into what the GPU draws: corners with smooth normals, and the edges between faces.
import { BufferAttribute, BufferGeometry } from 'three'
import { MeshBVH, type SerializedBVH } from 'three-mesh-bvh'
import * as api from '../../src-worker/api'
import type { Box, Mesh, Vec3 } from '../../src-worker/api'

const { boundsOf, boxCentre, dot, nextHalfEdge, radians, triangleOfHalfEdge, vectorAt } = api

/** Neighbours that bend by more are parted by an edge. Inside one CAD face only a fold is. */
const CREASE = Math.cos(radians(32))
const FLAT = Math.cos(radians(1))
const FOLD = Math.cos(radians(65))

/** Three corners per triangle, in the mesh's order. Coordinates count from `centre`, so float32 is enough. */
export interface Surface {
  bounds: Box
  centre: Vec3
  positions: Float32Array
  normals: Float32Array
  /** The triangle's own normal at each corner: draft is measured on it. */
  facets: Float32Array
  /** One per triangle. */
  areas: Float64Array
  /** Pairs of points. */
  edges: Float32Array
  /** For each half-edge, the triangle across it on the same face, or -1. */
  neighbours: Int32Array
  /** The CAD face of each triangle, where the faces are more than facets. */
  faceIds?: Uint32Array
  tree: SerializedBVH
}

export const geometryOf = (positions: Float32Array): BufferGeometry =>
  new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3))

export function cornerPositions({ positions, triangles }: Mesh, centre: Vec3): Float32Array {
  const corners = new Float32Array(3 * triangles.length)
  for (let i = 0; i < corners.length; i++) corners[i] = positions[3 * triangles[(i / 3) | 0] + (i % 3)] - centre[i % 3]
  return corners
}

/** Some STEP files are a mesh with a planar face per facet. Such faces say nothing about the shape. */
function isFaceted(faceIds: Uint32Array, twins: Int32Array, bendAt: (h: number) => number): boolean {
  let [borders, gentle] = [0, 0]
  for (let h = 0; h < twins.length; h++) {
    const bend = bendAt(h)
    if (faceIds[triangleOfHalfEdge(h)] === faceIds[triangleOfHalfEdge(twins[h])]) {
      if (bend < FLAT) return false
    } else if (bend > CREASE) gentle++
    else borders++
  }
  return gentle > borders / 4
}

export function surfaceOf(mesh: Mesh, cadFaces?: Uint32Array): Surface {
  const bounds = boundsOf(mesh.positions)
  const centre = boxCentre(bounds)
  const positions = cornerPositions(mesh, centre)
  const { normals: facetNormals, areas } = api.facetsOf(mesh)
  const twins = api.twinsOf(api.welded(mesh))

  /** The cosine between the triangles at a half-edge: -1 at an open edge, NaN beside a triangle without area. */
  function bendAt(h: number): number {
    if (twins[h] < 0) return -1
    const [a, b] = [triangleOfHalfEdge(h), triangleOfHalfEdge(twins[h])]
    return areas[a] > 0 && areas[b] > 0 ? dot(vectorAt(facetNormals, a), vectorAt(facetNormals, b)) : NaN
  }
  const faceIds = cadFaces && !isFaceted(cadFaces, twins, bendAt) ? cadFaces : undefined

  // Corners that meet across smooth edges share a normal.
  const fans = new api.DisjointSets(twins.length)
  const neighbours = new Int32Array(twins.length).fill(-1)
  const edges: number[] = []
  twins.forEach((twin, h) => {
    const [t, other] = [triangleOfHalfEdge(h), triangleOfHalfEdge(twin)]
    const bend = bendAt(h)
    if (Number.isNaN(bend)) return
    if (faceIds ? faceIds[t] === faceIds[other] && bend > FOLD : bend > CREASE) {
      neighbours[h] = other
      fans.join(h, nextHalfEdge(twin))
    } else if (twin < h) edges.push(...vectorAt(positions, h), ...vectorAt(positions, nextHalfEdge(h)))
  })

  // Weighted by area, so that a flat face stays flat beside its fillet.
  const facets = new Float32Array(positions.length)
  const sums = new Float64Array(positions.length)
  for (let h = 0; h < twins.length; h++) {
    const t = triangleOfHalfEdge(h)
    for (let k = 0; k < 3; k++) sums[3 * fans.find(h) + k] += areas[t] * (facets[3 * h + k] = facetNormals[3 * t + k])
  }
  const normals = new Float32Array(positions.length)
  for (let h = 0; h < twins.length; h++) normals.set(api.unit(vectorAt(sums, fans.find(h))), 3 * h)

  const tree = MeshBVH.serialize(new MeshBVH(geometryOf(positions), { indirect: true }), { cloneBuffers: false })
  return {
    bounds,
    centre,
    positions,
    normals,
    facets,
    areas,
    edges: new Float32Array(edges),
    neighbours,
    faceIds,
    tree,
  }
}
