// Changes of the parameters that get a refused part molded. Each is tried before it is advised.
import { designMold } from '../../design/design'
import type { MoldDetails } from '../../design/details-schema'
import type { Layout } from '../../design/layouts'
import type { MoldParameters } from '../../design/schema'
import { pointOutOf } from '../../geometry/frame'
import { significant } from '../../geometry/scalar'
import { inlineJob } from '../../job'
import { volumeOf } from '../../mesh/measure'
import type { Part } from '../../mesh/part'
import { isPiece } from '../../result/result'
import type { Fill } from '../../design/cut/fill'

export type Remedy = NonNullable<MoldDetails['remedies']>[number] & { fill?: Fill }

/** A fill that adds more than this share of the part's volume makes another part of it, and is not worth trying. */
const GREATEST_FILL = 0.1

/** A bound by count on the work of a refusal: each trial cuts every action of the plan. */
const MOST_ACTIONS = 10

export async function remediesFor(part: Part, { placed, plan }: Layout, parameters: MoldParameters): Promise<Remedy[]> {
  const remedies: Remedy[] = []
  if (parameters.kind === 'two-piece' || parameters.kind === 'slides') {
    const design = await designMold(part, { ...parameters, kind: 'auto' }, inlineJob)
    if ('solids' in design) {
      const label = `Allow any kind of mold, which gives ${design.solids.filter(isPiece).length} pieces`
      remedies.push({ label, parameters: { kind: 'auto' } })
    }
  }

  const unsolved = plan.decisions.filter(({ treatment }) => treatment === 'unsolved')
  if (plan.actions.length > MOST_ACTIONS) return remedies
  const pull = !parameters.pull && { pull: placed.frame.z }
  const treating = (treatment: 'flaw' | 'insert'): Pick<MoldParameters, 'treatments'> => ({
    treatments: [
      ...parameters.treatments,
      ...unsolved.map(({ undercut }) => ({ at: pointOutOf(placed.frame, undercut.at), triangles: [], treatment })),
    ],
  })
  if (unsolved.length && parameters.kind !== 'two-piece') {
    const changes = { ...treating('insert'), ...pull }
    if ('solids' in (await designMold(part, { ...parameters, ...changes }, inlineJob)))
      remedies.push({ label: 'Form the unsolved undercuts with inserts that are loaded by hand', parameters: changes })
  }

  // Where the rest is solved, only the unsolved undercuts are filled.
  const isPartial = unsolved.length > 0 && plan.actions.length > 0
  const filled = (isPartial ? unsolved : plan.decisions).map(({ undercut }) => undercut)
  const volume = filled.reduce((sum, undercut) => sum + undercut.volume, 0)
  if (parameters.undercuts === 'fill' || volume === 0 || volume > GREATEST_FILL * volumeOf(placed.part)) return remedies
  const changes = { ...(isPartial ? treating('flaw') : { undercuts: 'fill' as const }), ...pull }
  const design = await designMold(part, { ...parameters, ...changes }, inlineJob)
  if ('solids' in design && design.fill) {
    const { volume, depth } = design.fill
    const what = isPartial ? 'the unsolved undercuts' : 'the undercuts'
    const label = `Fill ${what}, which adds ${significant(volume)} mm³, up to ${significant(depth, 2)} mm deep`
    remedies.push({ label, parameters: changes, fill: design.fill })
  }
  return remedies
}
