import { describe, expect, it } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { cheapestLabelling, energyOf } from '../../src-worker/solvers/labelling'
import { FlowGraph } from '../../src-worker/solvers/max-flow'

const list = (length, make) => Array.from({ length }, (_, at) => make(at))

/** The slow reference: shortest augmenting paths on a matrix whose last two nodes are the source and the sink. */
function referenceFlow(room) {
  const [source, sink] = [room.length - 2, room.length - 1]
  for (let flow = 0; ;) {
    const from = new Map([[source, source]])
    for (const [node] of from)
      room[node].forEach((left, other) => left > 0 && !from.has(other) && from.set(other, node))
    if (!from.has(sink)) return flow
    const path = []
    for (let node = sink; node !== source; node = from.get(node)) path.push([from.get(node), node])
    const amount = Math.min(...path.map(([a, b]) => room[a][b]))
    for (const [a, b] of path) {
      room[a][b] -= amount
      room[b][a] += amount
    }
    flow += amount
  }
}

describe('FlowGraph', () => {
  it('matches the reference on random graphs, with a cut that costs the flow', () => {
    const graph = new FlowGraph(70)
    for (let seed = 1; seed <= 150; seed++) {
      const random = seededRandom(seed)
      const below = (limit) => Math.floor(random() * limit)
      const nodes = 2 + below(68)
      const room = list(nodes + 2, () => list(nodes + 2, () => 0))
      graph.reset(nodes)
      for (let count = below(nodes) + 1; count > 0; count--) {
        const [node, fromSource, toSink] = [below(nodes), below(40), below(40)]
        graph.addTerminals(node, fromSource, toSink)
        room[nodes][node] += fromSource
        room[node][nodes + 1] += toSink
      }
      for (let count = 3 * nodes; count > 0; count--) {
        const [a, b, forward, backward] = [below(nodes), below(nodes), below(9), below(2) * below(9)]
        if (a === b) continue
        graph.addArcs(a, b, forward, backward)
        room[a][b] += forward
        room[b][a] += backward
      }
      const flow = graph.solve()
      const onSink = [...list(nodes, (node) => graph.onSinkSide(node)), false, true]
      const cut = room.flatMap((row, a) => row.filter((_, b) => !onSink[a] && onSink[b])).reduce((x, y) => x + y, 0)
      expect([flow, cut]).toEqual(Array(2).fill(referenceFlow(room)))
    }
  })
})

function randomProblem(seed, sites, labels, isMetric = true) {
  const random = seededRandom(seed)
  const pairs = list(2 * sites, (at) => [at % sites, (at + 1 + Math.floor(random() * (sites - 1))) % sites]).flat()
  const costs = list(sites, (site) =>
    list(labels, (label) => (label !== site % labels && random() < 0.2 ? Infinity : 6 * random())),
  )
  // Each side of a seam pays for its own label, which is not symmetric but obeys the triangle inequality.
  const sides = list(2 * sites, () => list(2 * labels * labels, () => 2 * random()))
  const labelCosts = list(labels, () => (seed % 2 ? 8 * random() : 0))
  return {
    sites,
    labels,
    pairs,
    siteCost: (site, label) => costs[site][label],
    pairCost: (pair, a, b) => (isMetric ? sides[pair][a] + sides[pair][labels + b] : sides[pair][a * labels + b] ** 4),
    labelCost: (label) => labelCosts[label],
  }
}

describe('cheapestLabelling', () => {
  it('ends where no expansion gains, by trying them all', () => {
    for (let seed = 1; seed <= 60; seed++) {
      const problem = randomProblem(seed, 9, 4)
      const { labels, energy } = cheapestLabelling(problem, { seed, cycles: 50 })
      const moves = list(4 << 9, (move) => labels.map((label, site) => ((move >> site) & 1 ? move >> 9 : label)))
      expect(Math.min(...moves.map((moved) => energyOf(problem, moved)))).toBeCloseTo(energy, 8)
    }
  })

  it('is exact for two labels', () => {
    for (let seed = 2; seed <= 40; seed += 2) {
      const problem = randomProblem(seed, 10, 2)
      const all = list(1 << 10, (bits) => list(10, (site) => (bits >> site) & 1))
      const least = Math.min(...all.map((labels) => energyOf(problem, labels)))
      expect(cheapestLabelling(problem).energy).toBeCloseTo(least, 8)
    }
  })

  it('never does harm when the costs break the triangle inequality', () => {
    for (let seed = 1; seed <= 40; seed++) {
      const problem = randomProblem(seed, 30, 5, false)
      const start = list(30, (site) => site % 5)
      expect(cheapestLabelling(problem, { start }).energy).toBeLessThan(energyOf(problem, start))
    }
  })

  it('gives up a label that saves less than it costs', () => {
    const chain = (cost) => ({
      sites: 6,
      labels: 2,
      pairs: [0, 1, 1, 2, 2, 3, 3, 4, 4, 5],
      siteCost: (site, label) => (label === (site < 4 ? 0 : 1) ? 0 : 2),
      pairCost: () => 1,
      labelCost: () => cost,
    })
    expect([...cheapestLabelling(chain(2.5)).labels]).toEqual([0, 0, 0, 0, 1, 1])
    expect([...cheapestLabelling(chain(3.5)).labels]).toEqual([0, 0, 0, 0, 0, 0])
  })
})
