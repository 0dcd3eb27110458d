// From the verified meshes of a design to solids with true faces. The meshes decide which faces there are and how they
// join. The geometry comes from the part's CAD file, and from planes, cones and ruled surfaces fitted to the tooling.
import type { Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import { gridOf } from '../spatial/plan-grid'
import { isTriangleNear } from '../spatial/triangle-near'
import { brepBuilder, type Brep, type Edge } from './brep'
import type { CadPart } from './cad-part'
import { assignPlanes, dividedMesh } from './facets'
import { SNAP, type PatchedMesh } from './patches'
import { assignRounds } from './rounds'
import { assignRuled } from './ruled'
import { snapPlanes, withoutFaces, withoutSlivers } from './slivers'
import { faultyEdges, scratchesAt, vanishedFaces, withPlanesRefitted } from './soundness'
import { tilesOf } from './tiles'
import { assignWalls } from './walls'

export interface Hints {
  /** The pull, and then the ways in which pieces move. */
  axes: Vec3[]
  /** Where the part has a real undercut, so that a fill there is no mere mending of its mesh. */
  isUndercut(p: Vec3): boolean
  /** The centres of triangles that are to stay flat facets. One on a face of the part stands for that whole face. */
  faceted: Vec3[]
}

/** The solids would take minutes to build or to check. The message says why. */
export class TooIntricate extends Error {}

/** OpenCascade takes about 3 ms to read and check a face. */
const MOST_FACETS = 20_000
/** In tolerances: the widths of sliver that are removed, one after the other, where holding the edges did not help. */
const WIDER_SLIVERS = [1, 1.5]
const MOST_REMOVALS = 5
/** Of one solid's vertices. With more, its faces are ragged all over, and no mending has been seen to succeed. */
const MOST_HELD = 2000

/** `meshes` are closed, and in the frame of `part`. Gives a solid for each. Nothing here says that they are valid. */
export function exactSolids(meshes: Mesh[], part: CadPart, { axes, isUndercut, faceted }: Hints): Brep[] {
  const { tolerance } = part
  const facetedFaces = new Set(faceted.map((p) => part.patches[part.triangleAt(p, 0.1 * tolerance)]))
  const divided = meshes.map((mesh) => dividedMesh(mesh, part, isUndercut, facetedFaces))
  const facets = divided.flatMap((one) => one.facets)
  if (facets.length > MOST_FACETS)
    throw new TooIntricate(`the solids have ${facets.length} facets, and at most ${MOST_FACETS} can be checked`)

  /** Those of the groups of triangles that may become curved faces. */
  function mayCurve<Group extends { solid: PatchedMesh; triangles: number[] }>(groups: Group[]): Group[] {
    const marked = new Map(
      [...new Set(groups.map(({ solid }) => solid))].map((solid) => [
        solid,
        trianglesAt(solid.mesh, faceted, 0.1 * tolerance),
      ]),
    )
    return groups.filter(({ solid, triangles }) => !triangles.some((t) => marked.get(solid)!.has(t)))
  }
  assignRounds(mayCurve(facets), axes, part)
  assignPlanes(facets, tolerance)
  const solids = divided.map(({ solid }) => withoutSlivers(solid, part))
  const tiles = mayCurve(tilesOf(solids, SNAP * tolerance))
  assignWalls(tiles, axes, part)
  snapPlanes(solids, part)
  assignRuled(tiles, part)
  return solids.map((solid) => soundBrep(solid, part))
}

/** The triangles that come within `reach` mm of any of the points. */
export function trianglesAt(mesh: Mesh, points: Vec3[], reach: number): Set<number> {
  const near = new Set<number>()
  for (const p of points)
    gridOf(mesh).forEachAround(p, reach, (t) => isTriangleNear(mesh, t, ...p, reach) && near.add(t))
  return near
}

/**
 * True surfaces that almost touch may meet far from where their meshes do, and an edge that goes there crosses its
 * neighbours. Such edges are held where the mesh has them. If they still cross, the face between them is too narrow to
 * exist, and is removed.
 */
function soundBrep(solid: PatchedMesh, part: CadPart): Brep {
  const { tolerance } = part
  const held = new Set<string>()
  const widths = [...WIDER_SLIVERS]
  let [build, sound, removals] = [brepBuilder(solid, part), new Set<string>(), 0]
  for (;;) {
    const brep = withPlanesRefitted(build((p) => held.size > 0 && held.has(String(p))), tolerance) // prettier-ignore
    const { crossing, gaping } = faultyEdges(brep, tolerance, sound)
    const keysOf = (edges: Iterable<Edge>): string[] => [...edges].flatMap(({ trace }) => trace.map(String))
    const count = held.size
    for (const key of keysOf([...crossing, ...gaping])) held.add(key)
    if (held.size > MOST_HELD)
      throw new TooIntricate('fills or joints run almost along the true faces in too many places')
    if (held.size > count) continue
    if (crossing.size === 0) return brep

    const narrow =
      removals++ < MOST_REMOVALS
        ? [...vanishedFaces(brep, crossing, tolerance), ...scratchesAt(brep, crossing, tolerance)]
        : []
    let mended = withoutFaces(solid, narrow.map(({ triangles }) => triangles), SNAP * tolerance) // prettier-ignore
    if (mended === solid) {
      if (widths.length === 0) return brep
      const places = new Set(keysOf(crossing))
      mended = withoutSlivers(solid, part, widths.shift(), (p) => places.has(String(p)))
    }
    ;[solid, build, sound] = [mended, brepBuilder(mended, part), new Set()]
  }
}
