// From a plan to verified pieces: the parting, the actions' bodies, the cut and the opening.
import { grownBox, type Box } from '../geometry/box'
import { significant } from '../geometry/scalar'
import type { Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import type { Fault } from '../result/result'
import { kept } from '../result/remembered'
import { verificationOf } from '../result/verify'
import { unlessAborted } from '../solid/manifold'
import type { Decision, Plan } from './actions/action'
import type { Body } from './actions/bodies'
import { liftOf } from './actions/inner-room'
import { innerBody } from './actions/inner-body'
import { slideBody } from './actions/slide-body'
import { cornerLimitOf } from './actions/slide-options'
import { cutPieces, type CutOptions, type Pieces } from './cut/cut'
import { fillOf, withFills, withPlaneFilled, type Fill } from './cut/fill'
import { endsLevel, oversized, trimmedPieces } from './cut/oversize'
import { blockMesh } from './cut/stock'
import { openingOf, type Opening } from './opening/opening'
import { isRagged } from './parting/levelling'
import { partingOf, type Parting } from './parting/parting'
import type { MoldParameters } from './schema'
import { flawDepthOf, inBlock, type PlacedPart, type Setup } from './setup'

export interface Design extends Opening {
  /** A hand mold has no plan. */
  plan?: Plan
  /** Holds the part as it was drawn. The part as molded is the first of the solids. */
  setup: Setup
  parting: Parting
  whole: Mesh
  fill?: Fill
  /** In mm: the depth of a fill that is deeper than a flaw, and that the designer did not ask for. */
  cornerFill?: number
}

export interface Failure {
  faults: Fault[]
}

/**
 * In tolerances: how far inside the part the parting line and the halves' shadow run, and so the most that they may
 * interfere with it.
 */
const QUICK_INSET = 0.4
const THOROUGH_INSET = 0.25
/** In tolerances: an undercut's box takes in the slivers round it. */
const BOX_MARGIN = 3

/** Takes a plan with no unsolved undercut, and gives a mold that has passed verification, or its faults. */
export const buildDesign = (placed: PlacedPart, plan: Plan, parameters: MoldParameters): Design | Failure =>
  unlessAborted(() => built(placed, plan, parameters)) ?? {
    faults: [{ check: 'solids', message: 'the solid kernel failed on it', points: [] }],
  }

const isFlaw = ({ treatment }: Decision): boolean => treatment === 'flaw'

const boxesOf = ({ tolerance }: PlacedPart, { decisions }: Plan, test: (decision: Decision) => unknown): Box[] =>
  decisions.filter(test).map(({ undercut }) => grownBox(undercut.bounds, BOX_MARGIN * tolerance))

/** The part's whole height round a point, as far to the sides as a flaw may be long. */
function columnAt(p: Vec3, { bounds, fillDepth }: Setup): Box {
  const { min, max } = grownBox({ min: p, max: p }, 10 * fillDepth)
  return { min: [min[0], min[1], bounds.min[2] - 1], max: [max[0], max[1], bounds.max[2] + 1] }
}

function built(placed: PlacedPart, plan: Plan, parameters: MoldParameters): Design | Failure {
  const flawDepth = flawDepthOf(placed, parameters)
  const setup = { ...inBlock(placed, parameters), fillDepth: flawDepth }
  const whole = blockMesh(setup.block)
  const boxes = (test: (decision: Decision) => unknown): Box[] => boxesOf(placed, plan, test)
  const except = boxes(({ stripping }) => stripping)
  const asked = boxes((decision) => isFlaw(decision) && decision.undercut.fillDepth > flawDepth)
  const hasCorners = plan.decisions.some(({ cornerDepth }) => cornerDepth)
  const usualFill = Math.max(flawDepth, parameters.truingDepth ?? 0) + setup.tolerance
  const deepestFill = hasCorners ? Math.max(usualFill, cornerLimitOf({ ...placed, flawDepth })) : usualFill

  // The quick cut trusts the plan's samples to have found every corner that needs a fill. The thorough one keeps closer
  // to the part, and fills what any action leaves and the slivers at which the quick one locked.
  let faults: Fault[] = []
  for (const isQuick of [true, false]) {
    const locks = faults.flatMap(({ check, points }) => (check === 'motion' ? points : []))
    const within = isQuick
      ? boxes(({ cornerDepth }) => cornerDepth !== undefined)
      : [...boxes((decision) => !isFlaw(decision) && !decision.stripping), ...locks.map((p) => columnAt(p, setup))]
    const options = { mayStitch: isQuick, corners: { within, except } }
    const inset = isQuick ? QUICK_INSET : THOROUGH_INSET
    const { parting, bodies, pieces } = cutToBlock(setup, whole, plan, { parameters, inset, options })
    if ([pieces.cavity, pieces.core, ...pieces.actions].some(({ triangles }) => triangles.length === 0))
      return { faults: [{ check: 'solids', message: 'a piece is left with no steel', points: [] }] }
    const opening = openingOf(setup, pieces, bodies, plan.decisions)
    faults = verificationOf({ whole, ...opening }).faults
    if (pieces.lost.length) faults.push({ check: 'tiling', message: 'a gap belongs to no solid', points: pieces.lost })
    // Plans rest on sample points, so the finished part is measured too.
    const fill = fillOf(placed, pieces.part)
    const { depth = 0, at } = (asked.length ? fillOf(placed, pieces.part, asked) : fill) ?? {}
    if (at && depth > deepestFill)
      faults.push({
        check: 'cavity',
        message: `an undercut ${significant(depth, 2)} mm deep is left to no action`,
        points: [at],
      })
    if (faults.length === 0)
      return { ...opening, plan, setup, parting, whole, fill, cornerFill: depth > usualFill ? depth : undefined }
  }
  return { faults }
}

interface CutRequest {
  parameters: MoldParameters
  /** In tolerances. */
  inset: number
  options: CutOptions
}

interface Cut {
  parting: Parting
  bodies: Body[]
  pieces: Pieces
}

/** The pieces of the block `whole`: trimmed from oversize ones, unless their shape depends on the block's size. */
function cutToBlock(setup: Setup, whole: Mesh, plan: Plan, { parameters, inset, options }: CutRequest): Cut {
  const cutOf = ({ site, parting }: { site: Setup; parting: Parting }): Cut => {
    const bodies = bodiesFor(site, parting, plan)
    const shapes = bodies.map(({ cells, seat, reach }) => [cells, seat && [...seat.positions], reach])
    const pieces = kept([plan, parting], ['pieces', shapes, options], () => cutPieces(site, parting, bodies, options))
    return { parting, bodies, pieces }
  }
  const stock = filledAndParted(oversized(setup), plan, parameters, inset)
  if (endsLevel(stock.parting, setup.block)) {
    const cut = cutOf(stock)
    const pieces = trimmedPieces(cut.pieces, whole, setup.tolerance)
    if (pieces) return { ...cut, pieces }
  }
  return cutOf(filledAndParted(setup, plan, parameters, inset))
}

/** Flaws are filled first, so that the parting line sees the walls as they will be. `site` holds the filled part. */
function filledAndParted(
  setup: Setup,
  plan: Plan,
  parameters: MoldParameters,
  depth: number,
): { site: Setup; parting: Parting } {
  const inset = depth * setup.tolerance
  const region = { within: boxesOf(setup, plan, isFlaw), except: boxesOf(setup, plan, (decision) => !isFlaw(decision)) }
  const { part, grid } = kept([plan], ['flaws filled'], () => withFills(setup, region))
  const site = { ...setup, part, grid }
  const parting = partingOf(site, inset, parameters, { drawn: setup.part })
  if (part === setup.part || parameters.parting !== 'auto' || !isRagged(setup, parting.line, setup.fillDepth))
    return { site, parting }
  const plane = parting.line.level
  const filled = kept([plan], ['plane filled', plane], () =>
    withPlaneFilled(setup, plane, setup.fillDepth, region.except),
  )
  const levelled = { ...setup, part: filled.part, grid: filled.grid }
  return { site: levelled, parting: partingOf(levelled, inset, parameters, { drawn: setup.part, plane }) }
}

function bodiesFor(setup: Setup, parting: Parting, { actions }: Plan): Body[] {
  const slides = actions.filter((action) => action.kind === 'slide')
  const lifters = actions.filter((action) => action.kind !== 'slide').filter(({ kind }) => kind === 'lifter')
  return actions.map((action) => {
    if (action.kind === 'slide') return slideBody(setup, parting, action, slides)
    const strokes = lifters.filter(({ half }) => half === action.half).map(({ stroke }) => stroke)
    return innerBody(setup, action, liftOf(setup, strokes))
  })
}
