// What each direction could do: the side actions on offer, with the points that they free and their cost.
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { directionInto, directionOutOf } from '../../geometry/frame'
import { along, type Vec3 } from '../../geometry/vec3'
import { BACKWARD, FORWARD, openSides } from '../../visibility/shadows'
import type { MoldParameters } from '../schema'
import type { Setup } from '../setup'
import { clearingStroke, type Sight } from './sight'

export type Costs = Pick<
  MoldParameters,
  'actionCost' | 'coreActionCost' | 'machiningCost' | 'strokeExponent' | 'cycleCost'
>

/** C = γ Lᵏ + C′ + χ L for one action of stroke L. */
export const costOf = (costs: Costs, inner: boolean, stroke: number): number =>
  costs.machiningCost * stroke ** costs.strokeExponent +
  (inner ? costs.coreActionCost : costs.actionCost) +
  costs.cycleCost * stroke

/** A point of trapped air that some action must free. */
export interface Target {
  point: Vec3
  undercut: number
  /** Its place among the bidding's targets, which only ever grow. Answers about those are remembered. */
  index?: number
}

/** An action inside the mold, which retracts into free room and then leaves along the pull. */
export interface Inner {
  undercut: number
  /** The half that it sits in. */
  side: 'core' | 'cavity'
}

export interface Offer {
  sight: Sight
  cost: number
  /** The longest stroke that it may need. Infinite for a piece that is taken off by hand. */
  stroke: number
  /** Per undercut, the depth along the direction from which on it takes what it sees. */
  floors: number[]
  inner?: Inner
  /** The targets that it frees. */
  covers: number[]
}

/** In mm: the least steel behind the head of an inner action. */
export const LEAST_BACKING = 1
/** In mm: the most that an inner action reaches to each side of its undercut. */
export const SIDE_MARGIN = 1
const STROKE_LEVELS = 8
/** A slide that passes more of the part's diagonal than this before it does any work costs so much more per diagonal. */
const FREE_REACH = 0.5
const OVERREACH = 12

export interface Bidding {
  setup: Setup
  targets: Target[]
  undercutCount: number
  spacing: number
  costs: Costs
  /** For loose pieces: the margin within which a head should meet no shadow. */
  elbowRoom?: number
}

/** Strokes are compared to this share of the point spacing. */
const STROKE_PRECISION = 1 / 8

export function remembered(answers: number[], { index }: Target, find: () => number): number {
  return index === undefined ? find() : (answers[index] ??= find())
}

const freeLengthOf = (sight: Sight, target: Target): number =>
  remembered(sight.freeLengths, target, () => sight.freeLength(target.point))

const strokeOf = ({ setup, spacing }: Bidding, target: Target, { direction, strokes }: Sight): number =>
  remembered(strokes, target, () => clearingStroke(setup, target.point, direction, spacing, STROKE_PRECISION * spacing))

/** Whether the offer frees a point, be it one of its targets or not. */
export function frees(bidding: Bidding, offer: Offer, target: Target): boolean {
  const { point, undercut } = target
  const { sight, inner } = offer
  if (!inner) return sight.depthOf(point) >= offer.floors[undercut] && sight.freeLength(point) === Infinity
  if (undercut !== inner.undercut) return false
  const exit = innerExit(bidding, target, sight)
  return (
    exit !== undefined &&
    exit.stroke <= offer.stroke &&
    exit.longest >= offer.stroke &&
    (exit.sides & SIDES[inner.side]) !== 0
  )
}

/** A piece that takes all that it sees. */
export function looseOffer({ targets, undercutCount }: Bidding, sight: Sight, cost: number): Offer {
  const covers = [...targets.keys()].filter((i) => freeLengthOf(sight, targets[i]) === Infinity)
  return { sight, cost, stroke: Infinity, floors: new Array(undercutCount).fill(-Infinity), covers }
}

/** One slide for each of several strokes. A shorter one is cheaper, and goes less deep into each undercut. */
export function slideOffers(bidding: Bidding, sight: Sight, surcharge: number): Offer[] {
  const { targets, undercutCount, spacing, costs } = bidding
  const seen = looseOffer(bidding, sight, 0).covers.map((index) => {
    const { point, undercut } = targets[index]
    return { index, undercut, depth: sight.depthOf(point), stroke: strokeOf(bidding, targets[index], sight) }
  })
  if (seen.length === 0) return []

  // Worth offering: what each undercut needs whole, or up to its middle where an opposite slide may meet this one.
  const extents = Array.from({ length: undercutCount }, () => ({ low: Infinity, high: -Infinity, whole: 0, half: 0 }))
  for (const { point, undercut } of targets) {
    extents[undercut].low = Math.min(extents[undercut].low, sight.depthOf(point))
    extents[undercut].high = Math.max(extents[undercut].high, sight.depthOf(point))
  }
  for (const { undercut, depth, stroke } of seen) {
    const extent = extents[undercut]
    extent.whole = Math.max(extent.whole, stroke)
    if (depth >= (extent.low + extent.high - spacing) / 2) extent.half = Math.max(extent.half, stroke)
  }
  const longest = Math.max(...extents.map(({ whole }) => whole))
  const levels = Array.from({ length: STROKE_LEVELS }, (_, k) => (longest * (k + 1)) / STROKE_LEVELS)

  // And what a wall that faces the slide needs: the stroke that the most points share.
  const shared = new Map<number, number>()
  for (const { stroke } of seen) shared.set(stroke, (shared.get(stroke) ?? 0) + 1)
  const commonest = [...shared].sort((a, b) => b[1] - a[1]).slice(0, 2)
  levels.push(...commonest.map(([stroke]) => stroke + STROKE_PRECISION * spacing))

  const strokes = [...new Set([...levels, ...extents.flatMap(({ whole, half }) => [whole, half])])].sort(
    (a, b) => a - b,
  )
  const diagonal = boxDiagonal(bidding.setup.bounds)
  const overreachOf = ({ depth, stroke }: (typeof seen)[0]): number =>
    (sight.front - depth - stroke) / diagonal - FREE_REACH
  // Each stroke is offered without the points that lie far in, and with them at a price.
  return [0, Infinity].flatMap((farthest) => {
    const offers: Offer[] = []
    for (const level of strokes) {
      const floors: number[] = new Array(undercutCount).fill(-Infinity)
      for (const one of seen)
        if (one.stroke > level || overreachOf(one) > farthest)
          floors[one.undercut] = Math.max(floors[one.undercut], one.depth + 1e-9)
      const taken = seen.filter(({ undercut, depth }) => depth >= floors[undercut])
      const overreach = taken.reduce((most, one) => Math.max(most, overreachOf(one)), 0)
      if (taken.length === (offers.at(-1)?.covers.length ?? 0) || (farthest > 0 && overreach === 0)) continue
      const stroke = taken.reduce((most, one) => Math.max(most, one.stroke), 0)
      const cost = surcharge * (1 + OVERREACH * overreach) * costOf(costs, false, stroke)
      offers.push({ sight, cost, stroke, floors, covers: taken.map(({ index }) => index) })
    }
    return offers
  })
}

const SIDES = { core: BACKWARD, cavity: FORWARD }

/** The stroke that clears a point, the longest that the room allows with the steel behind it, and the ways out. */
function innerExit(
  bidding: Bidding,
  target: Target,
  sight: Sight,
): { stroke: number; longest: number; sides: number } | undefined {
  const free = freeLengthOf(sight, target)
  if (free < 2 * LEAST_BACKING) return undefined
  const stroke = strokeOf(bidding, target, sight)
  const longest = free - stroke - LEAST_BACKING
  if (longest < stroke) return undefined
  return { stroke, longest, sides: openSides(bidding.setup.grid, along(target.point, sight.direction, stroke)) }
}

/** An inner action fills its column up to the ceiling, and all of that must be free to retract, not only its head. */
function hasRoom(
  { setup: { grid, bounds, tolerance } }: Bidding,
  sight: Sight,
  points: Vec3[],
  stroke: number,
  side: Inner['side'],
): boolean {
  const { min, max } = boundsOf(points.flatMap((p) => directionInto(sight.frame, p)))
  const sign = side === 'core' ? 1 : -1
  const shares = [0, 0.25, 0.5, 0.75, 1]
  return shares.every((across) =>
    shares.every((deep) => {
      const x = min[0] - SIDE_MARGIN / 2 + across * (max[0] - min[0] + SIDE_MARGIN)
      const [px, py, pz] = directionOutOf(sight.frame, [
        x,
        (min[1] + max[1]) / 2,
        min[2] + deep * (stroke + LEAST_BACKING),
      ])
      const heights = grid
        .crossingsAt(px, py)
        .filter(({ z, up }) => sign * (z - pz) > 0 && up === sign < 0)
        .map(({ z }) => z)
      const ceiling = ((sign > 0 ? heights[0] : heights.at(-1)) ?? pz) - sign * tolerance
      const foot = sign > 0 ? bounds.min[2] : bounds.max[2]
      const probes = [...shares.map((share) => foot + share * (ceiling - foot)), min[1], max[1]].map((z): Vec3 => [
        px,
        py,
        z,
      ])
      return probes.every((p) => sight.freeLength(p) > stroke || grid.contains(p))
    }),
  )
}

/** Lifters and inserts for one undercut, along a level direction. */
export function innerOffers(bidding: Bidding, sight: Sight, surcharge: number, undercut: number): Offer[] {
  const exits = bidding.targets.flatMap((target, index) => {
    const exit = target.undercut === undercut && innerExit(bidding, target, sight)
    return exit ? { ...exit, index } : []
  })
  const most = exits.reduce((longest, { stroke }) => Math.max(longest, stroke), 0)
  return (['core', 'cavity'] as const).flatMap((side) =>
    [0.25, 0.5, 1].flatMap((share) => {
      // With a little to spare, for the points between these.
      const level = share * most + STROKE_PRECISION * bidding.spacing
      const taken = exits.filter(
        ({ stroke, longest, sides }) => stroke <= level && longest >= level && sides & SIDES[side],
      )
      // An insert in the cavity cannot be driven by the ejectors, so it is the last resort.
      const cost = surcharge * (side === 'core' ? 1 : 1.5) * costOf(bidding.costs, true, level)
      return taken.length &&
        hasRoom(
          bidding,
          sight,
          taken.map(({ index }) => bidding.targets[index].point),
          level,
          side,
        )
        ? { sight, cost, stroke: level, floors: [], inner: { undercut, side }, covers: taken.map(({ index }) => index) }
        : []
    }),
  )
}
