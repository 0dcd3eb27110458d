// No mold: where, why, and what would help.
import { boxDiagonal } from '../../geometry/box'
import { significant } from '../../geometry/scalar'
import { meanOf } from '../../geometry/triangle'
import { Z, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { cornersOf } from '../../mesh/mesh'
import { PALETTE } from '../../result/palette'
import { resultOf, type Colouring, type Figure, type Result } from '../../result/result'
import { divideByShadows } from '../../visibility/shadows'
import { cellKey, clustersOf } from '../../design/actions/trapped'
import type { MoldDetails } from '../../design/details-schema'
import { fillOf } from '../../design/cut/fill'
import { filledPart } from '../../design/cut/cut'
import type { MoldParameters } from '../../design/schema'
import type { Refusal } from '../../design/search'
import { hasSealedVoid, shrinkageOf, type Setup } from '../../design/setup'

const MOST_PLACES = 8
/** Surface within this share of the diagonal of unreachable air is shown as trapped. */
const NEAR = 1 / 40

export function refusalResult({ setup, unreached, faults }: Refusal, parameters: MoldParameters): Result {
  const { part, frame } = setup
  const reach = NEAR * boxDiagonal(setup.bounds)
  const { colouring, area } = trappedSurface(setup, unreached, reach)
  const fill = area > 0 && parameters.undercuts !== 'fill' ? fillOf(setup, filledPart(setup)) : undefined
  const figures: Figure[] = [{ key: 'undercutArea', label: 'Undercut area', value: area, unit: 'mm²' }]
  const remedies: MoldDetails['remedies'] = []
  if (parameters.kind === 'two-piece' || parameters.kind === 'slides')
    remedies.push({ label: 'Allow any kind of mold', parameters: { kind: 'auto' } })
  if (fill) {
    figures.push(
      { key: 'fillVolume', label: 'A fill would add', value: fill.volume, unit: 'mm³' },
      { key: 'fillDepth', label: 'Its depth', value: fill.depth, unit: 'mm' },
    )
    const label = `Fill the undercuts, which adds ${significant(fill.volume)} mm³, up to ${significant(fill.depth, 2)} mm deep`
    remedies.push({ label, parameters: { undercuts: 'fill' } })
  }

  const places = clustersOf(unreached, reach)
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_PLACES)
  const warnings = [
    ...places.map((members) => ({
      message: 'No allowed piece can reach this undercut.',
      at: unreached[members[members.length >> 1]],
    })),
    ...faults.map(({ message, points }) => ({ message: `In the best design, ${message}.`, at: points[0] })),
  ]
  const shrinkage = shrinkageOf(parameters)
  const alternatives = hasSealedVoid(part)
    ? []
    : [{ label: 'Design a melt-away mold', method: 'sacrificial', parameters: { shrinkage } }]
  const details: MoldDetails = { pull: frame.z, shrinkagePercent: shrinkage, remedies, alternatives }
  const help = [
    ...remedies.map(({ label }) => ` ${label}.`),
    ...alternatives.map(({ label, method }) => ` ${label}, with "${method}".`),
  ].join(' Or:')
  return resultOf(frame, {
    status: 'infeasible',
    reason: reasonFor({ setup, unreached, faults }, parameters, area) + (help && ` What may help:${help}`),
    solids: [{ name: 'part', role: 'part', mesh: part }],
    colourings: [colouring],
    figures,
    warnings,
    details,
  })
}

function reasonFor({ setup, unreached, faults }: Refusal, { kind, slides }: MoldParameters, area: number): string {
  const undercuts = `The part has ${significant(area)} mm² of undercut along this pull`
  if (hasSealedVoid(setup.part)) return 'The part has a sealed hollow inside, which no mold can form.'
  if (faults.length)
    return `No design passed verification. In the best one, ${faults.map(({ message }) => message).join('; ')}.`
  if (unreached.length === 0) return `${undercuts}, which would take more side actions than a mold can hold.`
  if (kind === 'two-piece') return `${undercuts}, so two halves cannot release it.`
  if (slides) return `${undercuts}, and the given slides do not reach all of it.`
  return `${undercuts}, and some of it cannot be reached in a straight line from outside, nor by a lifter.`
}

function trappedSurface(
  { part, tolerance }: Setup,
  unreached: Vec3[],
  reach: number,
): { colouring: Colouring; area: number } {
  const { mesh, reach: open } = divideByShadows(part, Z, part, tolerance)
  const near = new Set<number>()
  for (const [x, y, z] of unreached) {
    for (let k = 0; k < 8; k++)
      near.add(
        cellKey([x + reach * ((k & 1) - 0.5), y + reach * (((k >> 1) & 1) - 0.5), z + reach * ((k >> 2) - 0.5)], reach),
      )
  }
  const classes = open.map((bits, t) => (bits ? 0 : near.has(cellKey(meanOf(cornersOf(mesh, t)), reach)) ? 2 : 1))
  const legend = [
    { label: 'Formed by the halves', colour: PALETTE.grey },
    { label: 'Undercut', colour: PALETTE.yellow },
    { label: 'Trapped', colour: PALETTE.red },
  ]
  const area = facetsOf(mesh).areas.reduce((sum, one, t) => sum + (open[t] ? 0 : one), 0)
  return { colouring: { name: 'Undercuts', mesh, classes, legend }, area }
}
