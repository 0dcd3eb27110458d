import { expect, test } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { distanceToTriangle } from '../../src-worker/geometry/triangle'
import { meshOf } from '../../src-worker/mesh/mesh'
import { isTriangleNear } from '../../src-worker/spatial/triangle-near'

test('it agrees with the plain distance, on triangles of no area too', () => {
  const random = seededRandom(5)
  const point = () => [0, 1, 2].map(() => 10 * random() - 5)
  for (let i = 0; i < 3000; i++) {
    const [p, a, b] = [point(), point(), point()]
    const corners = [[a, b, point()], [a, b, point()], [a, b, b], [a, a, a]][i % 4] // prettier-ignore
    const distance = distanceToTriangle(p, ...corners)
    const isNear = (radius) => isTriangleNear(meshOf(corners.flat(), [0, 1, 2]), 0, ...p, radius)
    expect([isNear(distance * 0.999999), isNear(distance * 1.000001)]).toEqual([false, true])
  }
})
