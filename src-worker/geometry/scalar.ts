export const radians = (degrees: number): number => (degrees * Math.PI) / 180
export const degrees = (radians: number): number => (radians * 180) / Math.PI
export const clamp = (x: number, low: number, high: number): number => Math.min(high, Math.max(low, x))

/** A repeatable stream of numbers in [0, 1), so that the same input always gives the same design. */
export function seededRandom(seed = 1): () => number {
  let state = Math.imul(seed, 0x9e3779b1) ^ 0x2545f491 || 1
  return () => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return (state >>> 0) / 2 ** 32
  }
}

/** For messages: rounded to significant digits, and not in exponent form as `toPrecision` gives large numbers. */
export const significant = (x: number, digits = 3): number => Number(x.toPrecision(digits))

/** The size of the series 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10 that is next below. */
export function roundSize(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size))
  const step = [8, 6, 5, 4, 3, 2.5, 2, 1.5].find((step) => step * decade <= size * (1 + 1e-9)) ?? 1
  return significant(step * decade)
}
