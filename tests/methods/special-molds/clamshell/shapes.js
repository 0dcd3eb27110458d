// The solids of the clamshell tests, ten times the size that their hinges are given in.
import { directionOutOf, IDENTITY, pointOutOf } from '../../../../src-worker/geometry/frame'
import { Z } from '../../../../src-worker/geometry/vec3'
import { box, CrossSection, Manifold, randomPose } from '../../../shapes/build'

export const POSES = [
  ['as drawn', IDENTITY],
  ['rotated', randomPose(9, 50)],
]

/** Along z, through (10 x, 10 y). */
export const hingeAt = (pose, x, y) => ({ point: pointOutOf(pose, [10 * x, 10 * y, 0]), axis: directionOutOf(pose, Z) })

export const prism = (corners, z0 = 0) =>
  new CrossSection([corners], 'NonZero').extrude(1).translate([0, 0, z0]).scale(10)
const diamond = (size, y, z0) =>
  prism(
    [
      [size, y],
      [0, y + size],
      [-size, y],
      [0, y - size],
    ],
    z0,
  )

export const CUBE = box([-10, 10], [-10, 10], [-10, 10])
export const OCTAHEDRON = Manifold.sphere(10, 4)
export const WEDGE = prism([
  [0, -1],
  [0, 1],
  [-2, 0],
])
// prettier-ignore
export const ELL = prism([[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]])
export const ONE_STUD = diamond(4, 0, 0).add(diamond(1, 2, 1))
export const TWO_STUDS = ONE_STUD.add(diamond(1, -2, 1))
