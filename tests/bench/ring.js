import { partOf } from '../../src-worker/mesh/part'

/**
 * A torus of about `count` triangles. A tube with `lobes` twists as it goes round, and has no free pull. `waves` bend
 * the parting line, and a `pocket` that deep in the outer side needs a slide.
 */
export function ring(count, { lobes = 0, waves = 0, pocket = 0 } = {}) {
  const across = Math.round(Math.sqrt(count / 6))
  const around = 3 * across
  const positions = new Float64Array(3 * around * across)
  const triangles = new Uint32Array(6 * around * across)
  const vertex = (i, j) => (i % around) * across + (j % across)
  const fromZero = (angle) => Math.min(angle, 2 * Math.PI - angle)
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      const [u, v] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across]
      const tube = 10 + lobes * Math.cos(3 * v + 2 * u)
      const dent = pocket * Math.max(0, 1 - (fromZero(u) / 0.07) ** 2 - (fromZero(v) / 0.2) ** 2)
      const radius = 30 + tube * Math.cos(v) - dent
      const z = tube * Math.sin(v) + waves * Math.sin(3 * u)
      positions.set([radius * Math.cos(u), radius * Math.sin(u), z], 3 * vertex(i, j))
      const [a, b, c, d] = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)]
      triangles.set([a, b, c, a, c, d], 6 * a)
    }
  }
  return partOf({ positions, triangles })
}
