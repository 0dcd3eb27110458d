import { expect, it } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { box, cylinder, Manifold, randomPose } from '../shapes/build'
import { expectOpens, molded } from './mold-helpers'

/** A plate with bosses and holes along the axes, of any size from 2 mm to 2 m. */
function randomPart(seed) {
  const random = seededRandom(seed)
  const between = (low, high) => low + random() * (high - low)
  const feature = () => {
    const size = between(2, 6)
    const shape = random() < 0.5 ? cylinder(size, [-9, 9], size, 24) : box([-size, size], [-3, 3], [-9, 9])
    const turn = [
      [0, 0, 0],
      [90, 0, 0],
      [0, 90, 0],
    ][Math.floor(3 * random())]
    return shape.rotate(turn).translate([between(-18, 18), between(-12, 12), between(-6, 6)])
  }
  let part = box([-20, 20], [-14, 14], [-7, 7])
  for (let i = 0; i < 4; i++) part = random() < 0.5 ? part.add(feature()) : part.subtract(feature())
  return Manifold.compose(part.decompose().slice(0, 1)).scale(0.05 * 1000 ** random())
}

it('gives a random part a mold that opens, or a reason', async () => {
  const seeds = Array.from({ length: 10 }, (_, i) => i + 1)
  let opened = 0
  for (const seed of seeds) {
    const result = await molded(randomPart(seed), {}, randomPose(seed, 500))
    if (result.status === 'ok') {
      expectOpens(result)
      opened++
    } else expect(result.reason).toMatch(/cannot be reached|sealed hollow|No design passed/)
  }
  expect(opened).toBeGreaterThanOrEqual(seeds.length / 2)
})
