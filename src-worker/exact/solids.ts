// From the verified meshes of a design to solids with true faces. The meshes decide which faces there are and how they
// join. The geometry comes from the part's CAD file, and from planes, cones and ruled surfaces fitted to the tooling.
import type { Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import { brepOf, type Brep } from './brep'
import type { CadPart } from './cad-part'
import { assignPlanes, dividedMesh } from './facets'
import { assignRounds } from './rounds'
import { snapPlanes, withoutSlivers } from './slivers'

/** `meshes` are closed, and in the frame of `part`. `axes` are the pull, and then the ways in which pieces move. */
export function exactSolids(meshes: Mesh[], part: CadPart, axes: Vec3[]): Brep[] {
  const divided = meshes.map((mesh) => dividedMesh(mesh, part))
  const facets = divided.flatMap((one) => one.facets)
  assignRounds(facets, axes, part)
  assignPlanes(facets, part.tolerance)
  const solids = divided.map(({ solid }) => withoutSlivers(solid, part))
  snapPlanes(solids, part)
  globalThis.SOL = solids
  return solids.map((solid) => brepOf(solid, part))
}
