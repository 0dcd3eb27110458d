// The surface that bounds each of a pull's undercuts.
import { pointInto } from '../../../geometry/frame'
import { meanOf } from '../../../geometry/triangle'
import { cornersOf } from '../../../mesh/mesh'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import type { PlacedPart } from '../../setup'
import type { Surface } from '../surface'
import { pairKey } from '../trapped-air'
import type { Undercut } from '../undercuts'

/**
 * For each undercut, the hidden triangles of `surface` that bound it: its floors and roofs, and the walls that are
 * nearest to those. `surface` is the part in the file's frame, cut at the shadow lines of the pull. An undercut that is
 * shallower than the tolerance may have none.
 */
export function surfacesOf({ frame, grid }: PlacedPart, undercuts: Undercut[], surface: Surface): number[][] {
  const { mesh, reach, source, twins } = surface
  const byPair = new Map(undercuts.flatMap(({ pairs }, i) => Array.from(pairs, (pair) => [pair, i] as const)))
  const owners = new Int32Array(reach.length).fill(-1)
  // An undercut that is no wider than noise has no points. It gets only the surface that no other one reaches.
  const seeds: [triangle: number, owner: number][][] = [[], []]
  reach.forEach((bits, t) => {
    if (bits) return
    const [x, y] = pointInto(frame, meanOf(cornersOf(mesh, t)))
    const crossings = grid.crossingsAt(x, y)
    const at = crossings.findIndex(({ triangle }) => triangle === source[t])
    const [floor, roof] = crossings[at]?.up ? [crossings[at], crossings[at + 1]] : [crossings[at - 1], crossings[at]]
    const owner = floor && roof ? byPair.get(pairKey(floor.triangle, roof.triangle)) : undefined
    if (owner !== undefined) seeds[undercuts[owner].points.length ? 0 : 1].push([t, owner])
  })
  for (const group of seeds) {
    const free = group.filter(([t]) => owners[t] < 0)
    for (const [t, owner] of free) owners[t] = owner
    const found = free.map(([t]) => t)
    for (const t of found) {
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const other = triangleOfHalfEdge(twins[h])
        if (reach[other] !== 0 || owners[other] >= 0) continue
        owners[other] = owners[t]
        found.push(other)
      }
    }
  }
  const surfaces = undercuts.map((): number[] => [])
  owners.forEach((owner, t) => surfaces[owner]?.push(t))
  return surfaces
}
