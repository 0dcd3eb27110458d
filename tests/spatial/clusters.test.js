import { expect, it } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { thinned, Thinning } from '../../src-worker/spatial/clusters'

it('keeps the last point of each cube, in the order in which the cubes are met', () => {
  const random = seededRandom(4)
  const points = Array.from({ length: 20_000 }, () => [0, 1, 2].map(() => 40 * random() - 20))
  const wanted = [...new Map(points.map((p) => [p.map((x) => Math.floor(x / 2)).join(), p])).values()]
  expect(wanted.length).toBeLessThan(points.length / 2)
  expect(thinned(points, 2)).toEqual(wanted)
  const thinning = new Thinning(2)
  for (const p of points) thinning.add(...p)
  expect(thinning.points()).toEqual(wanted)
})
