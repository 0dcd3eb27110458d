// An island is steel that a side action has cut off from its piece. A corridor through that action joins it again.
import { boxDiagonal } from '../../geometry/box'
import { add, along, scale, vectorAt, X, Y, Z, type Vec3 } from '../../geometry/vec3'
import { vertexCount, type Mesh } from '../../mesh/mesh'
import { kernel, toMesh, type Manifold, type Own } from '../../solid/manifold'
import { PlanGrid } from '../../spatial/plan-grid'
import type { Setup } from '../setup'
import type { Cutting } from './peel'

export interface Island {
  mesh: Mesh
  /** The way out of the piece that it belongs to. */
  direction: Vec3
  /** How many actions are cut before that piece. */
  after: number
}

/** Half widths of a corridor beyond its island, as shares of the part's diagonal, widest first. */
const WIDTHS = [0.012, 0.004, 0.001]

/** The cuttings, notched wherever that lets an island out and costs them none of their undercuts. */
export function withCorridors(setup: Setup, order: Cutting[], islands: Island[], own: Own): Cutting[] {
  const far = boxDiagonal(setup.block)
  const hullOf = (points: Vec3[]): Manifold => own(kernel.Manifold.hull(points))
  return order.map((cutting, rank) => {
    const { action, cutter } = cutting
    const notches = islands
      .filter(({ after }) => rank < after && !action.inner)
      .flatMap(({ mesh, direction }) => {
        const corners = pointsOf(toMesh(hullOf(pointsOf(mesh))))
        for (const share of WIDTHS) {
          const margin = share * boxDiagonal(setup.bounds)
          const grown = corners.flatMap((p) =>
            [X, Y, Z].flatMap((axis) => [add(p, scale(axis, margin)), add(p, scale(axis, -margin))]),
          )
          const corridor = grown.flatMap((p) => [p, along(p, direction, far)])
          // The action must still slide out past the corridor, so it loses all that lies behind it too.
          const notch = hullOf(corridor.flatMap((p) => [p, along(p, action.direction, -far)]))
          const grid = new PlanGrid(toMesh(notch))
          if (!action.claims.some(({ points }) => points.some((p) => grid.contains(p)))) return notch
        }
        return []
      })
    return notches.length ? { ...cutting, cutter: own(kernel.Manifold.difference([cutter, ...notches])) } : cutting
  })
}

const pointsOf = (mesh: Mesh): Vec3[] =>
  Array.from({ length: vertexCount(mesh) }, (_, v) => vectorAt(mesh.positions, v))
