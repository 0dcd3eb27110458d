// What a passed verification says of a design, and what it does not: the same words in the app, the terminal and reports.
import type { Result } from './result'

export interface Verdict {
  /** `moves`: its steps free everything. `fits`: only the solids were judged. `short`: it has a caveat. */
  kind: 'moves' | 'fits' | 'short'
  /** Sentences. */
  text: string
}

/** `tolerance` is the verification's, with its unit. */
export function verdictOf({ steps, sacrificial, caveat }: Result, tolerance: string): Verdict {
  const moves = Boolean(steps?.length)
  const checked = `The solids are sound and leave no gap or overlap${moves ? ', and every step moves freely' : ''}, to within ${tolerance}.`
  const unchecked = sacrificial
    ? ' The part is not shown to come free: what holds it must be melted or broken away.'
    : moves
      ? ''
      : ' Nothing else is verified: not their assembly, nor how they print or mill.'
  return { kind: caveat ? 'short' : moves && !sacrificial ? 'moves' : 'fits', text: checked + unchecked }
}
