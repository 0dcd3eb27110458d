// Exact weighted set cover: dominance pruning, a greedy start, then branch and bound on the scarcest element.
import { addBit, bitsetOf, hasBit, isSubset, membersOf, type Bitset } from './bitset'
import { improvedCover } from './cover-swaps'

export interface CoverProblem {
  /** The elements to cover are 0 … elementCount − 1. */
  elementCount: number
  sets: Bitset[]
  /** One per set, not negative. Without them, every set costs 1. */
  costs?: ArrayLike<number>
  /** Pairs of sets that may not both be chosen. */
  conflicts?: [number, number][]
  /** Search nodes. Unlike the time limit, this one gives the same answer on every machine. */
  nodeLimit?: number
  /** Milliseconds. The greedy start always runs to its end. */
  timeLimit?: number
}

export interface Cover {
  /** Indices into `sets`, ascending. Undefined, with an infinite cost, when no cover was found. */
  chosen?: number[]
  cost: number
  /** The search ran to its end: no cover is cheaper, or none exists. */
  proven: boolean
  nodes: number
}

const DEFAULT_NODE_LIMIT = 100_000
/** Each element is compared with this many scarcer ones at most, so that pruning stays linear in their number. */
const SCARCEST = 500
const SWAPS = 400
const TIE = 1e-9

export function cheapestCover(problem: CoverProblem): Cover {
  const { sets, nodeLimit = DEFAULT_NODE_LIMIT, timeLimit = Infinity } = problem
  const deadline = performance.now() + timeLimit
  const costs = Float64Array.from(sets, (_, s) => problem.costs?.[s] ?? 1)
  const rivals = sets.map(() => bitsetOf(sets.length))
  for (const [a, b] of problem.conflicts ?? []) {
    addBit(rivals[a], b)
    addBit(rivals[b], a)
  }
  const { covers, options } = reduced(problem, costs, rivals)
  const rivalLists = rivals.map(membersOf)
  const best: Cover = { cost: Infinity, proven: true, nodes: 0 }
  /** How many reasons there are not to choose each set. */
  const barred = new Int32Array(sets.length)
  const bar = (s: number, change: number): void => rivalLists[s].forEach((rival) => (barred[rival] += change))

  function record(cover: number[]): void {
    let chosen = [...cover].sort((a, b) => costs[b] - costs[a])
    for (const s of chosen) {
      const others = chosen.filter((other) => other !== s)
      if (membersOf(covers[s]).every((e) => others.some((other) => hasBit(covers[other], e)))) chosen = others
    }
    const cost = chosen.reduce((sum, s) => sum + costs[s], 0)
    if (cost < best.cost) Object.assign(best, { chosen: chosen.sort((a, b) => a - b), cost })
  }

  /** The sets among `candidates` that may be chosen and would help, cheapest per newly covered element first. */
  function ranked(candidates: number[], open: number[]): number[] {
    return candidates
      .filter((s) => !barred[s])
      .map((s) => ({ s, gain: open.reduce((sum, e) => sum + +hasBit(covers[s], e), 0) }))
      .filter(({ gain }) => gain > 0)
      .sort((a, b) => costs[a.s] * b.gain - costs[b.s] * a.gain)
      .map(({ s }) => s)
  }

  function greedy(open: number[]): void {
    const chosen: number[] = []
    const useful = [...new Set(options.flat())]
    while (open.length) {
      const [s] = ranked(useful, open)
      if (s === undefined) break
      chosen.push(s)
      bar(s, 1)
      open = open.filter((e) => !hasBit(covers[s], e))
    }
    barred.fill(0)
    if (open.length === 0) record(chosen)
  }

  function search(open: number[], chosen: number[], spent: number): void {
    if (open.length === 0) return record(chosen)
    if (best.nodes >= nodeLimit || performance.now() > deadline) best.proven = false
    if (!best.proven) return
    best.nodes++
    // Each element pays what its cheapest set has left. That is a solution of the dual, and so a lower bound.
    const unpaid = costs.slice()
    let [bound, bottleneck, fewest] = [spent, open[0], Infinity]
    for (const e of open) {
      let [price, count] = [Infinity, 0]
      for (const s of options[e]) {
        if (barred[s]) continue
        price = Math.min(price, unpaid[s])
        count++
      }
      bound += price
      if (bound >= best.cost * (1 - TIE)) return
      if (price > 0) for (const s of options[e]) unpaid[s] -= price
      if (count < fewest) [bottleneck, fewest] = [e, count]
    }
    const branches = ranked(options[bottleneck], open)
    for (const s of branches) {
      // Later branches need not try this set again.
      barred[s]++
      if (!best.proven || bound + unpaid[s] >= best.cost * (1 - TIE)) continue
      bar(s, 1)
      const rest = open.filter((e) => !hasBit(covers[s], e))
      search(rest, [...chosen, s], spent + costs[s])
      bar(s, -1)
    }
    for (const s of branches) barred[s]--
  }

  if (options.some(({ length }) => length === 0)) return best
  greedy([...options.keys()])
  search([...options.keys()], [], 0)
  // Depth-first search stays near its first choices, so where it is cut short, swaps often do better.
  if (!best.proven && best.chosen && !problem.conflicts?.length && performance.now() < deadline) {
    record(improvedCover(options, costs, best.chosen, SWAPS))
  }
  return best
}

/** The same problem without dominated elements and sets: what each set covers, and each element's sets. */
function reduced(
  { elementCount, sets }: CoverProblem,
  costs: Float64Array,
  rivals: Bitset[],
): { covers: Bitset[]; options: number[][] } {
  const columns = essentialColumns(transposed(sets, elementCount))
  const covers = transposed(columns, sets.length)
  // A set can go if another covers as much, at no greater cost and with no further conflict.
  const [holders, everySet] = [columns.map(membersOf), [...sets.keys()]]
  const dropped = new Uint8Array(sets.length)
  for (let s = sets.length - 1; s >= 0; s--) {
    const replaces = (by: number): boolean =>
      by !== s &&
      !dropped[by] &&
      costs[by] <= costs[s] &&
      isSubset(covers[s], covers[by]) &&
      isSubset(rivals[by], rivals[s])
    // Only a set that covers its scarcest element can replace it.
    const [scarcest] = membersOf(covers[s])
    if ((holders[scarcest] ?? everySet).some(replaces)) dropped[s] = 1
  }
  return { covers, options: holders.map((all) => all.filter((s) => !dropped[s])) }
}

function transposed(rows: Bitset[], columnCount: number): Bitset[] {
  const columns = Array.from({ length: columnCount }, () => bitsetOf(rows.length))
  rows.forEach((row, r) => membersOf(row).forEach((c) => c < columnCount && addBit(columns[c], r)))
  return columns
}

/** Scarcest first. An element can go if every set that covers some other element covers it too. */
function essentialColumns(columns: Bitset[]): Bitset[] {
  const distinct = [...new Map(columns.map((column) => [column.join(), column])).values()]
  const sized = distinct.map((column) => ({ column, size: membersOf(column).length })).sort((a, b) => a.size - b.size)
  const kept: Bitset[] = []
  for (const { column } of sized) {
    let implied = false
    for (let k = 0; k < Math.min(kept.length, SCARCEST) && !implied; k++) implied = isSubset(kept[k], column)
    if (!implied) kept.push(column)
  }
  return kept
}
