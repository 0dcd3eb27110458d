// Chooses the pull by the cost of the whole mold: plans and builds, cheapest first, until a design is verified.
import type { Vec3 } from '../geometry/vec3'
import { phaseOf, type Job } from '../job'
import type { Part } from '../mesh/part'
import { isPiece, type Fault } from '../result/result'
import type { Plan } from './actions/plan'
import { buildDesign, MANNERS, type Design } from './design'
import { exactBrief } from './patches/brief'
import { designOf } from './patches/design'
import { searchPatchMold } from './patches/search'
import { emptyPlan, proposalTask, type Proposal, type Request } from './proposal'
import { seedDirections } from './pull/seeds'
import { isSculpted, pullsFor, type Pull } from './pull/pulls'
import type { MoldParameters } from './schema'
import { hasSealedVoid, moldFrame, setupOf, STUBBORN_FILL, type Setup } from './setup'

/** Why there is no mold, at the most promising pull. */
export interface Refusal {
  setup: Setup
  /** Trapped air that no allowed action reaches. */
  unreached: Vec3[]
  /** What was wrong with the best design, if one was built. */
  faults: Fault[]
}

interface Option {
  request: Request
  /** Undefined until it is planned. */
  proposal?: Proposal
  /** In costs of one slide: the pull's drawback, and a setback for each failed attempt. */
  handicap: number
  attempts: number
}

const BUILDS_PER_KIND = 7
const MOST_ACTIONS = 10
/** A machined part that takes more patches than this has fine teeth, which heads follow better. */
const FEW_PATCHES = 9
const SETBACK = 0.4
/** After this long, no further attempt is begun. */
const MOST_SECONDS = 70

export async function searchDesign(part: Part, parameters: MoldParameters, job: Job): Promise<Design | Refusal> {
  const pulls = await pullsFor(part, parameters, phaseOf(job, 0, 0.2))
  const search = new Search(part, parameters, phaseOf(job, 0.2, 0.95), pulls[0])
  if (hasSealedVoid(part.mesh)) return search.outcome()

  // Two halves alone need no plan.
  const isPlain = ({ free }: Pull, i: number): boolean =>
    !parameters.slides?.length && (free || (i === 0 && parameters.undercuts === 'fill'))
  for (const pull of pulls.filter(isPlain)) {
    await search.explore([{ ...search.optionFor(pull, 'slides'), proposal: { plan: emptyPlan('slides'), spacing: 0 } }])
    if (search.isOver()) return search.outcome()
  }
  for (const kind of kindsFor(part, parameters)) {
    if (kind === 'puzzle' && suitsPatches(parameters)) {
      const brief = { ...exactBrief(part.mesh, parameters), ...(search.hasTried() && { mostPieces: FEW_PATCHES }) }
      const mold = searchPatchMold(part, brief, phaseOf(job, search.done, 0.95))
      if ('solids' in mold) return search.betterOf(designOf(mold, parameters))
      // Heads cut on the exact undercuts may yet do where patches fail, but not where no straight line reaches.
      if (mold.isOutOfReach && search.hasTried()) continue
    }
    await search.explore(pulls.filter((pull, i) => !isPlain(pull, i)).map((pull) => search.optionFor(pull, kind)))
    if (search.isOver()) break
  }
  return search.outcome()
}

/** Patches choose their own faces and seams. */
const suitsPatches = ({ slides, cavityTriangles, coreTriangles, undercuts, partingLine }: MoldParameters): boolean =>
  !slides && !cavityTriangles.length && !coreTriangles.length && undercuts === 'release' && partingLine === 'silhouette'

function kindsFor(part: Part, { kind, slides }: MoldParameters): Plan['kind'][] {
  if (kind === 'puzzle') return ['puzzle']
  if (kind !== 'auto' || slides) return ['slides']
  // A sculpture's undercuts face every way, which suits loose pieces. A machined shape is for a press if it can be.
  return isSculpted(part) ? ['puzzle', 'slides'] : ['slides', 'puzzle']
}

/** Pieces beyond the plan: bodies that side actions cut off from a half, or from each other. */
const islandsOf = ({ solids, plan }: Design): number => solids.length - 3 - plan.actions.length

class Search {
  /** The verified design with the fewest pieces so far. */
  private best?: Design
  private refusal?: Refusal
  private builds = 0
  private readonly start = performance.now()

  constructor(
    private readonly part: Part,
    private readonly parameters: MoldParameters,
    private readonly job: Job,
    private readonly firstPull: Pull,
  ) {}

  optionFor({ direction, drawback }: Pull, kind: Plan['kind']): Option {
    const { part, parameters } = this
    const axes = seedDirections(part.mesh, part.faceIds).map((seed) => seed.direction)
    const frame = moldFrame(part.mesh, direction, parameters)
    return {
      request: { mesh: part.mesh, axes, frame, kind, parameters, missed: [], outerOnly: false },
      handicap: drawback,
      attempts: 0,
    }
  }

  isOver(): boolean {
    return (this.best && islandsOf(this.best) <= 1) || this.isLate()
  }

  /** The share of the whole job that has passed. */
  get done(): number {
    return this.builds ? 0.95 - 0.64 * 0.8 ** this.builds : 0.3
  }

  hasTried(): boolean {
    return this.refusal !== undefined
  }

  betterOf(design: Design): Design {
    return this.best && this.best.solids.filter(isPiece).length <= design.solids.filter(isPiece).length
      ? this.best
      : design
  }

  outcome(): Design | Refusal {
    return (
      this.best ??
      this.refusal ?? { setup: setupOf(this.optionFor(this.firstPull, 'slides').request), unreached: [], faults: [] }
    )
  }

  /** Best first. An option that is not planned yet stands at the least that it could cost, so most never are. */
  async explore(options: Option[]): Promise<void> {
    const slide = Math.max(1, this.parameters.actionCost)
    let least = 1
    const costOf = ({ proposal, handicap }: Option): number =>
      handicap + (proposal ? proposal.plan.cost / slide : least)
    for (const last = this.builds + BUILDS_PER_KIND; options.length && this.builds < last && !this.isLate();) {
      const [first] = options.sort((a, b) => costOf(a) - costOf(b))
      if (!first.proposal) {
        // Spare threads plan the close rivals meanwhile.
        const batch = options
          .filter((option) => !option.proposal && costOf(option) < costOf(first) + 1)
          .slice(0, this.job.threads)
        const hopeless = await this.plan(batch)
        options = options.filter((option) => !hopeless.includes(option))
        // Puzzle molds take long to plan, and need about as many pieces at one good pull as at another.
        const planned = options.flatMap(({ proposal }) =>
          proposal?.plan.kind === 'puzzle' ? proposal.plan.cost / slide : [],
        )
        if (planned.length) least = Math.min(...planned)
        continue
      }
      options.shift()
      const outcome = this.build(first, first.proposal)
      if ('solids' in outcome && islandsOf(outcome) <= 0) return
      if ('solids' in outcome) first.handicap += Math.min(islandsOf(outcome), 3) * SETBACK
      options.push(...retried(first, 'missed' in outcome ? outcome.missed : []))
    }
  }

  private isLate(): boolean {
    return this.builds > 0 && performance.now() - this.start > 1000 * MOST_SECONDS
  }

  private report(stage: string): void {
    this.job.progress(stage, 1 - 0.85 * 0.8 ** this.builds)
  }

  /** Returns the options that have no plan. */
  private async plan(batch: Option[]): Promise<Option[]> {
    this.report(batch[0].request.kind === 'slides' ? 'Planning side actions' : 'Planning loose pieces')
    const proposals = await this.job.map(
      proposalTask,
      batch.map(({ request }) => request),
    )
    return batch.filter((option, i) => {
      const { unreached, actions } = (option.proposal = proposals[i]).plan
      if (unreached.length === 0 && actions.length <= MOST_ACTIONS) return false
      const nearer =
        !this.refusal ||
        (this.refusal.faults.length === 0 &&
          unreached.length < this.refusal.unreached.length &&
          this.refusal.setup.frame.z.join() === option.request.frame.z.join())
      if (nearer) this.refusal = { setup: setupOf(option.request), unreached, faults: [] }
      return true
    })
  }

  private build({ request, attempts }: Option, { plan, spacing }: Proposal): ReturnType<typeof buildDesign> {
    this.report(this.builds++ ? `Cutting the pieces, attempt ${this.builds}` : 'Cutting the pieces')
    const setup = setupOf(request)
    if (request.missed.length && this.parameters.fillDepth === undefined) setup.fillDepth *= STUBBORN_FILL
    const outcome = buildDesign(setup, plan, spacing, this.parameters, MANNERS[plan.kind][attempts])
    if ('solids' in outcome) {
      if (outcome.solids.length < (this.best?.solids.length ?? Infinity)) this.best = outcome
    } else if (!this.refusal?.faults.length) this.refusal = { setup, unreached: [], faults: outcome.faults }
    return outcome
  }
}

/** The option planned again with the air that it missed; or in its next manner; or without inner actions that never fit. */
function retried({ request, proposal, handicap, attempts }: Option, missed: Vec3[]): Option[] {
  const next = { request, proposal, handicap: handicap + SETBACK, attempts: attempts + 1 }
  const isLast = next.attempts === MANNERS[request.kind].length
  if (missed.length && proposal?.plan.actions.length) {
    // Each round misses less, so these go on in the last manner too, and cost the option little.
    const wiser = { ...request, missed: request.missed.concat(missed) }
    return [{ request: wiser, handicap: handicap + SETBACK / 2, attempts: isLast ? attempts : next.attempts }]
  }
  if (!isLast) return [next]
  const hasInner = proposal?.plan.actions.some(({ inner }) => inner)
  return hasInner ? [{ ...next, proposal: undefined, attempts: 0, request: { ...request, outerOnly: true } }] : []
}
