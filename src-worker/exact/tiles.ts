// The flat faces of the tooling that are left, each with the faces that mate with it. Mates always change together.
import { boundsOfPoints, grownBox, type Box } from '../geometry/box'
import type { Vec3 } from '../geometry/vec3'
import { patchesOf } from '../mesh/faces'
import { facetsOf } from '../mesh/measure'
import { cornersOf } from '../mesh/mesh'
import { triangleOfHalfEdge } from '../mesh/topology'
import type { Patch, PatchedMesh } from './patches'

export interface Tile {
  solid: PatchedMesh
  triangles: number[]
  points: Vec3[]
  bounds: Box
  area: number
  patch: Patch
  /** The tiles of other solids that lie against it. */
  mates: Tile[]
}

/** `slack` is in mm. */
export function tilesOf(solids: PatchedMesh[], slack: number): Tile[] {
  const byPatch = new Map<Patch, Tile[]>()
  for (const solid of solids) {
    const { mesh, twins, patches } = solid
    const { areas } = facetsOf(mesh)
    const flat = [...patches.keys()].filter(
      (t) => patches[t].source === 'tooling' && patches[t].surface.kind === 'plane',
    )
    for (const triangles of patchesOf(flat, twins, (h, t) => patches[triangleOfHalfEdge(twins[h])] === patches[t])) {
      const [patch, points] = [patches[triangles[0]], triangles.flatMap((t) => cornersOf(mesh, t))]
      const tile: Tile = {
        solid,
        triangles,
        points,
        bounds: boundsOfPoints(points),
        area: triangles.reduce((sum, t) => sum + areas[t], 0),
        patch,
        mates: [],
      }
      const { min, max } = grownBox(tile.bounds, slack)
      const others = byPatch.get(patch) ?? []
      tile.mates = others.filter((other) => other.solid !== solid && [0, 1, 2].every((k) => other.bounds.min[k] < max[k] && other.bounds.max[k] > min[k])) // prettier-ignore
      for (const mate of tile.mates) mate.mates.push(tile)
      byPatch.set(patch, [...others, tile])
    }
  }
  return [...byPatch.values()].flat()
}

export const isUntouched = ({ solid, triangles, patch }: Tile): boolean => solid.patches[triangles[0]] === patch

export function replacePatch(tiles: Tile[], patch: Patch): void {
  for (const { solid, triangles } of tiles) for (const t of triangles) solid.patches[t] = patch
}
