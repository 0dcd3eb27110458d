// Last touches to the owners of triangles: no islands of noise, and no saw teeth where a border is free to move.
import { dot, length, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { bendsOf, CREASE, FLAT, labelsOf, patchesOf } from '../../../mesh/faces'
import { borderLoops, halfEdgeVector } from '../../../mesh/loops'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import { allows, NONE } from './cells'
import { allTriangles, isSliver, type Surface } from '../../../design/undercuts/surface'
import { SLIDING } from './sweeps'

/** An island narrower than the tolerance, owned or not, goes to the neighbour that it borders most. */
export function absorbSlivers(surface: Surface, owners: Int32Array, tolerance: number): void {
  const { twins, mesh } = surface
  const patches = patchesOf(allTriangles(surface), twins, (_, a, b) => owners[a] === owners[b])
  const labels = labelsOf(patches, owners.length)
  const unsettled = new Set([...patches.keys()].filter((label) => isSliver(surface, patches[label], tolerance)))
  for (let before = Infinity; unsettled.size < before;) {
    before = unsettled.size
    for (const label of unsettled) {
      const shared = new Map<number, number>()
      for (const h of borderLoops(patches[label], twins).flat()) {
        const other = triangleOfHalfEdge(twins[h])
        if (other < 0 || unsettled.has(labels[other])) continue
        shared.set(owners[other], (shared.get(owners[other]) ?? 0) + length(halfEdgeVector(mesh, h)))
      }
      if (shared.size === 0) continue
      const [owner] = [...shared].reduce((a, b) => (b[1] > a[1] ? b : a))
      for (const t of patches[label]) owners[t] = owner
      unsettled.delete(label)
    }
  }
}

/**
 * On curved surface, a triangle with two neighbours in another region joins them if their direction frees it.
 * Each move shortens the border, and none can part a region.
 */
export function fileTeeth(surface: Surface, owners: Int32Array, directions: Vec3[]): void {
  const { mesh, twins, normals, reach } = surface
  const bends = bendsOf(mesh, normals, twins)
  const across = (h: number): number => triangleOfHalfEdge(twins[h])
  const queue = allTriangles(surface)
  for (const t of queue) {
    const border = [3 * t, 3 * t + 1, 3 * t + 2].filter((h) => owners[across(h)] !== owners[t])
    if (border.length !== 2 || owners[t] === NONE) continue
    const owner = owners[across(border[0])]
    if (owners[across(border[1])] !== owner || !allows(reach[t], owner)) continue
    const angles = border.map((h) => Math.abs(bends[h]))
    if (Math.max(...angles) > CREASE || Math.max(...angles) <= FLAT) continue
    // A piece that slides along the triangle needs it.
    if (Math.abs(dot(vectorAt(normals, t), directions[owners[t]])) < SLIDING) continue
    owners[t] = owner
    queue.push(across(3 * t), across(3 * t + 1), across(3 * t + 2))
  }
}
