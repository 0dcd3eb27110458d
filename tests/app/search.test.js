import { expect, test } from 'vitest'
import { bestMatches } from '../../src-renderer/methods/search'
import { operations } from '../../src-worker/jobs/operations'

const { methods } = operations.catalogue()
const found = (query) => bestMatches(methods, query)?.map(({ name }) => name)

test.each([
  ['I want to mould a figurine', 'heightfields'],
  ['check draft angles', 'analyse'],
  ['add a slide', 'mold'],
  ['too big for my bed', 'split'],
  ['reduce supports', 'orient'],
  ['G-code', 'rough'],
  ['lost wax', 'sacrificial'],
  ['multicolor printing', 'materials'],
  ['laser cut', 'laminate'],
  ['cooling channels', 'runner'],
  ['parting line', 'parting-curves'],
])('"%s" leads to %s', (query, name) => expect(found(query).slice(0, 2)).toContain(name))

test('each title finds its own method first', () => {
  for (const { name, title } of methods) expect(found(title)[0]).toBe(name)
})

test('no words ask for nothing, and strange ones find nothing', () => {
  expect(found(' how to ')).toBeUndefined()
  expect(found('zzz (')).toEqual([])
})
