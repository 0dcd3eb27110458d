// Takes from a solid what lies above a plane.
import { dot } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import type { BuildPlane } from '../../mesh/section'
import type { Piece, Saw } from '../../solid/saw'

/** The connected bodies on each side. */
export function sidesOf(saw: Saw, { solid }: Piece, { point, normal }: BuildPlane): { above: Piece[]; below: Piece[] } {
  const [above, below] = solid.splitByPlane(normal, dot(point, normal)).map((side) => saw.bodiesOf(saw.own(side)))
  return { above, below }
}

/** In tolerances. */
const FILM = 3

/** The area of the triangles that lie in a plane or a hair from it, where a cut would leave a film. */
export function filmArea({ triangles }: Mesh, areas: Float64Array, heights: Float64Array, tolerance: number): number {
  const near = FILM * tolerance
  let sum = 0
  for (let h = 0; h < triangles.length; h += 3) {
    if (Math.abs(heights[triangles[h]]) > near || Math.abs(heights[triangles[h + 1]]) > near) continue
    if (Math.abs(heights[triangles[h + 2]]) <= near) sum += areas[h / 3]
  }
  return sum
}

/** The share of the part's area that one cut may leave as film. */
export const MOST_FILM = 5e-4
