// From a plan to verified pieces. Each failure says what to try next: a fill, other shoulders, or more points.
import type { Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import type { Fault, Verification } from '../result/result'
import { verificationOf } from '../result/verify'
import { interferenceOf } from '../visibility/interference'
import type { Plan } from './actions/plan'
import { innerTool, slideTool } from './actions/tools'
import { NOISE_DEPTH } from './actions/trapped'
import { pointsBeyond } from './fill'
import { cutPieces, type Pieces } from './pieces/cut'
import { partingOf, type Parting } from './pieces/halves'
import { openingOf, type Opening } from './pieces/opening'
import { blockMesh } from './pieces/stock'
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
export interface Manner {
  /** How deep inside the part the halves' cutter runs, in tolerances: the most that they may interfere with it. */
  inset: number
  boldness: number
}

export const MANNERS: Manner[] = [
  { inset: 0.4, boldness: 1 },
  { inset: 0.55, boldness: 0.6 },
  { inset: 0.35, boldness: 1.7 },
]

/** A fill may be this many times as deep as noise, as it is measured to the nearest surface and not across. */
const FILL_SLACK = 1.5

export function buildDesign(
  setup: Setup,
  plan: Plan,
  spacing: number,
  parameters: MoldParameters,
  manner: Manner,
): Design | Failure {
  const parting = partingOf(setup, manner.inset * setup.tolerance, parameters)
  const toolings = plan.actions.map((action, rank) => {
    const options = { kind: plan.kind, spacing, partingLevel: parting.line.level, boldness: manner.boldness, rank }
    return { action, tool: (action.inner ? innerTool : slideTool)(setup, action, options) }
  })
  const wanted = parameters.undercuts === 'fill'
  let pieces = cutPieces(setup, toolings, parting, wanted)
  if (!wanted && holdsPart(setup, pieces)) {
    pieces = cutPieces(setup, toolings, parting, true)
    const missed = pointsBeyond(setup, pieces.part, FILL_SLACK * NOISE_DEPTH * setup.tolerance)
    if (missed.length)
      return { faults: [{ check: 'motion', message: 'the core holds the part', points: missed }], missed }
  }
  if (pieces.cavity.length === 0 || pieces.core.length === 0) {
    return { faults: [{ check: 'solids', message: 'the parting surface misses the block', points: [] }], missed: [] }
  }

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

/** The core gets whatever air is left trapped, so that is where a lock shows. */
const holdsPart = ({ part, tolerance }: Setup, { core }: Pieces): boolean =>
  core.some((body) => interferenceOf(part, body, tolerance).locks.length > 0)
