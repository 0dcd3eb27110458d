import type { Mesh } from '../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../mesh/topology'

/** The half-edges that border the `chosen` triangles. For those that face up, they are the silhouettes along z. */
export function borderHalfEdges(mesh: Mesh, chosen: number[], twins = twinsOf(mesh)): number[] {
  const isChosen = new Uint8Array(mesh.triangles.length / 3)
  for (const t of chosen) isChosen[t] = 1
  const border: number[] = []
  for (const t of chosen) {
    for (let h = 3 * t; h < 3 * t + 3; h++) if (twins[h] < 0 || !isChosen[triangleOfHalfEdge(twins[h])]) border.push(h)
  }
  return border
}

/** Half-edges as collapsed triangles (from, to, to), so that a PlanGrid can bin them. */
export function edgesAsMesh({ positions, triangles }: Mesh, halfEdges: number[]): Mesh {
  const collapsed = new Uint32Array(3 * halfEdges.length)
  halfEdges.forEach((h, i) => {
    collapsed[3 * i] = triangles[h]
    collapsed[3 * i + 1] = collapsed[3 * i + 2] = triangles[nextHalfEdge(h)]
  })
  return { positions, triangles: collapsed }
}
