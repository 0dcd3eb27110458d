import { clamp } from '../../geometry/scalar'
import { cornersOf, type Mesh } from '../../mesh/mesh'
import { stationLengths, type Range, type Station } from './stations'

/** Below this share of the line on one plane, the plane is placed to keep the steps low instead. */
const LEAST_SHARE = 0.2
/** The mean drop of a hole's line under its plane, as a share of its length, from which on it is no mere dent. */
const DEEP_REACH = 0.005

/**
 * The height of the plane that holds the most of the loops. Among equals it takes the true crest, then an edge of
 * the part, then the lowest (upright outer walls go to the cavity) or the highest (a hole's pin stands on the core).
 */
export function bestLevel(part: Mesh, loops: Station[][], prefer: 'lowest' | 'highest', slack: number): number {
  const stations = loops.flat()
  const lengths = loops.flatMap(stationLengths)
  const total = lengths.reduce((sum, length) => sum + length, 0)
  const allowed = coverage(
    stations.map(({ allowed }) => allowed),
    lengths,
    slack,
  )
  const trued = coverage(
    stations.map(({ trued }) => trued),
    lengths,
    slack,
  )
  const crest = coverage(
    stations.map(({ crest }) => crest),
    lengths,
    slack,
  )
  const edges = new Set<number>()
  for (const t of new Set(stations.flatMap(({ crestTriangles }) => crestTriangles)))
    for (const p of cornersOf(part, t)) edges.add(p[2])
  const candidates = new Set(edges)
  for (const { allowed, crest } of stations) candidates.add(allowed[0]).add(allowed[1]).add(crest[0]).add(crest[1])

  const merit = (z: number): number[] => [
    Number(Math.max(allowed(z), trued(z)) > (1 - 1e-6) * total),
    Math.round((1e6 * allowed(z)) / total),
    Math.round((20 * crest(z)) / total),
    Number(edges.has(z)),
    prefer === 'lowest' ? -z : z,
  ]
  let [best, bestMerit] = [0, [-Infinity]]
  for (const z of candidates) {
    const own = merit(z)
    const decisive = own.findIndex((value, k) => value !== bestMerit[k])
    if (decisive >= 0 && own[decisive] > bestMerit[decisive]) [best, bestMerit] = [z, own]
  }
  if (bestMerit[0] || allowed(best) >= LEAST_SHARE * total) return best

  // The weighted median of the ranges' ends gives the least wall area.
  const ends = stations.flatMap(({ crest }, i) => crest.map((z) => [z, lengths[i]])).sort((a, b) => a[0] - b[0])
  let passed = 0
  return ends.find(([, length]) => (passed += length) >= total)?.[0] ?? best
}

/**
 * The plane of a hole's shut-off. Its pin stands on the core, unless the cavity must reach down through the hole, as to
 * the top of a hook. The hole's upright walls, if it has any, then go to the cavity too, or the core would end in a
 * knife edge against them.
 */
export function holeLevel(part: Mesh, stations: Station[], slack: number): number {
  const level = bestLevel(part, [stations], 'highest', slack)
  const lengths = stationLengths(stations)
  const drop = stations.reduce((sum, { allowed }, i) => sum + lengths[i] * (level - clamp(level, ...allowed)), 0)
  const total = lengths.reduce((sum, length) => sum + length, 0)
  const walled = stations.reduce(
    (sum, { crest }, i) => sum + (crest[0] < level - 100 * slack && crest[1] >= level - slack ? lengths[i] : 0),
    0,
  )
  return drop > DEEP_REACH * total ** 2 && walled > LEAST_SHARE * total
    ? bestLevel(part, [stations], 'lowest', slack)
    : level
}

/** The weight of the ranges that hold a height. */
function coverage(ranges: Range[], weights: number[], slack: number): (z: number) => number {
  // Most stations share their ends with many others.
  const changes = new Map<number, number>()
  const note = (z: number, weight: number): unknown => changes.set(z, (changes.get(z) ?? 0) + weight)
  ranges.forEach((range, i) => (note(range[0] - slack, weights[i]), note(range[1] + slack, -weights[i])))
  const heights = Float64Array.from(changes.keys()).sort()
  let running = 0
  const sums = heights.map((z) => (running += changes.get(z) ?? 0))
  return (z) => {
    let [first, last] = [0, heights.length]
    while (first < last) {
      const middle = (first + last) >> 1
      if (heights[middle] <= z) first = middle + 1
      else last = middle
    }
    return first ? sums[first - 1] : 0
  }
}
