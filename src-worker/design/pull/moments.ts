import { Moments } from '../../geometry/sphere-moments'
import type { Vec3 } from '../../geometry/vec3'
import type { Facets } from '../../mesh/measure'
import { vertexCount, type Mesh } from '../../mesh/mesh'

/** The surface's centroid and its second moments about it, with whatever lies along `dropped` left out. */
export function surfaceMoments(
  mesh: Mesh,
  { areas }: Facets,
  dropped: Vec3 = [0, 0, 0],
): { centre: Vec3; moments: Moments } {
  const { positions: p, triangles } = mesh
  const [dx, dy, dz] = dropped
  const shares = new Float64Array(vertexCount(mesh))
  for (let h = 0; h < triangles.length; h++) shares[triangles[h]] += areas[(h / 3) | 0]
  const centre: Vec3 = [0, 0, 0]
  const total = shares.reduce((sum, share) => sum + share, 0) || 1
  for (let i = 0; i < p.length; i++) centre[i % 3] += (p[i] * shares[(i / 3) | 0]) / total
  const moments = new Moments()
  const add = (x: number, y: number, z: number, weight: number): void => {
    const height = x * dx + y * dy + z * dz
    moments.add(x - height * dx, y - height * dy, z - height * dz, weight)
  }
  // Over a triangle, 12 ∫ p pᵀ = area × (Σ corner cornerᵀ + sum sumᵀ).
  const [cx, cy, cz] = centre
  for (let v = 0; v < shares.length; v++) add(p[3 * v] - cx, p[3 * v + 1] - cy, p[3 * v + 2] - cz, shares[v])
  for (let t = 0; t < areas.length; t++) {
    const a = 3 * triangles[3 * t], b = 3 * triangles[3 * t + 1], c = 3 * triangles[3 * t + 2] // prettier-ignore
    add(p[a] + p[b] + p[c] - 3 * cx, p[a + 1] + p[b + 1] + p[c + 1] - 3 * cy, p[a + 2] + p[b + 2] + p[c + 2] - 3 * cz, areas[t]) // prettier-ignore
  }
  return { centre, moments }
}
