import { along, vectorAt } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { joinedMeshes, toleranceOf, triangleCount, type Mesh } from '../../mesh/mesh'
import { PALETTE } from '../../result/palette'
import type { Colouring, LegendEntry } from '../../result/result'

export const FREE: LegendEntry = { label: 'Free of support', colour: PALETTE.grey }
export const SUPPORT: LegendEntry = { label: 'Support', colour: PALETTE.sky }
/** By kind of facet. */
export const TOUCHED: LegendEntry[] = [
  { label: 'Supported overhang', colour: PALETTE.red },
  { label: 'Support stands here', colour: PALETTE.orange },
  { label: 'Support runs along', colour: PALETTE.yellow },
]

/** A colouring with one colour to a mesh. Those that are empty stay out of the legend. */
export function paintedLayers(name: string, layers: [Mesh, LegendEntry][]): Colouring {
  const shown = layers.filter(([mesh]) => triangleCount(mesh) > 0)
  const mesh = joinedMeshes(shown.map(([layer]) => layer))
  const classes = new Uint8Array(triangleCount(mesh))
  let first = 0
  shown.forEach(([layer], k) => classes.fill(k, first, (first += triangleCount(layer))))
  return { name, mesh, classes, legend: shown.map(([, entry]) => entry) }
}

/** Patches of the surface of `part`, moved off it just enough to be seen over it. They must share no vertices. */
export function raised(patches: Mesh, part: Mesh): Mesh {
  const { normals } = facetsOf(patches)
  const [positions, lift] = [patches.positions.slice(), toleranceOf(part)]
  patches.triangles.forEach((v, h) => {
    positions.set(along(vectorAt(positions, v), vectorAt(normals, Math.floor(h / 3)), lift), 3 * v)
  })
  return { positions, triangles: patches.triangles }
}
