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
