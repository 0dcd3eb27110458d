// A polynomial curve through points, by least squares.
import { add, along, distance, dot, scale, sub, unit, type Vec3 } from '../../../geometry/vec3'

export interface CurvePoint {
  point: Vec3
  tangent: Vec3
}

/** By arc length from its start, in mm. Past `length` it goes straight on. */
export interface SmoothCurve {
  length: number
  at(arcLength: number): CurvePoint
}

const SEGMENTS = 256

export const straightCurve = (point: Vec3, tangent: Vec3, length: number): SmoothCurve => ({
  length,
  at: (s) => ({ point: along(point, tangent, s), tangent }),
})

/**
 * All three coordinates against chord length, starting exactly at the first point. The curve runs on for `overrun` mm
 * after the last. `error` is the root mean square of the points' distances from their places on it.
 */
export function fittedCurve(points: Vec3[], degree: number, overrun = 0): SmoothCurve & { error: number } {
  let chords = 0
  const places = points.map((p, i) => (chords += i && distance(p, points[i - 1]))).map((s) => s / chords)
  const offsets = points.map((p) => sub(p, points[0]))

  // Gram–Schmidt on u, u², …, which is better conditioned than the normal equations.
  const basis: { values: number[]; powers: number[] }[] = []
  const coefficients = Array.from({ length: degree }, (): Vec3 => [0, 0, 0])
  for (let k = 0; k < degree; k++) {
    let values = places.map((u) => u ** (k + 1))
    let powers = coefficients.map((_, j) => Number(j === k))
    for (const earlier of basis) {
      const share = values.reduce((sum, x, i) => sum + x * earlier.values[i], 0)
      values = values.map((x, i) => x - share * earlier.values[i])
      powers = powers.map((x, j) => x - share * earlier.powers[j])
    }
    const size = Math.hypot(...values)
    basis.push({ values: values.map((x) => x / size), powers: powers.map((x) => x / size) })
    const weight = offsets.map((offset, i) => scale(offset, basis[k].values[i])).reduce(add)
    basis[k].powers.forEach((x, j) => (coefficients[j] = along(coefficients[j], weight, x)))
  }
  const pointAt = (u: number): Vec3 => coefficients.reduce((p, c, j) => along(p, c, u ** (j + 1)), points[0])
  const tangentAt = (u: number): Vec3 => unit(coefficients.map((c, j) => scale(c, (j + 1) * u ** j)).reduce(add))

  const du = (1 + overrun / chords) / SEGMENTS
  const lengths = [0]
  for (let i = 1; i <= SEGMENTS; i++) lengths.push(lengths[i - 1] + distance(pointAt(i * du), pointAt((i - 1) * du)))
  const length = lengths[SEGMENTS]
  const gaps = points.map((p, i) => sub(p, pointAt(places[i])))
  return {
    length,
    error: Math.sqrt(gaps.reduce((sum, gap) => sum + dot(gap, gap), 0) / points.length),
    at(s) {
      const end = Math.min(s, length)
      const i = Math.max(1, lengths.findIndex((reached) => reached >= end)) // prettier-ignore
      const u = du * (i - (lengths[i] - end) / (lengths[i] - lengths[i - 1]))
      const tangent = tangentAt(u)
      return { point: along(pointAt(u), tangent, s - end), tangent }
    },
  }
}
