import { clamp } from '../../geometry/scalar'
import type { Point } from './outline'
import { planDistance } from './stations'

export interface LinePoint {
  at: Point
  outward: Point
  /** Where the halves meet on the part. */
  z: number
  /** Where the parting surface leaves from: `z`, or the far end of an upright shut-off wall. */
  exit: number
  /** The height at the land's outer edge: `exit` without its zigzags. */
  land: number
}

/** Drops the points that lie within `slack` of the straight line past them. */
export function straightened(points: LinePoint[], slack: number, isLoop = true): LinePoint[] {
  const closed = isLoop ? [...points, points[0]] : points
  const table = new Float64Array(5 * closed.length)
  closed.forEach(({ at, z, exit, land }, i) => table.set([at[0], at[1], z, exit, land], 5 * i))
  /** The greatest distance of point `p` from the segment, by any of the three heights. */
  const apart = (p: number, a: number, b: number): number => {
    const x = table[p] - table[a], y = table[p + 1] - table[a + 1] // prettier-ignore
    const dx = table[b] - table[a], dy = table[b + 1] - table[a + 1] // prettier-ignore
    let most = 0
    for (let k = 2; k < 5; k++) {
      const z = table[p + k] - table[a + k], dz = table[b + k] - table[a + k] // prettier-ignore
      const s = clamp((x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz) || 0, 0, 1)
      most = Math.max(most, (x - s * dx) ** 2 + (y - s * dy) ** 2 + (z - s * dz) ** 2)
    }
    return Math.sqrt(most)
  }
  const kept = isLoop ? [0] : [0, closed.length - 1]
  const pending = [[0, closed.length - 1]]
  for (let span = pending.pop(); span; span = pending.pop()) {
    const [first, last] = span
    let [farthest, most] = [-1, slack]
    for (let i = first + 1; i < last; i++) {
      const off = apart(5 * i, 5 * first, 5 * last)
      if (off > most) [farthest, most] = [i, off]
    }
    if (farthest < 0) continue
    kept.push(farthest)
    pending.push([first, farthest], [farthest, last])
  }
  return kept.sort((a, b) => a - b).map((i) => points[i])
}

/** The loop with more points near the ends of its long edges, to stand in for a corner whose own rail has no room. */
export function withSpares(points: LinePoint[], land: number): LinePoint[] {
  return points.flatMap((from, i) => {
    const to = points[(i + 1) % points.length]
    const span = planDistance(from.at, to.at)
    const near = [0.2, 0.6, 1.2, 2].map((lands) => (lands * land) / span).filter((share) => share < 0.4)
    const spares = [...near, ...near.toReversed().map((share) => 1 - share)].map((share) => between(from, to, share))
    return [from, ...spares]
  })
}

/** The point at a share of the way along an edge of the loop. */
export function between(from: LinePoint, to: LinePoint, share: number): LinePoint {
  const span = planDistance(from.at, to.at)
  const mix = (a: number, b: number): number => a + share * (b - a)
  const at: Point = [mix(from.at[0], to.at[0]), mix(from.at[1], to.at[1])]
  const outward: Point = [(to.at[1] - from.at[1]) / span, (from.at[0] - to.at[0]) / span]
  return { at, outward, z: mix(from.z, to.z), exit: mix(from.exit, to.exit), land: mix(from.land, to.land) }
}
