// `npm run fuzz -- mold` goes on from here.
import { expect, it } from 'vitest'
import { inlineJob } from '../../../src-worker/job'
import { operations } from '../../../src-worker/jobs/operations'
import { scoped } from '../../../src-worker/solid/manifold'
import { box } from '../../shapes/build'
import { judgeMold, judgeRefusal, moldablePart, moldPart, randomPart } from './random-parts'
import { thickLumps } from './stations'

const call = (operation, input) => operations[operation](input, inlineJob)

it('gives random parts of 1 mm to 2 m a mold that opens, or a reason', async () => {
  const runs = []
  for (let seed = 16; seed <= 31; seed++) runs.push(await moldPart(randomPart(seed), call))
  const molded = runs.filter(({ outcome }) => outcome === 'molded')
  expect(molded.length).toBeGreaterThan(0.75 * runs.length)
  expect(molded.map(({ size }) => size)).toEqual(expect.arrayContaining([1, 2000]))
  expect(molded.some(({ result }) => result.solids.length > 3)).toBe(true)
})

it.each([1, 2, 3, 4, 5, 6, 7, 10])('never refuses a part that two halves can mold: seed %i', async (seed) => {
  expect((await moldPart(moldablePart(seed), call)).outcome).toBe('molded')
})

it('takes no other sentence for a fair refusal', () => {
  const refusal = {
    reason: 'Nothing frees it.',
    figures: [{ key: 'undercutArea', value: 3 }],
    warnings: [{ at: [0, 0, 0] }],
  }
  expect(judgeRefusal(refusal)).toBe('refused')
  expect(judgeRefusal({ ...refusal, reason: 'No design passed verification. In the best one, a gap.' })).toBe(
    'unsolved',
  )
  expect(() => judgeRefusal({ ...refusal, reason: 'The part is not watertight, or so.' })).toThrow('unknown refusal')
  expect(() => judgeRefusal({ ...refusal, figures: [{ key: 'undercutArea', value: 0 }] })).toThrow('no area')
  expect(() => judgeRefusal({ ...refusal, warnings: [] })).toThrow('without a place')
})

it('has a judge that sees a lock beside a wide film', () => {
  const overlap = box([0, 100], [0, 100], [0, 0.001]).add(box([0, 1], [0, 1], [5, 6]))
  expect((2 * overlap.volume()) / overlap.surfaceArea()).toBeLessThan(0.01)
  expect(scoped((own) => thickLumps(overlap, 0.01, own))).toEqual([expect.closeTo(1)])
})

it('has a judge that fails a locked mold, a gap and another part', async () => {
  const { result, volume } = await moldPart(randomPart(2), call)
  const sideways = result.steps.map((step) => ({ ...step, direction: [1, 0, 0] }))
  expect(() => judgeMold({ ...result, steps: sideways }, volume)).toThrow('cuts')
  expect(() => judgeMold({ ...result, solids: result.solids.slice(0, 2) }, volume)).toThrow('gap')
  expect(() => judgeMold(result, 1.1 * volume)).toThrow('another shape')
})
