import { significant } from '../../geometry/scalar'

/** The size of the series 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10 that is next below. */
export function roundSize(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size))
  const step = [8, 6, 5, 4, 3, 2.5, 2, 1.5].find((step) => step * decade <= size * (1 + 1e-9)) ?? 1
  return significant(step * decade)
}
