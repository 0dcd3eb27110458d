// CAD files often carry surfaces that are no part of the solid: lettering drawn on a face, or a construction sheet.
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { along, dot, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { areaOf, facetsOf, volumeOf } from '../measure'
import { joinedMeshes } from '../mesh'
import type { Body } from './nesting'

/**
 * The mean thickness below which a shell has no volume, as a share of the closed bodies' diagonal. An open shell is
 * measured as if capped from one of its vertices, which gives a slightly curved sheet some thickness, so its limit is
 * the mold's tolerance. A closed one counts only if it is a sheet folded onto itself.
 */
const NO_THICKNESS = { open: 2e-4, closed: 1e-5 }
/** Of the other closed bodies' area. Sheets with more area than this may be the unsewn faces of the part itself. */
const LARGEST_SHARE = 0.25

/** The cosine of the steepest facet of a bent sheet, against its mean normal. A steeper one may be a body's wall. */
const SHEET_COSINE = 0.5

/** A surface that faces one way throughout holds nothing, however far it bulges. */
function facesOneWay(body: Body): boolean {
  const { normals, areas } = facetsOf(body)
  const mean = unit(areas.reduce((sum: Vec3, area, t) => along(sum, vectorAt(normals, t), area), [0, 0, 0]))
  return areas.every((area, t) => area === 0 || dot(vectorAt(normals, t), mean) > SHEET_COSINE)
}

const totalArea = (bodies: Body[]): number => bodies.reduce((sum, body) => sum + areaOf(body), 0)

/** The shells of no volume that lie beside closed bodies with volume. None if there is any doubt which is the part. */
export function strayShells(bodies: Body[]): Body[] {
  const closed = bodies.filter((body) => body.closed)
  if (closed.length === 0 || bodies.length === 1) return []
  const diagonal = boxDiagonal(boundsOf(joinedMeshes(closed).positions))
  const hasNoVolume = (body: Body): boolean =>
    2 * Math.abs(volumeOf(body)) < areaOf(body) * NO_THICKNESS[body.closed ? 'closed' : 'open'] * diagonal ||
    (!body.closed && facesOneWay(body))
  const strays = bodies.filter(hasNoVolume)
  return totalArea(strays) <= LARGEST_SHARE * totalArea(closed.filter((body) => !hasNoVolume(body))) ? strays : []
}
