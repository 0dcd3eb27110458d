// Solids for the tests and the benchmark of `orient` and `split`.
import { seededRandom } from '../../../src-worker/geometry/scalar'
import { box, cylinder, Manifold, toMesh } from '../../shapes/build'

export const cube = (low, high) => box([low, high], [low, high], [low, high])
export const sealedCavity = () => cube(0, 20).subtract(cube(5, 15))

/** Boxes, rods and balls, askew to each other and with holes through it. */
export function tangle(seed, segments = 12) {
  const random = seededRandom(seed)
  const three = (size) => [random(), random(), random()].map((x) => (2 * x - 1) * size)
  const shapes = [box([-4, 4], [-3, 3], [-16, 16]), cylinder(3, [-17, 17], 4, segments), Manifold.sphere(7, segments)]
  const feature = (k) => shapes[k % 3].rotate(three(180)).translate(three(6))
  const solid = Manifold.union([box([-9, 9], [-8, 8], [-6, 6]), ...[0, 1, 2].map(feature)]).subtract(feature(1))
  return toMesh(solid)
}
