// The order of one level's cuts: towards the walls, and otherwise the nearest next.
import type { Cut } from './cuts'
import { extentOf, gap, nearestOn, type Point } from './outline'

/** A cut from its chosen start. A closed one ends where it began. */
export type Run = Pick<Cut, 'points' | 'track' | 'rank'>

/** Where to begin the cut when coming from `from`, and the run that follows. */
function approach({ points, closed, rank, track, reversible }: Cut, from: Point): { start: Point; run(): Run } {
  if (reversible && gap(from, points[1]) < gap(from, points[0]))
    return { start: points[1], run: () => ({ points: points.toReversed(), rank, track: reversible.track }) }
  if (!closed) return { start: points[0], run: () => ({ points, rank, track }) }
  let [start, next] = [points[0], 1]
  for (let i = 0; i < points.length; i++) {
    const p = nearestOn(points[i], points[(i + 1) % points.length], from)
    if (gap(p, from) < gap(start, from)) [start, next] = [p, i + 1]
  }
  function run(): Run {
    const round = [start, ...points.slice(next), ...points.slice(0, next), start]
    return { points: round, rank, track: round }
  }
  return { start, run }
}

export function inOrder(cuts: Cut[], from: Point, stepover: number): Run[] {
  const near = 1.5 * stepover
  const boxes = cuts.map(({ points }) => extentOf(points))
  const precedes = (i: number, j: number): boolean =>
    cuts[i].rank === cuts[j].rank + 1 &&
    [0, 1].every((k) => boxes[i][k] < boxes[j][k + 2] + near && boxes[j][k] < boxes[i][k + 2] + near)
  const pending = new Set(cuts.keys())
  const waits = cuts.map((_, j) => cuts.filter((_, i) => precedes(i, j)).length)
  const runs: Run[] = []
  while (pending.size) {
    let best = { i: -1, distance: Infinity }
    for (const i of pending) {
      if (waits[i]) continue
      const distance = gap(from, approach(cuts[i], from).start)
      if (distance < best.distance) best = { i, distance }
    }
    pending.delete(best.i)
    for (const j of pending) if (precedes(best.i, j)) waits[j]--
    runs.push(approach(cuts[best.i], from).run())
    from = runs.at(-1)!.points.at(-1)!
  }
  return runs
}
