export type Vec3 = [number, number, number]

export const X: Vec3 = [1, 0, 0]
export const Y: Vec3 = [0, 1, 0]
export const Z: Vec3 = [0, 0, 1]

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
export const sub = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
export const scale = (a: Vec3, s: number): Vec3 => [a[0] * s, a[1] * s, a[2] * s]
/** Subtracting from zero avoids -0, which would show in files and on screen. */
export const negate = (a: Vec3): Vec3 => [0 - a[0], 0 - a[1], 0 - a[2]]
/** p + t d */
export const along = (p: Vec3, d: Vec3, t: number): Vec3 => [p[0] + d[0] * t, p[1] + d[1] * t, p[2] + d[2] * t]
export const lerp = (a: Vec3, b: Vec3, t: number): Vec3 => along(a, sub(b, a), t)
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
export const length = (a: Vec3): number => Math.sqrt(dot(a, a))
export function distance(a: Vec3, b: Vec3): number {
  const x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2] // prettier-ignore
  return Math.sqrt(x * x + y * y + z * z)
}
export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
]

/** The zero vector stays zero. */
export function unit(a: Vec3): Vec3 {
  const size = length(a)
  return size > 0 ? [a[0] / size, a[1] / size, a[2] / size] : [0, 0, 0]
}

/** Radians, accurate near 0 and π too. */
export const angleBetween = (a: Vec3, b: Vec3): number => Math.atan2(length(cross(a, b)), dot(a, b))

/** Some unit vector at right angles to `d`: x for ±z and ±y, y for ±x. */
export function perpendicular(d: Vec3): Vec3 {
  const n = unit(d)
  const hint = Math.abs(n[0]) < 0.9 ? X : Y
  return unit(along(hint, n, -dot(hint, n)))
}

/** The vector stored at `3 * index` of a flat array. */
export const vectorAt = (array: ArrayLike<number>, index: number): Vec3 => [
  array[3 * index],
  array[3 * index + 1],
  array[3 * index + 2],
]

/** The points' coordinates in one flat array. It is many times quicker than `flat`. */
export function coordinatesOf(points: Vec3[]): Float64Array {
  const coordinates = new Float64Array(3 * points.length)
  for (let i = 0; i < points.length; i++) for (let k = 0; k < 3; k++) coordinates[3 * i + k] = points[i][k]
  return coordinates
}
