import type { Vec3 } from './vec3'

export interface Principal {
  value: number
  axis: Vec3
}

/** The matrix Σ w v vᵀ of weighted vectors. Its least axis is the one most nearly square to them all. */
export class Moments {
  /** xx, yy, zz, xy, xz, yz */
  private readonly sums = new Float64Array(6)

  add(x: number, y: number, z: number, weight: number): void {
    const { sums } = this
    sums[0] += weight * x * x
    sums[1] += weight * y * y
    sums[2] += weight * z * z
    sums[3] += weight * x * y
    sums[4] += weight * x * z
    sums[5] += weight * y * z
  }

  /** Eigenvalues and unit eigenvectors, least first, by Jacobi's rotations. */
  principal(): [Principal, Principal, Principal] {
    const [xx, yy, zz, xy, xz, yz] = this.sums
    const m = [xx, xy, xz, xy, yy, yz, xz, yz, zz]
    const axes = [1, 0, 0, 0, 1, 0, 0, 0, 1]
    const negligible = 1e-17 * (Math.abs(xx) + Math.abs(yy) + Math.abs(zz))
    for (let step = 0; step < 24; step++) {
      const p = step % 3
      const q = (step + 1) % 3
      if (Math.abs(m[3 * p + q]) <= negligible) continue
      const angle = Math.atan((2 * m[3 * p + q]) / (m[4 * p] - m[4 * q])) / 2
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
      for (let k = 0; k < 3; k++) turn(m, 3 * p + k, 3 * q + k, cos, sin)
      for (let k = 0; k < 3; k++) turn(m, 3 * k + p, 3 * k + q, cos, sin)
      for (let k = 0; k < 3; k++) turn(axes, 3 * p + k, 3 * q + k, cos, sin)
    }
    const pair = (k: number): Principal => ({ value: m[4 * k], axis: [axes[3 * k], axes[3 * k + 1], axes[3 * k + 2]] })
    const pairs: [Principal, Principal, Principal] = [pair(0), pair(1), pair(2)]
    return pairs.sort((a, b) => a.value - b.value)
  }
}

function turn(values: number[], i: number, j: number, cos: number, sin: number): void {
  const first = values[i]
  values[i] = cos * first + sin * values[j]
  values[j] = cos * values[j] - sin * first
}
