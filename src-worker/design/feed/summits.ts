import { DisjointSets } from '../../mesh/disjoint-sets'

export interface Summit {
  node: number
  /** How far one must descend from it to reach a higher one. Infinite for the highest. */
  prominence: number
}

/** The local maxima of `heights` over a graph, highest first, that stand out by more than `least`. */
export function summitsOf(heights: ArrayLike<number>, neighbours: number[][], least: number): Summit[] {
  const order = neighbours
    .map((_, node) => node)
    .filter((node) => Number.isFinite(heights[node]))
    .sort((a, b) => heights[b] - heights[a])
  const rank = new Int32Array(neighbours.length).fill(neighbours.length)
  order.forEach((node, i) => (rank[node] = i))

  // As a water level falls, islands appear and join. The lower of two that join has found its prominence.
  const islands = new DisjointSets(neighbours.length)
  const peakOf = Int32Array.from(neighbours.keys())
  const prominences = new Float64Array(neighbours.length).fill(Infinity)
  for (const node of order) {
    for (const other of neighbours[node]) {
      if (rank[other] > rank[node]) continue
      const [a, b] = [peakOf[islands.find(node)], peakOf[islands.find(other)]]
      if (a === b) continue
      const [higher, lower] = rank[a] < rank[b] ? [a, b] : [b, a]
      prominences[lower] = heights[lower] - heights[node]
      islands.join(a, b)
      peakOf[islands.find(a)] = higher
    }
  }
  return order.filter((node) => prominences[node] > least).map((node) => ({ node, prominence: prominences[node] }))
}
