// The cheapest set of side actions that frees all the trapped air.
import { boxDiagonal } from '../../geometry/box'
import type { Vec3 } from '../../geometry/vec3'
import { insetMesh } from '../../mesh/inset'
import { bitsetOf } from '../../solvers/bitset'
import { cheapestCover } from '../../solvers/set-cover'
import type { Setup } from '../setup'
import { actionsFrom, type Action } from './claims'
import { withoutCrossings } from './crossings'
import { isLevel, puzzleWays, slideWays, type Way } from './directions'
import {
  costOf,
  frees,
  innerOffers,
  looseOffer,
  slideOffers,
  type Bidding,
  type Costs,
  type Offer,
  type Target,
} from './offers'
import { withElbowRoom } from './elbow-room'
import { Sights, type Sight } from './sight'
import { thinned, type Trapped, type Undercut } from './trapped'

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
/** A share of the diagonal, a little more than the heads' margin. */
const ELBOW_ROOM = 0.012
const CRAMPED_SHARES = [0.02, 0.05, 0.12]
const FEW_PIECES = 4
const FIRST_TARGETS = 600
const MOST_ROUNDS = 10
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
  if (kind === 'puzzle') bidding.elbowRoom = ELBOW_ROOM * boxDiagonal(setup.bounds)
  const sights = new Sights(insetMesh(setup.part, ACTION_INSET * setup.tolerance))
  const sightOf = ({ direction }: Way): Sight => sights.along(direction)
  let leniency = 0
  const offersAt = (effort: number): Offer[] => {
    if (kind === 'puzzle') {
      const offers = puzzleWays(options.axes, undercuts, effort ? 100 : 40).map((way) =>
        looseOffer(bidding, sightOf(way), way.surcharge * costOf(costs, false, 0)),
      )
      return withElbowRoom(bidding, offers, bidding.elbowRoom ?? 0, CRAMPED_SHARES[leniency])
    }
    const ways = slideWays(options.axes, undercuts, effort > 0)
    const automatic = withoutCrossings(
      bidding,
      undercuts,
      ways.flatMap((way) => slideOffers(bidding, sightOf(way), way.surcharge)),
    )
    const outer = slides?.map((direction) => looseOffer(bidding, sightOf({ direction, surcharge: 1 }), 0)) ?? automatic
    if (options.outerOnly) return outer
    // An undercut that level slides cannot free may be cheaper to free from within.
    const served = new Set(automatic.filter(({ sight }) => isLevel(sight.direction)).flatMap(({ covers }) => covers))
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
    bidding.targets = bidding.targets.map((target, index) => ({ ...target, index }))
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
    // Elbow room is given up, a little at a time, before it costs many pieces.
    if (kind === 'puzzle' && chosen.length > FEW_PIECES && leniency + 1 < CRAMPED_SHARES.length) {
      leniency++
      effort = 1
      continue
    }
    const missed = everyPoint.filter((target) => !chosen.some((offer) => frees(bidding, offer, target)))
    if (missed.length && round < MOST_ROUNDS) {
      const stride = Math.ceil(missed.length / ADDED_PER_ROUND)
      bidding.targets = [...bidding.targets, ...missed.filter((_, i) => i % stride === 0)]
      continue
    }
    // Three or more actions are worth a search among more directions.
    if (chosen.length > 2 && kind === 'slides' && !slides && effort++ === 0) continue
    const actions = actionsFrom(bidding, chosen, undercuts)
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
