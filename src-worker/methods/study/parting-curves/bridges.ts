// One height for each station of a loop. Where the wall is upright any will do, and the line bridges it.
import { clamp } from '../../../geometry/scalar'
import type { Station } from '../../../design/parting/stations'

/** Where to part a loop that is upright all round. */
export type UprightChoice = 'middle' | 'lowest'

/**
 * A station whose crest is taller than `least` is on an upright wall. A run of these is marched in rising x or y from
 * the last sure height, which changes only where the wall's rim forces it to. The bridge thus stays on the part.
 */
export function bridgedHeights(stations: Station[], least: number, choice: UprightChoice): number[] {
  const count = stations.length
  const heights = stations.map(({ crest }) => (crest[0] + crest[1]) / 2)
  const isTied = (i: number): boolean => stations[i].crest[1] - stations[i].crest[0] > least
  const march = (path: number[], z: number): void => {
    for (const i of path) heights[i] = z = clamp(z, ...stations[i].crest)
  }

  const all = stations.map((_, i) => i)
  const start = all.findIndex((i) => !isTied(i))
  if (start < 0) {
    const sill = stations.reduce((most, { crest }) => Math.max(most, crest[0]), -Infinity)
    const lintel = stations.reduce((lowest, { crest }) => Math.min(lowest, crest[1]), Infinity)
    // Twice round, so that the loop closes even if no one height is on every wall.
    march([...all, ...all], choice === 'lowest' ? sill : (sill + lintel) / 2)
    return heights
  }

  let [before, run]: [number, number[]] = [start, []]
  for (let k = 1; k <= count; k++) {
    const i = (start + k) % count
    if (isTied(i)) {
      run.push(i)
      continue
    }
    const [dx, dy] = [0, 1].map((c) => stations[i].at[c] - stations[before].at[c])
    if ((Math.abs(dx) >= Math.abs(dy) ? dx : dy) >= 0) march(run, heights[before])
    else march(run.reverse(), heights[i])
    ;[before, run] = [i, []]
  }
  return heights
}
