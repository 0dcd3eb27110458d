import { MM_PER_UNIT, type Unit } from './import-schema'
import type { DeclaredUnit } from './read/model'

/**
 * A guess from the longest side of the model, in the file's own numbers. Molded parts are mostly 10 mm to 1 m long.
 * A declared unit is doubted only when it makes the part smaller than half a millimetre.
 */
export function likelyUnitOf(longestSide: number, declared?: DeclaredUnit): Unit | null {
  if (declared && longestSide * declared.mm >= 0.5) return null
  const likely: Unit = longestSide < 0.5 ? 'm' : longestSide < 8 ? 'inch' : 'mm'
  return MM_PER_UNIT[likely] === declared?.mm ? null : likely
}
