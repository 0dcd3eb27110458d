// Directions worth trying for any build, and a search between them.
import { AXES, hemisphereSamples, ringAround, sampleSpacing } from '../../geometry/sphere'
import type { Vec3 } from '../../geometry/vec3'
import type { Facets } from '../../mesh/measure'
import { FLAT } from '../../mesh/faces'
import { withoutDust } from '../../design/pull/refit'
import { normalGroups } from './normals'

const LARGEST_FACES = 6
const SAMPLES = 48
const [HALVINGS, RING] = [3, 5]

/** The file's axes and the normals of the largest faces. */
export const squareAxes = (facets: Facets): Vec3[] => [
  ...AXES,
  ...normalGroups(facets, FLAT)
    .slice(0, LARGEST_FACES)
    .map(({ normal }) => withoutDust(normal)),
]

/** Tries evenly spread axes, and then closes in on the best. `rate` may answer for both senses of an axis. */
export function searchedSphere<T extends { direction: Vec3 }>(
  rate: (axis: Vec3) => T[],
  order: (a: T, b: T) => number,
): T[] {
  const found = hemisphereSamples(SAMPLES).flatMap(rate).sort(order)
  for (let halving = 1; halving <= HALVINGS; halving++) {
    found.push(...ringAround(found[0].direction, sampleSpacing(SAMPLES) / 2 ** halving, RING).flatMap(rate))
    found.sort(order)
  }
  return found
}
