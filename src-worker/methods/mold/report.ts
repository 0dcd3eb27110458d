// A verified design as the common result.
import type { Design } from '../../design/build'
import type { ActionDetails, MoldDetails } from '../../design/details-schema'
import { actionDetails } from '../../design/opening/mechanics'
import type { Ownership } from '../../design/owners'
import { uprightShutOff } from '../../design/parting/upright'
import { lowDraftWarnings, ownerColouring, slenderWarnings } from '../../design/piece-report'
import type { MoldParameters } from '../../design/schema'
import { shrinkageOf } from '../../design/setup'
import { boxSize } from '../../geometry/box'
import { significant } from '../../geometry/scalar'
import { vectorAt, type Vec3 } from '../../geometry/vec3'
import { loopLength } from '../../mesh/loops'
import { volumeOf } from '../../mesh/measure'
import { resultOf, type Curve, type Figure, type Result, type Warning } from '../../result/result'
import { treatmentWarnings, undercutDetails } from './undercut-report'

export function moldResult(design: Design, ownership: Ownership, parameters: MoldParameters): Result {
  const { setup, plan, parting, whole, solids, steps, movers, fill } = design
  const actions = movers.map((mover) => actionDetails(setup.frame, mover))
  const curves = curvesOf(design)
  const details: MoldDetails = {
    pull: setup.frame.z,
    shrinkagePercent: shrinkageOf(parameters),
    undercuts: plan && undercutDetails(setup, plan, movers),
    kind: movers.length === 0 ? 'two-piece' : plan ? 'slides' : 'puzzle',
    parting: parting.style,
    partingLevel: parting.line.level,
    partingLoops: parting.line.loops.map(({ inner, level }, i) => ({ inner, level, points: curves[i].points })),
    land: parting.land,
    block: boxSize(setup.block),
    actions,
    provenBest: plan?.proven ?? movers.length === 0,
  }
  const flex = Math.max(0, ...steps.map((step) => step.flex ?? 0))
  const figures: Figure[] = [
    { key: 'pieces', label: 'Pieces', value: ownership.pieces.length },
    { key: 'parting', label: 'Parting surface', value: parting.style },
    { key: 'shutOffs', label: 'Shut-offs', value: curves.filter(({ kind }) => kind === 'shut-off').length },
    {
      key: 'partingLength',
      label: 'Parting line',
      value: curves.reduce((sum, curve) => sum + loopLength(curve.points), 0),
      unit: 'mm',
    },
    { key: 'projectedArea', label: 'Projected area', value: parting.line.projectedArea, unit: 'mm²' },
    { key: 'partVolume', label: 'Cavity volume', value: volumeOf(solids[0].mesh), unit: 'mm³' },
    { key: 'shrinkage', label: 'Shrinkage', value: details.shrinkagePercent, unit: '%' },
    {
      key: 'lowDraftArea',
      label: `Area under ${parameters.draft}° of draft`,
      value: ownership.lowDraftArea,
      unit: 'mm²',
    },
    ...(fill
      ? [
          { key: 'fillVolume', label: 'Undercuts filled', value: fill.volume, unit: 'mm³' },
          { key: 'fillDepth', label: 'Deepest fill', value: fill.depth, unit: 'mm' },
        ]
      : []),
    ...(flex ? [{ key: 'flex', label: 'Deepest bump-off', value: flex, unit: 'mm' }] : []),
    ...(plan ? actions.flatMap(actionFigures) : []),
  ]
  const colourings = [ownerColouring(setup.part, ownership)]
  const warnings = [
    ...changeWarnings(design),
    ...lowDraftWarnings(ownership, parameters.draft),
    ...pieceWarnings(design, parameters),
  ]
  const tooling = plan || movers.length === 0 ? 'press' : 'hand'
  const caveat = caveatOf(design)
  return resultOf(setup.frame, {
    whole,
    solids,
    steps,
    tooling,
    caveat,
    curves,
    colourings,
    figures,
    warnings,
    details,
  })
}

/** What the designer must hear before anything else. The verifier adds the shop rules and the hand mold. */
function caveatOf({ plan, cornerFill }: Design): string | undefined {
  const sentences = [
    cornerFill && `Corners of the part are filled up to ${significant(cornerFill, 2)} mm deep`,
    plan?.decisions.some(({ stripping }) => stripping?.isRisky) && 'A bump-off may tear the part',
  ]
  return sentences.filter(Boolean).join('. ') || undefined
}

/** How the molded part differs from the drawn one, and where it is strained. */
function changeWarnings({ plan, fill }: Design): Warning[] {
  const gain =
    fill && `the molded part gains ${significant(fill.volume, 2)} mm³, up to ${significant(fill.depth, 2)} mm deep`
  const what = plan?.decisions.some(({ treatment, cornerDepth }) => treatment === 'flaw' || cornerDepth)
    ? 'Undercuts'
    : 'Undercuts and dents at the scale of the tessellation'
  return [
    ...(fill ? [{ message: `${what} were filled: ${gain}.`, at: fill.at }] : []),
    ...(plan ? treatmentWarnings(plan) : []),
  ]
}

function pieceWarnings(design: Design, parameters: MoldParameters): Warning[] {
  const { plan, parting, movers } = design
  const warnings = slenderWarnings(design)
  const warn = (message: string, at?: Vec3): number => warnings.push({ message, at })
  if (parameters.parting === 'flat' && parting.style !== 'flat')
    warn('One plane would leave feather edges beside round or drafted faces, so the parting surface steps there.')
  const upright = plan && uprightShutOff(design)
  if (upright)
    warn(
      `${significant(upright.area, 2)} mm² of the halves' joint leans less than 3°, and will wear. Give the part's edges there draft or clearance.`,
      upright.at,
    )
  if (!plan && movers.length) warn('This number of pieces is not proven least.')
  if (plan && !plan.proven) warn('The search for side actions reached its limit: this set is not proven best.')
  for (const { name, kind, half, mesh, body } of movers) {
    const at = body?.action.shares[0].undercut.at ?? vectorAt(mesh.positions, 0)
    if (kind === 'insert') warn(`${name} is loaded by hand and leaves with the part.`, at)
    else if (kind === 'lifter' && half === 'cavity')
      warn(`${name} runs in the cavity, out of the ejectors' reach: springs or a latch must drive it.`, at)
    else if (half === 'cavity') warn(`${name} runs in the cavity: a cylinder must draw it before the mold opens.`, at)
  }
  return warnings
}

/** A hole that side actions pass through still has its loop here: the halves meet on it wherever both are left. */
function curvesOf({ parting }: Design): Curve[] {
  const counts = { 'parting-line': 0, 'shut-off': 0 }
  return parting.line.loops.map(({ inner, points }) => {
    const kind = inner ? 'shut-off' : 'parting-line'
    return {
      name: `${kind}-${++counts[kind]}`,
      kind,
      closed: true,
      points: points.map(({ at, z }): Vec3 => [...at, z]),
    }
  })
}

function actionFigures({ name, stroke, anglePinLength, openingTravel }: ActionDetails): Figure[] {
  const lengths = {
    stroke: ['stroke', stroke],
    anglePin: ['angle pin', anglePinLength],
    travel: ['opening travel', openingTravel],
  } as const
  return Object.entries(lengths).flatMap(([key, [label, value]]) =>
    value === undefined ? [] : { key: `${name}.${key}`, label: `${name} ${label}`, value, unit: 'mm' },
  )
}
