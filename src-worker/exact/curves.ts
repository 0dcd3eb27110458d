// The curves that an edge of a solid can lie on.
import { clamp } from '../geometry/scalar'
import { along, cross, distance, dot, scale, sub, unit, type Vec3 } from '../geometry/vec3'
import { splineAt, type Spline } from './spline'

export type Curve =
  | { kind: 'line'; origin: Vec3; direction: Vec3 }
  /** `x` and `y` are its unit axes, and the parameter is in radians. With equal radii it is a circle. */
  | { kind: 'ellipse'; origin: Vec3; x: Vec3; y: Vec3; radii: [number, number] }
  | ({ kind: 'spline' } & Spline)

/** A stretch of a curve, with `from` below `to`. */
export interface Arc {
  curve: Curve
  from: number
  to: number
}

const NEWTON_STEPS = 12

export function curveAt(curve: Curve, t: number): Vec3 {
  if (curve.kind === 'line') return along(curve.origin, curve.direction, t)
  if (curve.kind === 'spline') return splineAt(curve, t)
  return along(along(curve.origin, curve.x, curve.radii[0] * Math.cos(t)), curve.y, curve.radii[1] * Math.sin(t))
}

/** The derivative by the parameter. */
export function velocityAt({ curve, from, to }: Arc, t: number): Vec3 {
  const step = 1e-6 * (to - from)
  return scale(sub(curveAt(curve, t + step), curveAt(curve, t - step)), 0.5 / step)
}

/** Parameters that divide the arc into stretches that each turn by little. */
export function divisionsOf({ curve, from, to }: Arc, fewest = 16): number[] {
  const ends =
    curve.kind === 'spline' ? [from, ...new Set(curve.knots.filter((t) => t > from && t < to)), to] : [from, to]
  const count = curve.kind === 'line' ? 1 : Math.ceil(fewest / (ends.length - 1))
  const within = (end: number, i: number): number[] =>
    Array.from({ length: count }, (_, k) => ends[i] + ((end - ends[i]) * k) / count)
  return [...ends.slice(1).flatMap(within), to]
}

const seedsOfArcs = new WeakMap<Arc, { t: number; point: Vec3 }[]>()

/** The parameter of the arc's point that is nearest to `p`. */
export function nearestOnArc(arc: Arc, p: Vec3): number {
  const { curve, from, to } = arc
  if (curve.kind === 'line') return clamp(dot(sub(p, curve.origin), curve.direction), from, to)
  let seeds = seedsOfArcs.get(arc)
  if (!seeds) {
    // The middles of the stretches, so that on a closed curve the search starts on the right side of its ends.
    const ends = divisionsOf(arc)
    seeds = ends.slice(1).map((end, i) => ({ t: (ends[i] + end) / 2, point: curveAt(curve, (ends[i] + end) / 2) }))
    seedsOfArcs.set(arc, seeds)
  }
  const ranked = seeds.map(({ t, point }) => [distance(p, point), t]).sort((a, b) => a[0] - b[0])
  const found = ranked.slice(0, 3).map(([, t]) => {
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const velocity = velocityAt(arc, t)
      const next = clamp(t + (dot(sub(p, curveAt(curve, t)), velocity) / dot(velocity, velocity) || 0), from, to)
      if (Math.abs(next - t) < 1e-10 * (to - from)) break
      t = next
    }
    return [distance(p, curveAt(curve, t)), t]
  })
  return found.sort((a, b) => a[0] - b[0])[0][1]
}

export const distanceToArc = (arc: Arc, p: Vec3): number => distance(p, curveAt(arc.curve, nearestOnArc(arc, p)))

export const segmentOf = (a: Vec3, b: Vec3): Arc => ({
  curve: { kind: 'line', origin: a, direction: unit(sub(b, a)) },
  from: 0,
  to: distance(a, b),
})

/** The circle that runs through three points in their order, from the first at parameter 0. None if they are in line. */
export function circleThrough(a: Vec3, b: Vec3, c: Vec3): (Curve & { kind: 'ellipse' }) | undefined {
  const [u, v] = [sub(b, a), sub(c, a)]
  const normal = cross(u, v)
  const size = dot(normal, normal)
  if (!(size > 1e-12 * dot(u, u) * dot(v, v))) return undefined
  const origin = along(a, cross(sub(scale(v, dot(u, u)), scale(u, dot(v, v))), normal), 0.5 / size)
  const x = unit(sub(a, origin))
  const radius = distance(a, origin)
  return { kind: 'ellipse', origin, x, y: cross(unit(normal), x), radii: [radius, radius] }
}
