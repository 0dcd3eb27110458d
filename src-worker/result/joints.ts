// Surveys of a mold's joints: the faces on which one piece's steel meets another's.
import { seededRandom } from '../geometry/scalar'
import { along, type Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import { surfaceSamples, type SurfaceSample } from '../mesh/samples'
import { gridOf } from '../spatial/plan-grid'

export interface JointSurvey {
  /** The points that fell on the joint, and those of them that are bad. */
  count: number
  bad: Vec3[]
}

/** Spreads `points` evenly over a piece, and judges those where one of the `others` lies against it. */
export function surveyJoint(
  piece: Mesh,
  others: Mesh[],
  { points, seed, tolerance }: { points: number; seed: number; tolerance: number },
  isBad: (sample: SurfaceSample) => boolean,
): JointSurvey {
  const grids = others.map(gridOf)
  const joint = surfaceSamples(piece, points, seededRandom(seed)).filter(({ point, normal }) => {
    const outside = along(point, normal, 1.5 * tolerance)
    return grids.some((grid) => grid.contains(outside) && grid.surfaceWithin(point, tolerance))
  })
  return { count: joint.length, bad: joint.filter(isBad).map(({ point }) => point) }
}

/** Whether a piece's far side lies within `least` mm behind a point of its surface, along the normal. */
export function isThinAt(piece: Mesh, point: Vec3, normal: Vec3, least: number, tolerance: number): boolean {
  // The ray starts just inside, so that it does not meet the point's own face.
  const [x, y, z] = along(point, normal, -tolerance / 10)
  const [dx, dy, dz] = [-normal[0], -normal[1], -normal[2]]
  const { positions: p, triangles } = piece
  return gridOf(piece).someAround(
    [x + (dx * least) / 2, y + (dy * least) / 2, z + (dz * least) / 2],
    least / 2,
    (t) => {
      // Cramer's rule, for the ray's length and the two weights of the point where it meets the triangle's plane.
      const a = 3 * triangles[3 * t], b = 3 * triangles[3 * t + 1], c = 3 * triangles[3 * t + 2] // prettier-ignore
      const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2] // prettier-ignore
      const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2] // prettier-ignore
      const wx = p[a] - x, wy = p[a + 1] - y, wz = p[a + 2] - z // prettier-ignore
      const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx // prettier-ignore
      const facing = nx * dx + ny * dy + nz * dz
      const way = (nx * wx + ny * wy + nz * wz) / facing
      if (!(way > 0 && way <= least)) return false
      const mx = dy * wz - dz * wy, my = dz * wx - dx * wz, mz = dx * wy - dy * wx // prettier-ignore
      const u = -(mx * vx + my * vy + mz * vz) / facing, v = (mx * ux + my * uy + mz * uz) / facing // prettier-ignore
      return u >= 0 && v >= 0 && u + v <= 1
    },
  )
}
