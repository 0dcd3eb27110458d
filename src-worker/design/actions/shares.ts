// How one undercut is divided among slides, and what each share asks of its slide.
import { boxCentre, boxDiagonal } from '../../geometry/box'
import { directionInto } from '../../geometry/frame'
import { rangeAlong, type Plane } from '../../geometry/plane'
import { clamp } from '../../geometry/scalar'
import { along, coordinatesOf, dot, sub, unit, type Vec3 } from '../../geometry/vec3'
import { openSides } from '../../visibility/shadows'
import { NOISE_DEPTH, type PlacedPart } from '../setup'
import { farthestOff, type Undercut } from '../undercuts/undercuts'
import { actionFrame, type Planning, type Share } from './action'
import { grownWindow, windowAround } from './window'

/** Which of an undercut's points can leave along a direction. */
export interface View {
  direction: Vec3
  sees: boolean[]
}

const ROUNDNESS = 0.04
const REACH_PROBES = 12
const REACH_STEPS = 24

const areOpposite = (a: Vec3, b: Vec3): boolean => dot(a, b) < -0.99999

/** How far the points are from the part at most, in mm, up to `limit`. Noise counts as nothing. */
export function standOff(placed: PlacedPart, points: Vec3[], limit: number): number {
  const most = farthestOff(placed, points, limit)
  return most > NOISE_DEPTH * placed.tolerance ? most : 0
}

/** All of an undercut for one action. */
export function wholeShare(planning: Planning, undercut: Undercut, direction: Vec3, points = undercut.points): Share {
  const window = windowAround(actionFrame(direction), undercut.corners)
  const depth = clearingTravel(planning, points, direction)
  return { undercut, direction, points, window, isRound: isRound(undercut.corners, direction), depth, joints: [] }
}

/**
 * A share for each view. They meet on planes through one point where each then sees its own side, as the blocks of a
 * split do. Otherwise each takes all that it sees, in the order given, as a branch's pin ends on the main bore's.
 */
export function sharesOf(planning: Planning, undercut: Undercut, views: View[]): Share[] {
  const { points, corners, spacing } = undercut
  const centre = meetingPoint(undercut, views)
  const facing = (p: Vec3, among: View[]): View =>
    among.reduce((best, view) => (dot(sub(p, centre), sub(view.direction, best.direction)) > 0 ? view : best))
  const seers = points.map((_, i) => views.filter(({ sees }) => sees[i]))
  const strays = points.filter((p, i) => seers[i].length > 0 && !seers[i].includes(facing(p, views)))
  const isPlanar = standOff(planning, strays, planning.flawDepth) === 0
  const meet = (a: View, b: View): boolean => a !== b && (isPlanar || areOpposite(a.direction, b.direction))
  // A point that several see goes to one that passes it anyway, on its way to what no other sees.
  const lanes = views.map((view) => {
    const frame = actionFrame(view.direction)
    const sole = points.filter(
      (_, i) => seers[i].includes(view) && seers[i].every((other) => other === view || meet(view, other)),
    )
    const { min, max } = grownWindow(windowAround(frame, sole), spacing)
    return (p: Vec3): boolean => [frame.x, frame.y].every((axis, k) => dot(p, axis) >= min[k] && dot(p, axis) <= max[k])
  })
  const owners = points.map((p, i) => {
    const first = seers[i].find((view) => lanes[views.indexOf(view)](p)) ?? seers[i][0]
    return first && facing(p, isPlanar ? views : seers[i].filter((view) => view === first || meet(view, first)))
  })

  return views.flatMap((view): Share[] => {
    const { direction } = view
    const own = points.filter((_, i) => owners[i] === view)
    if (own.length === 0) return []
    const joints = views
      .filter((other) => meet(view, other))
      .map(({ direction: other }) => {
        const normal = unit(sub(other, direction))
        return { normal, offset: dot(normal, centre), other }
      })
      .filter(({ normal, offset }) => isPlanar || own.every((p) => dot(normal, p) <= offset))
    // The air ends somewhere between the last point and the next, but never beyond the undercut's own corners. Those
    // of a bore that another one joins are told by whether they can leave.
    const frame = actionFrame(direction)
    const near = grownWindow(windowAround(frame, own), spacing)
    const isOwn = (p: Vec3): boolean =>
      [frame.x, frame.y].every((axis, k) => dot(p, axis) >= near.min[k] && dot(p, axis) <= near.max[k]) &&
      !planning.rays.blocked(p, direction)
    const rim = isPlanar ? corners : [...own, ...corners.filter(isOwn)]
    const all = windowAround(frame, rim)
    const window = {
      min: near.min.map((x, k) => Math.max(x, all.min[k])) as [number, number],
      max: near.max.map((x, k) => Math.min(x, all.max[k])) as [number, number],
      floor: Math.max(near.floor - 2 * spacing, windowAround(frame, corners).floor),
    }
    const depth = clearingTravel(planning, own, direction)
    return [{ undercut, direction, points: own, window, isRound: isRound(rim, direction), depth, joints }]
  })
}

/** The undercut's middle. Two opposite slides meet as near to it as both can still see all of their side. */
function meetingPoint({ bounds, corners, points }: Undercut, views: View[]): Vec3 {
  const first = views.find((a) => views.some((b) => areOpposite(a.direction, b.direction)))
  const second = first && views.find(({ direction }) => areOpposite(first.direction, direction))
  if (!first || !second) return boxCentre(bounds)
  const { direction } = first
  const [low, high] = rangeAlong(coordinatesOf(corners), direction)
  const onlySeenBy = (a: View, b: View): Vec3[] => points.filter((_, i) => a.sees[i] && !b.sees[i])
  const [most] = rangeAlong(coordinatesOf(onlySeenBy(first, second)), direction)
  const [, least] = rangeAlong(coordinatesOf(onlySeenBy(second, first)), direction)
  const level = least <= most ? clamp((low + high) / 2, least, most) : (low + high) / 2
  return along(boxCentre(bounds), direction, level - dot(boxCentre(bounds), direction))
}

function isRound(points: Vec3[], direction: Vec3): boolean {
  const frame = actionFrame(direction)
  const { min, max } = windowAround(frame, points)
  const [width, height] = [max[0] - min[0], max[1] - min[1]]
  const isWithin = (p: Vec3): boolean => {
    const [x, y] = directionInto(frame, p)
    return Math.hypot(x - min[0] - width / 2, y - min[1] - height / 2) < (0.5 + ROUNDNESS) * Math.max(width, height)
  }
  return Math.abs(width - height) < 2 * ROUNDNESS * width && points.every(isWithin)
}

/** How far the points must move along `direction` until a half can reach them all. */
function clearingTravel({ grid, bounds, tolerance }: PlacedPart, points: Vec3[], direction: Vec3): number {
  const step = boxDiagonal(bounds) / 200
  let travel = 0
  // The deepest come first, so that most others are clear at once.
  for (const p of points.toSorted((a, b) => dot(a, direction) - dot(b, direction))) {
    const isClear = (by: number): boolean => openSides(grid, along(p, direction, by)) !== 0
    if (isClear(travel)) continue
    let [short, long] = [0, step]
    while (!isClear(long)) [short, long] = [long, long + Math.max(step, long / 4)]
    while (long - short > tolerance / 2) {
      const middle = (short + long) / 2
      if (isClear(middle)) long = middle
      else short = middle
    }
    travel = Math.max(travel, long)
  }
  // The points stand up to a tolerance inside the air, and a stroke must never be short.
  return travel + 2 * tolerance
}

/** The share of the part's width over which a slide passes under or over the part before it reaches the undercut. */
export function overreachOf({ grid, part }: PlacedPart, { points, direction, depth }: Share): number {
  const [back, front] = rangeAlong(part.positions, direction)
  const step = (front - back) / REACH_STEPS
  let most = 0
  for (let k = 0; k < REACH_PROBES; k++) {
    const p = points[Math.floor(((k + 0.5) * points.length) / REACH_PROBES)]
    let covered = 0
    for (let by = depth + step / 2; dot(p, direction) + by < front; by += step) {
      const [x, y] = along(p, direction, by)
      if (grid.crossingsAt(x, y).length) covered++
    }
    most = Math.max(most, covered)
  }
  return most / REACH_STEPS
}

/** The plane between the shares of two slides that halves the angle between their paths. None if they interlock. */
export function planeBetween(own: Share[], others: Share[]): Plane | undefined {
  const normal = unit(sub(others[0].direction, own[0].direction))
  const last = Math.max(...own.map(({ points }) => rangeAlong(coordinatesOf(points), normal)[1]))
  const first = Math.min(...others.map(({ points }) => rangeAlong(coordinatesOf(points), normal)[0]))
  return last < first ? { normal, offset: (last + first) / 2 } : undefined
}
