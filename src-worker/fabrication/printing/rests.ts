import { rangeAlong } from '../../geometry/plane'
import { along, dot, negate, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { FLAT } from '../../mesh/faces'
import { facetsOf, type Facets } from '../../mesh/measure'
import { toleranceOf, type Mesh } from '../../mesh/mesh'
import { withoutDust } from '../../design/pull/refit'
import { scoped, toMesh, toSolid } from '../../solid/manifold'
import { normalGroups } from './normals'

/** A way to lay the part on a face of its convex hull. */
export interface Rest {
  /** The build direction. */
  direction: Vec3
  /** Of the part's own facets that then lie on the platform. */
  area: number
}

const MOST_FACES = 48

/** For the largest faces of the hull; those that hold most of the part's surface first. `mesh` is near the origin. */
export function restsOf(mesh: Mesh, { normals: n, areas }: Facets): Rest[] {
  const hull = scoped((own) => toMesh(own(own(toSolid(mesh)).hull())))
  const [tolerance, flat] = [toleranceOf(mesh), Math.cos(FLAT)]
  return normalGroups(facetsOf(hull), FLAT)
    .slice(0, MOST_FACES)
    .map(({ normal }) => {
      const [, level] = rangeAlong(hull.positions, normal)
      const [x, y, z] = normal
      let [sum, area]: [Vec3, number] = [[0, 0, 0], 0]
      for (let t = 0; t < areas.length; t++) {
        if (n[3 * t] * x + n[3 * t + 1] * y + n[3 * t + 2] * z < flat) continue
        if (dot(vectorAt(mesh.positions, mesh.triangles[3 * t]), normal) < level - tolerance) continue
        sum = along(sum, vectorAt(n, t), areas[t])
        area += areas[t]
      }
      // The hull has passed through float32; the facets have not.
      return { direction: withoutDust(negate(area > 0 ? unit(sum) : normal)), area }
    })
    .sort((a, b) => b.area - a.area)
}
