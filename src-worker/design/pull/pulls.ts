// The first stage of a mold: the pulls that it may be built on, each with what speaks against it.
import { radians } from '../../geometry/scalar'
import { distinctAxes } from '../../geometry/sphere'
import { cross, dot, length, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import type { Job } from '../../job'
import { areaOf, facetsOf } from '../../mesh/measure'
import type { Part } from '../../mesh/part'
import { sweep } from '../../visibility/sweep'
import { candidateOf, drawbackOf } from './candidate'
import { searchPulls } from './search'
import { seedDirections } from './seeds'
import { PROBE_NOISE, surveyOf, type Survey } from './survey'

export interface Pull {
  direction: Vec3
  /** In costs of one slide. */
  drawback: number
  /** As much of it as goes if the undercuts turn out to be slender bores, which are no worse for being large. */
  boreRebate: number
  /** Estimates: the share of the surface that is undercut, and whether that is beyond noise. */
  undercutShare: number
  isLocked: boolean
}

const OWN_PULLS = 5
const DISTINCT = radians(10)
/**
 * In costs of one slide: for walls without draft, a deep draw, a stepped line and a weak axis, as `drawbackOf` has
 * them.
 */
const POOR_FORM = 1.5
/** And for side actions that would form the whole part. */
const LARGE_ACTIONS = 8

function pullAlong(survey: Survey, axis: Vec3, undercutArea: number): Pull {
  const isLocked = undercutArea > PROBE_NOISE * survey.area
  return {
    direction: candidateOf(survey, axis, !isLocked, undercutArea).direction,
    drawback: POOR_FORM * drawbackOf(survey, axis) + (isLocked ? (LARGE_ACTIONS * undercutArea) / survey.area : 0),
    boreRebate: isLocked ? (LARGE_ACTIONS * undercutArea) / survey.area : 0,
    undercutShare: undercutArea / survey.area,
    isLocked,
  }
}

/**
 * Takes the part, and gives the pulls along its own axes, the one that it was designed for first: its draft leans that
 * way, it is shallow that way, and the halves form most of it. The cavity, which forms the outside, opens along each.
 */
export async function designedPulls(part: Part, draft: number, job: Job): Promise<Pull[]> {
  const survey = surveyOf(part, draft)
  const seeds = survey.seeds.filter(({ origin }) => origin !== 'file').map(({ direction }) => direction)
  // A branched pipe parts on the plane of its two axes, whatever their angle.
  const across = seeds
    .slice(1, 3)
    .map((axis) => cross(seeds[0], axis))
    .filter((normal) => length(normal) > 0.2)
    .map(unit)
  const axes = seeds.length ? [...seeds, ...across] : survey.seeds.map(({ direction }) => direction)
  const areas = await sweep(survey.scene, axes, job)
  // Only the strongest axes and those with least undercut are worth measuring.
  const least = [...axes.keys()].sort((a, b) => areas[a] - areas[b]).slice(0, 2 * OWN_PULLS)
  const tried = [...axes.keys()].filter((i) => i < 3 || least.includes(i) || areas[i] <= PROBE_NOISE * survey.area)
  // Drawbacks that differ only by rounding keep their order, so that it survives a rotation.
  const pulls = tried
    .map((i) => pullAlong(survey, axes[i], areas[i]))
    .sort((a, b) => (Math.abs(a.drawback - b.drawback) > 1e-4 ? a.drawback - b.drawback : 0))
  return distinctAxes(pulls, DISTINCT, OWN_PULLS)
}

/** The best pulls of the whole sphere, for a part that its own axes serve badly. */
export async function obliquePulls(part: Part, draft: number, job: Job): Promise<Pull[]> {
  const survey = surveyOf(part, draft)
  const found = await searchPulls(part, job, { draft, count: 2 })
  return found.slice(0, 2).map(({ direction, undercutArea }) => pullAlong(survey, direction, undercutArea))
}

/** Whether little of the surface runs along, or square to, any of the shape's main axes. */
export function isSculpted({ mesh, faceIds }: Part): boolean {
  if (faceIds) return false
  const { normals, areas } = facetsOf(mesh)
  const shareAlong = ({ direction }: { direction: Vec3 }): number =>
    areas.reduce((sum, area, t) => {
      const cosine = Math.abs(dot(vectorAt(normals, t), direction))
      return sum + (cosine < 0.07 || cosine > 0.9998 ? area : 0)
    }, 0) / areaOf(mesh)
  return seedDirections(mesh)
    .slice(0, 3)
    .every((seed) => shareAlong(seed) < 0.4)
}
