// The smoothest line through a band of heights.
import type { Range } from './stations'

/**
 * Heights of a closed string pulled tight through one gate per station. Of all lines through the gates it has the
 * least climb and the least turning. `spans[i]` is the distance from station i to the next, and is positive.
 * Where one height passes every gate, it takes that nearest to `preferred`.
 */
export function tautString(gates: Range[], spans: number[], preferred: number): number[] {
  const count = gates.length
  const start = gates.reduce((best, [low], i) => (low > gates[best][0] ? i : best), 0)
  const [highestSill, lowestLintel] = [
    gates[start][0],
    gates.reduce((least, [, high]) => Math.min(least, high), Infinity),
  ]
  if (highestSill <= lowestLintel) return gates.map(() => Math.min(lowestLintel, Math.max(highestSill, preferred)))

  // The string lies on the highest sill, so it can be cut open there.
  const gate = (k: number): Range => (k === count ? [highestSill, highestSill] : gates[(start + k) % count])
  const way = [0]
  for (let k = 0; k < count; k++) way.push(way[k] + spans[(start + k) % count])
  const heights = new Array<number>(count)
  for (let [knot, z] = [0, highestSill]; knot < count;) {
    // The slopes from the knot that pass all gates so far, and the gates that limit them.
    let [least, most, sill, lintel] = [-Infinity, Infinity, knot, knot]
    let [next, slope] = [count, (highestSill - z) / (way[count] - way[knot])]
    for (let k = knot + 1; k <= count; k++) {
      const [low, high] = gate(k).map((end) => (end - z) / (way[k] - way[knot]))
      if (low > most || high < least) {
        ;[next, slope] = low > most ? [lintel, most] : [sill, least]
        break
      }
      if (low >= least) [least, sill] = [low, k]
      if (high <= most) [most, lintel] = [high, k]
    }
    for (let k = knot; k < next; k++) heights[(start + k) % count] = z + slope * (way[k] - way[knot])
    z += slope * (way[next] - way[knot])
    knot = next
  }
  return heights
}

/** The running mean of heights around a closed loop, under a bell that reaches `reach` each way. */
export function runningMean(heights: number[], spans: number[], reach: number): number[] {
  const count = heights.length
  const lengths = spans.map((span, i) => span + spans[(i + count - 1) % count])
  return heights.map((own, i) => {
    let [sum, total] = [own * lengths[i], lengths[i]]
    for (const way of [1, count - 1]) {
      for (let [j, apart, taken] = [i, 0, 1]; taken < count / 2; taken++) {
        const next = (j + way) % count
        apart += spans[way === 1 ? j : next]
        if (apart >= reach) break
        const weight = lengths[(j = next)] * (1 - (apart / reach) ** 2) ** 2
        sum += weight * heights[j]
        total += weight
      }
    }
    return sum / total
  })
}
