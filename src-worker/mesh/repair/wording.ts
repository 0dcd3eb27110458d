import { significant } from '../../geometry/scalar'
import type { Vec3 } from '../../geometry/vec3'
import type { Change } from '../part'

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`

export const millimetres = (length: number): string => `${significant(length, 2)} mm`

/** To a thousandth of the part's diagonal or better. */
export function place(point: Vec3, diagonal: number): string {
  const decimals = Math.min(12, Math.max(0, Math.ceil(3 - Math.log10(diagonal))))
  return `(${point.map((x) => Number(x.toFixed(decimals)) + 0).join(', ')})`
}

/** `what` is a sentence without its full stop. */
export const changeAt = (what: string, at: Vec3, diagonal: number): Change => ({
  message: `${what}, at ${place(at, diagonal)} in the file.`,
  at,
})

const MOST_LISTED = 12

/** The first changes of one kind, and a count of the rest, so that a damaged scan does not bury the other warnings. */
export function listed(changes: Change[], rest: (count: string) => string): Change[] {
  if (changes.length <= MOST_LISTED + 1) return changes
  const message = rest((changes.length - MOST_LISTED).toLocaleString('en'))
  return [...changes.slice(0, MOST_LISTED), { message, at: changes[MOST_LISTED].at }]
}
