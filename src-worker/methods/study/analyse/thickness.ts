import { meanOf } from '../../../geometry/triangle'
import { along, distance, lerp, negate, vectorAt } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, meshOf, toleranceOf, type Mesh, type Triangle } from '../../../mesh/mesh'
import { RayCaster } from '../../../spatial/ray-caster'

export interface WallThickness {
  /** The surface, with large triangles divided so that one value does not paint a whole face. */
  mesh: Mesh
  /** In mm, from each triangle's middle straight through the material. */
  values: Float32Array
  /** The thickness that this share of the area, from 0 to 1, stays under. */
  quantile(share: number): number
}

/** No triangle is left with more than the surface's area over this. */
const PATCHES = 8000

export function wallThicknessOf(mesh: Mesh): WallThickness {
  const { normals, areas } = facetsOf(mesh)
  const total = areas.reduce((sum, area) => sum + area, 0)
  const caster = new RayCaster(mesh)
  const start = 1e-3 * toleranceOf(mesh)
  const positions: number[] = []
  const triangles: number[] = []
  const [values, sizes]: number[][] = [[], []]
  const firstNew = mesh.positions.length / 3
  areas.forEach((area, t) => {
    if (area === 0) return
    const inward = negate(vectorAt(normals, t))
    const halvings = Math.max(0, Math.ceil(Math.log2((area * PATCHES) / total)))
    for (const patch of halved(cornersOf(mesh, t), halvings)) {
      // Only a ray that starts outside, at a knife edge, meets nothing.
      values.push(start + (caster.firstHit(along(meanOf(patch), inward, start), inward)?.distance ?? 0))
      sizes.push(area / 2 ** halvings)
      for (let k = 0; k < 3; k++) {
        triangles.push(halvings ? firstNew + positions.push(...patch[k]) / 3 - 1 : mesh.triangles[3 * t + k])
      }
    }
  })
  const all = new Float64Array(mesh.positions.length + positions.length)
  all.set(mesh.positions)
  all.set(positions, mesh.positions.length)
  const order = Uint32Array.from(values.keys()).sort((a, b) => values[a] - values[b])
  const quantile = (share: number): number => {
    let passed = 0
    return values[order.find((i) => (passed += sizes[i]) >= share * total) ?? order[order.length - 1]]
  }
  return { mesh: meshOf(all, triangles), values: new Float32Array(values), quantile }
}

function halved(corners: Triangle, times: number): Triangle[] {
  if (times === 0) return [corners]
  const lengths = corners.map((corner, k) => distance(corner, corners[(k + 1) % 3]))
  const first = lengths.indexOf(Math.max(...lengths))
  const [a, b, c] = [0, 1, 2].map((k) => corners[(first + k) % 3])
  const middle = lerp(a, b, 0.5)
  return [...halved([a, middle, c], times - 1), ...halved([middle, b, c], times - 1)]
}
