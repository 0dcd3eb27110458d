import { Moments } from '../../geometry/sphere-moments'
import { dot, negate, unit, type Vec3 } from '../../geometry/vec3'
import type { Facets } from '../../mesh/measure'

/** Sines of the angle within which a triangle counts as a wall or a cap: at first, and in each later pass. */
const CATCH = 4e-3
const NARROWING = [1e-3, 1e-4, 1e-5, 1e-6]
const ALIGNED = 1e-3

export interface Fit {
  direction: Vec3
  /** The area that holds the axis in place: caps, and walls as far as they face different ways. */
  support: number
  /** The area that agrees with it to rounding: tells the better of two fits of one axis. */
  snugness: number
}

/**
 * The axis near `guess` that its walls are most nearly parallel to and its caps square to. Least squares, reweighted
 * ever more narrowly, so that curved faces that are upright by chance lose their say.
 */
export function refitAxis({ normals: n, areas }: Facets, guess: Vec3): Fit {
  const near: number[] = []
  const [gx, gy, gz] = guess
  for (let t = 0; t < areas.length; t++) {
    const cos = Math.abs(n[3 * t] * gx + n[3 * t + 1] * gy + n[3 * t + 2] * gz)
    if (cos < CATCH || cos > 1 - CATCH ** 2 / 2) near.push(t)
  }
  let direction = guess
  let [support, snugness] = [0, 0]
  for (const width of NARROWING) {
    const [dx, dy, dz] = direction
    const fit = new Moments()
    const walls = new Moments()
    let [total, caps] = [0, 0]
    for (const t of near) {
      const x = n[3 * t], y = n[3 * t + 1], z = n[3 * t + 2] // prettier-ignore
      const cos = x * dx + y * dy + z * dz
      const isCap = cos * cos > 0.5
      const miss = isCap ? Math.max(0, 1 - cos * cos) : cos * cos
      const weight = areas[t] / (1 + miss / (width * width))
      // For a cap, |n × d|² = 1 − (n · d)², and the constant moves no eigenvector.
      fit.add(x, y, z, isCap ? -weight : weight)
      total += weight
      if (miss > ALIGNED * ALIGNED) continue
      if (isCap) caps += areas[t]
      else walls.add(x, y, z, areas[t])
    }
    if (total === 0) break
    // Walls that all face one way leave the axis free to swing: hold it where it is.
    fit.add(dx, dy, dz, -1e-6 * total)
    const { axis } = fit.principal()[0]
    const fitted = dot(axis, guess) < 0 ? negate(axis) : axis
    if (dot(fitted, guess) < Math.cos(2 * CATCH)) break
    direction = fitted
    snugness = total
    support = caps + 2 * walls.principal()[1].value
  }
  return { direction: withoutDust(direction), support, snugness }
}

/** Drops components that are rounding only, so that an axis of the file comes out exactly. */
export const withoutDust = (d: Vec3): Vec3 => unit(d.map((x) => (Math.abs(x) < 2e-7 ? 0 : x)) as Vec3)
