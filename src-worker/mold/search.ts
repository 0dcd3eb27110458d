// Chooses the pull by the cost of the whole mold, and builds the plans, cheapest first, until one is verified.
import { boxDiagonal, boundsOf } from '../geometry/box'
import { dot, unit, vectorAt, type Vec3 } from '../geometry/vec3'
import { phaseOf, type Job } from '../job'
import { areaOf, facetsOf } from '../mesh/measure'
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
/** In costs of one slide: a pull askew to the part, and a draw as deep as the part is long. */
const ASKEW_PULL = 1.2
const DEEP_DRAW = 0.6
/** And side actions so large that they form the whole part. */
const LARGE_ACTIONS = 8
/** After this long, no further attempt is begun. */
const MOST_SECONDS = 75
/** Each failed attempt lets a slightly dearer plan go first. */
const SETBACK = 0.4

export async function searchDesign(part: Part, parameters: MoldParameters, job: Job): Promise<Design | Refusal> {
  const { mesh } = part
  const pulls = parameters.pull
    ? [{ direction: unit(parameters.pull), free: false, natural: true, depth: 0, undercutArea: 0 }]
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

  const area = areaOf(mesh)
  const sculpted = isSculpted(part)
  const drawbackOf = ({ natural, depth, undercutArea }: (typeof pulls)[number]): number =>
    (natural || sculpted ? 0 : ASKEW_PULL) + (DEEP_DRAW * depth) / diagonal + (LARGE_ACTIONS * undercutArea) / area

  const options: Option[] = []
  let refusal: Refusal | undefined
  /** Verified, but in more pieces than planned. */
  let fallback: Design | undefined
  let builds = 0
  const start = performance.now()
  const inTime = (): boolean => performance.now() - start < 1000 * MOST_SECONDS
  const offer = async (candidates: typeof pulls, kind: Plan['kind']): Promise<void> => {
    job.progress(kind === 'slides' ? 'Planning side actions' : 'Planning loose pieces', 0.25)
    const requests = candidates.map(({ direction }) => requestFor(direction, kind))
    const proposals = await job.map(proposalTask, requests)
    proposals.forEach((proposal, i) => {
      const { unreached, cost, actions } = proposal.plan
      const drawback = drawbackOf(candidates[i])
      if (unreached.length === 0 && actions.length <= MOST_ACTIONS)
        options.push({ ...proposal, request: requests[i], cost: cost + unitCost * drawback, attempts: 0 })
      else if (i === 0 && !refusal?.faults.length) refusal = { setup: setupOf(requests[i]), unreached, faults: [] }
    })
  }
  const build = (budget: number): Design | undefined => {
    for (
      const last = Math.min(MOST_BUILDS, builds + budget);
      builds < last && options.length && (builds === 0 || inTime());
      builds++
    ) {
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
      if ('solids' in outcome) {
        if (outcome.solids.length < (fallback?.solids.length ?? Infinity)) fallback = outcome
        if (crumbsOf(outcome) <= 0) return fallback
      } else if (!refusal?.faults.length) refusal = { setup, unreached: [], faults: outcome.faults }
      const next = retried(option, 'missed' in outcome ? outcome.missed : [], unitCost)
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
  const allowed = (kind: Plan['kind']): boolean =>
    parameters.kind === 'auto'
      ? kind === 'slides' || !parameters.slides
      : (parameters.kind === 'puzzle') === (kind === 'puzzle')
  // A sculpture's undercuts face every way, which suits loose pieces. A machined shape is for a press if it can be.
  for (const kind of (sculpted ? (['puzzle', 'slides'] as const) : (['slides', 'puzzle'] as const)).filter(allowed)) {
    options.length = 0
    await offer(locked, kind)
    const design = build(MOST_BUILDS / 2)
    if (design) return design
    if ((fallback && crumbsOf(fallback) <= 1) || (builds > 0 && !inTime())) break
  }
  return fallback ?? refusal ?? { setup: setupOf(requestFor(pulls[0].direction, 'slides')), unreached: [], faults: [] }
}

/** Whether little of the surface runs along, or square to, any of the shape's main axes. */
function isSculpted({ mesh, faceIds }: Part): boolean {
  if (faceIds) return false
  const { normals, areas } = facetsOf(mesh)
  const shareAlong = (axis: Vec3): number =>
    areas.reduce((sum, area, t) => {
      const cosine = Math.abs(dot(vectorAt(normals, t), axis))
      return sum + (cosine < 0.07 || cosine > 0.9998 ? area : 0)
    }, 0) / areaOf(mesh)
  return seedDirections(mesh)
    .slice(0, 3)
    .every(({ direction }) => shareAlong(direction) < 0.3)
}

/** Pieces beyond the plan: bodies that side actions cut off from a half, or from each other. */
const crumbsOf = ({ solids, plan }: Design): number => solids.length - 3 - plan.actions.length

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
