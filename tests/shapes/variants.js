// One solid in several guises, and a slow, obvious ray test to judge answers about it.
import { directionInto, directionOutOf, IDENTITY, pointInto } from '../../src-worker/geometry/frame'
import { along, cross, dot, sub } from '../../src-worker/geometry/vec3'
import { cornersOf, triangleCount } from '../../src-worker/mesh/mesh'
import { posed, randomPose, toMesh } from './build'

const variant = (name, pose, size, divisions) => ({
  name,
  size,
  meshOf: (solid) => posed(toMesh(divisions ? solid.refine(divisions) : solid), { ...pose, scale: 1 / size }),
  /** From the solid's frame to the mesh's, and back. */
  turned: (d) => directionOutOf(pose, d),
  unturned: (d) => directionInto(pose, d),
  unmoved: (p) => pointInto({ ...pose, scale: 1 / size }, p),
})

export const VARIANTS = [
  variant('as drawn', IDENTITY, 1, 0),
  variant('rotated', randomPose(7, 100), 1, 0),
  variant('rescaled', IDENTITY, 12.5, 0),
  variant('retriangulated and rotated', randomPose(11), 0.8, 3),
]

/** How far a ray travels before it meets a triangle, by trying them all. */
export function freeTravel(mesh, origin, d) {
  let travel = Infinity
  for (let t = 0; t < triangleCount(mesh); t++) {
    const corners = cornersOf(mesh, t)
    const normal = cross(sub(corners[1], corners[0]), sub(corners[2], corners[0]))
    const distance = dot(sub(corners[0], origin), normal) / dot(d, normal)
    if (!(distance > 0 && distance < travel)) continue
    const p = along(origin, d, distance)
    if (corners.every((a, k) => dot(cross(sub(corners[(k + 1) % 3], a), sub(p, a)), normal) >= 0)) travel = distance
  }
  return travel
}
