// One label for each site, by α-expansion with label costs (Boykov, Veksler and Zabih, 2001; Delong and others, 2012).
import { seededRandom } from '../geometry/scalar'
import { FlowGraph } from './max-flow'

export interface LabellingProblem {
  sites: number
  labels: number
  /** Neighbouring sites, two per pair. */
  pairs: ArrayLike<number>
  /** Infinity forbids the label. Every site allows at least one. */
  siteCost(site: number, label: number): number
  /**
   * Finite and not negative, for the labels of the pair's first and second site. Equal labels are free, and are not
   * asked for. Moves are exact if the cost obeys the triangle inequality; otherwise they still never do harm.
   */
  pairCost(pair: number, first: number, second: number): number
  /** Paid once for each label in use. */
  labelCost?(label: number): number
}

export interface LabellingOptions {
  /** Allowed labels to start from. By default each site takes its cheapest. */
  start?: ArrayLike<number>
  /** Shuffles the order in which labels expand, which changes the local optimum. Without it they go in order. */
  seed?: number
  /** At most so many rounds over all labels. */
  cycles?: number
}

export interface Labelling {
  labels: Int32Array
  energy: number
}

export function energyOf(problem: LabellingProblem, labels: ArrayLike<number>): number {
  const { sites, pairs } = problem
  const used = new Set<number>()
  let energy = 0
  for (let site = 0; site < sites; site++) {
    energy += problem.siteCost(site, labels[site])
    used.add(labels[site])
  }
  for (let pair = 0; 2 * pair < pairs.length; pair++)
    energy += seamCost(problem, pair, labels[pairs[2 * pair]], labels[pairs[2 * pair + 1]])
  for (const label of used) energy += problem.labelCost?.(label) ?? 0
  return energy
}

/** A local optimum: no label gains by taking over any set of sites. */
export function cheapestLabelling(problem: LabellingProblem, options: LabellingOptions = {}): Labelling {
  const { start, seed, cycles = 10 } = options
  const expander = new Expander(problem, start ? Int32Array.from(start) : cheapestAlone(problem))
  const order = Array.from({ length: problem.labels }, (_, label) => label)
  const random = seed === undefined ? undefined : seededRandom(seed)
  // A label need not be tried again until another has moved.
  const triedAt = new Int32Array(problem.labels).fill(-1)
  let moves = 0
  for (let cycle = 0, before = -1; cycle < cycles && moves > before; cycle++) {
    before = moves
    for (let at = order.length - 1; random && at > 0; at--) {
      const other = Math.floor(random() * (at + 1))
      ;[order[at], order[other]] = [order[other], order[at]]
    }
    for (const label of order) {
      if (triedAt[label] !== moves && expander.expand(label)) moves++
      triedAt[label] = moves
    }
  }
  return { labels: expander.labels, energy: energyOf(problem, expander.labels) }
}

const seamCost = (problem: LabellingProblem, pair: number, first: number, second: number): number =>
  first === second ? 0 : problem.pairCost(pair, first, second)

function cheapestAlone({ sites, labels, siteCost }: LabellingProblem): Int32Array {
  return Int32Array.from({ length: sites }, (_, site) => {
    let best = 0
    for (let label = 1, least = siteCost(site, 0); label < labels; label++) {
      const cost = siteCost(site, label)
      if (cost >= least) continue
      least = cost
      best = label
    }
    return best
  })
}

/** Gains below this share of the costs that a move touches are rounding. */
const ROUNDING = 1e-11

/** In a move's graph, the sink's side switches to the expanding label. */
class Expander {
  private graph: FlowGraph
  /** -1 for a site that cannot switch. */
  private nodeOf: Int32Array
  private siteOf: Int32Array
  private present: Float64Array
  private offered: Float64Array
  private members: Int32Array

  constructor(
    private problem: LabellingProblem,
    readonly labels: Int32Array,
  ) {
    this.graph = new FlowGraph(problem.sites + problem.labels)
    this.nodeOf = new Int32Array(problem.sites)
    this.siteOf = new Int32Array(problem.sites)
    this.offered = new Float64Array(problem.sites)
    this.present = Float64Array.from(labels, (label, site) => problem.siteCost(site, label))
    if (this.present.includes(Infinity)) throw new Error('A site starts with a label that it forbids.')
    this.members = new Int32Array(problem.labels)
    for (const label of labels) this.members[label]++
  }

  /** Whether the label gained sites. */
  expand(alpha: number): boolean {
    const { problem, labels, graph, nodeOf, siteOf, present, offered } = this
    const movable = new Int32Array(problem.labels)
    let nodes = 0
    for (let site = 0; site < problem.sites; site++) {
      offered[site] = labels[site] === alpha ? Infinity : problem.siteCost(site, alpha)
      nodeOf[site] = offered[site] === Infinity ? -1 : nodes
      if (nodeOf[site] < 0) continue
      siteOf[nodes++] = site
      movable[labels[site]]++
    }
    if (nodes === 0) return false
    graph.reset(nodes + problem.labels)
    for (let node = 0; node < nodes; node++) graph.addTerminals(node, offered[siteOf[node]], present[siteOf[node]])
    this.addPairs(alpha)
    this.addLabelCosts(nodes, movable)
    graph.solve()

    const switching = siteOf.subarray(0, nodes).filter((_, node) => graph.onSinkSide(node))
    if (switching.length === 0 || !this.gains(alpha, switching)) return false
    for (const site of switching) {
      this.members[labels[site]]--
      labels[site] = alpha
      present[site] = offered[site]
    }
    this.members[alpha] += switching.length
    return true
  }

  private addPairs(alpha: number): void {
    const { problem, labels, graph, nodeOf } = this
    const { pairs } = problem
    for (let pair = 0; 2 * pair < pairs.length; pair++) {
      const p = nodeOf[pairs[2 * pair]]
      const q = nodeOf[pairs[2 * pair + 1]]
      if (p < 0 && q < 0) continue
      const first = labels[pairs[2 * pair]]
      const second = labels[pairs[2 * pair + 1]]
      const neither = seamCost(problem, pair, first, second)
      const onlyP = p < 0 ? 0 : seamCost(problem, pair, alpha, second)
      const onlyQ = q < 0 ? 0 : seamCost(problem, pair, first, alpha)
      if (q < 0) graph.addTerminals(p, onlyP, neither)
      else if (p < 0) graph.addTerminals(q, onlyQ, neither)
      else {
        // The present cost is shared between the sites so that neither arc is negative. What does not fit is dropped.
        const onP = Math.min(neither, onlyQ)
        const onQ = Math.min(neither - onP, onlyP)
        if (neither > 0) {
          graph.addTerminals(p, 0, onP)
          graph.addTerminals(q, 0, onQ)
        }
        graph.addArcs(p, q, onlyQ - onP, onlyP - onQ)
      }
    }
  }

  /** A label that can lose all its sites gets a node, which stays on the source's side, and pays, if any site stays. */
  private addLabelCosts(nodes: number, movable: Int32Array): void {
    const { problem, labels, graph, siteOf, members } = this
    if (!problem.labelCost) return
    const costs = Float64Array.from(movable, (count, label) =>
      count > 0 && count === members[label] ? problem.labelCost!(label) : 0,
    )
    costs.forEach((cost, label) => cost > 0 && graph.addTerminals(nodes + label, 0, cost))
    for (let node = 0; node < nodes; node++) {
      const label = labels[siteOf[node]]
      if (costs[label] > 0) graph.addArcs(node, nodes + label, costs[label], 0)
    }
  }

  /** On the true costs, which include that of bringing `alpha` into use. */
  private gains(alpha: number, switching: Int32Array): boolean {
    const { problem, labels, present, offered, members } = this
    const { pairs } = problem
    const switches = new Uint8Array(problem.sites)
    const left = members.slice()
    let before = 0
    let after = members[alpha] === 0 ? (problem.labelCost?.(alpha) ?? 0) : 0
    for (const site of switching) {
      switches[site] = 1
      before += present[site]
      after += offered[site]
      if (--left[labels[site]] === 0) before += problem.labelCost?.(labels[site]) ?? 0
    }
    for (let pair = 0; 2 * pair < pairs.length; pair++) {
      const p = pairs[2 * pair]
      const q = pairs[2 * pair + 1]
      if (!switches[p] && !switches[q]) continue
      before += seamCost(problem, pair, labels[p], labels[q])
      after += seamCost(problem, pair, switches[p] ? alpha : labels[p], switches[q] ? alpha : labels[q])
    }
    return after < before - ROUNDING * Math.abs(before)
  }
}
