// Where the parting line climbs straight up, as at the side of a notch, a surface ruled from it would stand upright and
// the halves would rub. The surface is twisted through the jump instead, so that it leans everywhere but on the line.
import { radians } from '../../geometry/scalar'
import { between, type LinePoint } from './line-points'
import type { Point } from './outline'
import { planDistance } from './stations'

export interface Jump {
  /** In plan: its middle, and the unit direction away from the part. */
  at: Point
  outward: Point
  /** In mm: the height of its middle, and how far to each side the surface is let lean. */
  z: number
  reach: number
}

/** The least lean of a step or a shut-off from the pull. */
export const LEAST_LEAN = radians(3)
/** Each side of a jump takes half its rise over this share of it, which is a lean of 6°. */
const SPREAD = 0.053

/** The loop with a point at each end of every jump's reach, the jumps, and the points within them, which get no rail. */
export function withJumpsSpread(
  loop: LinePoint[],
  leastRise: number,
): { points: LinePoint[]; jumps: Jump[]; within: Set<LinePoint> } {
  const count = loop.length
  const at = (i: number): LinePoint => loop[((i % count) + count) % count]
  const spanOf = (i: number): number => planDistance(at(i).at, at(i + 1).at)
  const isSteep = (i: number): boolean => Math.abs(at(i + 1).exit - at(i).exit) * Math.tan(1.5 * LEAST_LEAN) > spanOf(i)
  const jumps: Jump[] = []
  const within = new Set<LinePoint>()
  /** Per edge, the shares of its length at which points are added. */
  const added = loop.map((): number[] => [])
  for (let first = 0; first < count; first++) {
    if (!isSteep(first) || isSteep(first - 1)) continue
    let last = first + 1
    while (isSteep(last)) last++
    const heights = Array.from({ length: last - first + 1 }, (_, k) => at(first + k).exit)
    const [low, high] = [Math.min(...heights), Math.max(...heights)]
    if (high - low < leastRise) continue
    const reach = SPREAD * (high - low)
    for (let i = first; i <= last; i++) within.add(at(i))
    const [before, after] = [-1, 1].map((way) => {
      let [i, left] = [way < 0 ? first - 1 : last, reach]
      for (let steps = 0; spanOf(i) < left && steps < count / 2; steps++, i += way) {
        left -= spanOf(i)
        within.add(at(way < 0 ? i : i + 1))
      }
      const edge = ((i % count) + count) % count
      const share = Math.min(0.9, left / spanOf(i))
      added[edge].push(way < 0 ? 1 - share : share)
      return between(at(i), at(i + 1), way < 0 ? 1 - share : share).at
    })
    const span = planDistance(before, after)
    const middle = between(at(first), at(last), 0.5).at
    if (span > 0)
      jumps.push({
        at: middle,
        outward: [(after[1] - before[1]) / span, (before[0] - after[0]) / span],
        z: (low + high) / 2,
        reach,
      })
  }
  const points = loop.flatMap((point, i) => [
    point,
    ...added[i].sort((a, b) => a - b).map((share) => between(point, at(i + 1), share)),
  ])
  return { points, jumps, within }
}
