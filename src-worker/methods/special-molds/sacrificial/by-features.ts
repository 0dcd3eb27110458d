// The feature-based strategy, after Dhaliwal, Gupta, Huang and Kumar (2001): cut between features, for access and
// for corners, then join again what may be joined.
import { rangeAlong, type Plane } from '../../../geometry/plane'
import { seededRandom } from '../../../geometry/scalar'
import { meanOf } from '../../../geometry/triangle'
import { along, vectorAt } from '../../../geometry/vec3'
import { facesOf, isSamePlane } from '../../../mesh/flat-faces'
import { areaOf, facetsOf } from '../../../mesh/measure'
import { cornersOf, triangleCount, type Mesh } from '../../../mesh/mesh'
import { surfaceSamples } from '../../../mesh/samples'
import type { Piece } from '../../../solid/saw'
import { gridOf } from '../../../spatial/plan-grid'
import { recombined } from '../../../fabrication/milling/contacts'
import { badCorners, tallyOf, type Corner } from './corners'
import { cutForAccess } from './partition'
import type { Cut, Division, Refusal, Workshop } from './workshop'

/** How many of the best-voted faces are tried on a piece before its corners are left as they are. */
const CORNER_TRIALS = 2
/** Of the part's area: a rounded corner is better than a piece with more feather edge than this. */
const FEATHER_SHARE = 0.003
const FEATHER_SAMPLES = 8000

/** In mm²: the surface with less than the tolerance behind it. */
function featherArea(mesh: Mesh, tolerance: number): number {
  const samples = surfaceSamples(mesh, FEATHER_SAMPLES, seededRandom(7))
  const thin = samples.filter(({ point, normal }) => !gridOf(mesh).contains(along(point, normal, -tolerance)))
  return (areaOf(mesh) * thin.length) / FEATHER_SAMPLES
}

/** Whether the plane lies on a face inside the piece, and passes through no other feature of the cavity. */
function partsFeatures(piece: Mesh, part: Mesh, plane: Plane, tolerance: number): boolean {
  const [low, high] = rangeAlong(piece.positions, plane.normal)
  if (plane.offset < low + 3 * tolerance || plane.offset > high - 3 * tolerance) return false
  if (!facesOf(piece).flats.some((face) => isSamePlane(face, plane, tolerance))) return false
  const { normals } = facetsOf(piece)
  for (let t = 0; t < triangleCount(piece); t++) {
    const corners = cornersOf(piece, t)
    const [from, to] = rangeAlong(corners.flat(), plane.normal)
    if (from > plane.offset - tolerance || to < plane.offset + tolerance) continue
    if (gridOf(part).contains(along(meanOf(corners), vectorAt(normals, t), tolerance))) return false
  }
  return true
}

export interface FeatureRequest {
  block: Piece
  inserts: Piece[]
  /** The part without the inserts' holes. */
  filled: Mesh
  attachments: Plane[]
  given: Plane[]
  cutterDiameter: number
}

export function dividedByFeatures(shop: Workshop, request: FeatureRequest): Division | Refusal {
  const { saw, rules, maxCuts } = shop
  const { tolerance } = rules
  const cuts: Cut[] = []
  const mayCutFor = (purpose: Cut['purpose'], plane: Plane): boolean => {
    const planes = shop.planesOf(cuts.filter((cut) => cut.purpose === purpose))
    const isSpare = planes.length < maxCuts || planes.some((other) => isSamePlane(other, plane, tolerance))
    return isSpare && rules.allows(plane) && !saw.budget.isSpent()
  }

  function betweenFeatures(piece: Piece, planes: Plane[]): Piece[] {
    const plane = planes.find((p) => mayCutFor('feature', p) && partsFeatures(piece.mesh, request.filled, p, tolerance))
    if (!plane) return [piece]
    const into = saw.cut(piece, plane)
    cuts.push({ plane, purpose: 'feature', of: piece, into })
    return into.flatMap((side) => betweenFeatures(side, planes.filter((other) => other !== plane))) // prettier-ignore
  }

  const known = new WeakMap<Piece, Corner[]>()
  const cornersIn = (piece: Piece): Corner[] =>
    known.get(piece) ?? known.set(piece, badCorners(piece.mesh, request.cutterDiameter, tolerance)).get(piece)!
  const countIn = (pieces: Piece[]): number => pieces.reduce((sum, piece) => sum + cornersIn(piece).length, 0)

  const mostFeather = FEATHER_SHARE * areaOf(request.filled)
  function forCorners(piece: Piece): Piece[] {
    const voted = tallyOf(cornersIn(piece)).filter(({ face }) => mayCutFor('corner', face))
    for (const {
      face: { normal, offset },
    } of voted.slice(0, CORNER_TRIALS)) {
      // prettier-ignore
      const into = saw.cut(piece, { normal, offset })
      if (countIn(into) >= countIn([piece]) || into.some(({ mesh }) => featherArea(mesh, tolerance) > mostFeather))
        continue
      cuts.push({ plane: { normal, offset }, purpose: 'corner', of: piece, into })
      return into.flatMap(forCorners)
    }
    return [piece]
  }

  const apart = [...betweenFeatures(request.block, request.attachments), ...request.inserts]
  const accessible = cutForAccess(shop, apart, request.given)
  if ('reason' in accessible) return accessible
  cuts.push(...accessible.cuts)
  const pieces = recombined(saw, accessible.pieces.flatMap(forCorners), {
    // Small pieces first: they are the hardest to hold and to pin.
    score: (union, a, b) =>
      countIn([union]) <= countIn([a, b]) && shop.isAccessible(union)
        ? -Math.min(a.solid.volume(), b.solid.volume())
        : undefined,
  })
  return { pieces, cuts, proven: false }
}
