// A layout is a pull with its plan. They are planned only when they might be the cheapest, and kept for later edits.
import { createHash } from 'node:crypto'
import { directionInto } from '../geometry/frame'
import { angleBetween, unit, type Vec3 } from '../geometry/vec3'
import type { Job } from '../job'
import type { Part } from '../mesh/part'
import type { Plan } from './actions/action'
import { planActions } from './actions/plan'
import { designedPulls, obliquePulls, type Pull } from './pull/pulls'
import { seedDirections } from './pull/seeds'
import type { MoldParameters } from './schema'
import { flawDepthOf, moldFrame, placedPart, shrinkageOf, type PlacedPart } from './setup'
import { undercutsOf, type Undercut } from './undercuts/undercuts'

export interface Layout {
  pull: Pull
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
const RESCUE_DRAWBACK = 3
/** In costs of one slide: what another pull with undercuts must save, besides its own drawback. */
const LEAST_SAVING = 0.8
/** The share of the surface that is aligned with the axis of a part that was designed for one. */
const FIRM_AXIS = 0.3

/** What has been worked out for the last part, by a key of all that it depends on. */
let memory = { digest: '', known: new Map<string, unknown>() }
const MOST_REMEMBERED = 40

function recallerFor({ mesh, faceIds }: Part): <T>(key: unknown[], find: () => T) => T {
  const hash = createHash('sha1').update(mesh.positions).update(mesh.triangles)
  const digest = hash.update(faceIds ?? '').digest('hex')
  if (memory.digest !== digest || memory.known.size > MOST_REMEMBERED) memory = { digest, known: new Map() }
  const { known } = memory
  return <T>(key: unknown[], find: () => T): T => {
    const name = JSON.stringify(key)
    if (!known.has(name)) known.set(name, find())
    return known.get(name) as T
  }
}

/** Forgets all plans, so that the next mold starts from nothing. */
export function forgetLayouts(): void {
  memory = { digest: '', known: new Map() }
}

export class Layouts {
  private readonly recall: ReturnType<typeof recallerFor>
  private waiting: Pull[] = []
  private planned: Layout[] = []
  private readonly seen: Vec3[] = []
  private hasSearched = false
  private hasGiven = false
  /** At the pull that a designer would choose. */
  designed!: Layout

  private constructor(
    private readonly part: Part,
    private readonly parameters: MoldParameters,
    private readonly job: Job,
  ) {
    this.recall = recallerFor(part)
  }

  static async of(part: Part, parameters: MoldParameters, job: Job): Promise<Layouts> {
    const layouts = new Layouts(part, parameters, job)
    const { pull, draft } = parameters
    job.progress('Finding the pull', 0)
    const [first, ...others] = pull
      ? [{ direction: unit(pull), drawback: 0, isLocked: false }]
      : await layouts.recall(['designed', draft], () => designedPulls(part, draft, job))
    if (process.env.DBG) console.log([first, ...others].map((p) => p.direction.map((x) => +x.toFixed(2)) + ':' + p.drawback.toFixed(2) + (p.isLocked ? 'L' : '')).join(' '))
    layouts.hasSearched = pull !== undefined
    layouts.designed = layouts.plan(first)
    // With every undercut filled, no other pull can save an action.
    if (parameters.undercuts === 'fill' && !others.some(({ isLocked }) => !isLocked)) layouts.hasSearched = true
    else layouts.waiting.push(...others)
    return layouts
  }

  /** The cheapest solved layout that has not been given yet and costs less than `ceiling`. */
  async next(ceiling = Infinity, isLate: () => boolean = () => false): Promise<Layout | undefined> {
    const { part, parameters, job, designed } = this
    const best = (): number => Math.min(ceiling, ...this.planned.map(({ cost }) => cost))
    const boundOf = ({ drawback, isLocked }: Pull): number => drawback + (isLocked ? 1 + LEAST_SAVING : 0)
    for (;;) {
      if (isLate()) break
      const worst = designed.pull.drawback + (best() < Infinity && !this.hasGiven ? RIVAL_DRAWBACK : RESCUE_DRAWBACK)
      const pull = this.waiting.sort((a, b) => boundOf(a) - boundOf(b)).find(({ drawback }) => drawback < worst)
      if (pull && boundOf(pull) < best()) {
        this.waiting = this.waiting.filter((other) => other !== pull)
        this.plan(pull)
        continue
      }
      // A part that was designed along an axis is searched for an oblique pull only when its axes give no mold.
      const isFirm = (seedDirections(part.mesh, part.faceIds)[0]?.weight ?? 0) > FIRM_AXIS
      const isServed = isFirm ? best() < Infinity : ceiling < Infinity || best() < designed.pull.drawback + 1
      if (this.hasSearched || isServed) break
      this.hasSearched = true
      const found = await this.recall(['oblique', parameters.draft], () => obliquePulls(part, parameters.draft, job))
      const isNew = ({ direction }: Pull): boolean => this.seen.every((d) => angleBetween(d, direction) > 1e-4)
      // On a part with an axis, an oblique pull earns its place only by needing no action at all.
      this.waiting.push(...found.filter((one) => isNew(one) && !(isFirm && one.isLocked)))
    }
    const [first] = this.planned.sort((a, b) => a.cost - b.cost)
    this.hasGiven = true
    return first && first.cost < ceiling ? this.planned.shift() : undefined
  }

  private plan(pull: Pull): Layout {
    const { part, parameters, recall, job } = this
    const { material, kind, undercuts: policy, fillDepth, slides, treatments } = parameters
    const { actionCost, coreActionCost, machiningCost, strokeExponent, cycleCost } = parameters
    const pose = [pull.direction, shrinkageOf(parameters), fillDepth]
    job.progress('Finding the undercuts', 0.1)
    const { placed, undercuts } = recall(['undercuts', pose], (): { placed: PlacedPart; undercuts: Undercut[] } => {
      const placed = placedPart(part.mesh, moldFrame(part.mesh, pull.direction, parameters))
      return { placed, undercuts: undercutsOf(placed, 2 * flawDepthOf(placed, parameters)) }
    })
    const choices = [material, kind === 'two-piece', policy, slides, treatments]
    const costs = [actionCost, coreActionCost, machiningCost, strokeExponent, cycleCost]
    const plan = recall(['plan', pose, choices, costs], () => {
      job.progress('Planning side actions', 0.2)
      const seeds = seedDirections(part.mesh, part.faceIds).filter(({ origin }) => origin === 'faces')
      return planActions(placed, undercuts, seeds.map(({ direction }) => directionInto(placed.frame, direction)), parameters)
    })
    const isSolved = plan.decisions.every(({ treatment }) => treatment !== 'unsolved')
    const handicap = this.seen.length && plan.actions.length ? LEAST_SAVING : 0
    const layout = { pull, placed, plan, cost: isSolved ? pull.drawback + handicap + plan.cost / Math.max(1, actionCost) : Infinity }
    this.planned.push(layout)
    this.seen.push(pull.direction)
    return layout
  }
}
