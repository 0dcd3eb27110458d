// Which faces leave with a piece. Whatever lies over one of its faces must be its face too, and a cheapest cut finds the
// best such set. The border of such a set never crosses itself in plan, so one height field can span it.
import { facetsOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { triangleOfHalfEdge, twinsOf } from '../../../mesh/topology'
import { FlowGraph } from '../../../solvers/max-flow'
import { halfEdgeLength, trianglesWhere } from './skin'
import { forEachCover, type Size } from './view'

/** The cost of a length of border, as a width of wrongly given surface: a share of the diagonal. */
const BORDER_COST = 0.01
/** A border that runs where it was wished costs this much of that. */
const WISHED_BORDER = 0.05

/**
 * `wishes` says for each triangle of `plan` what its area is worth to the piece: +∞ if the piece must take it and −∞ if
 * it must not. Returns the mask of those taken, or nothing if a face that must stay lies over one that must go.
 */
export function claimOf(plan: Mesh, wishes: Float64Array, { area, diagonal }: Size): Uint8Array | undefined {
  const skin = { mesh: plan }
  const open = trianglesWhere(skin, (t) => Number.isFinite(wishes[t]))
  const nodes = new Int32Array(wishes.length).fill(-1)
  open.forEach((t, node) => (nodes[t] = node))
  const graph = new FlowGraph(open.length)
  const never = 1e5 * area

  /** What it costs if `t` is taken and `u` is left. The source's side is taken. */
  function charge(t: number, u: number, cost: number): void {
    if (nodes[t] >= 0 && nodes[u] >= 0) graph.addArcs(nodes[t], nodes[u], cost, 0)
    else if (nodes[t] >= 0 && wishes[u] < 0) graph.addTerminals(nodes[t], 0, cost)
    else if (nodes[u] >= 0 && wishes[t] > 0) graph.addTerminals(nodes[u], cost, 0)
  }

  const { areas } = facetsOf(plan)
  const twins = twinsOf(plan)
  for (const t of open) {
    graph.addTerminals(nodes[t], wishes[t] * areas[t], 0)
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      const u = triangleOfHalfEdge(twins[h])
      const cost = BORDER_COST * diagonal * halfEdgeLength(plan, h) * (wishes[t] * wishes[u] < 0 ? WISHED_BORDER : 1)
      charge(t, u, cost)
      if (nodes[u] < 0) charge(u, t, cost)
    }
  }
  const covers: number[] = []
  const floors = trianglesWhere(skin, (t) => wishes[t] > -Infinity)
  const roofs = trianglesWhere(skin, (t) => wishes[t] < Infinity)
  forEachCover(plan, floors, roofs, (floor, roof) => {
    charge(floor, roof, never)
    covers.push(floor, roof)
    return true
  })
  graph.solve()
  const taken = Uint8Array.from(wishes, (wish, t) => Number(nodes[t] < 0 ? wish > 0 : !graph.onSinkSide(nodes[t])))
  for (let i = 0; i < covers.length; i += 2) if (taken[covers[i]] && !taken[covers[i + 1]]) return undefined
  return taken
}
