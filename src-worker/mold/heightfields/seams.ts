// Where the pieces meet on the casting, read off the finished solids.
import { meanOf } from '../../geometry/triangle'
import { along, vectorAt, type Vec3 } from '../../geometry/vec3'
import { borderLoops, loopLength, loopPoints } from '../../mesh/loops'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, type Mesh } from '../../mesh/mesh'
import { twinsOf } from '../../mesh/topology'
import { gridOf } from '../../visibility/plan-grid'

/** In tolerances: shorter loops rim specks. */
const SHORTEST = 20

/** The borders of the surface with which `piece` forms `molded`. Each seam is the border of two pieces. */
export function bordersOn(molded: Mesh, piece: Mesh, tolerance: number): Vec3[][] {
  const { normals } = facetsOf(piece)
  const grid = gridOf(molded)
  const forming = [...Array(normals.length / 3).keys()].filter((t) => {
    const centre = meanOf(cornersOf(piece, t))
    return (
      grid.surfaceWithin(centre, tolerance / 20) && grid.contains(along(centre, vectorAt(normals, t), tolerance / 2))
    )
  })
  return borderLoops(forming, twinsOf(piece))
    .map((loop) => loopPoints(piece, loop))
    .filter((loop) => loopLength(loop) > SHORTEST * tolerance)
}
