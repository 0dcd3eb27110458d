// Whether the part can be stripped off an undercut, with no moving steel.
import { boxDiagonal } from '../../geometry/box'
import { radians } from '../../geometry/scalar'
import { along, lerp, negate } from '../../geometry/vec3'
import { kept } from '../../result/remembered'
import { FORWARD, openSides } from '../../visibility/shadows'
import { isElastomer, STRAIN_PERCENT } from '../materials-schema'
import { lengthOn } from '../undercuts/borders'
import type { Undercut } from '../undercuts/undercuts'
import type { Half, Planning } from './action'

export interface Stripping {
  /** Undefined where it may be either. */
  half?: Half
  /** In percent. */
  strain: number
  /** Why it should not be done, as the end of a sentence. */
  objection?: string
}

/** The steepest ramp, from the pull, and the share of the bead's plan that must be no steeper. */
const STEEPEST_RAMP = radians(46)
const RAMP_SHARE = 0.7
const PROBES = 16

/** Undefined where nothing could strip it: the material is rigid, or steel passes right through the part there. */
export const strippingOf = (planning: Planning, undercut: Undercut): Stripping | undefined =>
  kept([planning, undercut], ['stripping'], () => judgedStripping(planning, undercut))

function judgedStripping(planning: Planning, undercut: Undercut): Stripping | undefined {
  const { grid, bounds, tolerance, parameters } = planning
  const { mouths, faces, depth } = undercut
  const limit = STRAIN_PERCENT[parameters.material]
  // Two edges that overlap by a hair only brush the steel. A fill between them would be a film of plastic.
  if (limit > 0 && depth > 0 && depth <= planning.flawDepth && undercut.fillDepth > 2 * depth)
    return { strain: (200 * depth) / boxDiagonal(bounds) }
  if (limit === 0 || mouths.length !== 1) return undefined
  const { rays } = planning
  const [mouth] = mouths
  const half = lengthOn(mouth, 'core') > lengthOn(mouth, 'cavity') + lengthOn(mouth, 'either') ? 'core' : 'cavity'

  const total = mouth.reduce((sum, { length }) => sum + length, 0)
  const probes = Array.from({ length: PROBES }, (_, k) => {
    let left = ((k + 0.5) * total) / PROBES
    const { from, to, outward } = mouth.find(({ length }) => (left -= length) <= 0) ?? mouth[0]
    const middle = lerp(from, to, 0.5)
    const inward = negate(undercut.facing ?? outward)
    // Across the steel that is withdrawn, and through the wall that must spread.
    const across = rays.firstHit(middle, negate(inward))?.distance
    const toWall = rays.firstHit(middle, inward)?.distance ?? Infinity
    const inWall = along(middle, inward, toWall + tolerance)
    const wall = toWall < Infinity ? (rays.firstHit(inWall, inward)?.distance ?? 0) : 0
    const isFree = toWall < Infinity && (openSides(grid, along(inWall, inward, wall + 2 * tolerance)) & FORWARD) !== 0
    // A ring stretches by twice the depth over its width. A wall that stands alone bends as a cantilever from its root.
    const height = half === 'core' ? bounds.max[2] - undercut.bounds.min[2] : undercut.bounds.max[2] - bounds.min[2]
    const strain =
      half === 'cavity'
        ? (2 * depth) / (wall || depth)
        : across
          ? (2 * depth) / Math.max(depth, across - depth)
          : (1.5 * wall * depth) / height ** 2
    return { strain: 100 * strain, isFree }
  })
  const strain = probes.map((probe) => probe.strain).sort((a, b) => a - b)[Math.floor(0.75 * PROBES)]

  // The steel in the undercut rides over the faces that look towards the other half.
  const ridden = faces.filter(({ normal }) => normal[2] > 0 === (half === 'core'))
  const planOf = (list: typeof faces): number => list.reduce((sum, { planArea }) => sum + planArea, 0)
  const ramp = ridden.filter(({ normal }) => Math.abs(normal[2]) < Math.sin(STEEPEST_RAMP))
  const objections = [
    strain > limit && `it stretches the part by more than the ${limit}% that this material allows`,
    !isElastomer(parameters.material) && planOf(ramp) < RAMP_SHARE * planOf(ridden) && 'its ramp is steeper than 45°',
    (half === 'cavity' || probes.filter(({ isFree }) => isFree).length < PROBES / 2) &&
      !(isElastomer(parameters.material) && (half === 'core' || strain < limit / 4)) &&
      'steel stands behind the wall, which cannot give way',
  ]
  return { half, strain, objection: objections.find(Boolean) || undefined }
}
