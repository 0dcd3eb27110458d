// Fits a lifter or a hand insert to an undercut. Both retract into the room between the part's walls, so they must fit
// it; a lifter also needs nothing of its half over its head, since it leaves along its rod.
import { boxDiagonal } from '../../geometry/box'
import { directionOutOf } from '../../geometry/frame'
import { rangeAlong } from '../../geometry/plane'
import { clamp } from '../../geometry/scalar'
import { coordinatesOf, dot, negate, type Vec3 } from '../../geometry/vec3'
import { FILL_SLACK, leastSteelOf, NUDGE } from '../setup'
import type { Undercut } from '../undercuts/undercuts'
import { actionFrame, costOf, type Half, type InnerAction, type Planning } from './action'
import { crownOf, hasRoom, heelOf, keepApart, leanOf, levelOf, liftOf, upOf } from './inner-room'
import { standOff, wholeShare } from './shares'
import { clearSide, depthsOver, marginOf, windowAround, type Relief } from './window'

export interface InnerRequest {
  kind: InnerAction['kind']
  half: Half
  direction: Vec3
  /** The designer's least width. */
  width?: number
}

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

/**
 * The roomiest action that forms all the undercuts and keeps clear of `others`, from the size with index `firstSize`
 * on.
 */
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
  const corners = ([] as Vec3[]).concat(...undercuts.map((undercut) => undercut.corners))
  const window = windowAround(frame, corners)
  const mouth = rangeAlong(coordinatesOf(corners), frame.z)[1]

  const points = undercuts.flatMap((undercut) => undercut.points)
  const isHidden = (p: Vec3): boolean => rays.blocked(p, direction, mouth - dot(p, frame.z) + tolerance)
  const hidden = new Set<Vec3>()
  for (const p of points) if (isHidden(p) && hidden.add(p).size > MOST_HIDDEN * points.length) return undefined
  const cornerDepth = FILL_SLACK * standOff(planning, [...hidden], flawDepth)
  if (cornerDepth > flawDepth) return undefined
  const shares = undercuts.map((undercut) =>
    wholeShare(
      planning,
      undercut,
      direction,
      undercut.points.filter((p) => !hidden.has(p)),
    ),
  )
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
