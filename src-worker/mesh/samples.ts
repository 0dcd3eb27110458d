import { along, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import { facetsOf } from './measure'
import { cornersOf, type Mesh } from './mesh'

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
  facets.areas.forEach((area, triangle) => {
    for (due += perArea * area; due >= 1; due--) {
      const [a, b, c] = cornersOf(mesh, triangle)
      let [u, v] = [random(), random()]
      if (u + v > 1) [u, v] = [1 - u, 1 - v]
      samples.push({
        point: along(along(a, sub(b, a), u), sub(c, a), v),
        normal: vectorAt(facets.normals, triangle),
        triangle,
      })
    }
  })
  return samples
}
