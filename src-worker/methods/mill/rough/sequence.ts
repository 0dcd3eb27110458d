// Which cutters to use.
import type { Patch } from './census'
import type { Tier } from './reach'

export interface Problem {
  patches: Patch[]
  /** The depth of each level below the stock's top, from 0. */
  levels: number[]
  /** In their order of use. `rate` is the area that one pass clears in a unit of time. */
  cutters: { rate: number; tiers: Tier[] }[]
  changeTime: number
}

export interface Score {
  /** Indices of cutters, rising. */
  sequence: number[]
  time: number
  volume: number
}

/** Up to this many cutters, every subset is tried. */
const MOST_EXHAUSTIVE = 10
/** Of the volume. Chords let a wide cutter reach slivers that a narrow one misses. */
const NOISE = 2e-4

export function scorerOf({ patches, levels, cutters, changeTime }: Problem): (sequence: number[]) => Score {
  // Per slab, the passes made before its tier and by the end of it.
  const counts = cutters.map(({ tiers }) => {
    const [before, after]: number[][] = [[], []]
    let sum = 0
    for (const { first, last, passes } of tiers) {
      for (let i = first; i <= last; i++) [before[i], after[i]] = [sum, sum + passes]
      sum += passes
    }
    return { before, after }
  })
  return (sequence) => {
    let [time, volume] = [changeTime * Math.max(0, sequence.length - 1), 0]
    for (const { area, depths } of patches) {
      let cleared = 0
      for (const j of sequence) {
        if (depths[j] <= cleared) continue
        time += (area * (counts[j].after[depths[j] - 1] - counts[j].before[cleared])) / cutters[j].rate
        cleared = depths[j]
      }
      volume += area * levels[cleared]
    }
    return { sequence, time, volume }
  }
}

/** The best sequence that leaves at most the share `leftover` of what all the cutters together remove. */
export function bestSequence(problem: Problem, objective: 'time' | 'changes', leftover: number): Score {
  const score = scorerOf(problem)
  let pool = score(problem.cutters.map((_, j) => j))
  const needed = pool.volume * (1 - leftover - NOISE)
  const byMerit = (a: Score, b: Score): number =>
    (objective === 'changes' ? a.sequence.length - b.sequence.length : 0) ||
    a.time - b.time ||
    a.sequence.length - b.sequence.length
  const bestOf = (scores: Score[]): Score | undefined =>
    scores.filter(({ volume }) => volume >= needed).sort(byMerit)[0]

  let best = pool
  while (pool.sequence.length > MOST_EXHAUSTIVE) {
    const { sequence } = pool
    const pruned = bestOf(sequence.map((j) => score(sequence.filter((other) => other !== j))))
    if (!pruned) return best
    pool = pruned
    best = bestOf([best, pool])!
  }
  const { sequence } = pool
  const subsets = Array.from({ length: 2 ** sequence.length }, (_, bits) => sequence.filter((_, k) => (bits >> k) & 1))
  return bestOf([best, ...subsets.map(score)])!
}
