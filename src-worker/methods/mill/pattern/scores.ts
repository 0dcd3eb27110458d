// Ki and Lee's measures of a good piece.
import { rangeAlong } from '../../../geometry/plane'
import { dot, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { areaOf, facetsOf } from '../../../mesh/measure'
import { cornersOf, type Mesh } from '../../../mesh/mesh'

export interface Weights {
  ease: number
  efficiency: number
}

/** The share of its plan on which a piece rests, in the worse of its two setups. No line along `axis` meets it twice. */
export function easeOf(mesh: Mesh, axis: Vec3, tolerance: number): number {
  const { normals, areas } = facetsOf(mesh)
  const ends = rangeAlong(mesh.positions, axis)
  const seats = [0, 0]
  let plan = 0
  areas.forEach((area, t) => {
    const seen = area * dot(vectorAt(normals, t), axis)
    const side = +(seen > 0)
    plan += Math.abs(seen) / 2
    if (cornersOf(mesh, t).every((p) => Math.abs(dot(p, axis) - ends[side]) < tolerance)) seats[side] += Math.abs(seen)
  })
  return Math.min(...seats) / plan
}

/** How much more surface is milled when the pieces stay apart. */
export const efficiencyOf = (pieces: Mesh[], union: Mesh): number =>
  pieces.reduce((sum, piece) => sum + areaOf(piece), 0) / areaOf(union)

export const aggregationOf = (pieces: Mesh[], union: Mesh, axis: Vec3, weights: Weights, tolerance: number): number =>
  weights.ease * easeOf(union, axis, tolerance) + weights.efficiency * efficiencyOf(pieces, union)
