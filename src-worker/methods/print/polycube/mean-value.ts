// Mean value coordinates of a closed surface (Ju, Schaefer and Warren, 2005). They reproduce any affine map.
import { along, scale, vectorAt, type Vec3 } from '../../../geometry/vec3'
import type { Mesh } from '../../../mesh/mesh'

/** Below this volume between its unit vectors, the point lies in a triangle's plane. */
const IN_PLANE = 1e-10

/** Where `point` goes when the vertices of `cage` go to `targets`. On the cage, this is barycentric interpolation. */
export function carried({ positions, triangles }: Mesh, targets: Float64Array, point: Vec3): Vec3 {
  const rays = positions.map((x, i) => x - point[i % 3])
  const reaches = new Float64Array(rays.length / 3)
  for (let v = 0; v < reaches.length; v++) {
    reaches[v] = Math.sqrt(rays[3 * v] ** 2 + rays[3 * v + 1] ** 2 + rays[3 * v + 2] ** 2)
    if (reaches[v] < 1e-9) return vectorAt(targets, v)
    for (let k = 0; k < 3; k++) rays[3 * v + k] /= reaches[v]
  }

  const weights = new Float64Array(reaches.length)
  // Opposite each corner: the normal of that side of the spherical triangle, and the sine of its angle.
  const [normals, sines] = [new Float64Array(9), new Float64Array(3)]
  for (let h = 0; h < triangles.length; h += 3) {
    let meanX = 0, meanY = 0, meanZ = 0, perimeter = 0 // prettier-ignore
    for (let k = 0; k < 3; k++) {
      const a = 3 * triangles[h + ((k + 1) % 3)], b = 3 * triangles[h + ((k + 2) % 3)] // prettier-ignore
      const x = (normals[3 * k] = rays[a + 1] * rays[b + 2] - rays[a + 2] * rays[b + 1])
      const y = (normals[3 * k + 1] = rays[a + 2] * rays[b] - rays[a] * rays[b + 2])
      const z = (normals[3 * k + 2] = rays[a] * rays[b + 1] - rays[a + 1] * rays[b])
      sines[k] = Math.sqrt(x * x + y * y + z * z)
      const angle = Math.atan2(sines[k], rays[a] * rays[b] + rays[a + 1] * rays[b + 1] + rays[a + 2] * rays[b + 2])
      perimeter += angle
      meanX += (x * angle) / sines[k]
      meanY += (y * angle) / sines[k]
      meanZ += (z * angle) / sines[k]
    }
    if (perimeter > 2 * Math.PI - 1e-9) {
      // The point lies in this triangle.
      weights.fill(0)
      for (let k = 0; k < 3; k++) weights[triangles[h + k]] = sines[k]
      break
    }
    const first = 3 * triangles[h]
    const volume = rays[first] * normals[0] + rays[first + 1] * normals[1] + rays[first + 2] * normals[2]
    if (Math.abs(volume) < IN_PLANE) continue
    for (let k = 0; k < 3; k++)
      weights[triangles[h + k]] +=
        (normals[3 * k] * meanX + normals[3 * k + 1] * meanY + normals[3 * k + 2] * meanZ) / volume
  }

  let [sum, total]: [Vec3, number] = [[0, 0, 0], 0]
  weights.forEach((weight, v) => {
    sum = along(sum, vectorAt(targets, v), weight / reaches[v])
    total += weight / reaches[v]
  })
  return scale(sum, 1 / total)
}
