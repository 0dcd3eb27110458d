// Mean value coordinates of a closed surface (Ju, Schaefer and Warren, 2005). They reproduce any affine map.
import { along, cross, dot, length, scale, sub, vectorAt, type Vec3 } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'

/** Below this volume between its unit vectors, the point lies in a triangle's plane. */
const IN_PLANE = 1e-10

/** Where `point` goes when the vertices of `cage` go to `targets`. On the cage, this is barycentric interpolation. */
export function carried({ positions, triangles }: Mesh, targets: Float64Array, point: Vec3): Vec3 {
  const [rays, reaches]: [Vec3[], number[]] = [[], []]
  for (let v = 0; 3 * v < positions.length; v++) {
    const ray = sub(vectorAt(positions, v), point)
    if (length(ray) < 1e-9) return vectorAt(targets, v)
    reaches.push(length(ray))
    rays.push(scale(ray, 1 / reaches[v]))
  }
  const blend = (weights: Iterable<[number, number]>): Vec3 => {
    let [sum, total]: [Vec3, number] = [[0, 0, 0], 0]
    for (const [v, weight] of weights) {
      sum = along(sum, vectorAt(targets, v), weight / reaches[v])
      total += weight / reaches[v]
    }
    return scale(sum, 1 / total)
  }

  const weights = new Float64Array(rays.length)
  for (let h = 0; h < triangles.length; h += 3) {
    const corners = [triangles[h], triangles[h + 1], triangles[h + 2]]
    const [a, b, c] = [rays[corners[0]], rays[corners[1]], rays[corners[2]]]
    // Opposite each corner: the normal and the angle of that side of the spherical triangle.
    const normals = [cross(b, c), cross(c, a), cross(a, b)]
    const sines = normals.map(length)
    const angles = [Math.atan2(sines[0], dot(b, c)), Math.atan2(sines[1], dot(c, a)), Math.atan2(sines[2], dot(a, b))]
    if (angles[0] + angles[1] + angles[2] > 2 * Math.PI - 1e-9) return blend(corners.map((v, k) => [v, sines[k]]))
    const volume = dot(a, normals[0])
    if (Math.abs(volume) < IN_PLANE) continue
    let mean: Vec3 = [0, 0, 0]
    for (let k = 0; k < 3; k++) mean = along(mean, normals[k], angles[k] / sines[k])
    for (let k = 0; k < 3; k++) weights[corners[k]] += dot(normals[k], mean) / volume
  }
  return blend(weights.entries())
}
