import { z } from 'zod'
import { Budget } from '../../../budget'
import { directionOutOf, IDENTITY } from '../../../geometry/frame'
import { degrees } from '../../../geometry/scalar'
import { angleBetweenAxes, hemisphereSamples } from '../../../geometry/sphere'
import { phaseOf, type Job } from '../../../job'
import type { Part } from '../../../mesh/part'
import { defineMethod } from '../../../result/method'
import { field } from '../../../result/parameter-schema'
import { resultOf, type Figure, type Warning } from '../../../result/result'
import { sweep } from '../../../visibility/sweep'
import { analysePull } from '../../../design/pull/draft'
import { pullColourings } from '../../../design/pull/colourings'
import { rankPulls } from '../../../design/pull/search'
import { PROBE_NOISE, surveyOf } from '../../../design/pull/survey'
import { moldSchema } from '../../../design/schema'
import type { DirectionsDetails, Revolution, SphereSample } from '../../../design/pull/directions-schema'
import { freeSetOf } from './free-set'
import { revolutionOf } from './revolution'

const MAP_SAMPLES = 1024
const RANKED = 8
/**
 * In the complete search's units of work: for the verdict, and then for tracing the free set. That gets less, as the
 * user waits for the drawing alone.
 */
const MOST_WORK = { verdict: 2e8, tracing: 8e7 }

const schema = z.object({
  draft: moldSchema.shape.draft,
  timeLimit: field(
    z.number().positive().optional(),
    'Search time',
    'Ends the search after this long, in place of a fixed amount of work. The answer is then "unknown" if no pull was found and not all were ruled out',
    { unit: 's', unset: 'No limit' },
  ),
})

export const directions = defineMethod({
  name: 'directions',
  title: 'Find every pull without undercuts',
  summary: 'Maps the directions in which a two-piece mold opens, or proves that there is none',
  keywords: 'parting release demold moldability draw',
  group: 'study',
  schema,
  async run(part, { draft, timeLimit }, job) {
    const details = await mapDirections(part, phaseOf(job, 0, 0.9), draft, timeLimit)
    job.progress('Checking draft and undercuts', 0.9)
    const analysis = analysePull(part.mesh, details.pull, draft, details.verdict === 'free', part.normals)
    return resultOf(IDENTITY, {
      colourings: pullColourings(analysis, draft),
      figures: figuresOf(details),
      warnings: warningsOf(details),
      details,
    })
  },
})

/** `draft` is in degrees, `timeLimit` in seconds. */
export async function mapDirections(
  part: Part,
  job: Job,
  draft: number,
  timeLimit?: number,
): Promise<DirectionsDetails> {
  const [deciding, tracing] = [MOST_WORK.verdict, MOST_WORK.tracing].map((most) => new Budget(most, timeLimit))
  let charged = 0
  const survey = surveyOf(part, draft)
  const all = hemisphereSamples(MAP_SAMPLES).map((d) => directionOutOf(survey.frame, d))
  job.progress('Mapping the directions', 0)
  const areas = await sweep(survey.scene, all, job)
  const samples = all.map((direction, i): SphereSample => ({
    direction,
    undercutArea: areas[i],
    free: areas[i] > PROBE_NOISE * survey.area ? false : null,
  }))
  const revolution = revolutionOf(survey)
  const { ranked, verdict, witnesses, undecided } = await rankPulls(
    survey,
    phaseOf(job, 0.1, 0.3),
    RANKED,
    (work, share) => {
      job.progress('Ruling out directions', 0.3 + 0.5 * share)
      deciding.spend(work - charged)
      charged = work
      return !deciding.isSpent()
    },
  )
  job.progress('Tracing the free directions', 0.8)
  const free = ranked.filter((pull) => pull.free).map(({ direction }) => direction)
  if (verdict === 'none') for (const sample of samples) sample.free = false
  const freeSet =
    verdict === 'free' ? freeSetOf(survey, free, samples, tracing) : { regions: [], arcs: [], points: [], traced: true }
  const pull = ranked[0].direction
  const endedBy = deciding.endedBy ?? tracing.endedBy ?? null
  return {
    verdict,
    pull,
    ranked,
    samples,
    surfaceArea: survey.area,
    ...freeSet,
    witnesses,
    undecided,
    revolution,
    endedBy,
  }
}

const VERDICTS = { free: 'A pull without undercuts exists', none: 'None exists', unknown: 'Unknown' }

function tiltsText({ tilts }: Revolution): string {
  const text = (tilt: number): string => `${Number(tilt.toFixed(2))}°`
  return tilts.map(([from, to]) => (from === to ? text(from) : `${text(from)} to ${text(to)}`)).join(' and ') || 'none'
}

function figuresOf({ verdict, regions, arcs, points, witnesses, revolution }: DirectionsDetails): Figure[] {
  const figures: Figure[] = [{ key: 'verdict', label: 'Two-piece pull', value: VERDICTS[verdict] }]
  if (verdict === 'free') {
    figures.push(
      { key: 'regions', label: 'Free regions', value: regions.length },
      { key: 'arcs', label: 'Free arcs', value: arcs.length },
      { key: 'points', label: 'Lone free directions', value: points.length },
    )
  } else figures.push({ key: 'witnesses', label: 'Cones proved locked', value: witnesses.length })
  if (revolution) figures.push({ key: 'tilts', label: 'Free tilts from the axis', value: tiltsText(revolution) })
  return figures
}

function warningsOf({ verdict, witnesses, pull, endedBy }: DirectionsDetails): Warning[] {
  const ending = endedBy === 'time' ? 'The time ran out' : 'The search ended at its limit of work'
  if (verdict === 'free') {
    return endedBy ? [{ message: `${ending}, so more directions may be free than are listed.` }] : []
  }
  if (verdict === 'unknown') {
    const cause = endedBy
      ? `${ending}. A longer search, by a time limit that allows it, may settle them.`
      : 'Their undercuts are too close to the tolerance to prove.'
    return [{ message: `No free pull was found, but some directions are not ruled out. ${cause}` }]
  }
  const [nearest] = witnesses.filter((cone) => degrees(angleBetweenAxes(cone.direction, pull)) <= cone.angle)
  return [{ message: 'Every pull leaves an undercut, so two halves cannot release this part.', at: nearest?.point }]
}
