// The mesh design keeps its cuts a hair off the part's edges, which leaves strips and ledges a few microns wide. The
// exact solids have none: there the cut lies on the edge.
import { boundsOf, boxDiagonal } from '../geometry/box'
import { along, dot, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import { facetsOf } from '../mesh/measure'
import { cornersOf, vertexCount } from '../mesh/mesh'
import { withoutDegenerates } from '../mesh/repair/degenerate'
import { surfaceOf } from '../mesh/repair/surface'
import { triangleOfHalfEdge, twinsOf } from '../mesh/topology'
import type { CadPart } from './cad-part'
import { PRECISION, SNAP, type Patch, type PatchedMesh } from './patches'
import { distanceToSurface, planeThrough } from './surfaces'

/** In tolerances: a triangle thinner than this is left by rounding, even among the part's own. */
const NOTHING = 0.02

/**
 * Removes the triangles thinner than `width` tolerances, but only at the given points if there are any. Of two vertices
 * that merge, the one that is more firmly the part's stays, and the part's own fine detail is kept.
 */
export function withoutSlivers({ mesh, patches }: PatchedMesh, part: CadPart, width = SNAP, where?: (p: Vec3) => boolean): PatchedMesh {
  const diagonal = boxDiagonal(boundsOf(mesh.positions))
  let surface = surfaceOf(mesh)
  for (const thin of where ? [width] : [NOTHING, width]) {
    const { positions, triangles, sources } = surface
    const ranks = new Uint8Array(vertexCount(surface))
    triangles.forEach((v, h) => (ranks[v] |= Number(patches[sources[triangleOfHalfEdge(h)]].source !== 'tooling')))
    ranks.forEach((_, v) => part.hasVertex(vectorAt(positions, v)) && (ranks[v] = 2))
    const isFixed = (corners: number[], source: number): boolean =>
      where
        ? !corners.some((v) => where(vectorAt(positions, v)))
        : thin === width && patches[source].source !== 'tooling' && corners.every((v) => ranks[v] === 2)
    surface = withoutDegenerates(surface, thin * part.tolerance, diagonal, { ranks, isFixed }).surface
  }
  const { positions, triangles, sources } = surface
  return flattened({ mesh: { positions, triangles }, twins: twinsOf(surface), patches: Array.from(sources, (t) => patches[t]) }, part.tolerance)
}

/** A sliver's neighbour grows over its place. Where that leaves a triangle off its plane, it gets a plane of its own. */
function flattened(solid: PatchedMesh, tolerance: number): PatchedMesh {
  const { normals, areas } = facetsOf(solid.mesh)
  const patches = solid.patches.map((patch, t): Patch => {
    if (patch.source === 'cad' || patch.surface.kind !== 'plane' || !areas[t]) return patch
    const corners = cornersOf(solid.mesh, t)
    const isOff = corners.some((p) => distanceToSurface(patch.surface, p) > tolerance)
    return isOff ? { ...patch, surface: planeThrough(corners[0], vectorAt(normals, t)) } : patch
  })
  return { ...solid, patches }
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
