/** Member i is bit i % 32 of word ⌊i / 32⌋. Bitsets that are combined have the same length. */
export type Bitset = Uint32Array

export function bitsetOf(size: number, members: Iterable<number> = []): Bitset {
  const bits = new Uint32Array((size + 31) >>> 5)
  for (const member of members) addBit(bits, member)
  return bits
}

export const hasBit = (bits: Bitset, member: number): boolean => ((bits[member >>> 5] >>> member) & 1) === 1

export function addBit(bits: Bitset, member: number): void {
  bits[member >>> 5] |= 1 << member
}

/** Ascending. */
export function membersOf(bits: Bitset): number[] {
  const members: number[] = []
  for (let w = 0; w < bits.length; w++) {
    for (let word = bits[w] | 0; word; word &= word - 1) members.push(32 * w + 31 - Math.clz32(word & -word))
  }
  return members
}

export function isSubset(inner: Bitset, outer: Bitset): boolean {
  for (let w = 0; w < inner.length; w++) if (inner[w] & ~outer[w]) return false
  return true
}

/** The members of all the sets, of which there is at least one. */
export function commonTo(sets: Bitset[]): Bitset {
  const common = sets[0].slice()
  for (const set of sets) for (let w = 0; w < common.length; w++) common[w] &= set[w]
  return common
}

export function sizeOf(set: Bitset): number {
  let size = 0
  for (let w = 0; w < set.length; w++) for (let word = set[w] | 0; word; word &= word - 1) size++
  return size
}
