import { significant } from '../../geometry/scalar'
import type { Vec3 } from '../../geometry/vec3'

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`

export const millimetres = (length: number): string => `${significant(length, 2)} mm`

/** To a thousandth of the part's diagonal or better. */
export function place(point: Vec3, diagonal: number): string {
  const decimals = Math.min(12, Math.max(0, Math.ceil(3 - Math.log10(diagonal))))
  return `(${point.map((x) => Number(x.toFixed(decimals)) + 0).join(', ')})`
}
