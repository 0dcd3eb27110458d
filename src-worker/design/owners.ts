// Which piece forms each triangle of the part.
import { directionInto } from '../geometry/frame'
import { radians } from '../geometry/scalar'
import { meanOf } from '../geometry/triangle'
import { along, dot, vectorAt, Z, type Vec3 } from '../geometry/vec3'
import { facetsOf } from '../mesh/measure'
import { cornersOf, triangleCount } from '../mesh/mesh'
import type { Part } from '../mesh/part'
import { kept } from '../result/remembered'
import { isPiece, type Solid } from '../result/result'
import { gridOf } from '../spatial/plan-grid'
import type { Design } from './design'

export interface Ownership {
  pieces: Solid[]
  /** Per triangle of the setup's part, the piece at its centre. `pieces.length` where a fill or a gate covers it. */
  owners: Uint8Array
  centres: Vec3[]
  /** The area with less than the required draft along its own piece's direction, and the largest such triangle. */
  lowDraftArea: number
  lowDraftAt?: Vec3
}

/** Draft is measured on the true normals of CAD faces where they are `known`. */
export function ownershipOf(
  { setup: { part, tolerance, frame }, solids, movers }: Pick<Design, 'setup' | 'solids' | 'movers'>,
  draft: number,
  known?: Part['normals'],
): Ownership {
  const pieces = solids.filter(isPiece)
  const grids = pieces.map(({ mesh }) => gridOf(mesh))
  const directions = pieces.map(({ name }) => movers.find((mover) => mover.name === name)?.direction ?? Z)
  const { normals, areas, centres } = kept([part], ['facets'], () => ({
    ...facetsOf(part),
    centres: Array.from({ length: triangleCount(part) }, (_, t) => meanOf(cornersOf(part, t))),
  }))
  // The slack lets a face that was modelled at exactly the required draft pass.
  const enough = Math.sin(radians(0.98 * draft))
  const ownership: Ownership = { pieces, owners: new Uint8Array(areas.length), centres, lowDraftArea: 0 }
  let [owner, largest] = [0, 0]
  areas.forEach((area, t) => {
    const centre = centres[t]
    const normal = vectorAt(normals, t)
    const probe = along(centre, normal, tolerance)
    // Neighbouring triangles mostly share their piece.
    if (!grids[owner]?.contains(probe)) owner = grids.findIndex((grid) => grid.contains(probe))
    ownership.owners[t] = owner < 0 ? pieces.length : owner
    const given = known && vectorAt(known, t)
    const exact = given?.some(Boolean) ? directionInto(frame, given) : normal
    if (owner < 0 || Math.abs(dot(exact, directions[owner])) >= enough) return
    ownership.lowDraftArea += area
    if (area > largest) [largest, ownership.lowDraftAt] = [area, centre]
  })
  return ownership
}
