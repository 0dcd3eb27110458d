import { describe, expect, it } from 'vitest'
import { exportResult } from '../../src-worker/formats/export'
import { shopFindings } from '../../src-worker/result/shop-rules'
import { verdictOf } from '../../src-worker/result/verdict'
import { verified } from '../../src-worker/result/verify'
import { box, cylinder } from '../shapes/build'
import { lifterMold, moldOf, UP } from './molds'

const PART = box([-10, 10], [-10, 10], [0, 10])
const LOWER = box([-30, 30], [-30, 30], [-15, 0])
const OPEN = [
  { move: ['cavity'], direction: UP },
  { move: ['part'], direction: UP },
]
const findingsOf = (mold) => shopFindings(mold, 0.01)
const rules = (mold) => findingsOf(mold).map(({ rule, solid }) => `${rule} ${solid}`)
const tan = (degrees) => Math.tan((degrees * Math.PI) / 180)

/** The core has a round boss on its parting face, at (20, 20). */
const bossed = (radius, height, draft) =>
  moldOf(PART, LOWER.add(cylinder(radius, [0, height], radius - height * tan(draft)).translate([20, 20, 0])), OPEN)
const withSlide = (step) =>
  moldOf(PART, LOWER, [OPEN[0], { move: ['slide-1'], ...step }, OPEN[1]], { 'slide-1': box([10, 30], [-5, 5], [0, 6]) })

describe('drive', () => {
  it('wants a stroke within 30° of level for a slide', () => {
    expect(rules(withSlide({ direction: [1, 0, tan(30)], distance: 5 }))).toEqual([])
    expect(findingsOf(withSlide({ direction: [1, 0, tan(31)], distance: 5 }))).toEqual([
      { rule: 'drive', solid: 'slide-1', at: [20, 0, 3], message: expect.stringMatching(/at 31° .* limit is 30°/) },
    ])
    expect(findingsOf(withSlide({ direction: [1, 0, 0] }))[0].message).toMatch(/by hand/)
  })

  it('wants a lifter to lean 15° at most, and to reach the back of the core', () => {
    const drive = (mold) => findingsOf(mold).flatMap(({ rule, message }) => (rule === 'drive' ? message : []))
    expect(drive(lifterMold({ lean: 15 }))).toEqual([])
    expect(drive(lifterMold({ lean: 16 }))).toEqual([expect.stringMatching(/leans 16° .* limit is 15°/)])
    expect(drive(lifterMold({ foot: -12 }))).toEqual([expect.stringMatching(/3 mm short/)])
  })
})

describe('rubbing', () => {
  it('is found on upright faces between the halves, with their share and place', () => {
    expect(rules(bossed(4, 5, 1))).toEqual([])
    const [{ rule, message, at }, ...rest] = findingsOf(bossed(4, 5, 0.8))
    expect([rule, rest]).toEqual(['rubbing', []])
    const wall = 2 * Math.PI * 4 * 5
    expect(Number(/([\d.]+)% of/.exec(message)[1])).toBeCloseTo((100 * wall) / (3200 + wall), 0)
    expect(Math.hypot(at[0] - 20, at[1] - 20)).toBeCloseTo(4, 0)
  })

  it('keeps a margin under 1%', () => {
    const ofShare = (share) => bossed(4, (3200 * share) / (2 * Math.PI * 4), 0)
    expect(rules(ofShare(0.005))).toEqual([])
    expect(rules(ofShare(0.0095))).toEqual(['rubbing core'])
  })
})

describe('thin steel', () => {
  const finned = (thickness) => moldOf(PART, LOWER.add(box([20, 20 + thickness], [-10, 10], [0, 4])), OPEN)
  const thin = (mold) => findingsOf(mold).filter(({ rule }) => rule === 'thin-steel')

  it("is under a hundredth of a small part's diagonal", () => {
    expect(thin(finned(0.32))).toEqual([])
    const [{ solid, message, at }, ...rest] = thin(finned(0.28))
    expect([solid, rest]).toEqual(['core', []])
    expect(message).toMatch(/under 0\.3 mm thick behind 4\.\d% of its joints; the limit is 0\.\d+%/)
    expect(at[0]).toBeCloseTo(20.14, 0)
  })

  it("does not count where it forms the part's own slot", () => {
    const blade = box([0, 0.1], [-8, 8], [0, 8])
    expect(rules(moldOf(PART.subtract(blade), LOWER.add(blade), OPEN))).toEqual([])
  })
})

describe('the verdict on a mold', () => {
  const kindOf = (result) => verdictOf(result, '1 mm').kind

  it('is green for a press mold without findings, and for no other', () => {
    const good = bossed(4, 5, 3)
    expect(verified({ ...good, tooling: 'press' }).verification.findings).toEqual([])
    expect(kindOf(verified({ ...good, tooling: 'press' }))).toBe('moves')
    expect(kindOf(verified(good))).toBe('opens')
    expect(verified({ ...good, tooling: 'hand' }).caveat).toMatch(/hand mold/)
    expect(verified({ ...good, tooling: 'hand', caveat: 'It is heavy' }).caveat).toMatch(/hand mold.*\. It is heavy$/)
    expect(verified({ ...good, tooling: 'hand', caveat: 'A hand mold of 9' }).caveat).toBe('A hand mold of 9')
  })

  it("has a caveat after the method's own, and a warning for each finding, however often it is verified", () => {
    const once = verified({ ...bossed(4, 5, 0), tooling: 'press', caveat: 'It is heavy' })
    const [{ message, at }] = once.verification.findings
    expect(once).toMatchObject({ status: 'ok', caveat: expect.stringMatching(/^It is heavy\. .*shop rules/) })
    expect(once.warnings).toEqual([{ message, at, kind: 'shop' }])
    expect(verified(structuredClone(once))).toEqual(once)
    expect(verified({ ...once, solids: bossed(4, 5, 3).solids })).toMatchObject({ caveat: 'It is heavy', warnings: [] })
  })

  it('reaches result.json, with the steps', () => {
    const mold = lifterMold({ lean: 16 })
    mold.steps[1].flex = 0.2
    const result = verified({ ...mold, tooling: 'press' })
    const files = exportResult(result, { method: 'mold', partName: 'cap', parameters: {}, formats: [] })
    const { caveat, tooling, steps, verification } = JSON.parse(new TextDecoder().decode(files.at(-1).bytes))
    expect([caveat, tooling, steps]).toEqual([expect.stringMatching(/shop rules/), 'press', mold.steps])
    expect(verification.findings[0]).toMatchObject({ rule: 'drive', solid: 'lifter-1' })
  })
})
