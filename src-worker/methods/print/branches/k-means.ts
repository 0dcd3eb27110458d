// Weighted K-means on points in space.
import { boundsOf, boxDiagonal } from '../../../geometry/box'

/** Along the diagonal. */
const CELLS = 48
const STARTS = 5
const MOST_PASSES = 60

/** For each point of flat xyz coordinates, its cluster: the best of several seeded starts. A cluster may be empty. */
export function kMeans(points: Float64Array, weights: Float64Array, count: number, random: () => number): Uint8Array {
  const centres = bestCentres(...thinned(points, weights), count, random)
  return Uint8Array.from(weights, (_, i) => nearestCentre(points, i, centres))
}

/** The points of each cell of a grid as one, at their centre of weight. */
function thinned(points: Float64Array, weights: Float64Array): [Float64Array, Float64Array] {
  const box = boundsOf(points)
  const cell = boxDiagonal(box) / CELLS || 1
  const cells = new Map<number, number[]>()
  weights.forEach((weight, i) => {
    if (weight === 0) return
    let key = 0
    for (let k = 0; k < 3; k++) key = key * (CELLS + 1) + Math.floor((points[3 * i + k] - box.min[k]) / cell)
    const sums = cells.get(key) ?? cells.set(key, [0, 0, 0, 0]).get(key)!
    for (let k = 0; k < 3; k++) sums[k] += weight * points[3 * i + k]
    sums[3] += weight
  })
  const sums = [...cells.values()]
  return [
    Float64Array.from(sums.flatMap(([x, y, z, w]) => [x / w, y / w, z / w])),
    Float64Array.from(sums, (sum) => sum[3]),
  ]
}

function nearestCentre(points: Float64Array, i: number, centres: Float64Array): number {
  let label = 0, nearest = Infinity // prettier-ignore
  for (let c = 0; 3 * c < centres.length; c++) {
    const gap = squaredGap(points, i, centres, c)
    if (gap >= nearest) continue
    nearest = gap
    label = c
  }
  return label
}

function bestCentres(points: Float64Array, weights: Float64Array, count: number, random: () => number): Float64Array {
  let best: Float64Array = new Float64Array(3 * count)
  let least = Infinity
  for (let start = 0; start < STARTS && count > 1; start++) {
    const centres = spreadCentres(points, weights, count, random)
    const labels = new Uint8Array(weights.length)
    let cost = Infinity
    for (let pass = 0, moved = true; moved && pass < MOST_PASSES; pass++) {
      const sums = new Float64Array(4 * count)
      moved = pass === 0
      cost = 0
      for (let i = 0; i < weights.length; i++) {
        const label = nearestCentre(points, i, centres)
        moved ||= labels[i] !== label
        labels[i] = label
        cost += weights[i] * squaredGap(points, i, centres, label)
        for (let k = 0; k < 3; k++) sums[4 * label + k] += weights[i] * points[3 * i + k]
        sums[4 * label + 3] += weights[i]
      }
      for (let c = 0; c < count; c++)
        for (let k = 0; k < 3 && sums[4 * c + 3] > 0; k++) centres[3 * c + k] = sums[4 * c + k] / sums[4 * c + 3]
    }
    if (cost < least) [best, least] = [centres, cost]
  }
  return best
}

function squaredGap(a: Float64Array, i: number, b: Float64Array, j: number): number {
  const x = a[3 * i] - b[3 * j], y = a[3 * i + 1] - b[3 * j + 1], z = a[3 * i + 2] - b[3 * j + 2] // prettier-ignore
  return x * x + y * y + z * z
}

/** Each centre is drawn by weight times squared distance from those before it, so that limbs get one each. */
function spreadCentres(points: Float64Array, weights: Float64Array, count: number, random: () => number): Float64Array {
  const centres = new Float64Array(3 * count)
  const gaps = new Float64Array(weights.length).fill(1)
  for (let c = 0; c < count; c++) {
    let due = random() * weights.reduce((sum, weight, i) => sum + weight * gaps[i], 0)
    const drawn = Math.max(0, weights.findIndex((weight, i) => (due -= weight * gaps[i]) < 0)) // prettier-ignore
    centres.set(points.subarray(3 * drawn, 3 * drawn + 3), 3 * c)
    for (let i = 0; i < gaps.length; i++) gaps[i] = Math.min(c ? gaps[i] : Infinity, squaredGap(points, i, centres, c))
  }
  return centres
}
