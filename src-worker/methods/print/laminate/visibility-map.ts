// The directions that the part's faces allow a plug: those with n·d ≥ 0 for every face that it touches.
import { degrees } from '../../../geometry/scalar'
import { cross, dot, unit, type Vec3 } from '../../../geometry/vec3'
import { centralDirection, NORMAL_NOISE } from '../../../solvers/direction-lp'

export interface VisibilityMap {
  /** `axis` is two opposite points, as in a through hole. */
  shape: 'empty' | 'point' | 'axis' | 'arc' | 'patch'
  /** Its middle; for an axis, both ends. */
  directions: Vec3[]
  /** An arc's length. */
  degrees?: number
}

/** Radians. A shorter arc is a point blurred by the noise in the normals. */
const SHORTEST_ARC = 0.03

export function visibilityMap(normals: Vec3[]): VisibilityMap {
  const central = centralDirection(normals)
  const directions = central.map(({ direction }) => direction)
  if (central.length === 0) return { shape: 'empty', directions }
  const [{ direction, margin }] = central
  if (margin > NORMAL_NOISE) return { shape: 'patch', directions }

  // An arc runs between two opposed faces, so any of the faces that the direction grazes shows the way along it.
  const grazed = normals.filter((n) => Math.abs(dot(n, direction)) <= 2 * NORMAL_NOISE)
  const wall = grazed.find((n) => grazed.some((other) => dot(n, other) < NORMAL_NOISE ** 2 - 1))
  const tangent = wall && unit(cross(wall, direction))
  const turnTo = (sign: number): number =>
    normals.reduce((least, n) => {
      const lean = sign * dot(n, tangent!)
      return Math.abs(dot(n, wall!)) > 1 - NORMAL_NOISE ? least : Math.min(least, Math.atan2(Math.max(0, dot(n, direction)), -lean)) // prettier-ignore
    }, Math.PI)
  const arc = tangent ? turnTo(1) + turnTo(-1) : 0
  if (arc > SHORTEST_ARC) return { shape: 'arc', directions, degrees: degrees(arc) }
  return { shape: central.length > 1 ? 'axis' : 'point', directions }
}
