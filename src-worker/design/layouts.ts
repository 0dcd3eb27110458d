// A layout is a pull with its plan. They are planned only when they might be the cheapest.
import { directionInto } from '../geometry/frame'
import { angleBetween, unit, type Vec3 } from '../geometry/vec3'
import type { Job } from '../job'
import type { Part } from '../mesh/part'
import type { Plan } from './actions/action'
import { planActions } from './actions/plan'
import { recallerFor, type Recall } from './memory'
import { designedPulls, obliquePulls, type Pull } from './pull/pulls'
import { seedDirections } from './pull/seeds'
import type { MoldParameters } from './schema'
import { flawDepthOf, moldFrame, placedPart, shrinkageOf, type PlacedPart } from './setup'
import { undercutsOf } from './undercuts/undercuts'

export interface Layout {
  /** At the pull that a designer would choose. */
  isDesigned: boolean
  placed: PlacedPart
  plan: Plan
  /** In costs of one slide: the pull's drawback and the plan's actions. Infinite if an undercut is unsolved. */
  cost: number
}

/**
 * In costs of one slide: how much worse than the designed pull another may be. It is more where the designed one has no
 * mold. Beyond that, the part would stand on its edge between giant slides.
 */
const RIVAL_DRAWBACK = 1.5
const RESCUE_DRAWBACK = 2
/** In costs of one slide: what another pull with undercuts must save, besides its own drawback. */
const LEAST_SAVING = 0.8
/** A bound by count: after so many pulls, only one that promises no undercut is still planned. */
const MOST_PLANS = 3
/** A part that needs more actions than this at a pull was not meant to open that way, unless it is the designed one. */
const MOST_RIVAL_ACTIONS = 6
/** The share of the surface that a few holes hide. A sculpture's limbs hide more. */
const SLIGHT_UNDERCUT = 0.02
/** A slender bore is this many of its diameters long. */
const SLENDER_BORE = 2
/** The share of the surface that is aligned with the axis of a part that was designed for one. */
const FIRM_AXIS = 0.3

/** The share of the undercuts' area that is in slender bores, as a pipe's are and a cup's is not. */
function boreShareOf({ decisions, actions }: Plan): number {
  const shares = actions.flatMap((action) => action.shares)
  let [bores, total] = [0, 0]
  for (const { undercut, treatment } of decisions) {
    const own = shares.filter((share) => share.undercut === undercut)
    const width = Math.max(...own.map(({ window }) => window.max[0] - window.min[0]))
    if (treatment === 'core-pin' && own.reduce((sum, { depth }) => sum + depth, 0) > SLENDER_BORE * width)
      bores += undercut.area
    total += undercut.area
  }
  return bores && bores / total
}

const mayBeAllBores = (plan: Plan): boolean =>
  boreShareOf(plan) > 0 || plan.decisions.some(({ treatment }) => treatment === 'unsolved')

/** Whether the part was designed along an axis. A sculpture was not. */
const hasFirmAxis = ({ mesh, faceIds }: Part): boolean => (seedDirections(mesh, faceIds)[0]?.weight ?? 0) > FIRM_AXIS

/** Gives a part's layouts, cheapest first. */
export class Layouts {
  private planned: Layout[] = []
  private readonly seen: Vec3[] = []
  private hasGiven = false

  private constructor(
    private readonly part: Part,
    private readonly parameters: MoldParameters,
    private readonly job: Job,
    private readonly recall: Recall,
    /** The pull that a designer would choose. */
    private readonly designedPull: Pull,
    private waiting: Pull[],
    private maySearch: boolean,
    private readonly isEligible: (pull: Pull) => boolean,
  ) {}

  /**
   * With `onlyPlain`, pulls that have undercuts are left out, but for the designed one if its axis is firm or its
   * undercuts are slight.
   */
  static async of(part: Part, parameters: MoldParameters, job: Job, onlyPlain = false): Promise<Layouts> {
    const { pull, draft } = parameters
    const recall = recallerFor(part)
    job.progress('Finding the pull', 0)
    const pulls = pull
      ? [{ direction: unit(pull), drawback: 0, boreRebate: 0, undercutShare: 0, isLocked: false }]
      : await recall(['designed', draft], () => designedPulls(part, draft, job))
    // With every undercut filled, only a pull that has none can be better than the designed one.
    const isEligible = (one: Pull): boolean =>
      !one.isLocked ||
      (one === pulls[0]
        ? !onlyPlain || hasFirmAxis(part) || one.undercutShare < SLIGHT_UNDERCUT
        : !onlyPlain && parameters.undercuts !== 'fill')
    return new Layouts(part, parameters, job, recall, pulls[0], pulls.filter(isEligible), !pull, isEligible)
  }

  /** The layout at the designed pull, solved or not. */
  designed(): Layout {
    return this.layoutAt(this.designedPull)
  }

  /** The cheapest solved layout that has not been given yet and costs less than `ceiling`. */
  async next(ceiling: number, isLate: () => boolean): Promise<Layout | undefined> {
    const { part, parameters, job, designedPull } = this
    const best = (): number => Math.min(ceiling, ...this.planned.map(({ cost }) => cost))
    // Only a part with a slender bore or no mold at its designed pull, such as a branched pipe, may be all bores at
    // another.
    const least = ({ drawback, boreRebate }: Pull): number =>
      drawback - (this.seen.includes(designedPull.direction) && mayBeAllBores(this.designed().plan) ? boreRebate : 0)
    const boundOf = (pull: Pull): number =>
      pull === designedPull ? 0 : least(pull) + (pull.isLocked ? 1 + LEAST_SAVING : 0)
    // Two plain halves along any pull are better than no mold.
    const isWorthPlanning = (pull: Pull): boolean =>
      pull.isLocked
        ? least(pull) < this.worst(best()) && this.seen.length < MOST_PLANS
        : best() === Infinity || pull.drawback < this.worst(best())
    while (this.seen.length === 0 || !isLate()) {
      const pull = this.waiting.filter(isWorthPlanning).sort((a, b) => boundOf(a) - boundOf(b))[0]
      if (pull && boundOf(pull) < best()) {
        this.waiting = this.waiting.filter((other) => other !== pull)
        this.seen.push(pull.direction)
        this.planned.push(this.layoutAt(pull))
        continue
      }
      // A part that was designed along an axis is searched for an oblique pull only when its axes give no mold, and
      // that pull earns its place only by needing no action at all.
      const isFirm = hasFirmAxis(part)
      if (!this.maySearch || (isFirm ? best() < Infinity : ceiling < Infinity || best() < designedPull.drawback + 1))
        break
      this.maySearch = false
      const found = await this.recall(['oblique', parameters.draft], () => obliquePulls(part, parameters.draft, job))
      const isNew = ({ direction }: Pull): boolean => this.seen.every((d) => angleBetween(d, direction) > 1e-4)
      this.waiting.push(...found.filter((one) => isNew(one) && this.isEligible(one) && !(isFirm && one.isLocked)))
    }
    this.hasGiven = true
    const [first] = this.planned.sort((a, b) => a.cost - b.cost)
    return first && first.cost < ceiling ? this.planned.shift() : undefined
  }

  /** The greatest drawback that a rival pull may have, given the best cost so far. */
  private worst(best = Infinity): number {
    return this.designedPull.drawback + (best < Infinity && !this.hasGiven ? RIVAL_DRAWBACK : RESCUE_DRAWBACK)
  }

  private layoutAt(pull: Pull): Layout {
    const { part, parameters, recall, job } = this
    const { material, kind, undercuts: policy, fillDepth, slides, treatments } = parameters
    const { actionCost, coreActionCost, machiningCost, strokeExponent, cycleCost } = parameters
    const pose = [pull.direction, shrinkageOf(parameters), fillDepth]
    const { placed, undercuts } = recall(['undercuts', pose], () => {
      job.progress('Finding the undercuts', 0.3)
      const placed = placedPart(part.mesh, moldFrame(part.mesh, pull.direction, parameters, part.faceIds))
      return { placed, undercuts: undercutsOf(placed, 2 * flawDepthOf(placed, parameters)) }
    })
    const isRival = pull !== this.designedPull
    const choices = [material, kind === 'two-piece', policy, slides, treatments]
    const costs = [actionCost, coreActionCost, machiningCost, strokeExponent, cycleCost]
    const plan = recall(['plan', isRival, pose, choices, costs], () => {
      job.progress('Planning side actions', 0.6)
      const seeds = seedDirections(part.mesh, part.faceIds).filter(({ origin }) => origin === 'faces')
      const axes = seeds.map(({ direction }) => directionInto(placed.frame, direction))
      return planActions(placed, undercuts, axes, parameters, isRival)
    })
    const bores = boreShareOf(plan)
    const drawback = pull.drawback - pull.boreRebate * bores
    const handicap = isRival && plan.actions.length ? LEAST_SAVING * (1 - bores) : 0
    // Only the designed pull may cost the part a detail: at another, that may be a bead that it needs.
    const fillsCorners = plan.decisions.some(({ cornerDepth = 0 }) => cornerDepth > flawDepthOf(placed, parameters))
    const isSolved =
      plan.decisions.every(({ treatment }) => treatment !== 'unsolved') &&
      (plan.actions.length === 0 || drawback < this.worst()) &&
      !(isRival && (fillsCorners || plan.actions.length > MOST_RIVAL_ACTIONS))
    return {
      isDesigned: !isRival,
      placed,
      plan,
      cost: isSolved ? drawback + handicap + plan.cost / Math.max(1, actionCost) : Infinity,
    }
  }
}
