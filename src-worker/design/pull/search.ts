// The automatic choice of a pull: the part's own axes first, then the whole sphere.
import { directionOutOf } from '../../geometry/frame'
import { radians } from '../../geometry/scalar'
import { angleBetweenAxes, distinctAxes, hemisphereSamples, sampleSpacing } from '../../geometry/sphere'
import { along } from '../../geometry/vec3'
import type { Job } from '../../job'
import type { Part } from '../../mesh/part'
import { sweep } from '../../visibility/sweep'
import { sweepSceneOf } from '../../visibility/sweep-scene'
import { decideDirections, type Decision, type MayContinue } from './complete-search'
import { candidateOf, drawbackOf, isNatural } from './candidate'
import type { PullCandidate } from './candidate-schema'
import { descentTask, type Estimate } from './descent'
import { largerFirst } from './face-axes'
import { LIFT, locksAlong, PROBE_NOISE, surveyOf, type Survey } from './survey'

export type { PullCandidate }

export interface PullOptions {
  /** The required draft, in degrees. */
  draft?: number
  /** How many pulls are wanted. When none is free, the part's three main axes are given even beyond it. */
  count?: number
}

const SPHERE_SAMPLES = 512
const DESCENTS = 6
/** A descent gains less than this factor, unless it ends at a free pull, which the complete search finds. */
const PROMISING = 1.5
const FINE_PROBES = 16384
/** Radians within which a tilted pull is only a worse copy of a better one. */
const DISTINCT = radians(10)
const BLUR = radians(0.9)
const MAIN_AXES = 3

/** Work, in the complete search's units, after which `searchPulls` stops looking for a free pull that all else missed. */
const PROOF_BUDGET = 4e6

/** Best first, one per axis. The same part always gives the same list. */
export async function searchPulls(part: Part, job: Job, options: PullOptions = {}): Promise<PullCandidate[]> {
  const { draft = 1, count = 6 } = options
  const { ranked } = await rankPulls(surveyOf(part, draft), job, count, (work) => work < PROOF_BUDGET)
  return ranked
}

/** The ranked pulls, and what is known of the rest of the sphere. Each stage runs only if those before found none free. */
export async function rankPulls(
  survey: Survey,
  job: Job,
  count: number,
  mayContinue: MayContinue,
): Promise<Decision & { ranked: PullCandidate[] }> {
  job.progress('Finding the pull', 0)
  // The file's axes do not turn with the part, so they wait until the part's own have failed.
  const own = survey.seeds.filter(({ origin }) => origin !== 'file').map(({ direction }) => direction)
  const areas = await sweep(survey.scene, own, job)
  let estimates = own.map((direction, i) => ({ direction, area: areas[i] }))
  let free = confirmed(survey, estimates, count)
  let decision: Decision = { verdict: 'free', witnesses: [], undecided: [] }
  if (free.length === 0) {
    job.progress('Finding the pull', 0.2)
    estimates = await searchSphere(survey, job)
    free = confirmed(survey, estimates.slice(own.length), count)
  }
  if (free.length === 0) {
    job.progress('Finding the pull', 1)
    decision = decideDirections(survey, mayContinue)
    if (decision.direction) free = [{ direction: decision.direction, area: 0 }]
  }
  const ranked = [
    ...free.map(({ direction }) => candidateOf(survey, direction, true, 0)),
    ...rankLocked(survey, estimates, free, count).map(({ direction, area }) =>
      candidateOf(survey, direction, false, area),
    ),
  ]
  return { ...decision, ranked }
}

/** The free ones among the estimates, in a designer's order. */
function confirmed(survey: Survey, estimates: Estimate[], count: number): Estimate[] {
  const hopeful = estimates.filter(({ area }) => area <= PROBE_NOISE * survey.area)
  const ranked = hopeful.map((one) => ({
    ...one,
    drawback: hopeful.length > 1 ? drawbackOf(survey, one.direction) : 0,
  }))
  const free: Estimate[] = []
  for (const estimate of ranked.sort(largerFirst(({ drawback }) => -drawback))) {
    if (free.length >= count) break
    if (distinctAxes([...free, estimate], DISTINCT).length === free.length) continue
    if (locksAlong(survey, estimate.direction).length === 0) free.push(estimate)
  }
  return free
}

/** Fine estimates for the seeds, in their order, and then for the lowest places of the sphere. */
async function searchSphere(survey: Survey, job: Job): Promise<Estimate[]> {
  const { mesh, facets, tolerance, frame, seeds } = survey
  const samples = hemisphereSamples(SPHERE_SAMPLES).map((d) => directionOutOf(frame, d))
  const coarse = await sweep(survey.scene, samples, job)
  job.progress('Finding the pull', 0.5)
  const spacing = sampleSpacing(SPHERE_SAMPLES)
  const lowest = samples.map((direction, i) => ({ direction, area: coarse[i] })).sort((a, b) => a.area - b.area)
  const basins = distinctAxes(lowest, 3 * spacing, DESCENTS)

  const scene = sweepSceneOf(mesh, LIFT * tolerance, FINE_PROBES, facets)
  const axes = seeds.map(({ direction }) => direction)
  const areas = await sweep(scene, axes, job)
  const least = Math.min(lowest[0].area, ...areas)
  const promising = basins.filter(({ area }) => area <= PROMISING * least + 0.01 * survey.area)
  const starts = promising.map(({ direction }) => direction)
  const shares = Math.min(job.threads, starts.length)
  const inputs = Array.from({ length: shares }, (_, share) => ({
    scene,
    starts: starts.filter((_, i) => i % shares === share),
    step: spacing / 2,
    towards: along(frame.x, frame.z, 0.37),
  }))
  const found = await job.map(descentTask, inputs)
  return [
    ...axes.map((direction, i) => ({ direction, area: areas[i] })),
    ...starts.map((_, i) => found[i % shares][Math.floor(i / shares)]),
    ...basins.slice(promising.length),
  ]
}

/** What fills the list after the free pulls: least undercut first. */
function rankLocked(survey: Survey, estimates: Estimate[], free: Estimate[], count: number): Estimate[] {
  // Within the estimates' own error, the part's own axis goes first.
  const burden = ({ direction, area }: Estimate): number =>
    isNatural(survey, direction) ? 0.98 * area - 2e-4 * survey.area : area
  const byBurden = largerFirst((estimate: Estimate) => -burden(estimate))
  const axes = estimates.filter(({ direction }) => isNatural(survey, direction))
  // A hair's tilt off an axis only hides the probes in its undercuts' rims.
  const isBlurred = ({ direction }: Estimate): boolean =>
    !isNatural(survey, direction) && axes.some((axis) => angleBetweenAxes(axis.direction, direction) < BLUR)
  const rest = estimates.filter((estimate) => !free.includes(estimate) && !isBlurred(estimate)).sort(byBurden)
  const best = distinctAxes([...free, ...rest], DISTINCT, count).slice(free.length)
  if (free.length > 0) return best
  const main = distinctAxes(estimates, 3 * DISTINCT, MAIN_AXES).filter((estimate) => !best.includes(estimate))
  // A natural axis that lost its place to a slight tilt of itself may still give the cheaper mold.
  const natural = rest.find(({ direction }) => isNatural(survey, direction)) ?? []
  return [...new Set([...best, ...main].concat(natural))].sort(byBurden)
}
