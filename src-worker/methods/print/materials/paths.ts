/**
 * The cost of the cheapest way from any of `sources` to each node, and the node before it on that way (−1 if none).
 * Labels are corrected from a queue, which on meshes and lattices is about as fast as a heap.
 */
export function cheapestWays(
  count: number,
  sources: number[],
  forEachArc: (node: number, visit: (to: number, cost: number) => void) => void,
): { costs: Float64Array; previous: Int32Array } {
  const costs = new Float64Array(count).fill(Infinity)
  const previous = new Int32Array(count).fill(-1)
  for (const source of sources) costs[source] = 0
  const waiting = new Set(sources)
  for (const node of waiting) {
    waiting.delete(node)
    forEachArc(node, (to, cost) => {
      if (costs[node] + cost >= costs[to]) return
      costs[to] = costs[node] + cost
      previous[to] = node
      waiting.add(to)
    })
  }
  return { costs, previous }
}
