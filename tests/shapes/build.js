// Test solids from the real kernel. Sizes in mm.
import { frameAlong, pointOutOf } from '../../src-worker/geometry/frame'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { movedMesh } from '../../src-worker/mesh/mesh'
import { kernel, toMesh } from '../../src-worker/solid/manifold'

export const { Manifold, CrossSection } = kernel
export { toMesh }

/** The box [x0, x1] × [y0, y1] × [z0, z1]. */
export const box = ([x0, x1], [y0, y1], [z0, z1]) => Manifold.cube([x1 - x0, y1 - y0, z1 - z0]).translate([x0, y0, z0])

/** A cylinder or cone on the z axis. */
export const cylinder = (radius, [z0, z1], topRadius = radius, segments = 48) =>
  Manifold.cylinder(z1 - z0, radius, topRadius, segments).translate([0, 0, z0])

/** A seeded rigid motion as a frame: `directionOutOf(pose, d)` is where it takes a direction. */
export function randomPose(seed, offset = 0) {
  const random = seededRandom(seed)
  const vector = () => [random() - 0.5, random() - 0.5, random() - 0.5]
  return frameAlong(
    vector(),
    vector(),
    vector().map((x) => 2 * offset * x),
  )
}

export const posed = (mesh, pose) => movedMesh(mesh, (p) => pointOutOf(pose, p))
