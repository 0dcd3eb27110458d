import { expect, test } from 'vitest'
import { seededRandom } from '../../../../src-worker/geometry/scalar'
import { Regions } from '../../../../src-worker/methods/mill/rough/regions'
import { scoped } from '../../../../src-worker/solid/manifold'

test('a sliver beyond the other loops does not turn an offset inside out', () => {
  const random = seededRandom(2)
  const square = [[-5, -5], [5, -5], [5, 5], [-5, 5]] // prettier-ignore
  for (let i = 0; i < 200; i++) {
    const y = i % 2 ? 36 : -36
    const tip = [-1.7 + random(), y + random()]
    const sliver = [[random(), y + random()], tip, tip.map((x) => x + 6e-8 * (random() - 0.5))]
    scoped((own) => {
      const regions = new Regions(own, 0.01)
      const region = regions.of([square, sliver])
      expect(regions.mitred(region, -0.5).area()).toBeCloseTo(81, 5)
      expect(regions.common(regions.grown(region, 1), regions.of([square])).area()).toBeCloseTo(100, 5)
    })
  }
})
