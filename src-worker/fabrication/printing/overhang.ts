// What needs support. An overhang angle is in degrees from the build direction: 0 is an upright wall, 90 a ceiling.
import { z } from 'zod'
import { radians } from '../../geometry/scalar'
import { dot, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { toleranceOf, type Mesh } from '../../mesh/mesh'
import { field } from '../../result/parameter-schema'

export const overhangAngleField = field(
  z.number().min(0).max(89).default(45),
  'Overhang angle',
  'How far a wall may lean out from the build direction and still print without support',
  { unit: '°' },
)

/** Radians. Rounding must not make an overhang of a face that is drawn at the very limit, such as a 45° chamfer. */
export const ANGLE_SLACK = 1e-3

/** A facet with unit normal n needs support when −n · (build direction) exceeds this. */
export const overhangLimit = (overhangAngle: number): number => Math.sin(radians(overhangAngle) + ANGLE_SLACK)

/**
 * The triangles that need support when `mesh` is built along `direction`, which points up from the platform.
 * Those within `tolerance` of the lowest level lie on the platform, and need none.
 */
export function overhangTriangles(
  mesh: Mesh,
  direction: Vec3,
  overhangAngle: number,
  tolerance = toleranceOf(mesh),
  { normals } = facetsOf(mesh),
): number[] {
  const { positions, triangles } = mesh
  const up = unit(direction)
  const limit = overhangLimit(overhangAngle)
  const heights = Float64Array.from(triangles, (v) => dot(vectorAt(positions, v), up))
  const platform = heights.reduce((low, height) => Math.min(low, height), Infinity) + tolerance
  const found: number[] = []
  for (let t = 0; 3 * t < triangles.length; t++) {
    const top = Math.max(heights[3 * t], heights[3 * t + 1], heights[3 * t + 2])
    if (top > platform && -dot(vectorAt(normals, t), up) > limit) found.push(t)
  }
  return found
}

/** The area of `overhangTriangles`, in mm². */
export function overhangArea(mesh: Mesh, direction: Vec3, overhangAngle: number, tolerance?: number): number {
  const facets = facetsOf(mesh)
  return overhangTriangles(mesh, direction, overhangAngle, tolerance, facets).reduce(
    (sum, t) => sum + facets.areas[t],
    0,
  )
}
