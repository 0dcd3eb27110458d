// No mold: which undercuts are unsolved at the designed pull, where they are, and what has been found to help.
import type { Plan } from '../../design/actions/action'
import type { MoldDetails } from '../../design/details-schema'
import type { MoldParameters } from '../../design/schema'
import { hasSealedVoid, shrinkageOf, type PlacedPart } from '../../design/setup'
import { boxHolds, grownBox, type Box } from '../../geometry/box'
import { significant } from '../../geometry/scalar'
import { meanOf } from '../../geometry/triangle'
import { Z, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { cornersOf } from '../../mesh/mesh'
import { PALETTE } from '../../result/palette'
import { resultOf, type Colouring, type Fault, type Figure, type Result } from '../../result/result'
import { divideByShadows } from '../../visibility/shadows'
import type { Remedy } from './remedies'
import { undercutDetails } from './undercut-report'

const MOST_PLACES = 12

export function refusalResult(
  { placed, plan }: { placed: PlacedPart; plan?: Plan },
  faults: Fault[],
  tried: Remedy[],
  parameters: MoldParameters,
): Result {
  const { part, frame } = placed
  const unsolved = plan?.decisions.filter(({ treatment }) => treatment === 'unsolved') ?? []
  const { colouring, areas } = undercutSurface(
    placed,
    unsolved.map(({ undercut }) => undercut.bounds),
  )
  const figures: Figure[] = [{ key: 'undercutArea', label: 'Undercut area', value: areas[1] + areas[2], unit: 'mm²' }]
  const fill = tried.find((remedy) => remedy.fill)?.fill
  if (fill) {
    figures.push(
      { key: 'fillVolume', label: 'A fill would add', value: fill.volume, unit: 'mm³' },
      { key: 'fillDepth', label: 'Its depth', value: fill.depth, unit: 'mm' },
    )
  }
  const warnings = [
    ...unsolved.slice(0, MOST_PLACES).map((decision) => ({
      message: `Undercut ${plan!.decisions.indexOf(decision) + 1} is unsolved. ${decision.note}`,
      at: decision.undercut.at,
    })),
    ...faults.map(({ message, points }) => ({ message: `In the best design, ${message}.`, at: points[0] })),
    ...(plan?.notes ?? []).map((message) => ({ message })),
  ]
  const shrinkage = shrinkageOf(parameters)
  const meltAway = { label: 'Try a melt-away mold', method: 'sacrificial', parameters: { shrinkage } }
  const details: MoldDetails = {
    pull: frame.z,
    shrinkagePercent: shrinkage,
    remedies: tried.map(({ label, parameters }) => ({ label, parameters })),
    alternatives: hasSealedVoid(part) ? [] : [meltAway],
    undercuts: plan && undercutDetails(placed, plan),
  }
  const count = plan?.decisions.length ?? 0
  const which = count > 1 ? `${unsolved.length} of the part's ${count} undercuts` : "the part's undercut"
  const subject = `${which} along this pull${areas[2] > 0 ? ` (${significant(areas[2])} mm²)` : ''}`
  const reason = hasSealedVoid(part)
    ? 'The part has a sealed hollow inside, which no mold can form.'
    : faults.length
      ? `No design passed verification. In the best one, ${faults.map(({ message }) => message).join('; ')}.`
      : unsolved.length === 0
        ? 'No mold of this kind was found within the limits of the search.'
        : parameters.kind === 'two-piece'
          ? `Two halves cannot release ${subject}.`
          : parameters.slides
            ? `The given slides do not reach ${subject}.`
            : `Nothing frees ${subject}: it cannot be reached by a slide or a lifter, nor stripped.`
  const help = tried.map(({ label }) => ` ${label}.`).join(' Or:')
  return resultOf(frame, {
    status: 'infeasible',
    reason: reason + (help && ` What helps:${help}`),
    solids: [{ name: 'part', role: 'part', mesh: part }],
    colourings: [colouring],
    figures,
    warnings,
    details,
  })
}

/** The surface by class, with each class's area: formed by the halves, undercut, and undercut within an unsolved box. */
function undercutSurface({ part, tolerance }: PlacedPart, unsolved: Box[]): { colouring: Colouring; areas: number[] } {
  const { mesh, reach } = divideByShadows(part, Z, part, tolerance)
  const boxes = unsolved.map((box) => grownBox(box, 2 * tolerance))
  const isUnsolved = (p: Vec3): boolean => boxes.some((box) => boxHolds(box, p))
  const classes = reach.map((bits, t) => (bits ? 0 : isUnsolved(meanOf(cornersOf(mesh, t))) ? 2 : 1))
  const legend = [
    { label: 'Formed by the halves', colour: PALETTE.grey },
    { label: 'Undercut', colour: PALETTE.yellow },
    { label: 'Unsolved', colour: PALETTE.red },
  ]
  const areas = [0, 0, 0]
  facetsOf(mesh).areas.forEach((area, t) => (areas[classes[t]] += area))
  return { colouring: { name: 'Undercuts', mesh, classes, legend }, areas }
}
