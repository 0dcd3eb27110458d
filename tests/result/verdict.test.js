import { expect, test } from 'vitest'
import { withColours } from '../../src-worker/formats/write/colours'
import { PALETTE } from '../../src-worker/result/palette'
import { verdictOf } from '../../src-worker/result/verdict'

const steps = [{ move: ['cavity'], direction: [0, 0, 1] }]
const solids = [{ role: 'cavity' }]

test.each([
  [{ steps }, 'moves', /every step moves freely, to within 1 mm\.$/],
  [{}, 'fits', /overlap, to within 1 mm\. Nothing else is verified/],
  [{ steps: [] }, 'fits', /Nothing else is verified/],
  [{ steps, sacrificial: true }, 'fits', /not shown to come free/],
  [{ steps, caveat: 'Support remains' }, 'short', /every step/],
  [{ steps, solids, tooling: 'press', verification: { findings: [] } }, 'moves', /It passes the shop rules/],
  [
    { steps, solids, tooling: 'press', verification: { findings: [{}] }, caveat: 'No' },
    'short',
    /It breaks some of the shop/,
  ],
  [{ steps, solids, tooling: 'hand', caveat: 'By hand' }, 'short', /shop rules .* were not judged/],
  [{ steps, solids, verification: {} }, 'opens', /It was not judged by the shop rules/],
  [{ steps: [{ ...steps[0], flex: 0.5 }] }, 'moves', /give way by up to 0\.5 mm/],
])('the verdict on %j claims no more than was checked', (result, kind, text) => {
  expect(verdictOf({ solids: [], ...result }, '1 mm')).toEqual({ kind, text: expect.stringMatching(text) })
})

test('a solid keeps its own colour, if that is one', () => {
  const solids = ['#123abc', '"><b>', undefined].map((colour) => ({ role: 'core', colour }))
  expect(withColours(solids).map(({ colour }) => colour)).toEqual(['#123abc', PALETTE.green, PALETTE.green])
})
