// From a part to its mold: the cheapest layout for a press that verifies, or else a hand mold, or else a refusal.
import { phaseOf, type Job } from '../job'
import type { Part } from '../mesh/part'
import type { Fault } from '../result/result'
import { shopFindings } from '../result/shop-rules'
import { buildDesign, type Design, type Failure } from './build'
import { Layouts, type Layout } from './layouts'
import { recallerFor } from './memory'
import { exactBrief } from './patches/brief'
import { designOf } from './patches/design'
import { searchPatchMold } from './patches/search'
import { isSculpted } from './pull/pulls'
import type { MoldParameters } from './schema'
import { hasSealedVoid } from './setup'

export type { Design }

/** Why there is no mold, at the pull that a designer would choose. */
export interface Refusal {
  layout: Layout
  /** What was wrong with its mold, if one was built. */
  faults: Fault[]
}

/** A bound by count, so that every machine gives the same answer. */
const MOST_BUILDS = 3
/** In costs of one slide: how much dearer a mold may be that keeps the shop rules where another breaks them. */
const SHOP_RULES_WORTH = 1.5
/** A sculpted shape that takes no more actions than this still goes in a press. */
const PLAIN_ACTIONS = 3
/** A machined part that takes more loose pieces than this is better refused. */
const MOST_LOOSE_PIECES = 9

export async function designMold(given: Part, parameters: MoldParameters, job: Job): Promise<Design | Refusal> {
  // Its first copy, since what is known of a mesh, such as its axes, goes by its identity.
  const part = recallerFor(given)(['part'], () => given)
  const { kind, timeLimit } = parameters
  const deadline = timeLimit && performance.now() + 1000 * timeLimit
  const isLate = (): boolean => deadline !== undefined && performance.now() > deadline
  // A sculpture's undercuts face every way, which suits loose pieces, unless a plain press mold will do.
  const mayBeByHand = (kind === 'auto' || kind === 'puzzle') && leavesFacesFree(parameters)
  const isForHand = mayBeByHand && (kind === 'puzzle' || isSculpted(part))
  const layouts = await Layouts.of(part, parameters, phaseOf(job, 0, 0.4), isForHand)
  const refusal = (faults: Fault[] = []): Refusal => ({ layout: layouts.designed(), faults })
  if (hasSealedVoid(part.mesh) && parameters.undercuts !== 'fill') return refusal()

  const mostActions = kind === 'puzzle' ? 0 : isForHand ? PLAIN_ACTIONS : Infinity
  const press = await pressMold(layouts, parameters, mostActions, job, isLate)
  if ('solids' in press) return press
  if (!mayBeByHand || isLate()) return refusal(press.faults)
  const brief = { ...exactBrief(part.mesh, parameters), isLate, ...(!isForHand && { mostPieces: MOST_LOOSE_PIECES }) }
  const mold = searchPatchMold(part, brief, phaseOf(job, 0.5, 1))
  return 'solids' in mold ? designOf(mold, parameters) : refusal(isForHand ? mold.faults : press.faults)
}

/** A hand mold chooses its own faces and seams, so it cannot serve a designer who has chosen some. */
function leavesFacesFree(parameters: MoldParameters): boolean {
  const { slides, treatments, cavityTriangles, coreTriangles, undercuts, partingLine } = parameters
  const chosen = treatments.length + cavityTriangles.length + coreTriangles.length
  return !slides && chosen === 0 && undercuts === 'release' && partingLine === 'silhouette'
}

/**
 * Builds the layouts, cheapest first, until one keeps the shop rules. Else gives the first that opens, or the faults
 * of the one at the designed pull.
 */
async function pressMold(
  layouts: Layouts,
  parameters: MoldParameters,
  mostActions: number,
  job: Job,
  isLate: () => boolean,
): Promise<Design | Failure> {
  let opening: { design: Design; cost: number } | undefined
  let failure: Failure = { faults: [] }
  for (let count = 0; count < MOST_BUILDS && !(count > 0 && isLate()); count++) {
    const layout = await layouts.next(opening ? opening.cost + SHOP_RULES_WORTH : Infinity, isLate)
    if (!layout) break
    if (layout.plan.actions.length > mostActions) continue
    job.progress('Cutting the pieces', 0.4 + 0.1 * count)
    const design = buildDesign(layout.placed, layout.plan, parameters)
    if (!('solids' in design)) {
      if (layout.isDesigned) failure = design
    } else if (shopFindings(design, design.setup.tolerance).length === 0) return design
    else opening ??= { design, cost: layout.cost }
  }
  return opening?.design ?? failure
}
