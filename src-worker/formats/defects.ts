// What remains wrong with a part after repair.
import { boundsOf, boxDiagonal } from '../geometry/box'
import { vectorAt } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import { selfCrossings } from '../mesh/repair/crossings'
import { counted, place } from '../mesh/repair/wording'
import { nextHalfEdge, twinsOf } from '../mesh/topology'

/** Vertex pairs. */
export function openEdgesOf(mesh: Mesh): Uint32Array {
  const pairs: number[] = []
  twinsOf(mesh).forEach((twin, h) => twin < 0 && pairs.push(mesh.triangles[h], mesh.triangles[nextHalfEdge(h)]))
  return Uint32Array.from(pairs)
}

/** `depth` is the share of the diagonal below which a self-intersection is tessellation noise. */
export function defectsOf(mesh: Mesh, openEdges: Uint32Array, depth: number): string[] {
  const diagonal = boxDiagonal(boundsOf(mesh.positions))
  if (openEdges.length) {
    const where = place(vectorAt(mesh.positions, openEdges[0]), diagonal)
    return [`The surface is open along ${counted(openEdges.length / 2, 'edge')}, for example at ${where}.`]
  }
  const [crossing] = selfCrossings(mesh, depth * diagonal)
  return crossing ? [`The surface passes through itself, for example at ${place(crossing, diagonal)}.`] : []
}
