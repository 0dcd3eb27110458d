// Directions as points of the unit sphere. An axis is a direction whose sign does not matter.
import { directionOutOf, frameAlong } from './frame'
import { angleBetween, dot, negate, X, Y, Z, type Vec3 } from './vec3'

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5))

export const bothWays = (axes: Vec3[]): Vec3[] => axes.flatMap((axis) => [axis, negate(axis)])

export const AXES: Vec3[] = [Z, X, Y]

/** `count` evenly spread directions with z > 0, on a spiral: one for each axis. */
export function hemisphereSamples(count: number): Vec3[] {
  return Array.from({ length: count }, (_, i) => {
    const z = 1 - (i + 0.5) / count
    const radius = Math.sqrt(1 - z * z)
    return [radius * Math.cos(i * GOLDEN_ANGLE), radius * Math.sin(i * GOLDEN_ANGLE), z]
  })
}

/** Radians between neighbouring `hemisphereSamples`. */
export const sampleSpacing = (count: number): number => Math.sqrt((2 * Math.PI) / count)

/** Radians, from 0 to π/2. */
export const angleBetweenAxes = (a: Vec3, b: Vec3): number => angleBetween(a, dot(a, b) < 0 ? negate(b) : b)

/** `count` directions around `centre`, each `tilt` radians from it, the first towards `towards`. */
export function ringAround(centre: Vec3, tilt: number, count: number, towards?: Vec3): Vec3[] {
  const frame = frameAlong(centre, towards)
  return Array.from({ length: count }, (_, i) => {
    const turn = (2 * Math.PI * i) / count
    return directionOutOf(frame, [Math.sin(tilt) * Math.cos(turn), Math.sin(tilt) * Math.sin(turn), Math.cos(tilt)])
  })
}

/** The first `limit` items whose axes are more than `apart` radians from those of all items kept before. */
export function distinctAxes<T extends { direction: Vec3 }>(items: T[], apart: number, limit = Infinity): T[] {
  const kept: T[] = []
  const nearest = Math.cos(apart)
  for (const item of items) {
    if (kept.length >= limit) break
    if (kept.every((other) => Math.abs(dot(other.direction, item.direction)) < nearest)) kept.push(item)
  }
  return kept
}
