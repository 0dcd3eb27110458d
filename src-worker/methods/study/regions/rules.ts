// Gives each fragment to one of the directions that see it, by the three rules of Lin and Quang (2014).
import { cross, dot, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { halfEdgeVector } from '../../../mesh/loops'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import { allows, byTriangle, cellsOf, NONE, onlyOption } from './cells'
import { allTriangles, byArea, spanOf, type Surface } from '../../../design/undercuts/surface'
import { SLIDING } from './sweeps'

/** The index of each triangle's direction. `directions` are ranked, and `fragments` come from `cutAtSweeps`. */
export function assignedByRules(
  surface: Surface,
  fragments: number[][],
  directions: Vec3[],
  tolerance: number,
): Int32Array {
  const cells = cellsOf(surface, fragments)
  const owners = new Int32Array(cells.length).fill(NONE)
  const fronts = directions.map((d) => spanOf(surface, allTriangles(surface), d)[1])
  /** Tentative fragments that have gained an assigned neighbour. */
  const touched = new Set<number>()

  /** Whether the piece that leaves fragment `c` along direction k slides over most of its neighbour's width. */
  function sweepsOver(c: number, other: number, k: number): boolean {
    const d = directions[k]
    const sweepOf = (h: number): number => {
      const n = vectorAt(surface.normals, triangleOfHalfEdge(h))
      return Math.abs(dot(n, d)) < SLIDING ? Math.max(0, dot(cross(n, halfEdgeVector(surface.mesh, h)), d)) : 0
    }
    const swept = (cells[other].borders.get(c) ?? []).reduce((sum, h) => sum + sweepOf(h), 0)
    if (swept <= tolerance) return false
    return 2 * swept >= [...cells[other].borders.values()].flat().reduce((sum, h) => sum + sweepOf(h), 0)
  }

  /** Rule 1: what an assigned fragment's piece slides over is that piece's too. */
  function spread(assigned: number[]): void {
    for (const c of assigned) {
      for (const other of cells[c].borders.keys()) {
        if (owners[other] !== NONE || !allows(cells[other].options, owners[c])) continue
        if (!sweepsOver(c, other, owners[c])) touched.add(other)
        else owners[assigned[assigned.push(other) - 1]] = owners[c]
      }
    }
  }

  /** Rule 2: the possible directions that have the most fragments next to this one. */
  function leaders(c: number): number[] {
    const votes = directions.map(() => 0)
    for (const other of cells[c].borders.keys()) if (allows(cells[c].options, owners[other])) votes[owners[other]]++
    const most = Math.max(...votes)
    return [...votes.keys()].filter((k) => votes[k] === most && allows(cells[c].options, k))
  }

  /** Rule 3: the shortest withdrawal; a tie goes by rank. */
  function nearest(c: number, candidates: number[]): number {
    const travels = candidates.map((k) => fronts[k] - spanOf(surface, cells[c].triangles, directions[k])[0])
    return candidates[travels.findIndex((travel) => travel < Math.min(...travels) + tolerance)]
  }

  function assign(c: number, k: number): void {
    owners[c] = k
    spread([c])
  }

  cells.forEach(({ options }, c) => (owners[c] = onlyOption(options)))
  spread([...cells.keys()].filter((c) => owners[c] !== NONE))
  const waiting = [...cells.keys()].filter((c) => cells[c].options).sort((a, b) => byArea(cells[a], cells[b]))
  const tied: number[] = []
  for (let [nextTied, nextWaiting] = [0, 0]; nextWaiting < waiting.length;) {
    for (const c of touched) {
      touched.delete(c)
      if (owners[c] !== NONE) continue
      const best = leaders(c)
      if (best.length === 1) assign(c, best[0])
      else tied.push(c)
    }
    // Fragments next to a region go first, so that rule 3 starts no island while it need not.
    const c = nextTied < tied.length ? tied[nextTied++] : waiting[nextWaiting++]
    if (owners[c] === NONE) assign(c, nearest(c, leaders(c)))
  }
  return byTriangle(surface, cells, owners)
}
