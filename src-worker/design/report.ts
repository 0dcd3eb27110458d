// A verified design as the common result.
import { boxDiagonal, boxSize } from '../geometry/box'
import { significant } from '../geometry/scalar'
import { distance, vectorAt, type Vec3 } from '../geometry/vec3'
import { areaOf, volumeOf } from '../mesh/measure'
import type { Mesh } from '../mesh/mesh'
import { PALETTE } from '../result/palette'
import { resultOf, type Colouring, type Curve, type Figure, type Result, type Warning } from '../result/result'
import type { Action } from './actions/claims'
import { actionDetails } from './actions/mechanics'
import { fillOf } from './cut/fill'
import type { Design } from './design'
import type { ActionDetails, MoldDetails } from './details-schema'
import type { Ownership } from './owners'
import type { MoldParameters } from './schema'
import { FILL_SLACK, shrinkageOf, type Setup } from './setup'

const PIECE_COLOURS = [
  PALETTE.sky,
  PALETTE.green,
  PALETTE.orange,
  PALETTE.pink,
  PALETTE.yellow,
  PALETTE.blue,
  PALETTE.red,
]

/** Of the part's diagonal: the thickness of a sliver, and the deepest fill that is worth offering. */
const SLENDER = 0.005
const SMALL_FILL = 0.02

export function moldResult(design: Design, ownership: Ownership, parameters: MoldParameters): Result {
  const { setup, plan, parting, whole, solids, steps, movers, verification } = design
  const actions = movers.map((mover) => actionDetails(setup.frame, mover))
  const details: MoldDetails = {
    pull: setup.frame.z,
    shrinkagePercent: shrinkageOf(parameters),
    kind: movers.length ? plan.kind : 'two-piece',
    parting: parting.style,
    partingLevel: parting.line.level,
    block: boxSize(setup.block),
    actions,
    provenBest: plan.proven,
  }
  const slender = movers.map(({ action }) => action).filter(onlyFreesCorners)
  const fillDepth = fillDepthFor(setup, slender)
  if (slender.length && fillDepth <= SMALL_FILL * boxDiagonal(setup.bounds)) {
    details.remedies = [
      { label: `Fill corners up to ${fillDepth} mm deep, and save the slender slides`, parameters: { fillDepth } },
    ]
  }
  const curves = curvesOf(design)
  const fill = fillOf(setup, solids[0].mesh)
  const figures: Figure[] = [
    { key: 'pieces', label: 'Pieces', value: ownership.pieces.length },
    { key: 'parting', label: 'Parting surface', value: parting.style },
    { key: 'shutOffs', label: 'Shut-offs', value: curves.filter(({ kind }) => kind === 'shut-off').length },
    {
      key: 'partingLength',
      label: 'Parting line',
      value: curves.reduce((sum, curve) => sum + lengthOf(curve.points), 0),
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
    ...(plan.kind === 'slides' ? actions.flatMap(actionFigures) : []),
  ]

  const warnings: Warning[] = []
  const warn = (message: string, at?: Vec3): number => warnings.push({ message, at })
  if (fill) {
    const what =
      parameters.undercuts === 'fill' || parameters.fillDepth
        ? 'Undercuts'
        : 'Undercuts and dents at the scale of the tessellation'
    warn(
      `${what} were filled: the molded part gains ${significant(fill.volume, 2)} mm³, up to ${significant(fill.depth, 2)} mm deep.`,
      fill.at,
    )
  }
  warnings.push(...lowDraftWarnings(ownership, parameters.draft), ...slenderWarnings(design))
  if (parameters.parting === 'flat' && parting.style !== 'flat')
    warn('One plane would leave feather edges beside round or drafted faces, so the parting surface steps there.')
  if (!plan.proven)
    warn(
      plan.kind === 'puzzle'
        ? 'This number of pieces is not proven least.'
        : 'The search for side actions reached its limit: this set is not proven best.',
    )
  for (const { name, kind, stroke, action } of movers) {
    const at = action.claims[0].points[0]
    if (onlyFreesCorners(action)) {
      const saving = details.remedies ? `, or a fill depth of ${fillDepth} mm` : ''
      warn(
        `${name} only frees corners that another slide cannot, and has slender tips. More draft there would save it${saving}.`,
        at,
      )
    }
    if (kind === 'insert') warn(`${name} is loaded by hand and leaves with the part.`, at)
    if ((kind === 'slide' || kind === 'pin') && stroke === undefined)
      warn(`${name} must be drawn right out of the block before the mold opens.`, at)
  }
  for (const { name } of solids.filter(
    (solid) => solid.role === 'insert' && !movers.some((mover) => mover.name === solid.name),
  )) {
    warn(`${name} is cut off from its half by side actions, and is loaded by hand.`)
  }
  const colourings = [ownerColouring(setup.part, ownership)]
  return resultOf(setup.frame, { whole, solids, steps, verification, curves, colourings, figures, warnings, details })
}

const onlyFreesCorners = ({ claims }: Action): boolean => claims.every(({ remnant }) => remnant)

/** The `fillDepth` at which the actions' air would become plastic, rounded up to a twentieth of a millimetre. */
function fillDepthFor({ grid, tolerance }: Setup, actions: Action[]): number {
  const points = actions.flatMap(({ claims }) => claims.flatMap((claim) => claim.points))
  const deepest = points.reduce((most, p) => Math.max(most, grid.distanceFrom(p, tolerance)), 0)
  return Math.ceil(20 * FILL_SLACK * deepest) / 20
}

export const lowDraftWarnings = ({ lowDraftAt: at, lowDraftArea }: Ownership, draft: number): Warning[] =>
  at ? [{ message: `${significant(lowDraftArea)} mm² have less than ${draft}° of draft and may drag.`, at }] : []

export function slenderWarnings({ setup, movers }: Design): Warning[] {
  return movers.flatMap(({ name, kind, mesh }) => {
    // That of a plate with the same volume and area.
    const thickness = (2 * volumeOf(mesh)) / areaOf(mesh)
    if (kind !== 'piece' || thickness > SLENDER * boxDiagonal(setup.bounds)) return []
    const message = `${name} is a sliver, ${significant(thickness, 2)} mm thick on average. A deeper fill would save it.`
    return [{ message, at: vectorAt(mesh.positions, 0) }]
  })
}

const lengthOf = (loop: Vec3[]): number => loop.reduce((sum, p, i) => sum + distance(p, loop[(i + 1) % loop.length]), 0)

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

export function ownerColouring(mesh: Mesh, { pieces, owners }: Ownership): Colouring {
  const legend = pieces.map(({ name }, i) => ({ label: name, colour: PIECE_COLOURS[i < 2 ? i : 2 + ((i - 2) % 5)] }))
  if (owners.includes(pieces.length)) legend.push({ label: 'covered', colour: PALETTE.grey })
  return { name: 'Formed by', mesh, classes: owners, legend }
}
