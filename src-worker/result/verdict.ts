// What a passed verification says of a design, and what it does not: the same words in the app, the terminal and reports.
import { significant } from '../geometry/scalar'
import type { Result } from './result'

export interface Verdict {
  /**
   * `moves`: its steps free everything, and nothing speaks against it. This alone is shown in green.
   * `opens`: a mold of cavity and core that was saved without a judgement by the shop rules.
   * `fits`: only the solids were judged. `short`: it has a caveat.
   */
  kind: 'moves' | 'opens' | 'fits' | 'short'
  /** Sentences. */
  text: string
}

const SHOP_RULES = 'the shop rules for a press (drive, thin steel and rubbing)'

/** `tolerance` is the verification's, with its unit. */
export function verdictOf(result: Result, tolerance: string): Verdict {
  const { solids, steps = [], sacrificial, caveat, tooling, verification } = result
  const moves = steps.length > 0
  const findings = verification?.findings
  const flex = Math.max(0, ...steps.map(({ flex = 0 }) => flex))
  // A hinged mold is worked by hand, and says so by its shape.
  const mayBeForPress = solids.some(({ role }) => role === 'cavity') && !steps.some(({ hinge }) => hinge)
  const isUnjudged = moves && !sacrificial && !findings && tooling !== 'hand' && mayBeForPress

  const sentences = [
    `The solids are sound and leave no gap or overlap${moves ? ', and every step moves freely' : ''}, to within ${tolerance}.`,
    flex > 0 && `The part must give way by up to ${significant(flex)} mm.`,
    sacrificial && 'The part is not shown to come free: what holds it must be melted or broken away.',
    !sacrificial && !moves && 'Nothing else is verified: not their assembly, nor how they print or mill.',
    findings && (findings.length ? `It breaks some of ${SHOP_RULES}: see the warnings.` : `It passes ${SHOP_RULES}.`),
    tooling === 'hand' && `It is taken apart by hand, so ${SHOP_RULES} were not judged.`,
    isUnjudged && `It was not judged by ${SHOP_RULES}: design it again to have that done.`,
  ]
  const kind = caveat ? 'short' : isUnjudged ? 'opens' : moves && !sacrificial ? 'moves' : 'fits'
  return { kind, text: sentences.filter(Boolean).join(' ') }
}
