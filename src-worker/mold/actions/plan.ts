// The cheapest set of side actions that frees all the trapped air.
import { directionInto } from '../../geometry/frame'
import { dot, type Vec3 } from '../../geometry/vec3'
import { insetMesh } from '../../mesh/inset'
import { bitsetOf } from '../../solvers/bitset'
import { cheapestCover } from '../../solvers/set-cover'
import type { Setup } from '../setup'
import { isLevel, puzzleWays, slideWays, type Way } from './directions'
import {
  costOf,
  frees,
  innerOffers,
  looseOffer,
  slideOffers,
  type Bidding,
  type Costs,
  type Inner,
  type Offer,
  type Target,
} from './offers'
import { actionFrame, clearingStroke, Sight } from './sight'
import { cellKey, thinned, type Trapped, type Undercut } from './trapped'

/** The share of one undercut that an action frees. */
export interface Claim {
  points: Vec3[]
  /** The undercut's exact corners, where the action has all of it. */
  corners?: Vec3[]
  /** Where it has only a share: the depth of the undercut's middle along the action's direction. */
  middle?: number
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

export interface Plan {
  kind: 'slides' | 'puzzle'
  /** In the order in which they are cut from the block, and taken off. */
  actions: Action[]
  cost: number
  /** The search among the offered directions ran to its end. */
  proven: boolean
  /** Trapped points that no action can free. If there are any, there are no actions. */
  unreached: Vec3[]
}

export interface PlanOptions {
  kind: Plan['kind']
  /** The part's own axes, strongest first. */
  axes: Vec3[]
  /** The designer's slides: these are all used, and no others. */
  slides?: Vec3[]
  /** Leave out lifters and inserts. */
  outerOnly?: boolean
  costs: Costs
  seconds: number
}

/** The inset of the part that an action slides along, in tolerances. */
export const ACTION_INSET = 0.12
const FIRST_TARGETS = 600
const MOST_ROUNDS = 8
const ADDED_PER_ROUND = 150
const SEARCH_NODES = 20000

export function planActions(setup: Setup, { undercuts, spacing }: Trapped, options: PlanOptions): Plan {
  const { kind, costs, slides } = options
  const everyPoint = undercuts.flatMap(({ points }, undercut) => points.map((point): Target => ({ point, undercut })))
  const bidding: Bidding = {
    setup,
    targets: spread(undercuts, spacing, FIRST_TARGETS),
    undercutCount: undercuts.length,
    spacing,
    costs,
  }
  const shrunk = insetMesh(setup.part, ACTION_INSET * setup.tolerance)
  const sights = new Map<string, Sight>()
  const sightOf = ({ direction }: Way): Sight => {
    const sight = sights.get(direction.join()) ?? new Sight(shrunk, direction)
    sights.set(direction.join(), sight)
    return sight
  }
  const offersAt = (effort: number): Offer[] => {
    if (kind === 'puzzle') {
      return puzzleWays(options.axes, undercuts, effort ? 160 : 40).map((way) =>
        looseOffer(bidding, sightOf(way), way.surcharge * costOf(costs, false, 0)),
      )
    }
    const ways = slideWays(options.axes, undercuts, effort > 0)
    const outer = slides
      ? slides.map((direction) => looseOffer(bidding, sightOf({ direction, surcharge: 1 }), 0))
      : ways.flatMap((way) => slideOffers(bidding, sightOf(way), way.surcharge))
    if (options.outerOnly) return outer
    // An undercut that level slides cannot free may be cheaper to free from within.
    const served = new Set(
      outer.filter(({ sight }) => slides ?? isLevel(sight.direction)).flatMap(({ covers }) => covers),
    )
    const hidden = new Set(bidding.targets.filter((_, i) => !served.has(i)).map(({ undercut }) => undercut))
    const levelWays = ways.filter(({ direction }) => isLevel(direction))
    return [
      ...outer,
      ...[...hidden].flatMap((undercut) =>
        levelWays.flatMap((way) => innerOffers(bidding, sightOf(way), way.surcharge, undercut)),
      ),
    ]
  }

  // The cover is solved for a few targets and tried on all the points; those it misses become targets.
  for (let [round, effort] = [0, 0]; ; round++) {
    const offers = offersAt(effort).filter(({ covers }, i) => covers.length > 0 || i < (slides?.length ?? 0))
    const reached = new Set(offers.flatMap(({ covers }) => covers))
    const unreached = bidding.targets.filter((_, i) => !reached.has(i)).map(({ point }) => point)
    if (unreached.length && effort++ === 0) continue
    if (unreached.length) return { kind, actions: [], cost: Infinity, proven: true, unreached }

    const elementCount = bidding.targets.length
    const cover = cheapestCover({
      elementCount,
      sets: offers.map(({ covers }) => bitsetOf(elementCount, covers)),
      costs: offers.map(({ cost }) => cost),
      nodeLimit: SEARCH_NODES,
      timeLimit: (1000 * options.seconds) / 2,
    })
    const chosen = offers.filter((_, i) => i < (slides?.length ?? 0) || cover.chosen?.includes(i))
    const missed = everyPoint.filter((target) => !chosen.some((offer) => frees(bidding, offer, target)))
    if (missed.length && round < MOST_ROUNDS) {
      const stride = Math.ceil(missed.length / ADDED_PER_ROUND)
      bidding.targets = [...bidding.targets, ...missed.filter((_, i) => i % stride === 0)]
      continue
    }
    const actions = actionsFrom(bidding, chosen, undercuts, kind)
    return {
      kind,
      actions,
      cost: actions.reduce((sum, { cost }) => sum + cost, 0),
      proven: cover.proven,
      unreached: [],
    }
  }
}

/** About `count` of the points, evenly spread, with some from every undercut. */
function spread(undercuts: Undercut[], spacing: number, count: number): Target[] {
  let clouds = undercuts.map(({ points }) => points)
  for (let size = spacing / 4; ; size *= 1.3) {
    clouds = clouds.map((points) => thinned(points, size))
    const targets = clouds.flatMap((points, undercut) => points.map((point) => ({ point, undercut })))
    if (targets.length <= count + 8 * undercuts.length) return targets
  }
}

function middleOf(points: Vec3[], direction: Vec3): number {
  const depths = points.map((p) => dot(p, direction))
  return (depths.reduce((a, b) => Math.min(a, b)) + depths.reduce((a, b) => Math.max(a, b))) / 2
}

/** In each lane along the direction, the point of each claim that has farthest to go. */
function deepest(claims: Claim[], direction: Vec3, spacing: number): Vec3[] {
  const frame = actionFrame(direction)
  return claims.flatMap(({ points }) => {
    const lanes = new Map<number, Vec3>()
    for (const p of points) {
      const [x, y, depth] = directionInto(frame, p)
      const key = cellKey([x, y, 0], spacing)
      if (depth <= dot(lanes.get(key) ?? p, direction)) lanes.set(key, p)
    }
    return [...lanes.values()]
  })
}

/** Shares the points out among the chosen offers, so that as few as possible meet in one undercut. */
function actionsFrom(bidding: Bidding, offers: Offer[], undercuts: Undercut[], kind: Plan['kind']): Action[] {
  const claims: Claim[][] = offers.map(() => [])
  undercuts.forEach(({ points, corners, slide }, undercut) => {
    const able = points.map((point) =>
      offers.flatMap((offer, o) => ((slide ?? o) === o && frees(bidding, offer, { point, undercut }) ? o : [])),
    )
    const reach = offers.map(({ sight }) => points.reduce((most, p) => Math.max(most, sight.depthOf(p)), -Infinity))
    const burial = (o: number, p: Vec3): number => reach[o] - offers[o].sight.depthOf(p)

    const needed = new Set(able.filter(({ length }) => length === 1).flat())
    for (let open = able; (open = open.filter((list) => list.length && !list.some((o) => needed.has(o)))).length;) {
      const merits = offers.map(
        (_, o) => open.filter((list) => list.includes(o)).length - (1e-3 * burial(o, points[0])) / bidding.spacing,
      )
      needed.add(open[0].reduce((best, o) => (merits[o] > merits[best] ? o : best)))
    }
    const shares: Vec3[][] = offers.map(() => [])
    points.forEach((p, i) => {
      const rivals = able[i].filter((o) => needed.has(o))
      if (rivals.length) shares[rivals.reduce((best, o) => (burial(o, p) < burial(best, p) ? o : best))].push(p)
    })
    shares.forEach((share, o) => {
      if (share.length === 0) return
      const claim: Claim = { points: share }
      if (corners.length && share.length === points.length) claim.corners = corners
      else if (corners.length) claim.middle = middleOf(corners, offers[o].sight.direction)
      claims[o].push(claim)
    })
  })

  const { setup, spacing, costs } = bidding
  const actions = offers.map(({ sight: { direction }, inner, cost, stroke }, o): Action => {
    const points = deepest(claims[o], direction, spacing)
    const rough = points.map((p) => clearingStroke(setup, p, direction, spacing, spacing / 2))
    const longest = rough.reduce((most, one) => Math.max(most, one), 0)
    const depth = points.reduce(
      (most, p, i) =>
        rough[i] > longest - spacing
          ? Math.max(most, clearingStroke(setup, p, direction, spacing, setup.tolerance))
          : most,
      0,
    )
    const surcharge = stroke < Infinity ? cost / costOf(costs, !!inner, stroke) || 1 : 1
    return {
      direction,
      inner: inner?.side,
      claims: claims[o],
      depth,
      cost: kind === 'puzzle' ? cost : surcharge * costOf(costs, !!inner, depth),
    }
  })
  const size = ({ claims }: Action): number => claims.reduce((sum, { points }) => sum + points.length, 0)
  return actions.filter(size).sort((a, b) => Number(!!a.inner) - Number(!!b.inner) || size(b) - size(a))
}
