import { significant } from '../../geometry/scalar'
import type { Vec3 } from '../../geometry/vec3'

/** Three significant digits. */
export const numberText = (x: number): string => String(significant(x))

/** `+X` for an axis of the file, else the three components. */
export function directionText(d: Vec3): string {
  const axis = d.findIndex((x) => Math.abs(x) > 1 - 1e-8)
  return axis < 0
    ? `(${d.map((x) => Number(x.toFixed(3)) + 0).join(', ')})`
    : `${d[axis] < 0 ? '−' : '+'}${'XYZ'[axis]}`
}
