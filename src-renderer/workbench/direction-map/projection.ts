// Half of the sphere on the unit disc, with areas true (Lambert). A pull and its reverse share one place.
import {
  along,
  cross,
  directionInto,
  directionOutOf,
  dot,
  frameAlong,
  negate,
  radians,
  scale,
  type Frame,
  type Vec3,
} from '../../../src-worker/api'
import type { Cone, DirectionsDetails, FreeArc } from '../../../src-worker/design/pull/directions-schema'

/** To the right and down, as on the screen. */
export type Spot = [number, number]

/** Degrees within which a click goes to a free point, an arc or a listed pull. */
const SNAP = 5
const STEP = 3

/** The far half of the sphere falls outside the disc, out to radius 2. */
export function spotOf(frame: Frame, direction: Vec3): Spot {
  const [x, y, z] = directionInto(frame, direction)
  const stretch = 1 / Math.sqrt(Math.max(1 + z, 1e-9))
  return [stretch * x, -stretch * y]
}

export const onNearSide = (frame: Frame, d: Vec3): Vec3 => (dot(d, frame.z) < -1e-9 ? negate(d) : d)

export function directionAt(frame: Frame, [x, y]: Spot): Vec3 {
  const squared = x * x + y * y
  const stretch = squared > 1 ? 1 / Math.sqrt(squared) : Math.sqrt(2 - squared)
  return directionOutOf(frame, [stretch * x, -stretch * y, Math.max(0, 1 - squared)])
}

const turned = ({ axis, from }: FreeArc, angle: number): Vec3 =>
  along(scale(from, Math.cos(radians(angle))), cross(axis, from), Math.sin(radians(angle)))

function pointsOf(arc: FreeArc, step: number): Vec3[] {
  const count = Math.ceil(arc.angle / step)
  return Array.from({ length: count + 1 }, (_, i) => turned(arc, (arc.angle * i) / count))
}

/** An SVG path along the arc and along its reverse, as far as they show. */
export function arcPath(frame: Frame, arc: FreeArc): string {
  const shows = (d?: Vec3): boolean => d !== undefined && dot(d, frame.z) > -0.2
  const points = pointsOf(arc, STEP)
  return [points, points.map(negate)]
    .flatMap((run) => run.map((d, i) => (shows(d) ? `${shows(run[i - 1]) ? 'L' : 'M'}${spotOf(frame, d)}` : '')))
    .join('')
}

/** SVG paths, to be filled by the even-odd rule, of the cone and its reverse. */
export function conePaths(frame: Frame, { direction, angle }: Cone): string[] {
  const everything = 'M-3,-3H3V3H-3Z'
  if (angle >= 90) return [everything]
  return [direction, negate(direction)].map((middle) => {
    const own = frameAlong(middle)
    const rim = pointsOf({ axis: own.z, from: own.x, angle: 360 }, STEP).map((out) =>
      spotOf(frame, along(scale(middle, Math.cos(radians(angle))), out, Math.sin(radians(angle)))),
    )
    // A cone round the far pole is drawn inside out.
    return `M${rim.join('L')}Z${-dot(middle, frame.z) > Math.cos(radians(angle)) ? everything : ''}`
  })
}

/** No click could hit a free point or arc, which have no width. */
export function snapped({ ranked, points, arcs }: DirectionsDetails, clicked: Vec3): Vec3 {
  const closeness = (d: Vec3): number => Math.abs(dot(d, clicked))
  const nearest = (targets: Vec3[]): Vec3 | undefined =>
    targets.filter((d) => closeness(d) > Math.cos(radians(SNAP))).sort((a, b) => closeness(b) - closeness(a))[0]
  const listed = (free: boolean): Vec3[] => ranked.filter((pull) => pull.free === free).map((pull) => pull.direction)
  const onArc = nearest(arcs.flatMap((arc) => pointsOf(arc, 0.5)))
  const onSameSide = onArc && dot(onArc, clicked) < 0 ? negate(onArc) : onArc
  return nearest([...listed(true), ...points]) ?? onSameSide ?? nearest(listed(false)) ?? clicked
}
