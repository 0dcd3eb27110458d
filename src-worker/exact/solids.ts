// From the verified meshes of a design to solids with true faces. The meshes decide which faces there are and how they
// join. The geometry comes from the part's CAD file, and from planes, cones and ruled surfaces fitted to the tooling.
import type { Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import { brepBuilder, type Brep } from './brep'
import { faultyEdges, vanishedFaces, withPlanesRefitted } from './soundness'
import { SNAP, type PatchedMesh } from './patches'
import { assignRuled } from './ruled'
import { tilesOf } from './tiles'
import { assignWalls } from './walls'
import type { CadPart } from './cad-part'
import { assignPlanes, dividedMesh } from './facets'
import { assignRounds } from './rounds'
import { snapPlanes, withoutFaces, withoutSlivers } from './slivers'

/** `meshes` are closed, and in the frame of `part`. `axes` are the pull, and then the ways in which pieces move. */
export function exactSolids(meshes: Mesh[], part: CadPart, axes: Vec3[], isUndercut: (p: Vec3) => boolean): Brep[] {
  const divided = meshes.map((mesh) => dividedMesh(mesh, part, isUndercut))
  const facets = divided.flatMap((one) => one.facets)
  assignRounds(facets, axes, part)
  assignPlanes(facets, part.tolerance)
  const solids = divided.map(({ solid }) => withoutSlivers(solid, part))
  const tiles = tilesOf(solids, SNAP * part.tolerance)
  assignWalls(tiles, axes, part)
  snapPlanes(solids, part)
  assignRuled(tiles, part)
  return solids.map((solid) => soundBrep(solid, part))
}

/** In tolerances: the widths of sliver that are removed, one after the other, where holding the edges did not help. */
const WIDER_SLIVERS = [1, 1.5]

/**
 * True surfaces that almost touch may meet far from where their meshes do, and an edge that goes there crosses its
 * neighbours. Such edges are held where the mesh has them. If they still cross, the face between them is too narrow to
 * exist, and is removed. Each round holds more vertices or takes a wider sliver, so this ends.
 */
function soundBrep(solid: PatchedMesh, part: CadPart): Brep {
  const held = new Set<string>()
  const widths = [...WIDER_SLIVERS]
  let removals = 5
  const sound = new Set<string>()
  for (let build = brepBuilder(solid, part); ; ) {
    const brep = withPlanesRefitted(build((p) => held.has(String(p))), part.tolerance)
    const edges = new Set(faultyEdges(brep, part.tolerance, sound))
    const faulty = new Set([...edges].flatMap(({ trace }) => trace.map(String)))
    const count = held.size
    for (const key of faulty) held.add(key)
    if (held.size > count) continue
    const vanished = removals-- > 0 ? vanishedFaces(brep, edges, part.tolerance) : []
    const width = vanished.length ? 1 : widths.shift()
    if (faulty.size === 0 || !width) return Object.assign(brep, { held: held.size, left: [...edges], solid })
    solid = vanished.length
      ? withoutFaces(solid, vanished.map(({ triangles }) => triangles))
      : withoutSlivers(solid, part, width, (p) => faulty.has(String(p)))
    build = brepBuilder(solid, part)
    sound.clear()
  }
}
