// `npm run fuzz -- mold` goes on from here.
import { expect, it } from 'vitest'
import { inlineJob } from '../../../src-worker/job'
import { operations } from '../../../src-worker/jobs/operations'
import { judgeMold, moldRandomPart } from './random-parts'

const call = (operation, input) => operations[operation](input, inlineJob)

it('gives random parts of 1 mm to 2 m a mold that opens, or a reason', async () => {
  const runs = []
  for (let seed = 16; seed <= 31; seed++) runs.push(await moldRandomPart(seed, call))
  const molded = runs.filter(({ outcome }) => outcome === 'molded')
  expect(molded.length).toBeGreaterThan(0.75 * runs.length)
  expect(molded.map(({ size }) => size)).toEqual(expect.arrayContaining([1, 2000]))
  expect(molded.some(({ result }) => result.solids.length > 3)).toBe(true)
})

it('has a judge that fails a locked mold, a gap and another part', async () => {
  const { result, volume } = await moldRandomPart(2, call)
  const sideways = result.steps.map((step) => ({ ...step, direction: [1, 0, 0] }))
  expect(() => judgeMold({ ...result, steps: sideways }, volume)).toThrow('cuts')
  expect(() => judgeMold({ ...result, solids: result.solids.slice(0, 2) }, volume)).toThrow('gap')
  expect(() => judgeMold(result, 1.1 * volume)).toThrow('another shape')
})
