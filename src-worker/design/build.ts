// From a plan to verified pieces: the parting, the actions' bodies, the cut and the opening.
import { grownBox } from '../geometry/box'
import { significant } from '../geometry/scalar'
import type { Mesh } from '../mesh/mesh'
import type { Fault } from '../result/result'
import { verificationOf } from '../result/verify'
import { unlessAborted } from '../solid/manifold'
import type { Decision, Plan } from './actions/action'
import type { Body } from './actions/bodies'
import { liftOf } from './actions/inner-actions'
import { innerBody } from './actions/inner-body'
import { slideBody } from './actions/slide-body'
import { cornerLimitOf } from './actions/slide-options'
import { cutPieces, type CutOptions, type Pieces } from './cut/cut'
import { fillOf, withFills, withPlaneFilled, type Fill, type Region } from './cut/fill'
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
}

export interface Failure {
  faults: Fault[]
}

/** In tolerances: how far inside the part the halves' cutter runs, and so the most that they may interfere with it. */
const HALVES_INSET = 0.4
/** In tolerances: an undercut's box takes in the slivers round it. */
const BOX_MARGIN = 3

const filledParts = new WeakMap<Plan, PlacedPart>()

/** Takes a plan with no unsolved undercut, and gives a mold that has passed verification, or its faults. */
export const buildDesign = (placed: PlacedPart, plan: Plan, parameters: MoldParameters): Design | Failure =>
  unlessAborted(() => built(placed, plan, parameters)) ?? {
    faults: [{ check: 'solids', message: 'the solid kernel failed on it', points: [] }],
  }

function built(placed: PlacedPart, plan: Plan, parameters: MoldParameters): Design | Failure {
  const { tolerance } = placed
  const boxesOf = (test: (decision: Decision) => unknown): Region['within'] =>
    plan.decisions.filter(test).map(({ undercut }) => grownBox(undercut.bounds, BOX_MARGIN * tolerance))
  const flawDepth = flawDepthOf(placed, parameters)
  const setup = { ...inBlock(placed, parameters), fillDepth: flawDepth }
  // Flaws are filled first: the parting line then sees the walls as they will be.
  const isFlaw = ({ treatment }: Decision): boolean => treatment === 'flaw'
  const filled =
    filledParts.get(plan) ?? withFills(placed, { within: boxesOf(isFlaw), except: boxesOf((one) => !isFlaw(one)) })
  filledParts.set(plan, filled)
  let site = { ...setup, part: filled.part, grid: filled.grid }
  let parting = partingOf(site, HALVES_INSET * tolerance, parameters, { drawn: placed.part })
  if (filled !== placed && parameters.parting === 'auto' && isRagged(placed, parting.line, flawDepth)) {
    const { level } = parting.line
    site = {
      ...setup,
      ...withPlaneFilled(
        placed,
        level,
        flawDepth,
        boxesOf((one) => !isFlaw(one)),
      ),
    }
    parting = partingOf(site, HALVES_INSET * tolerance, parameters, { drawn: placed.part, plane: level })
  }
  const bodies = bodiesFor(site, parting, plan)

  const whole = blockMesh(setup.block)
  const cut = (halves: CutOptions['halves'], isFilled: (decision: Decision) => unknown): Pieces | undefined =>
    cutPieces(site, parting, bodies, {
      halves,
      corners: { within: boxesOf(isFilled), except: boxesOf(({ stripping }) => stripping) },
    })
  const isPartial = ({ cornerDepth }: Decision): boolean => cornerDepth !== undefined
  const hasAction = (decision: Decision): boolean => !isFlaw(decision) && !decision.stripping
  // The quick cut trusts the plan's samples to have found every corner that needs a fill. The thorough one does not.
  const cuts = [() => cut('stitched', isPartial) ?? cut('by-shadow', isPartial), () => cut('by-shadow', hasAction)]
  let faults: Fault[] = []
  for (const next of cuts) {
    const pieces = next()!
    if ([pieces.cavity, pieces.core, ...pieces.actions].some(({ triangles }) => triangles.length === 0))
      return { faults: [{ check: 'solids', message: 'a piece is left with no steel', points: [] }] }
    const opening = openingOf(site, pieces, bodies, plan.decisions)
    const fill = fillOf(placed, pieces.part)
    faults = [...verificationOf({ whole, ...opening }).faults, ...fillFaults(placed, plan, parameters, fill)]
    if (pieces.lost.length) faults.push({ check: 'tiling', message: 'a gap belongs to no solid', points: pieces.lost })
    if (faults.length === 0) return { ...opening, plan, setup, parting, whole, fill }
  }
  return { faults }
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

/** Plans rest on sample points, so the finished part is measured: no fill may be deeper than the plan allowed. */
function fillFaults(placed: PlacedPart, { decisions }: Plan, parameters: MoldParameters, fill?: Fill): Fault[] {
  const flawDepth = flawDepthOf(placed, parameters)
  if (decisions.some(({ treatment, undercut }) => treatment === 'flaw' && undercut.fillDepth > flawDepth)) return []
  const hasCorners = decisions.some(({ cornerDepth }) => cornerDepth)
  const limit = Math.max(hasCorners ? cornerLimitOf({ ...placed, flawDepth }) : flawDepth, parameters.truingDepth ?? 0)
  if (!fill?.at || fill.depth <= limit + placed.tolerance) return []
  return [
    {
      check: 'cavity',
      message: `an undercut ${significant(fill.depth, 2)} mm deep is left to no action`,
      points: [fill.at],
    },
  ]
}
