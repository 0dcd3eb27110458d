import type { Vec3 } from './vec3'

/** The points p with normal · p = offset. The normal is a unit vector. */
export interface Plane {
  normal: Vec3
  offset: number
}

/** The least and the greatest of direction · p over flat xyz coordinates. */
export function rangeAlong(p: ArrayLike<number>, [x, y, z]: Vec3): [number, number] {
  let low = Infinity, high = -Infinity // prettier-ignore
  for (let i = 0; i < p.length; i += 3) {
    const height = p[i] * x + p[i + 1] * y + p[i + 2] * z
    if (height < low) low = height
    if (height > high) high = height
  }
  return [low, high]
}
