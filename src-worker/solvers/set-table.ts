import type { Bitset } from './bitset'

/** Many bitsets, stored word by word, so that asking all of them about one member reads one array. A row is one set. */
export class SetTable {
  private readonly columns: Uint32Array[]

  constructor(readonly sets: Bitset[]) {
    this.columns = Array.from(sets[0] ?? [], () => new Uint32Array(sets.length))
    sets.forEach((set, row) => {
      for (let w = 0; w < set.length; w++) this.columns[w][row] = set[w]
    })
  }

  /** Those of the rows, in their order, that hold none of the members. */
  lacking(rows: Uint32Array, members: number[]): Uint32Array {
    const left = rows.slice()
    let count = left.length
    for (const [w, mask] of masksOf(members)) count = keepClear(left, count, this.columns[w], mask)
    return left.subarray(0, count)
  }

  /** Those of the rows, in their order, that do not hold all the members. */
  lackingAny(rows: Uint32Array, members: number[]): Uint32Array {
    const missing = new Int32Array(rows.length)
    for (const [w, mask] of masksOf(members)) {
      const words = this.columns[w]
      for (let i = 0; i < rows.length; i++) missing[i] |= mask & ~words[rows[i]]
    }
    let count = 0
    for (let i = 0; i < rows.length; i++) if (missing[i]) missing[count++] = rows[i]
    return new Uint32Array(missing.buffer, 0, count)
  }
}

/** The members' bits, by the number of their word. */
function masksOf(members: number[]): Map<number, number> {
  const masks = new Map<number, number>()
  for (const member of members) masks.set(member >> 5, (masks.get(member >> 5) ?? 0) | (1 << member))
  return masks
}

/** Of the first `count` rows, moves those whose word has no bit of the mask to the front, and returns their number. */
function keepClear(rows: Uint32Array, count: number, words: Uint32Array, mask: number): number {
  let kept = 0
  for (let i = 0; i < count; i++) if ((words[rows[i]] & mask) === 0) rows[kept++] = rows[i]
  return kept
}
