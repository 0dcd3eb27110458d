// From a plan to verified pieces. Each failure says what to try next: a fill, other shoulders, or more points.
import type { Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import type { Fault, Verification } from '../result/result'
import { verificationOf } from '../result/verify'
import type { Plan } from './actions/plan'
import { chamferedTool } from './actions/chamfered-tool'
import { innerTool } from './actions/inner-tool'
import { slideTool } from './actions/slide-tool'
import type { ToolOptions } from './actions/tools'
import { withIslandsAdopted } from './cut/adoption'
import { cutPieces, type Pieces } from './cut/cut'
import { partingOf, type Parting } from './parting/parting'
import { openingOf, type Opening } from './opening/opening'
import { blockMesh } from './cut/stock'
import type { MoldParameters } from './schema'
import type { Setup } from './setup'

export interface Design extends Opening {
  setup: Setup
  plan: Plan
  parting: Parting
  whole: Mesh
  verification: Verification
}

export interface Failure {
  faults: Fault[]
  /** Trapped air that the plan missed. */
  missed: Vec3[]
}

/** One way to build a plan. */
export interface Manner extends Pick<ToolOptions, 'shape' | 'boldness'> {
  /** How deep inside the part the halves' cutter runs, in tolerances: the most that they may interfere with it. */
  inset: number
}

/** In the order in which they are tried. */
export const MANNERS: Record<Plan['kind'], Manner[]> = {
  slides: [
    { inset: 0.4, shape: 'square', boldness: 1 },
    { inset: 0.55, shape: 'snug', boldness: 0.7 },
    { inset: 0.25, shape: 'square', boldness: 1.7 },
  ],
  puzzle: [
    { inset: 0.4, shape: 'cones', boldness: 0.5 },
    { inset: 0.45, shape: 'cones', boldness: 0.25 },
    { inset: 0.3, shape: 'snug', boldness: 0.6 },
  ],
}

export function buildDesign(
  setup: Setup,
  plan: Plan,
  spacing: number,
  parameters: MoldParameters,
  manner: Manner,
): Design | Failure {
  const parting = partingOf(setup, manner.inset * setup.tolerance, parameters)
  const toolings = plan.actions.map((action, rank) => {
    const options = { ...manner, spacing, partingLevel: parting.line.level, rank }
    return {
      action,
      tool: (action.inner
        ? innerTool
        : manner.shape === 'square' && !action.claims.some(({ remnant }) => remnant)
          ? slideTool
          : chamferedTool)(setup, action, options),
    }
  })
  let early: Design | undefined
  const cut = cutPieces(setup, toolings, parting, parameters.undercuts === 'fill', (pieces) => {
    const outcome = verifiedDesign(setup, plan, parting, pieces)
    // A slide that must be drawn right out might stop at a stroke between halves that are cut.
    if ('solids' in outcome && outcome.movers.every(({ stroke }) => stroke || plan.kind !== 'slides')) early = outcome
    return early !== undefined
  })
  if (early) return early
  const { missed } = cut
  if (missed.length)
    return { faults: [{ check: 'motion', message: 'the core holds the part', points: missed }], missed }
  if (cut.lost?.length)
    return { faults: [{ check: 'tiling', message: 'a gap belongs to no solid', points: cut.lost }], missed: [] }
  const pieces = withIslandsAdopted(cut, setup.tolerance)
  if (pieces.cavity.length === 0 || pieces.core.length === 0) {
    return { faults: [{ check: 'solids', message: 'the parting surface misses the block', points: [] }], missed: [] }
  }
  return verifiedDesign(setup, plan, parting, pieces)
}

function verifiedDesign(setup: Setup, plan: Plan, parting: Parting, pieces: Pieces): Design | Failure {
  const whole = blockMesh(setup.block)
  let faults: Fault[] = []
  for (const driven of plan.kind === 'slides' && plan.actions.length ? [true, false] : [false]) {
    const opening = openingOf(setup, pieces, plan.kind, driven)
    const verification = verificationOf({ whole, ...opening })
    faults = verification.faults
    if (faults.length === 0) return { ...opening, setup, plan, parting, whole, verification }
    if (faults.some(({ check }) => check !== 'motion')) break
  }
  return { faults, missed: [] }
}
