import { clamp } from './scalar'
import { along, cross, distance, dot, length, lerp, scale, sub, type Vec3 } from './vec3'

export function closestOnSegment(p: Vec3, a: Vec3, b: Vec3): Vec3 {
  const edge = sub(b, a)
  return along(a, edge, clamp(dot(sub(p, a), edge) / dot(edge, edge) || 0, 0, 1))
}

export function distanceToTriangle(p: Vec3, a: Vec3, b: Vec3, c: Vec3): number {
  const normal = cross(sub(b, a), sub(c, a))
  const size = length(normal)
  const within = (from: Vec3, to: Vec3): boolean => dot(cross(sub(to, from), sub(p, from)), normal) >= 0
  if (size > 0 && within(a, b) && within(b, c) && within(c, a)) return Math.abs(dot(sub(p, a), normal)) / size
  const toEdge = (from: Vec3, to: Vec3): number => distance(p, closestOnSegment(p, from, to))
  return Math.min(toEdge(a, b), toEdge(b, c), toEdge(c, a))
}

/** The part of a convex polygon where `side`, a linear function of position, is not negative. */
export function clipConvex(polygon: Vec3[], side: (p: Vec3) => number): Vec3[] {
  const values = polygon.map(side)
  const kept: Vec3[] = []
  for (let i = 0; i < polygon.length; i++) {
    const j = (i + 1) % polygon.length
    if (values[i] >= 0) kept.push(polygon[i])
    // Always from the kept end, so that both triangles at an edge get the very same point.
    if (values[i] > 0 && values[j] < 0) kept.push(lerp(polygon[i], polygon[j], values[i] / (values[i] - values[j])))
    if (values[i] < 0 && values[j] > 0) kept.push(lerp(polygon[j], polygon[i], values[j] / (values[j] - values[i])))
  }
  return kept.length < 3 ? [] : kept
}

/** The mean of the points: inside any convex polygon that they outline. */
export function meanOf(points: Vec3[]): Vec3 {
  const sum: Vec3 = [0, 0, 0]
  for (const p of points) for (let k = 0; k < 3; k++) sum[k] += p[k]
  return scale(sum, 1 / points.length)
}
