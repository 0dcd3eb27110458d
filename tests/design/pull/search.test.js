import { describe, expect, it } from 'vitest'
import { directionInto, directionOutOf } from '../../../src-worker/geometry/frame'
import { dot } from '../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../src-worker/job'
import { searchPulls } from '../../../src-worker/design/pull/search'
import { box, cylinder, Manifold, randomPose } from '../../shapes/build'
import { cube, cup, missOf, partIn, POCKET_AXIS, POSES, slantedPocket, turned, twoPockets } from './cases'

describe.each(POSES)('the pull of a part %s', (_, pose, size) => {
  const pullsOf = (solid, options) => searchPulls(partIn(solid, pose), inlineJob, options)
  const inPart = ({ direction }) => directionInto(pose, direction)

  it('is a face normal of a cube', async () => {
    const [best] = await pullsOf(cube())
    expect(Math.max(...inPart(best).map(Math.abs))).toBeCloseTo(1, 9)
    expect(best).toMatchObject({ free: true, natural: true, undercutArea: 0 })
    expect(best.projectedArea / size ** 2).toBeCloseTo(1600, 5)
    expect(best.lowDraftArea / size ** 2).toBeCloseTo(6400, 5)
    expect(best.depth / size).toBeCloseTo(40, 6)
  })

  it('is the shallow way through a slab', async () => {
    const [best] = await pullsOf(box([0, 60], [0, 8], [0, 40]))
    expect(missOf(best.direction, pose, [0, 1, 0])).toBeLessThan(1e-5)
  })

  it('follows a tapered block, where the walls have draft and the parting line is flat', async () => {
    const [best] = await pullsOf(cylinder(30, [0, 40], 25, 4))
    expect(inPart(best)[2]).toBeCloseTo(1, 9)
    expect(best.lowDraftArea).toBe(0)
  })

  it("gives a cup's outside to the cavity", async () => {
    const [best, second] = await pullsOf(cup())
    expect(inPart(best)[2]).toBeCloseTo(-1, 9)
    expect([best.free, second.free]).toEqual([true, false])
  })

  it('is across a spool', async () => {
    // prettier-ignore
    const [best] = await pullsOf(turned([[0, 0], [10, 0], [10, 2], [4, 2], [4, 8], [10, 8], [10, 10], [0, 10]]))
    expect(best.free).toBe(true)
    expect(inPart(best)[2]).toBeCloseTo(0, 6)
  })

  it('is along a slanted pocket', async () => {
    const [best] = await pullsOf(slantedPocket())
    expect(best.free).toBe(true)
    expect(dot(best.direction, directionOutOf(pose, POCKET_AXIS))).toBeCloseTo(-1, 9)
  })

  it('is along a small slanted pocket whose slight taper hides its axis from the seeds', async () => {
    const pocket = cylinder(1, [-12, 2], 1.06, 3).rotate([0, 20, 0]).translate([20, 20, 40]).trimByPlane([0, 0, 1], 32)
    const [best] = await pullsOf(cube().subtract(pocket))
    expect(best).toMatchObject({ free: true, natural: false })
    expect(missOf(best.direction, pose, [Math.tan(Math.PI / 9), 0, 1])).toBeLessThan(0.5)
  })

  it('is never called free with two crossed pockets, and the main axes are all offered', async () => {
    const pulls = await pullsOf(twoPockets(), { count: 2 })
    expect(pulls.some(({ free }) => free)).toBe(false)
    const along = (axis) => pulls.find(({ direction }) => missOf(direction, pose, axis) < 1e-4)
    expect(along([0, 0, 1]).undercutArea / size ** 2 / 500).toBeCloseTo(1, 1)
    expect(along([1, 0, 0]).undercutArea / size ** 2 / 500).toBeCloseTo(1, 1)
    expect(along([0, 1, 0]).undercutArea / size ** 2 / 1000).toBeCloseTo(1, 1)
  })
})

it('turns with a free-form part that has no free pull', async () => {
  const ball = (radius, at) => Manifold.sphere(radius, 20).translate(at)
  const lumps = [ball(7, [12, 2, 1]), ball(6, [-3, 12, 2]), ball(5, [1, -4, 12]), ball(6, [-8, -8, -6])]
  const figure = Manifold.union([ball(10, [0, 0, 0]), ...lumps])
  const [first, ...others] = await Promise.all(
    [1, 2, 3].map(async (seed) => {
      const pose = randomPose(seed, 300)
      const [best] = await searchPulls(partIn(figure, pose), inlineJob)
      expect(best.free).toBe(false)
      return directionInto(pose, best.direction)
    }),
  )
  for (const other of others) expect(dot(other, first)).toBeCloseTo(1, 4)
})
