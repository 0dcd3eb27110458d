// A polycube map that the user supplies, as the place of each of the part's vertices in the polycube.
import { InputError } from '../../../errors'
import { boundsOf, boxDiagonal } from '../../../geometry/box'
import { significant } from '../../../geometry/scalar'
import { distance, dot, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facetsOf, volumeOf } from '../../../mesh/measure'
import { movedMesh, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { LABEL_AXES } from './labels'
import { snapped } from './levels'
import { eulerOf, judged, type PolycubeMap } from './map'

/** Of the polycube's diagonal: levels this near are the same. */
const ROUNDING = 1e-5
const LEAST_FIT = 0.99

/** The part's mesh in polycube space. Each pair is a vertex of `mesh`, in any order, and its image. */
export function imageFrom(mesh: Mesh, pairs: [Vec3, Vec3][]): Mesh {
  const reach = toleranceOf(mesh)
  const cellOf = (point: Vec3): number[] => point.map((x) => Math.floor(x / reach))
  const cells = new Map<string, [Vec3, Vec3][]>()
  for (const pair of pairs)
    if (!cells.get(cellOf(pair[0]).join())?.push(pair)) cells.set(cellOf(pair[0]).join(), [pair])
  return movedMesh(mesh, (vertex) => {
    const cell = cellOf(vertex)
    const [nearest] = [...Array(27).keys()]
      .flatMap((n) => cells.get(cell.map((at, k) => at - 1 + (Math.floor(n / 3 ** k) % 3)).join()) ?? [])
      .sort(([a], [b]) => distance(a, vertex) - distance(b, vertex))
    if (!nearest)
      throw new InputError(`The map has no entry for the vertex at ${vertex.map((x) => significant(x, 6)).join(', ')}.`)
    return nearest[1]
  })
}

/** The map of `surface` onto `image`, which must be a polycube. */
export function givenMap(surface: Mesh, image: Mesh): PolycubeMap {
  const { normals, areas } = facetsOf(image)
  const labels = Int32Array.from(areas, (_, t) =>
    LABEL_AXES.findIndex((axis) => dot(axis, vectorAt(normals, t)) > 0.9999),
  )
  if (!labels.includes(-1) && volumeOf(image) > 0) {
    const euler = eulerOf(surface)
    const { lattice } = snapped(image, labels, ROUNDING * boxDiagonal(boundsOf(image.positions)), euler)
    const map = judged(surface, labels, image, lattice, euler)
    if (map.keepsGenus && map.fit > LEAST_FIT) return map
  }
  throw new InputError('The map is not a polycube: its faces must be square to the axes, face outward and not cross.')
}
