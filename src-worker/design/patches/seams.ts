// Where the pieces meet on the casting, read off the finished solids.
import { meanOf } from '../../geometry/triangle'
import type { Vec3 } from '../../geometry/vec3'
import { borderLoops, loopLength, loopPoints } from '../../mesh/loops'
import { cornersOf, triangleCount, type Mesh } from '../../mesh/mesh'
import { twinsOf } from '../../mesh/topology'
import { gridOf } from '../../spatial/plan-grid'

/** In tolerances: shorter loops rim specks. */
const SHORTEST = 20

/** The borders of the surface with which `piece` forms `molded`. Each seam is the border of two pieces. */
export function bordersOn(molded: Mesh, piece: Mesh, tolerance: number): Vec3[][] {
  const grid = gridOf(molded)
  // Normals are no guide, as the cuts leave slivers.
  const isOn = (p: Vec3): boolean => grid.surfaceWithin(p, tolerance / 50)
  const forming = [...Array(triangleCount(piece)).keys()].filter((t) => {
    const corners = cornersOf(piece, t)
    return isOn(meanOf(corners)) && corners.every(isOn)
  })
  return borderLoops(forming, twinsOf(piece))
    .map((loop) => loopPoints(piece, loop))
    .filter((loop) => loopLength(loop) > SHORTEST * tolerance)
}
