import { expect, test } from 'vitest'
import { fuzzOnce, SEEDS, SLOW } from './fuzz'

test.each(Object.keys(SEEDS))('a damaged %s is read soundly or refused in one sentence', async (format) => {
  const outcomes = new Set()
  for (let seed = 1; seed <= (SLOW.includes(format) ? 12 : 150); seed++) outcomes.add(await fuzzOnce(format, seed))
  expect([...outcomes].sort()).toEqual(['read', 'refused'])
})
