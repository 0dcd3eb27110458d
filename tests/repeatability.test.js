// The same input gives the same bytes, whatever the clock does and however many threads there are.
import { afterEach, describe, expect, test, vi } from 'vitest'
import { hemisphereSamples } from '../src-worker/geometry/sphere'
import { searchPulls } from '../src-worker/design/pull/search'
import { surveyOf } from '../src-worker/design/pull/survey'
import { inlineJob } from '../src-worker/job'
import { pattern } from '../src-worker/methods/mill/pattern/method'
import { clamshell } from '../src-worker/methods/special-molds/clamshell/method'
import { heightfields } from '../src-worker/methods/special-molds/heightfields/method'
import { sacrificial } from '../src-worker/methods/special-molds/sacrificial/method'
import { directions } from '../src-worker/methods/study/directions/method'
import { sweep } from '../src-worker/visibility/sweep'
import { cube, partIn, plateWithHole, twoPockets } from './design/pull/cases'
import { ballsAt } from './methods/mill/milling-shapes'
import { WEDGE } from './methods/special-molds/clamshell/shapes'
import { box, Manifold, randomPose } from './shapes/build'

/** Works as a pool does: on copies, and in another order than the inputs'. */
function jobOn(threads) {
  const map = vi.fn(async (task, inputs) =>
    inputs
      .toReversed()
      .map((input) => structuredClone(task.run(structuredClone(input))))
      .toReversed(),
  )
  return { ...inlineJob, threads, map }
}

/** An hour passes between any two readings. */
function makeClockJump() {
  let now = 0
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 3.6e6))
}
afterEach(() => vi.restoreAllMocks())

const run = (method, solid, choices, job) => method.run(partIn(solid, randomPose(4)), method.schema.parse(choices), job)
// JSON keeps every digit of a number.
const expectSameBytes = (a, b) => expect(JSON.stringify(a) === JSON.stringify(b)).toBe(true)

const hollowCorner = () =>
  cube()
    .subtract(box([10, 30], [10, 30], [10, 30]))
    .subtract(box([15, 25], [15, 25], [20, 50]))
const chain = () => ballsAt([[0, 0, 0], [8, 0, 0], [8, 8, 0], [8, 8, 8]], 5) // prettier-ignore

describe.each([
  ['directions, with no free pull', directions, twoPockets],
  ['directions, with a free set to trace', directions, plateWithHole],
  ['pattern', pattern, hollowCorner],
  ['sacrificial', sacrificial, chain],
])('%s', (_, method, shape) => {
  test('does not depend on the clock or the threads', async () => {
    const calm = await run(method, shape(), {}, jobOn(1))
    expect(calm.status).toBe('ok')
    expect(JSON.stringify(calm.warnings)).not.toMatch(/limit|ran out/)
    makeClockJump()
    expectSameBytes(await run(method, shape(), {}, jobOn(2)), calm)
  })

  test('says so when a time limit cuts it short', async () => {
    makeClockJump()
    const { reason, warnings } = await run(method, shape(), { timeLimit: 60 }, inlineJob)
    expect(reason ?? warnings[0].message).toMatch(/time limit|time ran out/)
  })
})

test.each([
  ['clamshell', clamshell, () => WEDGE],
  ['heightfields', heightfields, twoPockets],
])('%s does not depend on the clock or the threads', async (_, method, shape) => {
  const calm = await run(method, shape(), {}, jobOn(1))
  expect(calm.status).toBe('ok')
  makeClockJump()
  expectSameBytes(await run(method, shape(), {}, jobOn(2)), calm)
})

describe.each([2, 3])('on %i threads', (threads) => {
  // Large enough for the work to be shared, and with no free pull, so that every stage of the search runs.
  const part = partIn(twoPockets().intersect(Manifold.sphere(27, 96).translate([20, 20, 20])), randomPose(5))

  test('the sweep gives the bytes that it gives on one', async () => {
    const [{ scene }, job] = [surveyOf(part), jobOn(threads)]
    expectSameBytes(
      await sweep(scene, hemisphereSamples(501), job),
      await sweep(scene, hemisphereSamples(501), inlineJob),
    )
    expect(job.map).toHaveBeenCalled()
  })

  test('the search for a pull does too', async () => {
    const job = jobOn(threads)
    expect(await searchPulls(part, job)).toStrictEqual(await searchPulls(part, inlineJob))
    expect(job.map.mock.calls.map(([task]) => task.name)).toEqual(expect.arrayContaining(['sweep', 'descend-to-pull']))
  })
})
