// Set cover with very many elements, of which few matter: the exact solver is given only those that its answers miss.
import { bitsetOf, hasBit, isSubset, membersOf, type Bitset } from '../../solvers/bitset'
import { cheapestCover } from '../../solvers/set-cover'

export interface Fewest {
  /** Indices of sets that cover whatever any set covers, each adding no less than the next. */
  chosen: number[]
  /** No fewer sets do. */
  proven: boolean
}

const ROUNDS = 30
const ADDED_PER_ROUND = 3
const NODES_PER_ROUND = 400
/** A greedy cover larger than this is too far from any proof to be worth the search. */
const LARGEST_SEARCHED = 8

function sharedCount(a: Bitset, b: Bitset): number {
  let count = 0
  for (let w = 0; w < a.length; w++) {
    let word = a[w] & b[w]
    word -= (word >>> 1) & 0x55555555
    word = (word & 0x33333333) + ((word >>> 2) & 0x33333333)
    count += Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
  }
  return count
}

/** `sets` come in order of preference, and the first `preferred` give way to the others only for a smaller cover. */
export function fewestSets(sets: Bitset[], preferred = sets.length): Fewest {
  if (sets.length === 0) return { chosen: [], proven: true }
  const wanted = sets.reduce((all, set) => all.map((word, w) => word | set[w]))
  const missedBy = (chosen: number[]): Bitset =>
    chosen.reduce((open, s) => open.map((word, w) => word & ~sets[s][w]), wanted)

  function greedy(start: number[], pool = [...sets.keys()]): number[] {
    const open = missedBy(start)
    let [best, most] = [-1, 0]
    for (const s of pool) {
      const gain = sharedCount(sets[s], open)
      if (gain > most) [best, most] = [s, gain]
    }
    return best < 0 ? start : greedy([...start, best], pool)
  }

  /** Drops each set that the others make needless, and swaps the rest for the most preferred that will do. */
  function polished(cover: number[]): number[] {
    for (const s of [...cover].reverse()) {
      const others = cover.filter((other) => other !== s)
      const open = missedBy(others)
      cover = open.some(Boolean) ? [...others, sets.findIndex((set) => isSubset(open, set))] : others
    }
    return greedy([], cover.sort((a, b) => a - b)) // prettier-ignore
  }

  let best = polished(greedy(preferred < sets.length ? fewestSets(sets.slice(0, preferred)).chosen : []))
  const options = new Uint32Array(32 * wanted.length)
  if (best.length > 1) for (const set of sets) for (const element of membersOf(set)) options[element]++
  const asked: number[] = []
  let trial: number[] = []
  for (let round = 0; round < ROUNDS && best.length > 1; round++) {
    const completed = polished(greedy(trial))
    if (completed.length < best.length) best = completed
    if (best.length > LARGEST_SEARCHED) break
    const missed = membersOf(missedBy(trial)).sort((a, b) => options[a] - options[b])
    for (let k = 0; k < Math.min(ADDED_PER_ROUND, missed.length); k++) asked.push(missed[(k * k * missed.length) >> 5])
    const relaxed = cheapestCover({
      elementCount: asked.length,
      sets: sets.map((set) => bitsetOf(asked.length, [...asked.keys()].filter((i) => hasBit(set, asked[i])))), // prettier-ignore
      nodeLimit: NODES_PER_ROUND,
    })
    if (relaxed.cost >= best.length) return { chosen: best, proven: relaxed.proven }
    trial = relaxed.chosen!
  }
  return { chosen: best, proven: best.length <= 1 }
}
