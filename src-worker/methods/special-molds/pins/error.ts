// The measured distance between the cavity and the part, both ways, in the meshes' units.
import { lerp, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, triangleCount, vertexCount, type Mesh } from '../../../mesh/mesh'
import { distanceTo } from '../../../mesh/nearest'
import { gridOf } from '../../../spatial/plan-grid'

export interface Deviation {
  /** Per triangle, the largest at its corners and its middle. Positive where the cavity is too large. */
  values: Float32Array
  greatest: number
  worst: Vec3
  /** Of the distance at the triangles' middles, by area. */
  mean: number
}

/** From the small triangles of `from` to the surface `to`. `sign` is that of points outside `to`. */
export function deviationOf(from: Mesh, to: Mesh, sign: 1 | -1): Deviation {
  const nearest = distanceTo(to)
  const { areas } = facetsOf(from)
  const p = from.positions
  const atVertex = new Float64Array(vertexCount(from)).fill(-1)
  const deviation: Deviation = { values: new Float32Array(areas.length), greatest: 0, worst: vectorAt(p, 0), mean: 0 }
  let total = 0
  for (let t = 0; t < triangleCount(from); t++) {
    const [a, b, c] = cornersOf(from, t)
    let worst = lerp(lerp(a, b, 0.5), c, 1 / 3)
    let greatest = nearest(worst[0], worst[1], worst[2])
    deviation.mean += areas[t] * greatest
    total += areas[t]
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      const v = from.triangles[h]
      if (atVertex[v] < 0) atVertex[v] = nearest(p[3 * v], p[3 * v + 1], p[3 * v + 2])
      if (atVertex[v] > greatest) [greatest, worst] = [atVertex[v], vectorAt(p, v)]
    }
    deviation.values[t] = greatest && (gridOf(to).contains(worst) ? -sign : sign) * greatest
    if (greatest > deviation.greatest) Object.assign(deviation, { greatest, worst })
  }
  return { ...deviation, mean: deviation.mean / total }
}
