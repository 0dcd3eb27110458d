// Paths through the solid that join the separate regions of one colour. The pieces round them keep their distance.
import { vectorAt } from '../../../geometry/vec3'
import { volumeOf } from '../../../mesh/measure'
import { meshOf, subMesh, type Mesh } from '../../../mesh/mesh'
import { distanceTo, ROUGHLY } from '../../../mesh/nearest'
import { volumeMeshOf } from '../../../mesh/volume-mesh'
import { cheapestWays } from './paths'
import { trianglesWhere, type Skin } from './skin'

const CELLS = 12_000
/** A lattice over a thin shell is mostly empty; this bounds the cells along the diagonal. */
const MOST_ACROSS = 250
/** What it costs to cross a cell that another colour's path holds, against about 1. */
const OCCUPIED = 1000

/** For each colour of several `regions`, a tree of paths as collapsed triangles. Colours of more regions choose first. */
export function linksOf(skin: Skin, regions: number[][], diagonal: number): Map<number, Mesh> {
  const links = new Map<number, Mesh>()
  const colours = [...new Set(regions.map(([t]) => skin.colours[t]))]
    .map((colour) => ({ colour, members: regions.filter(([t]) => skin.colours[t] === colour) }))
    .filter(({ members }) => members.length > 1)
    .sort((a, b) => b.members.length - a.members.length)
  if (colours.length === 0) return links
  const side = Math.max(Math.cbrt(volumeOf(skin.mesh) / CELLS), diagonal / MOST_ACROSS)
  const { centres, neighbours } = volumeMeshOf(skin.mesh, side)
  const cells = Array.from({ length: centres.length / 3 }, (_, cell) => cell)
  const outer = cells.filter((cell) => neighbours.subarray(6 * cell, 6 * cell + 6).includes(-1))
  const forEachNeighbour = (cell: number, visit: (to: number) => void): void => {
    for (let i = 6 * cell; i < 6 * cell + 6; i++) if (neighbours[i] >= 0) visit(neighbours[i])
  }
  const depths = cheapestWays(cells.length, outer, (cell, visit) => forEachNeighbour(cell, (to) => visit(to, 1))).costs
  const held = new Set<number>()

  /** The outer cell that lies best under the middle of a region. */
  function terminalOf(region: number[]): number {
    const members = new Set(region)
    const [toOwn, toOthers] = [region, trianglesWhere(skin, (t) => !members.has(t))].map((some) => distanceTo(subMesh(skin.mesh, some), ROUGHLY)) // prettier-ignore
    const scores = outer.map((cell) => toOthers(...vectorAt(centres, cell)) - 3 * toOwn(...vectorAt(centres, cell)))
    return outer[scores.reduce((best, score, i) => (score > scores[best] ? i : best), 0)]
  }

  for (const { colour, members } of outer.length ? colours : []) {
    const [first, ...waiting] = members.map(terminalOf)
    const tree = [first]
    const segments: number[] = []
    while (waiting.length) {
      // A step is cheaper the deeper it lies, which leaves room for the other pieces.
      const { costs, previous } = cheapestWays(cells.length, tree, (cell, visit) =>
        forEachNeighbour(cell, (to) => visit(to, held.has(to) ? OCCUPIED : 2 / (2 + depths[cell] + depths[to]))),
      )
      waiting.sort((a, b) => costs[b] - costs[a] || 0)
      for (let cell = waiting.pop()!; previous[cell] >= 0; cell = previous[cell]) {
        segments.push(previous[cell], cell, cell)
        tree.push(cell)
      }
    }
    for (const cell of tree) held.add(cell)
    links.set(colour, meshOf(centres, segments))
  }
  return links
}
