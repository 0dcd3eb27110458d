// The direction in which the facets that face away weigh least, by branch and bound on the faces of a cube.
// A cell's bound is the weight that faces away throughout it. Its quarters look only at the facets still undecided.
import { Moments } from '../../../geometry/sphere-moments'
import { dot, negate, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'

/** Normal n costs `away` along d if n · d < −`upright`, and `towards` if n · d > `upright`. */
export interface Weights {
  normals: Float64Array
  away: Float64Array
  towards: Float64Array
  upright: number
}

export interface Least {
  direction: Vec3
  weight: number
  /** Whether the search ran to its end, so that no direction weighs less than `weight` × (1 − `gap`). */
  isProven: boolean
}

export interface Effort {
  /** Tests of one normal against one cell. */
  budget: number
  gap?: number
  /** Opposite directions weigh the same, so half of them are searched. */
  isSymmetric?: boolean
}

/** Of the total weight: the rounding of its sums. */
export const ROUNDING = 1e-11
/** Cells are then as small as rounding lets them be. */
const DEEPEST = 44
/** What a cell costs besides its normals. */
const OVERHEAD = 8

export function weightAlong({ normals: n, away, towards, upright }: Weights, [x, y, z]: Vec3): number {
  let weight = 0
  for (let i = 0; i < away.length; i++) {
    const side = n[3 * i] * x + n[3 * i + 1] * y + n[3 * i + 2] * z
    weight += +(side < -upright) * away[i] + +(side > upright) * towards[i]
  }
  return weight
}

/** `start` is the best direction known, and is kept unless another is lighter. */
export function leastWeight(weights: Weights, start: Vec3, { budget, gap = 0, isSymmetric }: Effort): Least {
  const { normals, away, towards, upright } = weights
  const slack = ROUNDING * away.reduce((sum, weight, i) => sum + weight + towards[i], 0)
  let [direction, best, left] = [start, weightAlong(weights, start), budget]
  // Five numbers to a normal: its parts along u, along v and out of the cube's face, and its two weights. A cell's
  // undecided normals are stacked after those of its parent.
  let stack = new Float64Array(20 * away.length)
  let directionAt: (u: number, v: number) => Vec3

  /** The cell holds the directions (u ± half, v ± half, 1). */
  function search(u: number, v: number, half: number, from: number, to: number, certain: number): void {
    if (2 * to - from > stack.length) {
      const full = stack
      stack = new Float64Array(2 * full.length)
      stack.set(full)
    }
    left -= (to - from) / 5 + OVERHEAD
    const s = stack
    const length = Math.sqrt(1 + u * u + v * v)
    const limit = upright * length, most = upright * (length + 1.5 * half), least = upright * (length - 1.5 * half) // prettier-ignore
    let end = to, atCentre = 0 // prettier-ignore
    for (let i = from; i < to; i += 5) {
      const side = s[i] * u + s[i + 1] * v + s[i + 2]
      const size = Math.abs(side), spread = half * (Math.abs(s[i]) + Math.abs(s[i + 1])) // prettier-ignore
      const weight = s[i + 3 + +(side > 0)]
      if (size - spread > most) certain += weight
      else if (size + spread > least) {
        if (size > limit) atCentre += weight
        s[end++] = s[i]
        s[end++] = s[i + 1]
        s[end++] = s[i + 2]
        s[end++] = s[i + 3]
        s[end++] = s[i + 4]
      }
    }
    if (certain + atCentre < best - slack) [direction, best] = [directionAt(u, v), certain + atCentre]
    const quarter = half / 2
    for (let k = 0; k < 4 && left > 0 && certain < best * (1 - gap) - slack && half > 2 ** -DEEPEST; k++) {
      search(k & 1 ? u + quarter : u - quarter, k & 2 ? v + quarter : v - quarter, quarter, to, end, certain)
    }
  }

  for (let face = 0; face < (isSymmetric ? 3 : 6); face++) {
    const [out, alongU, alongV, sign] = [face % 3, (face + 1) % 3, (face + 2) % 3, face < 3 ? 1 : -1]
    directionAt = (u, v) => unit([0, 1, 2].map((k) => (k === out ? sign : k === alongU ? u : v)) as Vec3)
    for (let i = 0; i < away.length; i++) {
      stack[5 * i] = normals[3 * i + alongU]
      stack[5 * i + 1] = normals[3 * i + alongV]
      stack[5 * i + 2] = sign * normals[3 * i + out]
      stack[5 * i + 3] = away[i]
      stack[5 * i + 4] = towards[i]
    }
    search(0, 0, 1, 0, 5 * away.length, 0)
  }
  const squared = direction === start ? start : squaredUp(weights, direction)
  return {
    direction: weightAlong(weights, squared) <= best + slack ? squared : direction,
    weight: best,
    isProven: left > 0,
  }
}

/** The search stops anywhere within the wall tolerance. This is the direction that its walls run along. */
function squaredUp({ normals, away, towards, upright }: Weights, direction: Vec3): Vec3 {
  const moments = new Moments()
  away.forEach((weight, i) => {
    const normal = vectorAt(normals, i)
    if (Math.abs(dot(normal, direction)) <= upright) moments.add(...normal, weight + towards[i])
  })
  const [{ axis }] = moments.principal()
  return dot(axis, direction) < 0 ? negate(axis) : axis
}
