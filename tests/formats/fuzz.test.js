import { expect, test } from 'vitest'
import { fuzzOnce, SEEDS } from './fuzz'

test.each(Object.keys(SEEDS))('a damaged %s gives a sound part or one sentence', async (format) => {
  const outcomes = new Set()
  for (let seed = 1; seed <= (['step', 'iges'].includes(format) ? 12 : 150); seed++)
    outcomes.add(await fuzzOnce(format, seed))
  expect([...outcomes].sort()).toEqual(['read', 'refused'])
})
