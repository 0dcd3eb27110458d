import { add, along, cross, dot, length, perpendicular, scale, sub, unit, type Vec3 } from './vec3'

/** A right-handed orthonormal frame, given in its parent's coordinates. Local = scale × axes · (parent − origin). */
export interface Frame {
  origin: Vec3
  x: Vec3
  y: Vec3
  z: Vec3
  /** Uniform enlargement, such as the allowance for shrinkage. */
  scale: number
}

export const IDENTITY: Frame = { origin: [0, 0, 0], x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1], scale: 1 }

/** The frame whose +z is `direction`, with +x as close to `xHint` as it can be. */
export function frameAlong(direction: Vec3, xHint?: Vec3, origin: Vec3 = [0, 0, 0]): Frame {
  const z = unit(direction)
  const across = xHint && along(xHint, z, -dot(xHint, z))
  const x = across && length(across) > 1e-6 ? unit(across) : perpendicular(z)
  return { origin, x, y: cross(z, x), z, scale: 1 }
}

export const directionInto = (frame: Frame, d: Vec3): Vec3 => [dot(d, frame.x), dot(d, frame.y), dot(d, frame.z)]

export const directionOutOf = (frame: Frame, d: Vec3): Vec3 =>
  along(along(scale(frame.x, d[0]), frame.y, d[1]), frame.z, d[2])

export const pointInto = (frame: Frame, p: Vec3): Vec3 => scale(directionInto(frame, sub(p, frame.origin)), frame.scale)

export const pointOutOf = (frame: Frame, p: Vec3): Vec3 =>
  add(frame.origin, scale(directionOutOf(frame, p), 1 / frame.scale))
