// Where surfaces meet. The mesh says roughly where; these find the true points and curves.
import { closestOnSegment } from '../geometry/triangle'
import { along, distance, dot, length, lerp, scale, sub, unit, type Vec3 } from '../geometry/vec3'
import { circleThrough, curveAt, distanceToArc, nearestOnArc, segmentOf, velocityAt, type Arc } from './curves'
import { PRECISION, type Patch } from './patches'
import { lengthsAlong, splineAt, splineThrough } from './spline'
import { footOn } from './surfaces'

/** In tolerances, beyond the surfaces' own chord errors: the farthest that a point moves to reach a further surface. */
const REACH = 2
/** Of an edge's length: how far it may bow away from where the mesh has it. */
const LEEWAY = 0.15
const ROUNDS = 5
const MOST_REFINEMENTS = 4

/**
 * The point near `p` that lies on `arc`, if there is one, and on as many of the patches as it can, first ones first.
 * Surfaces that almost touch meet far away or nowhere. Unless that is within `leeway` mm, the later one is missed by
 * a small gap.
 */
export function meetingPoint(p: Vec3, patches: Patch[], tolerance: number, arc?: Arc, leeway = 0): Vec3 {
  const reach = REACH * tolerance + leeway + 2 * Math.max(0, ...patches.map(({ chord }) => chord))
  let point = p
  for (let round = 0; round < ROUNDS; round++) {
    const t = arc && nearestOnArc(arc, point)
    const start = arc ? curveAt(arc.curve, t!) : point
    const tangent = arc && unit(velocityAt(arc, t!))
    const held: Vec3[] = []
    let next = start
    for (const [rank, { surface }] of patches.entries()) {
      const foot = footOn(surface, start)
      const { normal } = foot
      const free = held.reduce(
        (d, one) => along(d, one, -dot(d, one)),
        tangent ? scale(tangent, dot(tangent, normal)) : normal,
      )
      if (length(free) < 0.02) continue
      const moved = along(next, free, dot(sub(foot.point, next), normal) / dot(free, free))
      if (distance(moved, p) > reach && (arc || rank > 0)) continue
      next = moved
      held.push(unit(free))
    }
    const isDone = distance(next, point) < (PRECISION * tolerance) / 10
    point = next
    if (isDone) break
  }
  return arc ? curveAt(arc.curve, nearestOnArc(arc, point)) : point
}

/**
 * The curve in which two patches meet, from the first of the points to the last: a line or a circle where it is one,
 * and else a spline. The ends are exact already; the rest come from the mesh.
 */
export function sectionThrough(rough: Vec3[], patches: Patch[], tolerance: number): Arc {
  const [first, last] = [rough[0], rough.at(-1)!]
  if (patches.every(({ surface }) => surface.kind === 'plane')) return segmentOf(first, last)
  const precision = PRECISION * tolerance
  const way = lengthsAlong(rough).at(-1)!
  const settled = (p: Vec3): Vec3 => meetingPoint(p, patches, tolerance, undefined, LEEWAY * way)
  // Points that crowd may change places as they settle, which would loop the curve.
  const spacing = Math.min(4 * tolerance, way / 4)
  let points = [first]
  for (const p of rough.slice(1, -1).map(settled))
    if (distance(p, points.at(-1)!) > spacing && distance(p, last) > spacing) points.push(p)
  points.push(last)
  if (points.length === 2) points = [first, settled(lerp(first, last, 0.5)), last]

  for (let round = 0; ; round++) {
    const at = lengthsAlong(points)
    const spline = splineThrough(points, at)
    const guesses = at.slice(1).map((t, i) => splineAt(spline, (at[i] + t) / 2))
    const middles = guesses.map(settled)
    const plain = round === 0 ? plainCurveThrough(points, middles, 4 * precision) : undefined
    if (plain) return plain
    const isOff = middles.map((p, i) => distance(p, guesses[i]) > precision && at[i + 1] - at[i] > Math.max(2 * spacing, 8 * distance(p, guesses[i]))) // prettier-ignore
    if (round === MOST_REFINEMENTS || !isOff.includes(true))
      return { curve: { kind: 'spline', ...spline }, from: 0, to: at.at(-1)! }
    points = points.flatMap((p, i) => (isOff[i] ? [p, middles[i]] : [p]))
  }
}

function plainCurveThrough(points: Vec3[], middles: Vec3[], slack: number): Arc | undefined {
  const [first, last] = [points[0], points.at(-1)!]
  const all = [...points, ...middles]
  if (first !== last && all.every((p) => distance(p, closestOnSegment(p, first, last)) < slack))
    return segmentOf(first, last)
  const share = (fraction: number): Vec3 => points[Math.max(1, Math.floor(fraction * points.length))]
  const curve =
    first === last ? circleThrough(first, share(1 / 3), share(2 / 3)) : circleThrough(first, share(1 / 2), last)
  if (!curve) return undefined
  const turn = Math.atan2(dot(sub(last, curve.origin), curve.y), dot(sub(last, curve.origin), curve.x))
  const arc = { curve, from: 0, to: first === last ? 2 * Math.PI : turn > 0 ? turn : turn + 2 * Math.PI }
  return all.every((p) => distanceToArc(arc, p) < slack) ? arc : undefined
}
