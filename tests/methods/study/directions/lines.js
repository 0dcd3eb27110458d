// Slow, obvious line casting, against which the searches are checked.
import { cross, dot, sub } from '../../../../src-worker/geometry/vec3'
import { cornersOf, triangleCount } from '../../../../src-worker/mesh/mesh'

/** Where along the line each triangle is crossed. */
export function crossingsOf(mesh, point, direction) {
  const stations = []
  for (let t = 0; t < triangleCount(mesh); t++) {
    const [a, b, c] = cornersOf(mesh, t).map((corner) => sub(corner, point))
    const sides = [cross(a, b), cross(b, c), cross(c, a)].map((plane) => dot(plane, direction))
    if (!sides.every((side) => side > 0) && !sides.every((side) => side < 0)) continue
    stations.push(dot(a, cross(b, c)) / (sides[0] + sides[1] + sides[2]))
  }
  return stations
}

/** How often a line crosses the smooth solid of a profile: each edge is a cone, and gives a quadratic. */
export function crossingsOfTurned(profile, [x, y, z], [dx, dy, dz]) {
  let count = 0
  profile.forEach(([r0, z0], i) => {
    const [r1, z1] = profile[(i + 1) % profile.length]
    if (r0 === 0 && r1 === 0) return
    if (z0 === z1) {
      const radius = Math.hypot(x + (dx * (z0 - z)) / dz, y + (dy * (z0 - z)) / dz)
      if (radius > Math.min(r0, r1) && radius < Math.max(r0, r1)) count++
      return
    }
    const slope = (r1 - r0) / (z1 - z0)
    const [radius, growth] = [r0 + slope * (z - z0), slope * dz]
    const [a, b, c] = [dx * dx + dy * dy - growth ** 2, x * dx + y * dy - radius * growth, x * x + y * y - radius ** 2]
    for (const sign of [-1, 1]) {
      const height = z + (dz * (sign * Math.sqrt(b * b - a * c) - b)) / a
      if (height > Math.min(z0, z1) && height < Math.max(z0, z1)) count++
    }
  })
  return count
}
