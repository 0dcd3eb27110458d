import { expect, it } from 'vitest'
import { IDENTITY } from '../../src-worker/geometry/frame'
import { collisions } from '../../src-worker/result/verify-motion'
import { kernel, scoped, toMesh, toSolid } from '../../src-worker/solid/manifold'
import { lostInSplit, peeled, separateBodies, shadowAlong, solidOutOf } from '../../src-worker/solid/peel'
import { box, posed, randomPose } from '../shapes/build'

it.each([IDENTITY, randomPose(1, 20), randomPose(2, 20)])('peels a piece that leaves the air under a roof', (pose) => {
  // A roof of 10 × 10 on a post of 2 × 2 hides 96 × 8 mm³.
  const table = box([-5, 5], [-5, 5], [8, 10]).add(box([-1, 1], [-1, 1], [0, 8]))
  const part = posed(toMesh(table), pose)
  const stock = posed(toMesh(box([-10, 10], [-10, 10], [0, 20]).subtract(table)), pose)
  scoped((own) => {
    const shadow = solidOutOf(pose, shadowAlong(part, pose, { inset: 0.002, floor: -1 }, own), own)
    const { bodies, rest, lost } = peeled(own(toSolid(stock)), shadow, 'outside', 0.01, own)
    expect([bodies.length, lost]).toEqual([1, []])
    expect(rest.volume()).toBeCloseTo(96 * 8 - 0.002 * 40 * 8, 0)
    expect(collisions(toMesh(bodies[0]), part, pose.z, 0.01)).toEqual([])
  })
})

it('lists bodies largest first, without films', () => {
  const stock = [2, 5, 0.004]
    .map((height, i) => box([3 * i, 3 * i + 1], [0, 1], [0, height]))
    .reduce((a, b) => a.add(b))
  const cutter = box([-1, 10], [-1, 2], [-1, 4])
  const volumes = scoped((own) => peeled(stock, cutter, 'inside', 0.01, own).bodies.map((body) => body.volume()))
  expect(volumes).toEqual([expect.closeTo(4), expect.closeTo(2)])
})

it('does not multiply the table of source meshes when bodies are separated and put back', () => {
  const sources = scoped((own) => {
    let all = kernel.Manifold.union(Array.from({ length: 10 }, (_, i) => box([2 * i, 2 * i + 1], [0, 1], [0, 1])))
    for (let round = 0; round < 3; round++) all = own(kernel.Manifold.union(separateBodies(all, own)))
    return all.getMesh().numRun
  })
  expect(sources).toBe(10)
})

// The kernel loses a wedge too rarely for a quick test to meet it, so one is cut away here.
it('finds a lump that a split has lost, and passes over a film of more volume', () => {
  const block = box([0, 100], [0, 100], [0, 100])
  const [upper, lower] = block.splitByPlane([0, 0, 1], 50)
  const lostWith = (gap) => scoped((own) => lostInSplit(block, [own(upper.subtract(gap)), lower], 0.03, own))
  expect(lostWith(box([10, 11], [20, 21], [49, 50.5])).map((point) => point.map((x) => Math.floor(x / 10)))).toEqual([
    [1, 2, 5],
  ])
  expect(lostWith(box([10, 90], [10, 90], [49, 50.005]))).toEqual([])
})
