// From a part to its mold: the cheapest layout for a press that verifies, or else a hand mold, or else a refusal.
import { phaseOf, type Job } from '../job'
import type { Part } from '../mesh/part'
import type { Fault } from '../result/result'
import { shopFindings } from '../result/shop-rules'
import { buildDesign, type Design } from './build'
import { Layouts, type Layout } from './layouts'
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
/** A machined part that takes more loose pieces than this is better refused. */
const MOST_LOOSE_PIECES = 9

export async function designMold(part: Part, parameters: MoldParameters, job: Job): Promise<Design | Refusal> {
  const { kind, timeLimit } = parameters
  const deadline = timeLimit && performance.now() + 1000 * timeLimit
  const isLate = (): boolean => deadline !== undefined && performance.now() > deadline
  const layouts = await Layouts.of(part, parameters, phaseOf(job, 0, 0.4))
  const refusal: Refusal = { layout: layouts.designed, faults: [] }
  if (hasSealedVoid(part.mesh) && parameters.undercuts !== 'fill') return refusal

  // A sculpture's undercuts face every way, which suits loose pieces, unless two halves will do.
  const mayBeByHand = !process.env.DBG && (kind === 'auto' || kind === 'puzzle') && leavesFacesFree(parameters)
  const isForHand = mayBeByHand && (kind === 'puzzle' || isSculpted(part))
  if (isForHand) {
    const plain = await pressMold(await Layouts.of(part, { ...parameters, kind: 'two-piece' }, job), parameters, refusal, job, isLate)
    if (plain) return plain
  } else {
    const design = await pressMold(layouts, parameters, refusal, job, isLate)
    if (design || !mayBeByHand || isLate()) return design ?? refusal
  }
  const brief = { ...exactBrief(part.mesh, parameters), isLate, ...(!isForHand && { mostPieces: MOST_LOOSE_PIECES }) }
  const mold = searchPatchMold(part, brief, phaseOf(job, 0.5, 1))
  if ('solids' in mold) return designOf(mold, parameters)
  return (isForHand && !isLate() && (await pressMold(layouts, parameters, refusal, job, isLate))) || refusal
}

/** A hand mold chooses its own faces and seams, so it cannot serve a designer who has chosen some. */
function leavesFacesFree(parameters: MoldParameters): boolean {
  const { slides, treatments, cavityTriangles, coreTriangles, undercuts, partingLine } = parameters
  const chosen = treatments.length + cavityTriangles.length + coreTriangles.length
  return !slides && chosen === 0 && undercuts === 'release' && partingLine === 'silhouette'
}

/** Builds the layouts, cheapest first, until one keeps the shop rules. Notes the designed layout's faults in `refusal`. */
async function pressMold(
  layouts: Layouts,
  parameters: MoldParameters,
  refusal: Refusal,
  job: Job,
  isLate: () => boolean,
): Promise<Design | undefined> {
  let flawed: { design: Design; cost: number } | undefined
  for (let count = 0; count < MOST_BUILDS && !(count > 0 && isLate()); count++) {
    const layout = await layouts.next(flawed && flawed.cost + SHOP_RULES_WORTH, isLate)
    if (!layout) break
    job.progress('Cutting the pieces', 0.4 + 0.1 * count)
    const design = buildDesign(layout.placed, layout.plan, parameters)
    if (!('solids' in design)) {
      if (layout.placed === refusal.layout.placed) refusal.faults = design.faults
    } else if (shopFindings(design, design.setup.tolerance).length === 0) return design
    else flawed ??= { design, cost: layout.cost }
  }
  return flawed?.design
}
