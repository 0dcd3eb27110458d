// A smooth field over the lattice that is positive where one piece should be, and negative where later ones should.
import type { Lattice } from './air'

/** Air that is taken, and the part, conduct this little, so the field's zero level meets their faces squarely. */
const DEAD = 0.02
const SWEEPS = 50
const OVERSHOOT = 1.75

/** Per cell: wishes for +1 or −1, summed with their weights, and the sum of those weights. */
export interface Wishes {
  sums: Float32Array
  weights: Float32Array
}

/** Minimises the squared gradient and the weighted misfit to the wishes, by over-relaxation from `start`. */
export function smoothField(lattice: Lattice, live: Uint8Array, wishes: Wishes, start: Float32Array): Float32Array {
  const { counts: [nx, ny, nz], size } = lattice // prettier-ignore
  const layer = nx * ny
  // With a layer of padding at each end, every cell has six neighbours; those beyond the block conduct nothing.
  const values = new Float32Array(size + 2 * layer)
  values.set(start, layer)
  const [alongX, alongY, alongZ] = [1, nx, layer].map((stride, axis) => {
    const links = new Float32Array(values.length)
    for (let cell = 0, count = [nx, ny, nz][axis]; cell < size; cell++)
      if (Math.floor(cell / stride) % count < count - 1)
        links[cell + layer] = live[cell] && live[cell + stride] ? 1 : DEAD
    return links
  })
  const { sums, weights } = wishes
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let cell = 0, i = layer; cell < size; cell++, i++) {
      const a = alongX[i - 1], b = alongX[i], c = alongY[i - nx], d = alongY[i], e = alongZ[i - layer], f = alongZ[i] // prettier-ignore
      const pull = a * values[i - 1] + b * values[i + 1] + c * values[i - nx] + d * values[i + nx] + e * values[i - layer] + f * values[i + layer] // prettier-ignore
      values[i] += OVERSHOOT * ((pull + sums[cell]) / (a + b + c + d + e + f + weights[cell]) - values[i])
    }
  }
  return values.subarray(layer, layer + size)
}

/** Interpolates values per cell at a point given in cells. Beyond the lattice they go on unchanged. */
export function sampled(
  { counts: [nx, ny, nz] }: Lattice,
  values: Float32Array,
  x: number,
  y: number,
  z: number,
): number {
  x = Math.min(Math.max(x, 0), nx - 1.001)
  y = Math.min(Math.max(y, 0), ny - 1.001)
  z = Math.min(Math.max(z, 0), nz - 1.001)
  const u = x - (x | 0), v = y - (y | 0), w = z - (z | 0) // prettier-ignore
  const a = (x | 0) + nx * ((y | 0) + ny * (z | 0)), b = a + nx * ny // prettier-ignore
  const low = (1 - v) * ((1 - u) * values[a] + u * values[a + 1]) + v * ((1 - u) * values[a + nx] + u * values[a + nx + 1]) // prettier-ignore
  const high = (1 - v) * ((1 - u) * values[b] + u * values[b + 1]) + v * ((1 - u) * values[b + nx] + u * values[b + nx + 1]) // prettier-ignore
  return (1 - w) * low + w * high
}
