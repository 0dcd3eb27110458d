import { vectorAt, type Vec3 } from '../geometry/vec3'
import { facetsOf } from './measure'
import type { Mesh } from './mesh'

export interface SurfaceSample {
  point: Vec3
  normal: Vec3
  triangle: number
}

/** About `count` points spread evenly by area. */
export function surfaceSamples(
  mesh: Mesh,
  count: number,
  random: () => number,
  facets = facetsOf(mesh),
): SurfaceSample[] {
  const perArea = count / facets.areas.reduce((sum, area) => sum + area, 0)
  const samples: SurfaceSample[] = []
  let due = random()
  const { positions: p, triangles } = mesh
  for (let triangle = 0; triangle < facets.areas.length; triangle++) {
    for (due += perArea * facets.areas[triangle]; due >= 1; due--) {
      const a = 3 * triangles[3 * triangle], b = 3 * triangles[3 * triangle + 1], c = 3 * triangles[3 * triangle + 2] // prettier-ignore
      const s = random(), t = random() // prettier-ignore
      const u = s + t > 1 ? 1 - s : s, v = s + t > 1 ? 1 - t : t // prettier-ignore
      const point: Vec3 = [
        p[a] + (p[b] - p[a]) * u + (p[c] - p[a]) * v,
        p[a + 1] + (p[b + 1] - p[a + 1]) * u + (p[c + 1] - p[a + 1]) * v,
        p[a + 2] + (p[b + 2] - p[a + 2]) * u + (p[c + 2] - p[a + 2]) * v,
      ]
      samples.push({ point, normal: vectorAt(facets.normals, triangle), triangle })
    }
  }
  return samples
}
