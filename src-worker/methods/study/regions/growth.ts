// Grows few connected regions from concave regions and convex faces, after Chen and Rosen (2002).
import { dot, type Vec3 } from '../../../geometry/vec3'
import { bendsOf, FLAT, labelsOf, patchesOf } from '../../../mesh/faces'
import { allows, byTriangle, cellsOf, commonOptions, islandsOf, NONE, onlyOption, type Cell } from './cells'
import type { StartingRegion } from '../../../design/undercuts/starting-regions'
import { allTriangles, byArea, type Surface } from '../../../design/undercuts/surface'

/** Cells in a row that may change hands to join two islands; a longer chain would be a thin neck of steel. */
const LONGEST_BRIDGE = 3
const MOST_BRIDGES = 200

/** The index of each triangle's direction. `surface.reach` tells which directions free it. */
export function grownRegions(
  surface: Surface,
  directions: Vec3[],
  starts: StartingRegion[],
  partTriangles: number,
): Int32Array {
  const startOf = labelsOf(
    starts.map(({ triangles }) => triangles),
    partTriangles,
  )
  const start = (t: number): number => startOf[surface.source[t]]
  const { twins, reach } = surface
  const bends = bendsOf(surface.mesh, surface.normals, twins)
  const units = patchesOf(
    allTriangles(surface),
    twins,
    (h, a, b) => start(a) === start(b) && (start(a) >= 0 || Math.abs(bends[h]) <= FLAT),
  )
  // A concave region or a face stays whole if it can; else it is split at the shadow lines.
  const patches = units.flatMap((unit) =>
    commonOptions(surface, unit) ? [unit] : patchesOf(unit, twins, (_, a, b) => reach[a] === reach[b]),
  )
  const cells = cellsOf(surface, patches)
  const owners = Int32Array.from(cells, ({ options }) => onlyOption(options))
  const order = turnsOf(cells, directions, (cell) => start(cell.triangles[0]) >= 0)

  function flood(seeds: number[], k: number): void {
    for (const c of seeds) {
      for (const other of cells[c].borders.keys()) {
        if (owners[other] !== NONE || !allows(cells[other].options, k)) continue
        owners[other] = k
        seeds.push(other)
      }
    }
  }
  for (const k of order)
    flood(
      [...cells.keys()].filter((c) => owners[c] === k),
      k,
    )
  for (const c of [...cells.keys()].sort((a, b) => byArea(cells[a], cells[b]))) {
    const k = order.find((k) => allows(cells[c].options, k))
    if (owners[c] === NONE && k !== undefined) flood([c], (owners[c] = k))
  }
  return byTriangle(surface, cells, bridged(cells, owners))
}

/** The order in which directions take the faces that they share: the main axis first, and on it the outer side. */
function turnsOf(cells: Cell[], directions: Vec3[], isHollow: (cell: Cell) => boolean): number[] {
  const own = directions.map((_, k) => cells.filter(({ options }) => onlyOption(options) === k))
  const total = (chosen: Cell[]): number => chosen.reduce((sum, { area }) => sum + area, 0)
  const sides = own.map((chosen) => total(chosen))
  const turns = directions.map((d, k) => ({
    k,
    area: directions.reduce((sum, other, j) => sum + (Math.abs(dot(d, other)) > 0.999 ? sides[j] : 0), 0),
    hollow: { area: total(own[k].filter(isHollow)) },
  }))
  return turns.sort((a, b) => byArea(a, b) || byArea(b.hollow, a.hollow)).map(({ k }) => k)
}

/** Hands short chains of cells to a direction wherever that joins its islands and so lowers their number. */
function bridged(cells: Cell[], owners: Int32Array): Int32Array {
  let islands = islandsOf(cells, owners)
  const tried = new Set<string>()
  for (let i = 0; i < islands.length && tried.size < MOST_BRIDGES; i++) {
    const chain = chainFrom(cells, owners, islands[i])
    const k = owners[islands[i][0]]
    const key = `${k}: ${chain}`
    if (!chain || tried.has(key)) continue
    tried.add(key)
    const trial = owners.slice()
    for (const c of chain) trial[c] = k
    const after = islandsOf(cells, trial)
    if (after.length < islands.length) [owners, islands, i] = [trial, after, -1]
  }
  return owners
}

/** The fewest cells that the island's direction frees and that lead to another island of that direction. */
function chainFrom(cells: Cell[], owners: Int32Array, island: number[]): number[] | undefined {
  const k = owners[island[0]]
  const chains = new Map(island.map((c): [number, number[]] => [c, []]))
  for (const [c, chain] of chains) {
    for (const other of cells[c].borders.keys()) {
      if (chains.has(other)) continue
      if (owners[other] === k) return chain
      if (chain.length < LONGEST_BRIDGE && allows(cells[other].options, k)) chains.set(other, [...chain, other])
    }
  }
  return undefined
}
