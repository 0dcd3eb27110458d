import { expect, it } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { bitsetOf } from '../../src-worker/solvers/bitset'
import { SetTable } from '../../src-worker/solvers/set-table'

it('finds the rows that lack all, or any, of some members, as a plain filter does', () => {
  const random = seededRandom(3)
  const some = (count, share) => [...Array(count).keys()].filter(() => random() < share)
  const lists = Array.from({ length: 300 }, () => some(96, random()))
  const table = new SetTable(lists.map((list) => bitsetOf(96, list)))
  for (const members of [[], [31], [31, 32, 95], ...Array.from({ length: 30 }, () => some(96, 0.04))]) {
    const rows = Uint32Array.from(some(300, 0.7).reverse())
    const lacks = (row) => (member) => !lists[row].includes(member)
    expect(table.lacking(rows, members)).toEqual(rows.filter((row) => members.every(lacks(row))))
    expect(table.lackingAny(rows, members)).toEqual(rows.filter((row) => members.some(lacks(row))))
  }
})
