// The distance test in the inner loop of the verifier. It is `distanceToTriangle` without an allocation.
import type { Mesh } from '../mesh/mesh'

/** Whether triangle `t` of a mesh comes nearer to the point (x, y, z) than `radius`. */
export function isTriangleNear(
  { positions: p, triangles }: Mesh,
  t: number,
  x: number,
  y: number,
  z: number,
  radius: number,
): boolean {
  // The corners, seen from the point.
  const a = 3 * triangles[3 * t], b = 3 * triangles[3 * t + 1], c = 3 * triangles[3 * t + 2] // prettier-ignore
  const ax = p[a] - x, ay = p[a + 1] - y, az = p[a + 2] - z // prettier-ignore
  const bx = p[b] - x, by = p[b + 1] - y, bz = p[b + 2] - z // prettier-ignore
  const cx = p[c] - x, cy = p[c + 1] - y, cz = p[c + 2] - z // prettier-ignore
  const ux = bx - ax, uy = by - ay, uz = bz - az, vx = cx - ax, vy = cy - ay, vz = cz - az // prettier-ignore
  const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx // prettier-ignore
  const size = nx * nx + ny * ny + nz * nz
  const limit = radius * Math.abs(radius)
  if (size > 0) {
    if ((nx * ax + ny * ay + nz * az) ** 2 >= limit * size) return false
    // The weights of b and c at the point's foot on the plane, times `size`.
    const mx = ny * az - nz * ay, my = nz * ax - nx * az, mz = nx * ay - ny * ax // prettier-ignore
    const toB = -(mx * vx + my * vy + mz * vz), toC = mx * ux + my * uy + mz * uz // prettier-ignore
    if (toB >= 0 && toC >= 0 && toB + toC <= size) return true
  }
  return (
    squareToEdge(ax, ay, az, ux, uy, uz) < limit ||
    squareToEdge(ax, ay, az, vx, vy, vz) < limit ||
    squareToEdge(bx, by, bz, cx - bx, cy - by, cz - bz) < limit
  )
}

/** The squared distance from the origin to the segment that starts at (x, y, z) and runs by (dx, dy, dz). */
function squareToEdge(x: number, y: number, z: number, dx: number, dy: number, dz: number): number {
  const foot = -(x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz)
  const s = foot > 1 ? 1 : foot > 0 ? foot : 0
  return (x + s * dx) ** 2 + (y + s * dy) ** 2 + (z + s * dz) ** 2
}
