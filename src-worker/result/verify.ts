// The gate between a method and the user. It judges the finished meshes and trusts nothing about how they were made.
import { toleranceOf } from '../mesh/mesh'
import type { Fault, Result } from './result'
import { motionFaults } from './verify-motion'
import { fitFaults } from './verify-solids'

/** Sets `verification`. A design with faults comes back infeasible, without its solids and with the faults' places. */
export function verified(result: Result): Result {
  if (result.status !== 'ok' || !result.whole) return result
  const verification = result.verification ?? verificationOf(result)
  if (verification.faults.length === 0) return { ...result, verification }
  return {
    ...result,
    status: 'infeasible',
    reason: `The design failed verification: ${verification.faults.map(({ message }) => message).join('; ')}.`,
    caveat: undefined,
    whole: undefined,
    solids: result.solids.filter(({ role }) => role === 'part'),
    steps: undefined,
    files: [],
    warnings: [...verification.faults.map(({ message, points }) => ({ message, at: points[0] })), ...result.warnings],
    verification,
  }
}

export function verificationOf(design: Pick<Result, 'whole' | 'solids' | 'steps' | 'sacrificial'>): {
  tolerance: number
  faults: Fault[]
} {
  const { whole, solids, steps, sacrificial } = design
  if (!whole) throw new Error('Only a design that fills a whole can be verified.')
  const part = solids.find(({ role }) => role === 'part')
  const tolerance = toleranceOf(part?.mesh ?? whole)
  const faults = fitFaults(whole, solids, tolerance)
  if (steps) faults.push(...motionFaults(solids, steps, tolerance))
  else if (part && !sacrificial)
    faults.push({ check: 'motion', message: 'a reusable mold needs opening steps', points: [] })
  return { tolerance, faults }
}
