// Parts whose free directions are known, and the poses in which they are tried.
import { directionOutOf, IDENTITY } from '../../../src-worker/geometry/frame'
import { degrees } from '../../../src-worker/geometry/scalar'
import { angleBetweenAxes } from '../../../src-worker/geometry/sphere'
import { unit } from '../../../src-worker/geometry/vec3'
import { partOf } from '../../../src-worker/mesh/part'
import { box, CrossSection, cylinder, Manifold, posed, randomPose, toMesh } from '../../shapes/build'

export const POCKET_AXIS = unit([1, 2, 6])

export const cube = () => box([0, 40], [0, 40], [0, 40])
export const plateWithHole = () => box([-20, 20], [-20, 20], [0, 10]).subtract(box([-10, 10], [-10, 10], [-1, 11]))
export const twoPockets = () =>
  cube()
    .subtract(box([15, 25], [15, 25], [30, 41]))
    .subtract(box([30, 41], [15, 25], [15, 25]))
/** Open at the top. */
export const cup = () => cylinder(20, [0, 30]).subtract(cylinder(18, [2, 31]))

/** The 10 × 10 opening of the block's top, swept by (−2, −4, −12). */
export function slantedPocket() {
  const shear = [1, 0, 0, 0, 0, 1, 0, 0, 1 / 6, 1 / 3, 1, 0, 0, 0, 0, 1]
  return box([-30, 30], [-30, 30], [-30, 0]).subtract(box([-5, 5], [-5, 5], [-12, 6]).transform(shear))
}

export const turned = (profile, segments = 64) => Manifold.revolve(new CrossSection([profile]), segments)

/** As drawn; turned and far from the origin; turned and 20 times as large. */
export const POSES = [
  ['as drawn', IDENTITY, 1],
  ['turned and moved', randomPose(11, 5000), 1],
  ['turned and enlarged', { ...randomPose(12), scale: 1 / 20 }, 20],
]

export const partIn = (solid, pose = IDENTITY) => partOf(posed(toMesh(solid), pose))

/** Degrees between a found axis and where the pose takes the expected one. */
export const missOf = (found, pose, expected) => degrees(angleBetweenAxes(found, directionOutOf(pose, unit(expected))))
