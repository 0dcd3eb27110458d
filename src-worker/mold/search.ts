// Chooses the pull by the cost of the whole mold, and builds the plans, cheapest first, until one is verified.
import { boxDiagonal, boundsOf } from '../geometry/box'
import { unit, type Vec3 } from '../geometry/vec3'
import { phaseOf, type Job } from '../job'
import type { Part } from '../mesh/part'
import type { Fault } from '../result/result'
import type { Plan } from './actions/plan'
import { buildDesign, MANNERS, type Design } from './design'
import { emptyPlan, proposalTask, propose, type Proposal, type Request } from './proposal'
import { searchPulls } from './pull/search'
import { seedDirections } from './pull/seeds'
import type { MoldParameters } from './schema'
import { moldFrame, setupOf, type Setup } from './setup'

/** Why there is no mold, at the most promising pull. */
export interface Refusal {
  setup: Setup
  /** Trapped air that no allowed action reaches. */
  unreached: Vec3[]
  /** What was wrong with the best design, if one was built. */
  faults: Fault[]
}

interface Option extends Proposal {
  request: Request
  /** The plan's cost with the pull's own drawbacks, and with its failed attempts. */
  cost: number
  attempts: number
}

const PULLS = 4
const MOST_BUILDS = 14
const MOST_ACTIONS = 12
/** In costs of one slide: a pull askew to the part, a mold that no press can run, and a draw as deep as the part is long. */
const ASKEW_PULL = 1.2
const BY_HAND = 1.5
const DEEP_DRAW = 0.6
/** Each failed attempt lets a slightly dearer plan go first. */
const SETBACK = 0.4

export async function searchDesign(part: Part, parameters: MoldParameters, job: Job): Promise<Design | Refusal> {
  const { mesh } = part
  const pulls = parameters.pull
    ? [{ direction: unit(parameters.pull), free: false, natural: true, depth: 0 }]
    : await searchPulls(part, phaseOf(job, 0, 0.2), { draft: parameters.draft, count: PULLS })
  const unitCost = Math.max(1, parameters.actionCost)
  const diagonal = boxDiagonal(boundsOf(mesh.positions))
  const requestFor = (direction: Vec3, kind: Plan['kind']): Request => ({
    mesh,
    axes: seedDirections(mesh, part.faceIds).map(({ direction }) => direction),
    frame: moldFrame(mesh, direction, parameters),
    kind,
    parameters,
    missed: [],
    outerOnly: false,
  })

  const options: Option[] = []
  let refusal: Refusal | undefined
  let builds = 0
  const offer = async (candidates: typeof pulls, kind: Plan['kind']): Promise<void> => {
    job.progress(kind === 'slides' ? 'Planning side actions' : 'Planning loose pieces', 0.25)
    const requests = candidates.map(({ direction }) => requestFor(direction, kind))
    const proposals = await job.map(proposalTask, requests)
    proposals.forEach((proposal, i) => {
      const { unreached, cost, actions } = proposal.plan
      const { natural, depth } = candidates[i]
      const drawback = (natural ? 0 : ASKEW_PULL) + (kind === 'puzzle' ? BY_HAND : 0) + (DEEP_DRAW * depth) / diagonal
      if (unreached.length === 0 && actions.length <= MOST_ACTIONS)
        options.push({ ...proposal, request: requests[i], cost: cost + unitCost * drawback, attempts: 0 })
      else if (i === 0 && !refusal?.faults.length) refusal = { setup: setupOf(requests[i]), unreached, faults: [] }
    })
  }
  const build = (budget: number): Design | undefined => {
    for (const last = Math.min(MOST_BUILDS, builds + budget); builds < last && options.length; builds++) {
      job.progress(
        builds ? `Cutting the pieces, attempt ${builds + 1}` : 'Cutting the pieces',
        0.45 + (0.5 * builds) / MOST_BUILDS,
      )
      const [option] = options.sort((a, b) => a.cost - b.cost).splice(0, 1)
      const setup = setupOf(option.request)
      const outcome = buildDesign(
        setup,
        option.plan,
        option.spacing,
        parameters,
        MANNERS[option.plan.kind][option.attempts],
      )
      if ('solids' in outcome) return outcome
      if (!refusal?.faults.length) refusal = { setup, unreached: [], faults: outcome.faults }
      const next = retried(option, outcome.missed, unitCost)
      if (next) options.push(next)
    }
    return undefined
  }

  // Two halves alone need no plan.
  const plain = parameters.slides?.length
    ? []
    : pulls.filter(({ free }, i) => free || (i === 0 && parameters.undercuts === 'fill'))
  for (const { direction } of plain) {
    options.push({
      plan: emptyPlan('slides'),
      spacing: 0,
      request: requestFor(direction, 'slides'),
      cost: 0,
      attempts: 0,
    })
    const design = build(MANNERS.slides.length)
    if (design) return design
  }
  const locked = pulls.filter((pull) => !plain.includes(pull))
  const mayPuzzle = parameters.kind === 'puzzle' || (parameters.kind === 'auto' && !parameters.slides)
  if (parameters.kind !== 'puzzle') await offer(locked, 'slides')
  // Loose pieces compete from the start unless slides make a simple mold.
  const simple = options.some(({ cost }) => cost < (BY_HAND + 2) * unitCost)
  const design = simple ? build(MOST_BUILDS / 2) : undefined
  if (design) return design
  if (mayPuzzle) await offer(locked, 'puzzle')
  return (
    build(MOST_BUILDS) ??
    refusal ?? { setup: setupOf(requestFor(pulls[0].direction, 'slides')), unreached: [], faults: [] }
  )
}

/** The same option in its next manner, planned again if air was missed or an inner action would not fit. */
function retried(option: Option, missed: Vec3[], unitCost: number): Option | undefined {
  const next = { ...option, attempts: option.attempts + 1, cost: option.cost + SETBACK * unitCost }
  const exhausted = next.attempts === MANNERS[option.plan.kind].length
  const giveUpInner = exhausted && option.plan.actions.some(({ inner }) => inner)
  if (exhausted && !giveUpInner) return undefined
  if (missed.length === 0 && !giveUpInner) return next
  const request = {
    ...option.request,
    missed: [...option.request.missed, ...missed],
    outerOnly: option.request.outerOnly || giveUpInner,
  }
  const proposal = propose(request)
  if (proposal.plan.unreached.length) return exhausted ? undefined : next
  return {
    ...proposal,
    request,
    attempts: exhausted ? 0 : next.attempts,
    cost: next.cost + proposal.plan.cost - option.plan.cost,
  }
}
