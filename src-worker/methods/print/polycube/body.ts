// A connected piece of the part, which remembers where it lies in the polycube.
import { seededRandom } from '../../../geometry/scalar'
import { along, vectorAt } from '../../../geometry/vec3'
import { areaOf, volumeOf } from '../../../mesh/measure'
import { cornersOf, subMesh, type Mesh } from '../../../mesh/mesh'
import { surfaceSamples } from '../../../mesh/samples'
import { gridOf } from '../../../spatial/plan-grid'

export interface Body {
  mesh: Mesh
  /** Each vertex in polycube space. */
  images: Float64Array
  /** Per triangle: the number of the cut that made it, or `SURFACE`. */
  cuts: Int32Array
}

export const SURFACE = -1
const FIN_SAMPLES = 2000

export const imageOf = ({ mesh, images }: Body): Mesh => ({ positions: images, triangles: mesh.triangles })

/** A body for each closed group of triangles. A group that is inside out is a hollow in the smallest body around it. */
export function bodiesOf(all: Body, groups: number[][]): Body[] {
  const shells = groups
    .map((triangles) => ({ triangles, mesh: subMesh(all.mesh, triangles) }))
    .map((shell) => ({ ...shell, volume: volumeOf(shell.mesh) }))
    .sort((a, b) => a.volume - b.volume)
  const solids = shells.filter(({ volume }) => volume > 0)
  for (const hollow of shells.filter(({ volume }) => volume <= 0)) {
    const point = vectorAt(hollow.mesh.positions, 0)
    const around = solids.find(({ mesh, volume }) => volume > -hollow.volume && gridOf(mesh).contains(point))
    if (around) around.triangles = around.triangles.concat(hollow.triangles)
  }
  return solids.map(({ triangles }) => ({
    mesh: subMesh(all.mesh, triangles),
    images: subMesh(imageOf(all), triangles).positions,
    cuts: Int32Array.from(triangles, (t) => all.cuts[t]),
  }))
}

export function centroidsOf(mesh: Mesh): Float64Array {
  const centroids = new Float64Array(mesh.triangles.length)
  for (let t = 0; 3 * t < centroids.length; t++) {
    const [a, b, c] = cornersOf(mesh, t)
    for (let k = 0; k < 3; k++) centroids[3 * t + k] = (a[k] + b[k] + c[k]) / 3
  }
  return centroids
}

/** The area, in mm², behind which there is less material than `depth`. */
export function finArea(mesh: Mesh, depth: number): number {
  const grid = gridOf(mesh)
  const samples = surfaceSamples(mesh, FIN_SAMPLES, seededRandom())
  const thin = samples.filter(({ point, normal }) => !grid.contains(along(point, normal, -depth)))
  return (areaOf(mesh) * thin.length) / samples.length
}
