// Fits a lifter or a hand insert to an undercut. Both retract into the room between the part's walls, so they must fit
// it; a lifter also needs nothing of its half over its head, since it leaves along its rod.
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { directionInto, directionOutOf } from '../../geometry/frame'
import { clamp, radians } from '../../geometry/scalar'
import { clipConvex, meanOf } from '../../geometry/triangle'
import { along, cross, dot, length, negate, sub, unit, type Vec3 } from '../../geometry/vec3'
import { vectorArea } from '../../mesh/loops'
import { cornersOf } from '../../mesh/mesh'
import { BACKWARD, FORWARD, openSides } from '../../visibility/shadows'
import { FILL_SLACK, leastSteelOf, NUDGE, type PlacedPart } from '../setup'
import type { Undercut } from '../undercuts/undercuts'
import { ACTION_INSET, actionFrame, costOf, type Half, type InnerAction, type Planning } from './action'
import { standOff, wholeShare } from './shares'
import { clearSide, depthsOver, extentOf, marginOf, windowAround, type Relief } from './window'

export interface InnerRequest {
  kind: InnerAction['kind']
  half: Half
  direction: Vec3
  /** The designer's least width. */
  width?: number
}

/** The usual limit of a rod's angle from the pull. */
export const ROD_ANGLE = radians(12)
/** In mm on a part 100 mm across, roomiest first: the steel behind the undercut's mouth, and the stroke beyond it. */
const SIZES = [
  { backing: 6, clearance: 1.5 },
  { backing: 4, clearance: 1 },
  { backing: 2.5, clearance: 0.6 },
  { backing: 1.2, clearance: 0.3 },
]
/** The share of an undercut's points that may be left to a fill, however shallow. */
const MOST_HIDDEN = 0.1
/** The ejectors cannot drive a lifter in the cavity, so it needs a drive of its own. */
const CAVITY_SURCHARGE = 1.25
/** In mm: how far the ejectors push the part beyond its own height. */
const EJECTOR_CLEARANCE = 5

/** +1 for the core, whose actions reach up to the part, and −1 for the cavity. */
export const upOf = (half: Half): number => (half === 'core' ? 1 : -1)

export const levelOf = ([x, y]: Vec3): Vec3 => unit([x, y, 0])

/** How far a half and the part move apart while lifters of these strokes retract. */
export const liftOf = ({ bounds }: PlacedPart, strokes: number[]): number =>
  Math.ceil(Math.max(bounds.max[2] + EJECTOR_CLEARANCE, ...strokes.map((s) => s / Math.tan(ROD_ANGLE) + s / 2)) - 1e-6)

/** How far a rod moves across the pull for each mm along it. */
export const leanOf = (
  { direction, stroke, half }: Pick<InnerAction, 'direction' | 'stroke' | 'half'>,
  lift: number,
): number => (stroke * Math.hypot(direction[0], direction[1])) / (lift + upOf(half) * stroke * direction[2])

/** The roomiest action that forms all the undercuts and keeps clear of `others`, from the size with index `firstSize` on. */
export function fitInnerAction(
  planning: Planning,
  undercuts: Undercut[],
  { kind, half, direction, width = 0 }: InnerRequest,
  others: InnerAction[] = [],
  firstSize = 0,
): { action: InnerAction; size: number; cornerDepth?: number } | undefined {
  const { grid, rays, bounds, tolerance, flawDepth } = planning
  const frame = actionFrame(levelOf(direction))
  const up = upOf(half)
  const corners = undercuts.flatMap((undercut) => undercut.corners)
  const window = windowAround(frame, corners)
  const mouth = extentOf(corners, frame.z)[1]

  const points = undercuts.flatMap((undercut) => undercut.points)
  const isHidden = (p: Vec3): boolean => rays.blocked(p, direction, mouth - dot(p, frame.z) + tolerance)
  const hidden = new Set<Vec3>()
  for (const p of points) if (isHidden(p) && hidden.add(p).size > MOST_HIDDEN * points.length) return undefined
  const cornerDepth = FILL_SLACK * standOff(planning, [...hidden], flawDepth)
  if (cornerDepth > flawDepth) return undefined
  const shares = undercuts.map((undercut) => wholeShare(planning, undercut, direction, undercut.points.filter((p) => !hidden.has(p)))) // prettier-ignore
  const depth = Math.max(...shares.map((share) => share.depth))

  const steel = leastSteelOf(planning)
  const margin = Math.min(marginOf(planning), 3 * steel)
  const relief: Relief = (x, y) => {
    const start = directionOutOf(frame, [x, y, mouth + steel])
    return mouth + steel - (grid.contains(start) ? 0 : (rays.firstHit(start, negate(frame.z))?.distance ?? Infinity))
  }
  const extra = Math.max(0, width - (window.max[0] - window.min[0])) / 2
  // Flush sides lie just inside the undercut: just outside it, they would leave the action a film beside the hook.
  const sidesOf = (sign: number): number[] => {
    const edge = sign < 0 ? window.min[0] : window.max[0]
    if (extra) return [edge + sign * extra]
    return [clearSide(relief, window, 0, sign, { margin, steel }), edge - sign * NUDGE * tolerance]
  }
  const widths = sidesOf(-1).flatMap((left) => sidesOf(1).map((right) => [left, right]))
  const scale = clamp(boxDiagonal(bounds) / 100, Math.min(0.6, 2 * steel), 2.5)

  function fitted(size: number, [left, right]: number[]): InnerAction | undefined {
    const stroke = depth + scale * SIZES[size].clearance
    const back = mouth + scale * SIZES[size].backing
    const lean = kind === 'lifter' ? leanOf({ direction, stroke, half }, liftOf(planning, [stroke])) : 0
    // The front ends inside the wall all the way to its rim, or a wedge of the half would stand between the two.
    const rim = heelOf(planning, frame, { left, right, front: window.floor - margin, back: mouth }, up)
    const heights = [Math.min(window.min[1], rim), Math.max(window.max[1], rim)]
    const deepest = (from: number, to: number, least: number): number =>
      Math.min(
        ...depthsOver(relief, { ...window, min: [from, heights[0]], max: [to, heights[1]] }).filter((at) => at > least),
      )
    // Beside the undercut, only the same wall counts: another may stand close behind a snap's stem.
    const own = Math.min(
      window.floor,
      deepest(window.min[0] + tolerance, window.max[0] - tolerance, window.floor - margin),
    )
    const front = Math.min(own, deepest(left, right, own - steel / 2)) - steel / 5
    const lane = { left, right, front }
    const behind = front - lean * (bounds.max[2] - bounds.min[2])
    const heel = heelOf(planning, frame, { ...lane, front: behind, back: back + stroke }, up) - (up * steel) / 2
    const crown = crownOf(planning, frame, { ...lane, back }, window, (z) => lean * up * (z - heel), up)
    const cost = (half === 'core' ? 1 : CAVITY_SURCHARGE) * costOf(planning.parameters, true, depth)
    const action = { kind, half, direction, shares, depth, cost, stroke, ...lane, heel, crown, back }
    const fits = hasRoom(planning, action, lean, mouth) && others.every((other) => keepApart(planning, action, other))
    return fits ? action : undefined
  }

  // Where the smallest has no room, none has.
  if (!fitted(SIZES.length - 1, widths[widths.length - 1])) return undefined
  const isPartial = hidden.size > 0 || undercuts.some(({ skin }) => skin.some(isHidden))
  for (let size = firstSize; size < SIZES.length; size++) {
    for (const sides of widths) {
      const action = fitted(size, sides)
      if (action) return { action, size, cornerDepth: isPartial ? cornerDepth : undefined }
    }
  }
  return undefined
}

type Frame = ReturnType<typeof actionFrame>
type Lane = Pick<InnerAction, 'left' | 'right' | 'front' | 'back'>

const planOf = (frame: Frame, { left, right, front, back }: Lane): Vec3[] =>
  [left, right].flatMap((x) => [front, back].map((z) => directionOutOf(frame, [x, 0, z])))

/** Visits what lies of each of the part's triangles in the lane, in the frame's coordinates. */
function forEachIn(
  { grid, part }: PlacedPart,
  frame: Frame,
  lane: Lane,
  visit: (polygon: Vec3[], t: number) => void,
): void {
  const { min, max } = boundsOf(planOf(frame, lane).flat())
  const near: number[] = []
  grid.forEachInRectangle(min[0], min[1], max[0], max[1], (t) => near.push(t))
  const sides = [(p: Vec3) => p[0] - lane.left, (p: Vec3) => lane.right - p[0], (p: Vec3) => p[2] - lane.front, (p: Vec3) => lane.back - p[2]] // prettier-ignore
  for (const t of near) {
    const corners = cornersOf(part, t).map((p) => directionInto(frame, p))
    const polygon = sides.reduce(
      (kept, side) => (kept.every((p) => side(p) >= 0) ? kept : clipConvex(kept, side)),
      corners,
    )
    if (polygon.length) visit(polygon, t)
  }
}

/** The height to which the part reaches in the lane, on the half's side. */
function heelOf(placed: PlacedPart, frame: Frame, lane: Lane, up: number): number {
  let least = Infinity
  forEachIn(placed, frame, lane, (polygon) => polygon.forEach((p) => (least = Math.min(least, up * p[1]))))
  return up * least
}

/** A height just inside the wall that closes the room over the whole head. */
function crownOf(
  placed: PlacedPart,
  frame: Frame,
  lane: Lane,
  window: { min: number[]; max: number[] },
  leanAt: (z: number) => number,
  up: number,
): number {
  const from = (window.min[1] + window.max[1]) / 2
  let crown = up * (up > 0 ? window.max[1] : window.min[1])
  // A higher crown leans farther back, and may find a higher ceiling there.
  for (let round = 0; round < 2; round++) {
    const head = { min: [lane.left, lane.front], max: [lane.right, lane.back + leanAt(up * crown)], floor: 0 } as const
    const ceilings = depthsOver(
      (x, z) => {
        const [px, py] = directionOutOf(frame, [x, 0, z])
        const beyond = placed.grid.crossingsAt(px, py).filter((crossing) => up * (crossing.z - from) > 0)
        const first = up > 0 ? beyond[0] : beyond.at(-1)
        return first && first.up !== up > 0 ? up * first.z : -Infinity
      },
      { ...head, min: [...head.min], max: [...head.max] },
    )
    crown = Math.max(crown, ...ceilings)
  }
  return up * (crown + leastSteelOf(placed) / 2)
}

/** Whether no face of the part stands against the action, in its body or on its way. */
function hasRoom(planning: Planning, action: InnerAction, lean: number, mouth: number): boolean {
  const { part, grid, tolerance } = planning
  const { direction, half, stroke, heel, crown, back, front } = action
  const frame = actionFrame(levelOf(direction))
  const up = upOf(half)
  const farthest = (z: number): number => back + stroke + lean * up * (z - heel)
  const otherHalf = half === 'core' ? FORWARD : BACKWARD
  let blocked = 0
  forEachIn(planning, frame, { ...action, back: farthest(crown) }, (inLane, t) => {
    const [a, b, c] = cornersOf(part, t)
    const normal = unit(cross(sub(b, a), sub(c, a)))
    if (-dot(normal, direction) * (farthest(crown) - front) < ACTION_INSET * tolerance) return
    const polygon = [(p: Vec3) => up * (crown - p[1]), (p: Vec3) => farthest(p[1]) - p[2]].reduce(clipConvex, inLane)
    if (polygon.length === 0) return
    const middle = meanOf(polygon)
    const sides = openSides(grid, along(directionOutOf(frame, middle), normal, tolerance))
    // The far side of a wall is the other half's business, and the undercut's own corners have been judged.
    if (sides !== otherHalf && !(sides === 0 && middle[2] < mouth)) blocked += length(vectorArea(polygon))
  })
  return blocked < (5 * tolerance) ** 2
}

/** Whether two actions of one half leave steel between them, and do not meet as they retract. */
function keepApart(placed: PlacedPart, a: InnerAction, b: InnerAction): boolean {
  if (a.half !== b.half) return true
  const frames = [a, b].map(({ direction }) => actionFrame(levelOf(direction)))
  const [first, second] = [a, b].map((action, i) => {
    const lean = action.kind === 'lifter' ? leanOf(action, liftOf(placed, [action.stroke])) : 0
    return planOf(frames[i], {
      ...action,
      back: action.back + action.stroke + lean * Math.abs(action.crown - action.heel),
    })
  })
  const gapAlong = (axis: Vec3): number =>
    Math.min(...second.map((p) => dot(p, axis))) - Math.max(...first.map((p) => dot(p, axis)))
  return frames
    .flatMap(({ x, z }) => [x, negate(x), z, negate(z)])
    .some((axis) => gapAlong(axis) > leastSteelOf(placed))
}
