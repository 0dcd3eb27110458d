// The room that a lifter or an insert has between the part's walls, and the travel and lean of a lifter's rod.
import { boundsOf } from '../../geometry/box'
import { directionInto, directionOutOf, type Frame } from '../../geometry/frame'
import { radians } from '../../geometry/scalar'
import { clipConvex, meanOf } from '../../geometry/triangle'
import { along, cross, dot, length, negate, scale, sub, unit, type Vec3 } from '../../geometry/vec3'
import { vectorArea } from '../../mesh/loops'
import { cornersOf, type Mesh } from '../../mesh/mesh'
import { BACKWARD, FORWARD, openSides } from '../../visibility/shadows'
import { leastSteelOf, type PlacedPart } from '../setup'
import { ACTION_INSET, actionFrame, type Half, type InnerAction, type Planning } from './action'
import { depthsOver } from './window'

/** The usual limit of a rod's angle from the pull. */
const ROD_ANGLE = radians(12)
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

type Lane = Pick<InnerAction, 'left' | 'right' | 'front' | 'back'>

const planOf = (frame: Frame, { left, right, front, back }: Lane): Vec3[] =>
  [left, right].flatMap((x) => [front, back].map((z) => directionOutOf(frame, [x, 0, z])))

/** Visits what lies of each `wanted` triangle of the part in the lane, in the frame's coordinates. */
function forEachIn(
  { grid, part }: PlacedPart,
  frame: Frame,
  lane: Lane,
  wanted: (t: number) => boolean,
  visit: (polygon: Vec3[], t: number) => void,
): void {
  const { min, max } = boundsOf(planOf(frame, lane).flat())
  const near: number[] = []
  grid.forEachInRectangle(min[0], min[1], max[0], max[1], (t) => near.push(t))
  const sides = [
    (p: Vec3) => p[0] - lane.left,
    (p: Vec3) => lane.right - p[0],
    (p: Vec3) => p[2] - lane.front,
    (p: Vec3) => lane.back - p[2],
  ]
  for (const t of near) {
    if (isBeside(part, t, frame.x, lane.left, lane.right) || isBeside(part, t, frame.z, lane.front, lane.back)) continue
    if (!wanted(t)) continue
    const corners = cornersOf(part, t).map((p) => directionInto(frame, p))
    const polygon = sides.reduce(
      (kept, side) => (kept.every((p) => side(p) >= 0) ? kept : clipConvex(kept, side)),
      corners,
    )
    if (polygon.length) visit(polygon, t)
  }
}

/** Whether all of triangle `t` lies on one side of a range along the axis. */
function isBeside({ positions: p, triangles }: Mesh, t: number, axis: Vec3, from: number, to: number): boolean {
  let sides = 3
  for (let h = 3 * t; h < 3 * t + 3; h++) {
    const v = 3 * triangles[h]
    const at = p[v] * axis[0] + p[v + 1] * axis[1] + p[v + 2] * axis[2]
    sides &= at < from ? 1 : at > to ? 2 : 0
  }
  return sides !== 0
}

/** The height to which the part reaches in the lane, on the half's side. */
export function heelOf(placed: PlacedPart, frame: Frame, lane: Lane, up: number): number {
  const outward = scale(frame.y, -up)
  let least = Infinity
  const mayBeLower = (t: number): boolean => !isBeside(placed.part, t, outward, -least, Infinity)
  forEachIn(placed, frame, lane, mayBeLower, (polygon) => polygon.forEach((p) => (least = Math.min(least, up * p[1]))))
  return up * least
}

/** A height just inside the wall that closes the room over the whole head. */
export function crownOf(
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
export function hasRoom(planning: Planning, action: InnerAction, lean: number, mouth: number): boolean {
  const { part, grid, tolerance } = planning
  const { direction, half, stroke, heel, crown, back, front } = action
  const frame = actionFrame(levelOf(direction))
  const up = upOf(half)
  const farthest = (z: number): number => back + stroke + lean * up * (z - heel)
  const otherHalf = half === 'core' ? FORWARD : BACKWARD
  const allowed = (5 * tolerance) ** 2
  let blocked = 0
  const normalOf = (t: number): Vec3 => {
    const [a, b, c] = cornersOf(part, t)
    return unit(cross(sub(b, a), sub(c, a)))
  }
  const mayBlock = (t: number): boolean =>
    blocked < allowed && -dot(normalOf(t), direction) * (farthest(crown) - front) >= ACTION_INSET * tolerance
  forEachIn(planning, frame, { ...action, back: farthest(crown) }, mayBlock, (inLane, t) => {
    const polygon = [(p: Vec3) => up * (crown - p[1]), (p: Vec3) => farthest(p[1]) - p[2]].reduce(clipConvex, inLane)
    if (polygon.length === 0) return
    const middle = meanOf(polygon)
    const sides = openSides(grid, along(directionOutOf(frame, middle), normalOf(t), tolerance))
    // The far side of a wall is the other half's business, and the undercut's own corners have been judged.
    if (sides !== otherHalf && !(sides === 0 && middle[2] < mouth)) blocked += length(vectorArea(polygon))
  })
  return blocked < allowed
}

/** Whether two actions of one half leave steel between them, and do not meet as they retract. */
export function keepApart(placed: PlacedPart, a: InnerAction, b: InnerAction): boolean {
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
