// Turns a mesh into what the GPU draws: corners with smooth normals, and the edges between faces.
import { BufferAttribute, BufferGeometry } from 'three'
import { MeshBVH, type SerializedBVH } from 'three-mesh-bvh'
import * as api from '../../src-worker/api'
import type { Box, Mesh, Vec3 } from '../../src-worker/api'

const { boundsOf, boxCentre, dot, nextHalfEdge, radians, triangleOfHalfEdge, vectorAt } = api

/** Neighbours that bend by more are parted by an edge. Inside one CAD face only a fold is. */
const CREASE = Math.cos(radians(32))
const FOLD = Math.cos(radians(65))

/** Three corners per triangle, in the mesh's order. Coordinates count from `centre`, so float32 is enough. */
export interface Surface {
  bounds: Box
  centre: Vec3
  positions: Float32Array
  normals: Float32Array
  /** The triangle's own normal at each corner: draft is measured on it. */
  facets: Float32Array
  /** Pairs of points. */
  edges: Float32Array
  /** For each half-edge, the triangle across it on the same face, or -1. */
  neighbours: Int32Array
  tree: SerializedBVH
}

export const geometryOf = (positions: Float32Array): BufferGeometry =>
  new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3))

export function cornerPositions({ positions, triangles }: Mesh, centre: Vec3): Float32Array {
  const corners = new Float32Array(3 * triangles.length)
  for (let i = 0; i < corners.length; i++) corners[i] = positions[3 * triangles[(i / 3) | 0] + (i % 3)] - centre[i % 3]
  return corners
}

export function surfaceOf(mesh: Mesh, faceIds?: Uint32Array): Surface {
  const bounds = boundsOf(mesh.positions)
  const centre = boxCentre(bounds)
  const positions = cornerPositions(mesh, centre)
  const { normals: facetNormals, areas } = api.facetsOf(mesh)
  const twins = api.twinsOf(api.welded(mesh))

  // Corners that meet across smooth edges share a normal.
  const fans = new api.DisjointSets(twins.length)
  const neighbours = new Int32Array(twins.length).fill(-1)
  const edges: number[] = []
  twins.forEach((twin, h) => {
    const [t, other] = [triangleOfHalfEdge(h), triangleOfHalfEdge(twin)]
    if (twin >= 0 && !(areas[t] > 0 && areas[other] > 0)) return
    const bend = twin < 0 ? -1 : dot(vectorAt(facetNormals, t), vectorAt(facetNormals, other))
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
  return { bounds, centre, positions, normals, facets, edges: new Float32Array(edges), neighbours, tree }
}
