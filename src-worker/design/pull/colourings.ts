import { PALETTE } from '../../result/palette'
import type { Colouring } from '../../result/result'
import type { PullAnalysis } from './draft'

/** The classes, then the draft angle. `mesh` may be replaced by the same fragments in another frame. */
export function pullColourings({ mesh, classes, drafts }: PullAnalysis, draft: number): Colouring[] {
  const legend = [
    { label: 'Cavity side', colour: PALETTE.sky },
    { label: 'Core side', colour: PALETTE.green },
    { label: 'Too little draft', colour: PALETTE.yellow },
    { label: 'Undercut', colour: PALETTE.red },
  ]
  return [
    { name: 'Draft and undercuts', mesh, classes, legend },
    { name: 'Draft angle', mesh, values: drafts, unit: '°', range: [0, Math.max(5, 3 * draft)] },
  ]
}
