import { planArea } from '../../geometry/plan-area'
import type { Mesh } from '../../mesh/mesh'
import { nextHalfEdge } from '../../mesh/topology'
import { kernel, scoped } from '../../solid/manifold'
import { borderHalfEdges } from '../../visibility/contours'
import { trianglesFacing } from '../../visibility/overhangs'

export type Point = [number, number]

/** The border of a closed mesh's shadow along z: outer loops counter-clockwise, holes clockwise. */
export function outlineOf(mesh: Mesh, precision: number): Point[][] {
  const { positions, triangles } = mesh
  const leaving = new Map<number, number[]>()
  for (const h of borderHalfEdges(mesh, trianglesFacing(mesh, 1, 0))) {
    leaving.set(triangles[h], [...(leaving.get(triangles[h]) ?? []), triangles[nextHalfEdge(h)]])
  }
  // Silhouettes wind once around a point for each upward face over it.
  const silhouettes: Point[][] = []
  for (const [start, targets] of leaving) {
    while (targets.length) {
      const loop: Point[] = []
      for (let v = leaving.get(start)?.pop(); v !== undefined; v = v === start ? undefined : leaving.get(v)?.pop()) {
        loop.push([positions[3 * v], positions[3 * v + 1]])
      }
      silhouettes.push(loop)
    }
  }
  const loops = scoped((own) =>
    own(own(new kernel.CrossSection(silhouettes, 'Positive')).simplify(precision)).toPolygons(),
  )
  return loops.filter((loop) => Math.abs(planArea(loop)) > precision ** 2)
}
