import { describe, expect, it } from 'vitest'
import { directionOutOf, IDENTITY } from '../../../../src-worker/geometry/frame'
import { seededRandom } from '../../../../src-worker/geometry/scalar'
import { Z } from '../../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../../src-worker/job'
import { partOf } from '../../../../src-worker/mesh/part'
import { mold } from '../../../../src-worker/methods/mold/method'
import { tautString } from '../../../../src-worker/design/parting/taut'
import { box, Manifold, posed, randomPose, toMesh } from '../../../shapes/build'

async function molded(solid, choices, pose = IDENTITY) {
  const parameters = mold.schema.parse({ shrinkage: 0, pull: directionOutOf(pose, Z), ...choices })
  const result = await mold.run(partOf(posed(toMesh(solid), pose)), parameters, inlineJob)
  expect(result.reason).toBeUndefined()
  expect(result.verification.faults).toEqual([])
  return result
}

const lineOf = ({ curves }) => curves.find(({ kind }) => kind === 'parting-line').points
const figure = ({ figures }, name) => figures.find(({ key }) => key === name)?.value
const variation = (values) => values.reduce((sum, value, i) => sum + Math.abs(value - values.at(i - 1)), 0)
const climb = (points) => variation(points.map((p) => p[2]))
const turning = (points) =>
  variation(
    points.map((p, i) =>
      Math.atan2(p[2] - points.at(i - 1)[2], Math.hypot(p[0] - points.at(i - 1)[0], p[1] - points.at(i - 1)[1])),
    ),
  )

describe('a sliced parting line', () => {
  const egg = (segments) => Manifold.sphere(20, segments).scale([1.6, 1, 0.7]).rotate([25, 20, 0])

  it.each([
    ['as drawn', IDENTITY],
    ['rotated', randomPose(4, 30)],
  ])('takes the teeth out of a coarse ellipsoid, %s', async (_, pose) => {
    const plain = await molded(egg(48), {}, pose)
    const sliced = await molded(egg(48), { partingLine: 'sliced' }, pose)
    expect(turning(lineOf(sliced))).toBeLessThan(turning(lineOf(plain)) / 2)
    // A true ellipsoid's silhouette is a plane ellipse, which here rises 18.7 mm and falls again.
    expect(climb(lineOf(sliced))).toBeLessThan(1.05 * 37.4)
    expect(climb(lineOf(plain))).toBeGreaterThan(1.3 * 37.4)
    expect(figure(plain, 'fillDepth')).toBeUndefined()
    expect(figure(sliced, 'fillDepth')).toBeLessThan(2.2 * sliced.verification.tolerance)
  })

  it('is smoother still with a deeper truing, and keeps to that depth', async () => {
    const shallow = await molded(egg(24), { partingLine: 'sliced' })
    const deep = await molded(egg(24), { partingLine: 'sliced', truingDepth: 0.15 })
    expect(climb(lineOf(deep))).toBeLessThan(0.95 * climb(lineOf(shallow)))
    expect(figure(deep, 'fillDepth')).toBeGreaterThan(figure(shallow, 'fillDepth'))
    expect(figure(deep, 'fillDepth')).toBeLessThan(0.16)
  })

  it('leaves a flat line as it is', async () => {
    const slab = box([-20, 20], [-10, 10], [0, 5])
    expect(lineOf(await molded(slab, { partingLine: 'sliced' }))).toEqual(lineOf(await molded(slab, {})))
  })
})

describe('a taut string', () => {
  it.each([1, 2, 3, 4, 5])('is where plain relaxation ends, seed %i', (seed) => {
    const random = seededRandom(seed)
    const gates = Array.from({ length: 30 }, () => 4 * random()).map((low) => [low, low + 3 * random()])
    const spans = gates.map(() => 0.2 + random())
    const slow = gates.map(([low]) => low)
    for (let round = 0; round < 5000; round++) {
      gates.forEach(([low, high], i) => {
        const [before, after] = [spans.at(i - 1), spans[i]]
        const straight = (slow.at(i - 1) * after + slow[(i + 1) % 30] * before) / (before + after)
        slow[i] = Math.min(high, Math.max(low, straight))
      })
    }
    expect(tautString(gates, spans, 0)).toEqual(slow.map((z) => expect.closeTo(z, 6)))
  })

  it('lies level where it can, as near the preferred height as the gates allow', () => {
    expect(
      tautString(
        [
          [0, 5],
          [1, 4],
          [2, 9],
        ],
        [1, 1, 1],
        7,
      ),
    ).toEqual([4, 4, 4])
  })
})
