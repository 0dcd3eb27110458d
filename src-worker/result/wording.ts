import { significant } from '../geometry/scalar'
import type { Vec3 } from '../geometry/vec3'

/** `+z` for an axis, and else three numbers. */
export function directionText(d: Vec3): string {
  const k = d.findIndex((x) => Math.abs(x) > 1 - 1e-7)
  return k < 0 ? d.map((x) => +x.toFixed(3)).join(', ') : `${d[k] > 0 ? '+' : '−'}${'xyz'[k]}`
}

export const areaText = (area: number): string => `${significant(area)} mm²`
