import { expect, test } from 'vitest'
import { withColours } from '../../src-worker/formats/write/colours'
import { PALETTE } from '../../src-worker/result/palette'
import { verdictOf } from '../../src-worker/result/verdict'

const steps = [{ move: ['cavity'], direction: [0, 0, 1] }]

test.each([
  [{ steps }, 'moves', /every step moves freely, to within 1 mm\.$/],
  [{}, 'fits', /overlap, to within 1 mm\. Nothing else is verified/],
  [{ steps: [] }, 'fits', /Nothing else is verified/],
  [{ steps, sacrificial: true }, 'fits', /not shown to come free/],
  [{ steps, caveat: 'Support remains' }, 'short', /every step/],
])('the verdict on %j claims no more than was checked', (result, kind, text) => {
  expect(verdictOf(result, '1 mm')).toEqual({ kind, text: expect.stringMatching(text) })
})

test('a solid keeps its own colour, if that is one', () => {
  const solids = ['#123abc', '"><b>', undefined].map((colour) => ({ role: 'core', colour }))
  expect(withColours(solids).map(({ colour }) => colour)).toEqual(['#123abc', PALETTE.green, PALETTE.green])
})
