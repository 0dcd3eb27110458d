// The gate between a method and the user. It judges the finished meshes and trusts nothing about how they were made.
import { toleranceOf } from '../mesh/mesh'
import { remembered } from './remembered'
import type { Result, ShopFinding, Verification } from './result'
import { shopFindings } from './shop-rules'
import { motionFaults } from './verify-motion'
import { fitFaults } from './verify-solids'

const HAND_CAVEAT = 'A hand mold, not for a press'
const SHOP_CAVEAT = 'It opens, but breaks shop rules'

/**
 * Sets `verification`, whatever the result had there. A design with faults comes back infeasible. A mold for a press is
 * judged by the shop rules too, and each finding becomes a warning under a caveat. A second call changes nothing.
 */
export function verified(result: Result): Result {
  const { status, whole, solids, steps = [], tooling } = result
  if (status !== 'ok' || !whole) return result
  const verification = verificationOf(result)
  if (verification.faults.length) return failed(result, verification)
  if (!tooling) return { ...result, verification }
  const findings = tooling === 'press' ? shopFindings({ whole, solids, steps }, verification.tolerance) : undefined
  const warnings = (findings ?? []).map(({ message, at }) => ({ message, at, kind: 'shop' as const }))
  return {
    ...result,
    caveat: caveatOf(result, findings),
    warnings: [...warnings, ...result.warnings.filter(({ kind }) => kind !== 'shop')],
    verification: findings ? { ...verification, findings } : verification,
  }
}

/** The method's own caveat, with the verifier's. What an earlier verification added is judged anew. */
function caveatOf({ caveat, tooling }: Result, findings: ShopFinding[] = []): string | undefined {
  const own = (caveat?.split('. ') ?? []).filter((sentence) => sentence !== HAND_CAVEAT && sentence !== SHOP_CAVEAT)
  if (tooling === 'hand' && !own.some((sentence) => /hand mold/i.test(sentence))) own.unshift(HAND_CAVEAT)
  if (findings.length) own.push(SHOP_CAVEAT)
  return own.join('. ') || undefined
}

/** The refusal of a design that has faults: without its pieces, and with the faults' places. */
export function failed(result: Result, verification: Verification): Result {
  const { faults } = verification
  return {
    ...result,
    status: 'infeasible',
    reason: `The design failed verification: ${faults.map(({ message }) => message).join('; ')}.`,
    caveat: undefined,
    whole: undefined,
    solids: result.solids.filter(({ role }) => role === 'part'),
    steps: undefined,
    files: [],
    warnings: [
      ...faults.map(({ message, points }) => ({ message, at: points[0] })),
      ...result.warnings.filter(({ kind }) => kind !== 'shop'),
    ],
    verification,
  }
}

/** Whether the solids fit and the steps move freely. Asking again about the same meshes and steps costs next to nothing. */
export function verificationOf(design: Pick<Result, 'whole' | 'solids' | 'steps' | 'sacrificial'>): Verification {
  const { whole, solids, steps, sacrificial } = design
  if (!whole) throw new Error('Only a design that fills a whole can be verified.')
  const part = solids.find(({ role }) => role === 'part')
  const tolerance = toleranceOf(part?.mesh ?? whole)
  const meshes = [whole, ...solids.map(({ mesh }) => mesh)]
  const names = solids.map(({ name, role }) => [name, role])
  const faults = remembered(meshes, ['fit', names], () => fitFaults(whole, solids, tolerance))
  if (steps) faults.push(...remembered(meshes, ['motion', names, steps], () => motionFaults(solids, steps, tolerance)))
  else if (part && !sacrificial)
    faults.push({ check: 'motion', message: 'a reusable mold needs opening steps', points: [] })
  return { tolerance, faults }
}
