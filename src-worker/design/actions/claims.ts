// Shares the trapped air out among the chosen side actions.
import { boxCentre } from '../../geometry/box'
import { directionInto } from '../../geometry/frame'
import { dot, sub, type Vec3 } from '../../geometry/vec3'
import { costOf, frees, type Bidding, type Inner, type Offer } from './offers'
import { hasElbowRoom } from './elbow-room'
import { actionFrame, clearingStroke } from './sight'
import { cellKey, type Undercut } from './trapped'

/** The share of one undercut that an action frees. */
export interface Claim {
  points: Vec3[]
  /** The undercut's exact corners, where the action has all of it. */
  corners?: Vec3[]
  /** Where it shares the undercut with an opposite action: the depth of the undercut's middle along the action's direction. */
  middle?: number
  /** Only the corners that another action, coming from much the same side, cannot see. */
  remnant?: boolean
}

export interface Action {
  direction: Vec3
  /** Set for a lifter or an insert. */
  inner?: Inner['side']
  claims: Claim[]
  /** The stroke that just clears its undercuts. */
  depth: number
  cost: number
}

/** An action that sees this share of an undercut takes all that it sees, and leaves its neighbours the remnants. */
const LEADING_SHARE = 0.7

/** In the order in which they are cut and taken off: remnants, then outer actions from large to small, then inner ones. */
export function actionsFrom(bidding: Bidding, offers: Offer[], undercuts: Undercut[]): Action[] {
  const claims = undercuts.map((undercut, index) => claimsOn(bidding, offers, undercut, index))
  const actions = offers.map(({ sight: { direction }, inner, cost, stroke }, o): Action => {
    const own = claims.flatMap((shares) => shares[o] ?? [])
    const depth = clearingDepth(bidding, own, direction)
    const priced = (length: number): number => costOf(bidding.costs, !!inner, length)
    return {
      direction,
      inner: inner?.side,
      claims: own,
      depth,
      cost: stroke < Infinity ? (cost * priced(depth)) / priced(stroke) || 0 : cost || priced(depth),
    }
  })
  const size = ({ claims }: Action): number => claims.reduce((sum, { points }) => sum + points.length, 0)
  const rank = ({ inner, claims }: Action): number => (inner ? 2 : claims.some(({ remnant }) => remnant) ? 0 : 1)
  return actions.filter(size).sort((a, b) => rank(a) - rank(b) || size(b) - size(a))
}

/** A claim for each offer that is needed in the undercut: as few as possible. */
function claimsOn(
  bidding: Bidding,
  offers: Offer[],
  { points, corners, slide }: Undercut,
  undercut: number,
): (Claim | undefined)[] {
  const { elbowRoom } = bidding
  const able = points.map((point) => {
    const target = { point, undercut }
    const all = [...offers.keys()].filter((o) => (slide ?? o) === o && frees(bidding, offers[o], target))
    const roomy = elbowRoom && all.length > 1 ? all.filter((o) => hasElbowRoom(offers[o].sight, target, elbowRoom)) : []
    return roomy.length ? roomy : all
  })
  const directions = offers.map(({ sight }) => sight.direction)
  const fronts = directions.map((direction) => extentOf(points, direction)[1])
  const burial = (o: number, p: Vec3): number => fronts[o] - dot(p, directions[o])
  const countIn = (lists: number[][]): number[] => offers.map((_, o) => lists.filter((list) => list.includes(o)).length)

  const needed = new Set(able.filter(({ length }) => length === 1).flat())
  const unserved = (lists: number[][]): number[][] =>
    lists.filter((list) => list.length && !list.some((o) => needed.has(o)))
  for (let open = unserved(able); open.length; open = unserved(open)) {
    const merits = countIn(open).map((count, o) => count - (1e-3 * burial(o, points[0])) / bidding.spacing)
    needed.add(open[0].reduce((best, o) => (merits[o] > merits[best] ? o : best)))
  }

  const seen = countIn(able)
  const [leader] = [...needed].sort((a, b) => seen[b] - seen[a])
  const follows = (o: number): boolean =>
    !elbowRoom &&
    o !== leader &&
    seen[leader] > LEADING_SHARE * points.length &&
    dot(directions[o], directions[leader]) > 0.3
  const opposed = (a: number, b: number): boolean => dot(directions[a], directions[b]) < -0.9999
  // Loose pieces and opposite slides meet half way. Other slides take the side of the part that faces them, so that their paths diverge.
  const centre = boxCentre(bidding.setup.bounds)
  const isNearer = (o: number, other: number, p: Vec3): boolean =>
    elbowRoom || opposed(o, other)
      ? burial(o, p) < burial(other, p)
      : dot(sub(p, centre), sub(directions[o], directions[other])) > 0
  const shares: Vec3[][] = offers.map(() => [])
  points.forEach((p, i) => {
    const rivals = able[i].filter((o) => needed.has(o) && !(follows(o) && able[i].includes(leader)))
    if (rivals.length) shares[rivals.reduce((best, o) => (isNearer(o, best, p) ? o : best))].push(p)
  })
  return shares.map((share, o) => {
    if (share.length === 0) return undefined
    if (corners.length === 0) return { points: share }
    if (share.length === points.length) return { points, corners }
    const [low, high] = extentOf(corners, directions[o])
    const meets = [...needed].some((other) => opposed(o, other))
    return { points: share, middle: meets ? (low + high) / 2 : undefined, remnant: follows(o) }
  })
}

function extentOf(points: Vec3[], direction: Vec3): [number, number] {
  let [low, high] = [Infinity, -Infinity]
  for (const p of points) [low, high] = [Math.min(low, dot(p, direction)), Math.max(high, dot(p, direction))]
  return [low, high]
}

/** The stroke that clears all the claims. In each lane along the direction, the deepest point has farthest to go. */
function clearingDepth({ setup, spacing }: Bidding, claims: Claim[], direction: Vec3): number {
  const frame = actionFrame(direction)
  let depth = 0
  for (const { points } of claims) {
    const lanes = new Map<number, Vec3>()
    for (const p of points) {
      const [x, y, z] = directionInto(frame, p)
      const key = cellKey([x, y, 0], spacing)
      if (z <= dot(lanes.get(key) ?? p, direction)) lanes.set(key, p)
    }
    for (const p of lanes.values()) {
      if (clearingStroke(setup, p, direction, spacing, spacing) > depth)
        depth = Math.max(depth, clearingStroke(setup, p, direction, spacing, setup.tolerance / 2))
    }
  }
  // The points stand up to a tolerance inside the trapped air, and a stroke must never be short.
  return depth + 2 * setup.tolerance
}
