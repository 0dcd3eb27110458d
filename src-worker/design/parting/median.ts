import { clamp } from '../../geometry/scalar'
import type { Point } from './outline'
import { stationLengths } from './stations'

/** A height this near the middle of its window, by share of length, stays: the point beside a step is on its edge. */
const SLACK = 0.15

/**
 * The running median of heights around a closed loop, by length in plan, `reach` each way.
 * It keeps steps and slopes as they are, and drops the spikes and zigzags that facets put in a silhouette.
 */
export function runningMedian(points: { at: Point }[], heights: number[], reach: number): number[] {
  if (heights.every((z) => z === heights[0])) return heights
  const lengths = stationLengths(points)
  const count = points.length
  return heights.map((own, i) => {
    const window = [{ z: own, length: Math.min(lengths[i], 2 * reach) }]
    let settled = true
    for (const way of [1, count - 1]) {
      let left = reach - lengths[i] / 2
      for (let [j, taken] = [(i + way) % count, 1]; left > 0 && taken < count / 2; j = (j + way) % count, taken++) {
        window.push({ z: heights[j], length: Math.min(lengths[j], left) })
        left -= lengths[j]
        settled &&= heights[j] === own
      }
    }
    if (settled) return own
    const total = window.reduce((sum, { length }) => sum + length, 0)
    window.sort((a, b) => a.z - b.z)
    const quantile = (share: number): number => {
      let left = share * total
      return window.find(({ length }) => (left -= length) <= 0)?.z ?? own
    }
    return clamp(own, quantile(0.5 - SLACK), quantile(0.5 + SLACK))
  })
}
