// B-splines of any dimension. A rational one has homogeneous poles: [w x, w y, w z, w].
import { add, along, distance, scale, sub, type Vec3 } from '../geometry/vec3'

export interface Spline {
  degree: number
  /** Each as often as its multiplicity, so that there are `degree` + 1 more than poles. */
  knots: number[]
  poles: number[][]
}

export const rangeOf = ({ degree, knots, poles }: Spline): [number, number] => [knots[degree], knots[poles.length]]

/** The index of the last knot that is not above `t`, within the range. */
export function spanAt(degree: number, knots: number[], t: number): number {
  let [low, high] = [degree, knots.length - degree - 2]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if (knots[middle] <= t) low = middle
    else high = middle - 1
  }
  while (knots[low] === knots[low + 1] && low > degree) low--
  return low
}

/** The weights at `t` of the poles from `span` − `degree` to `span`. */
export function basisAt(degree: number, knots: number[], span: number, t: number): number[] {
  const weights = [1]
  for (let j = 1; j <= degree; j++) {
    let carried = 0
    for (let r = 0; r < j; r++) {
      const right = knots[span + r + 1] - t, left = t - knots[span + 1 - j + r] // prettier-ignore
      const share = weights[r] / (right + left)
      weights[r] = carried + right * share
      carried = left * share
    }
    weights.push(carried)
  }
  return weights
}

export function splineAt({ degree, knots, poles }: Spline, t: number): Vec3 {
  const span = spanAt(degree, knots, t)
  const weights = basisAt(degree, knots, span, t)
  let x = 0, y = 0, z = 0, w = 0 // prettier-ignore
  for (let i = 0; i <= degree; i++) {
    const pole = poles[span - degree + i]
    x += weights[i] * pole[0]
    y += weights[i] * pole[1]
    z += weights[i] * pole[2]
    w += weights[i] * pole[3]
  }
  return [x / w, y / w, z / w]
}

/** The same shape between two parameters, with its end poles on its ends. */
export function trimmedSpline({ degree, knots, poles }: Spline, from: number, to: number): Spline {
  const slack = 1e-9 * (to - from)
  const ends = (t: number): number[] => Array<number>(degree + 1).fill(t)
  const kept = [...ends(from), ...knots.filter((t) => t > from + slack && t < to - slack), ...ends(to)]
  // A pole is the blossom of its knots, on any span that it acts on.
  const poleAt = (i: number): number[] => {
    let first = Math.max(i, degree)
    while (kept[first] === kept[first + 1]) first++
    const span = spanAt(degree, knots, (kept[first] + kept[first + 1]) / 2)
    const row = poles.slice(span - degree, span + 1)
    for (let r = 1; r <= degree; r++)
      for (let j = degree; j >= r; j--) {
        const low = knots[span - degree + j]
        const share = (kept[i + r] - low) / (knots[span + j + 1 - r] - low)
        row[j] = row[j].map((x, k) => row[j - 1][k] + share * (x - row[j - 1][k]))
      }
    return row[degree]
  }
  return { degree, knots: kept, poles: Array.from({ length: kept.length - degree - 1 }, (_, i) => poleAt(i)) }
}

/** The distance along a polyline to each of its points. */
export function lengthsAlong(points: Vec3[]): number[] {
  let sum = 0
  return points.map((p, i) => (sum += i && distance(p, points[i - 1])))
}

/** The cubic with a continuous curvature that passes through the points at the given, rising parameters. */
export function splineThrough(points: Vec3[], at = lengthsAlong(points)): Spline {
  const last = points.length - 1
  const steps = at.slice(1).map((t, i) => t - at[i])
  const slopes = steps.map((step, i) => scale(sub(points[i + 1], points[i]), 1 / step))
  // The tridiagonal system for the tangents. Each end span is a parabola.
  const ratios = [1]
  const tangents = [scale(slopes[0], last > 1 ? 2 : 1)]
  for (let i = 1; i < last; i++) {
    const pivot = 2 * (steps[i - 1] + steps[i]) - steps[i] * ratios[i - 1]
    const known = add(scale(slopes[i - 1], 3 * steps[i]), scale(slopes[i], 3 * steps[i - 1]))
    ratios.push(steps[i - 1] / pivot)
    tangents.push(scale(along(known, tangents[i - 1], -steps[i]), 1 / pivot))
  }
  if (last === 1) tangents.push(slopes[0])
  else {
    tangents.push(scale(sub(scale(slopes[last - 1], 2), tangents[last - 1]), 1 / (1 - ratios[last - 1])))
    for (let i = last - 1; i >= 0; i--) tangents[i] = along(tangents[i], tangents[i + 1], -ratios[i])
  }
  const inner = points.map((p, i): Vec3 => {
    if (i === 0) return along(p, tangents[0], steps[0] / 3)
    const before = along(p, tangents[i], -steps[i - 1] / 3)
    if (i === last) return before
    return along(before, sub(before, along(points[i - 1], tangents[i - 1], steps[i - 1] / 3)), steps[i] / steps[i - 1])
  })
  return {
    degree: 3,
    knots: [at[0], at[0], at[0], ...at, at[last], at[last], at[last]],
    poles: [points[0], ...inner, points[last]].map((p) => [...p, 1]),
  }
}
