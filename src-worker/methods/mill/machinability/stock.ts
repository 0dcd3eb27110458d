// The blank that a part is cut from, and what each setup takes off it.
import { boundsOf, boxSize } from '../../../geometry/box'
import { frameAlong, pointInto, pointOutOf } from '../../../geometry/frame'
import { seededRandom } from '../../../geometry/scalar'
import { meanOf } from '../../../geometry/triangle'
import { along, lerp, vectorAt, X, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, meshInto, type Mesh } from '../../../mesh/mesh'
import { kernel, scoped, toMesh } from '../../../solid/manifold'
import { gridOf } from '../../../spatial/plan-grid'

/** Columns across the stock's plan, and the points in each that ask what earlier setups took. */
const COLUMNS = 160
const POINTS = 3

/** `mesh` is centred. The allowance is added along each axis. */
export function stockOf(mesh: Mesh, shape: 'box' | 'hull', allowance: number): Mesh {
  const size = boxSize(boundsOf(mesh.positions)).map((side) => side + 2 * allowance) as Vec3
  const pointsOf = ({ positions }: Mesh): Vec3[] =>
    Array.from({ length: positions.length / 3 }, (_, v) => vectorAt(positions, v))
  return scoped((own) => {
    if (shape === 'box') return toMesh(own(kernel.Manifold.cube(size, true)))
    const hull = toMesh(own(kernel.Manifold.hull(pointsOf(mesh))))
    if (allowance === 0) return hull
    const shifts = pointsOf(toMesh(own(kernel.Manifold.cube(2, true))))
    return toMesh(own(kernel.Manifold.hull(pointsOf(hull).flatMap((p) => shifts.map((d) => along(p, d, allowance))))))
  })
}

/** The triangles that do not already lie on the stock's surface. */
export function trianglesToCut(mesh: Mesh, stock: Mesh, tolerance: number): number[] {
  const { normals, areas } = facetsOf(mesh)
  return [...areas.keys()].filter((t) => {
    const corners = cornersOf(mesh, t)
    const middle = meanOf(corners)
    const points = [middle, ...corners.map((p) => lerp(p, middle, 0.1))]
    return areas[t] > 0 && points.some((p) => gridOf(stock).contains(along(p, vectorAt(normals, t), tolerance)))
  })
}

export interface Removal {
  /** In mm³, without what earlier setups took. */
  volume: number
  /** x, y and the depth below the stock's top, in the setup's own frame, as CSV. */
  depthMap: string
}

/** A setup takes all the stock that is open along its direction, beside the part too. */
export function removalsOf(mesh: Mesh, stock: Mesh, directions: Vec3[]): Removal[] {
  const random = seededRandom(5)
  const views = directions.map((direction) => {
    const frame = frameAlong(direction, X)
    const part = gridOf(meshInto(frame, mesh))
    const topAt = (x: number, y: number): number => part.crossingsAt(x, y).at(-1)?.z ?? -Infinity
    return { frame, topAt, blank: gridOf(meshInto(frame, stock)) }
  })
  return views.map(({ frame, topAt, blank }, k) => {
    const earlier = views.slice(0, k)
    const isTaken = (p: Vec3): boolean =>
      earlier.some((view) => {
        const [x, y, z] = pointInto(view.frame, p)
        return z > view.topAt(x, y)
      })
    const { min, max } = blank.bounds
    const [dx, dy] = boxSize(blank.bounds).map((side) => side / COLUMNS)
    const rows = ['x,y,depth']
    let volume = 0
    for (let cell = 0; cell < COLUMNS ** 2; cell++) {
      const [column, row] = [cell % COLUMNS, Math.floor(cell / COLUMNS)]
      // Jittered, so that a wall along the grid does not round every column the same way.
      const [x, y] = [min[0] + (column + random()) * dx, min[1] + (row + random()) * dy]
      const ends = blank.crossingsAt(x, y)
      if (ends.length < 2) continue
      const floor = Math.max(ends[0].z, topAt(x, y))
      const height = ends.at(-1)!.z - floor
      if (column % 2 === 0 && row % 2 === 0) rows.push([x, y, max[2] - floor].map((v) => +v.toFixed(3)).join())
      for (let i = 0; i < POINTS && height > 0; i++) {
        const p = pointOutOf(frame, [x, y, floor + (height * (i + random())) / POINTS])
        if (!isTaken(p)) volume += (height * dx * dy) / POINTS
      }
    }
    return { volume, depthMap: rows.join('\n') + '\n' }
  })
}
