// An order of elimination that keeps a Cholesky factor sparse: nested dissection by breadth-first levels.
import type { SymmetricMatrix } from './sparse-matrix'

/** Sets of up to this many unknowns are not divided further. */
const LEAF = 8
/** An unknown with this many times the mean number of neighbours would short-cut every level, so it goes last. */
const HUB = 8

/** The unknowns, in the order in which to eliminate them. */
export function dissectionOrder({ size, starts, columns }: SymmetricMatrix): Int32Array {
  const isHub = (v: number): boolean => starts[v + 1] - starts[v] > (HUB * starts[size]) / size
  const all = [...Array(size).keys()]
  const ordinary = all.filter((v) => !isHub(v))
  const order = Int32Array.from(ordinary.concat(all.filter(isHub)))
  // −1 marks the unknowns of the set in hand that the search has not reached.
  const level = new Int32Array(size).fill(-2)
  const queue = new Int32Array(size)

  /** Queues what `root` reaches, from slot `first` on, and returns the end. */
  const search = (root: number, first: number): number => {
    let end = first
    level[(queue[end++] = root)] = 0
    for (let head = first; head < end; head++) {
      const v = queue[head]
      for (let at = starts[v]; at < starts[v + 1]; at++)
        if (level[columns[at]] === -1) level[(queue[end++] = columns[at])] = level[v] + 1
    }
    return end
  }

  const pending = [[0, ordinary.length]]
  for (let range = pending.pop(); range; range = pending.pop()) {
    const [from, to] = range
    if (to - from <= LEAF) continue
    const set = order.subarray(from, to)
    const mark = (value: number): void => set.forEach((v) => (level[v] = value))
    mark(-1)
    const ends = [0]
    for (const v of set) if (level[v] === -1) ends.push(search(v, ends[ends.length - 1]))
    if (ends.length > 2) {
      set.set(queue.subarray(0, set.length))
      ends.slice(1).forEach((end, k) => pending.push([from + ends[k], from + end]))
    } else {
      // Seen from a far end, the levels are many and narrow.
      mark(-1)
      search(queue[set.length - 1], 0)
      const reached = queue.subarray(0, set.length)
      const cut = bestLevel(reached, level)
      const sides: number[][] = [[], [], []]
      for (const v of reached) {
        let side = level[v] > cut ? 1 : 0
        if (level[v] === cut) for (let at = starts[v]; at < starts[v + 1]; at++) if (level[columns[at]] > cut) side = 2
        sides[side].push(v)
      }
      set.set(sides[0].concat(sides[1], sides[2]))
      const middle = from + sides[0].length
      pending.push([from, middle], [middle, middle + sides[1].length])
    }
    mark(-2)
  }
  return order
}

/** The level, short of the last, that is smallest for the evenness with which it divides the rest. */
function bestLevel(reached: Int32Array, level: Int32Array): number {
  const widths = new Int32Array(level[reached[reached.length - 1]] + 1)
  for (const v of reached) widths[level[v]]++
  let [best, least, before] = [0, Infinity, 0]
  for (let k = 0; k + 1 < widths.length; before += widths[k++]) {
    const cost = widths[k] / (before * (reached.length - before - widths[k]))
    if (cost < least) [best, least] = [k, cost]
  }
  return best
}
