// The mesh design keeps its cuts a hair off the part's edges, which leaves strips and ledges a few microns wide. The
// exact solids have none: there the cut lies on the edge.
import { boundsOf, boxDiagonal } from '../geometry/box'
import { along, dot, sub, vectorAt } from '../geometry/vec3'
import { vertexCount } from '../mesh/mesh'
import { withoutDegenerates } from '../mesh/repair/degenerate'
import { surfaceOf } from '../mesh/repair/surface'
import { triangleOfHalfEdge, twinsOf } from '../mesh/topology'
import type { CadPart } from './cad-part'
import { PRECISION, SNAP, type Patch, type PatchedMesh } from './patches'

/** Of two vertices that merge, the one that is more firmly the part's stays. The part's own fine detail is kept. */
export function withoutSlivers({ mesh, patches }: PatchedMesh, part: CadPart): PatchedMesh {
  const ranks = new Uint8Array(vertexCount(mesh))
  mesh.triangles.forEach((v, h) => (ranks[v] |= Number(patches[triangleOfHalfEdge(h)].source !== 'tooling')))
  ranks.forEach((_, v) => {
    const p = vectorAt(mesh.positions, v)
    if (part.hasVertex(p)) ranks[v] = 2
  })
  const diagonal = boxDiagonal(boundsOf(mesh.positions))
  const { surface } = withoutDegenerates(surfaceOf(mesh), SNAP * part.tolerance, diagonal, { ranks, fixed: 2 })
  const { positions, triangles, sources } = surface
  return { mesh: { positions, triangles }, twins: twinsOf(surface), patches: Array.from(sources, (t) => patches[t]) }
}

/** Moves each plane of the tooling on to the part's edges, where most of its points on them lie at one distance from it. */
export function snapPlanes(solids: PatchedMesh[], part: CadPart): void {
  const offsets = new Map<Patch, number[]>()
  for (const { mesh, twins, patches } of solids)
    mesh.triangles.forEach((v, h) => {
      const patch = patches[triangleOfHalfEdge(h)]
      const { source, surface } = patch
      if (source !== 'tooling' || surface.kind !== 'plane' || patches[triangleOfHalfEdge(twins[h])] === patch) return
      const exact = part.onEdge(vectorAt(mesh.positions, v))
      const offset = exact && dot(sub(exact, surface.origin), surface.axis)
      if (offset !== undefined) (offsets.get(patch) ?? offsets.set(patch, []).get(patch)!).push(offset)
    })
  for (const [{ surface }, all] of offsets) {
    const usual = all.sort((a, b) => a - b)[all.length >> 1]
    const agreed = all.filter((offset) => Math.abs(offset - usual) < PRECISION * part.tolerance)
    if (surface.kind === 'plane' && 2 * agreed.length > all.length && Math.abs(usual) < SNAP * part.tolerance)
      surface.origin = along(surface.origin, surface.axis, usual)
  }
}
