// How a part stands on the table.
import { z } from 'zod'
import { boundsOf, boxCentre, boxDiagonal } from '../../geometry/box'
import { frameAlong, pointOutOf, type Frame } from '../../geometry/frame'
import { rangeAlong } from '../../geometry/plane'
import { along, dot, length, negate, unit, vectorAt, X, Z, type Vec3 } from '../../geometry/vec3'
import { CREASE } from '../../mesh/faces'
import { facesOf, type Faces } from '../../mesh/flat-faces'
import { halfEdgeVector } from '../../mesh/loops'
import { facetsOf } from '../../mesh/measure'
import { meshInto, toleranceOf, type Mesh } from '../../mesh/mesh'
import { areaWithin, heightsOver, sectionOf, type BuildPlane } from '../../mesh/section'
import { triangleOfHalfEdge } from '../../mesh/topology'
import { direction, field } from '../../result/parameter-schema'
import type { Warning } from '../../result/result'
import { scoped, toMesh, toSolid } from '../../solid/manifold'

export const upField = field(
  direction.optional(),
  'Up',
  "The first build direction, in the file's frame; by default the part stands on one of its flat faces",
  { widget: 'direction' },
)

export const layerField = (preset: number) =>
  field(z.number().min(0.005).max(100).default(preset), 'Layer thickness', 'Measured along the build direction', {
    unit: 'mm',
  })

/** The table, in a stance's frame. */
export const TABLE: BuildPlane = { point: [0, 0, 0], normal: Z }

export interface Stance {
  /** Its origin is on the table, under the middle of the part, and its z is up. */
  frame: Frame
  /** The part, in that frame. */
  mesh: Mesh
  /** The coordinates of the vertices that touch the table. */
  footprint: Float64Array
}

/** In mm: a part that needs support under it anyway is raised this far, to give the head room. */
const RAFT = 10
const MOST_FLATS = 300
/** The side of the least face to stand on, as a share of the diagonal. */
const LEAST_SEAT = 0.03
/** A face this much smaller than another is a fillet or a chamfer beside it, not the next facet of a round. */
const LESSER_FACET = 0.3
/** A part stays as it was drawn if it has a seat there of this share of its largest. */
const AS_DRAWN = 0.1

export function stanceOf(part: Mesh, up: Vec3): Stance {
  const turned = frameAlong(up, X)
  const box = boundsOf(meshInto(turned, part).positions)
  const [x, y] = boxCentre(box)
  const frame = { ...turned, origin: pointOutOf(turned, [x, y, box.min[2]]) }
  const mesh = meshInto(frame, part)
  const tolerance = toleranceOf(mesh)
  const footprint: number[] = []
  heightsOver(TABLE, mesh.positions).forEach((height, v) => {
    if (height <= tolerance) footprint.push(...vectorAt(mesh.positions, v))
  })
  return { frame, mesh, footprint: Float64Array.from(footprint) }
}

/** How far the footprint reaches above a plane. Unless this is negative, the plane cuts the bottom face. */
export const footprintOver = ({ footprint }: Stance, { point, normal }: BuildPlane): number =>
  rangeAlong(footprint, normal)[1] - dot(point, normal)

function isSeated({ mesh }: Stance): boolean {
  const contact = areaWithin(sectionOf(mesh, { point: [0, 0, toleranceOf(mesh)], normal: Z }))
  return contact > (LEAST_SEAT * boxDiagonal(boundsOf(mesh.positions))) ** 2
}

/** In mm: the given height, or else none for a part with a flat seat. */
export const pedestalOf = (stance: Stance, given?: number): number => given ?? (isSeated(stance) ? 0 : RAFT)

export const seatWarnings = (stance: Stance, pedestal: number): Warning[] =>
  isSeated(stance)
    ? []
    : [
        {
          message: `The part has no flat face to stand on. It needs support under it, ${pedestal} mm high at its lowest point.`,
        },
      ]

function isFacetOfRound(mesh: Mesh, { flats, flatOf, twins, bends }: Faces, flat: number): boolean {
  let [soft, border] = [0, 0]
  for (const t of flats[flat].triangles) {
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      const other = flatOf[triangleOfHalfEdge(twins[h])]
      if (other === flat) continue
      const size = length(halfEdgeVector(mesh, h))
      border += size
      if (Math.abs(bends[h]) < CREASE && flats[other].area > LESSER_FACET * flats[flat].area) soft += size
    }
  }
  return soft > border / 3
}

/** Up directions that stand the part on a flat face: +z if it does, then by the size of the seat. */
export function seatedDirections(mesh: Mesh): Vec3[] {
  const faces = facesOf(mesh)
  const tolerance = toleranceOf(mesh)
  const seats: { up: Vec3; area: number }[] = []
  faces.flats.slice(0, MOST_FLATS).forEach(({ normal, offset, area }, flat) => {
    if (!area || rangeAlong(mesh.positions, normal)[1] > offset + tolerance || isFacetOfRound(mesh, faces, flat)) return
    const same = seats.find(({ up }) => dot(up, normal) < -1 + 1e-6)
    if (same) same.area += area
    else seats.push({ up: negate(normal), area })
  })
  seats.sort((a, b) => b.area - a.area)
  const isAsDrawn = ({ up, area }: (typeof seats)[number]): number =>
    Number(up[2] > 1 - 1e-6 && area > AS_DRAWN * seats[0].area)
  return seats
    .filter(({ area }) => area > (LEAST_SEAT * boxDiagonal(boundsOf(mesh.positions))) ** 2)
    .sort((a, b) => isAsDrawn(b) - isAsDrawn(a))
    .map(({ up }) => up)
}

const MOST_RESTS = 40
/** Surface within this share of the height from the table counts as the underside. */
const UNDERSIDE = 0.05

/** For a part without a flat seat: of the ways in which it can rest, the one with most underside near the table. */
export function restingDirection(part: Mesh): Vec3 {
  const centre = boxCentre(boundsOf(part.positions))
  const mesh = { ...part, positions: part.positions.map((x, i) => x - centre[i % 3]) }
  const hull = scoped((own) => toMesh(own(own(toSolid(mesh)).hull())))
  const { normals, areas } = facetsOf(mesh)
  const undersideAlong = (up: Vec3): number => {
    const [low, high] = rangeAlong(mesh.positions, up)
    const heights = heightsOver({ point: along([0, 0, 0], up, low + UNDERSIDE * (high - low)), normal: up }, mesh.positions) // prettier-ignore
    return areas.reduce(
      (sum, area, t) => (heights[mesh.triangles[3 * t]] < 0 ? sum - area * dot(vectorAt(normals, t), up) : sum),
      0,
    )
  }
  return facesOf(hull)
    .flats.slice(0, MOST_RESTS)
    .filter(({ area }) => area > 0)
    .map(({ normal }) => ({ up: unit(negate(normal)), underside: undersideAlong(negate(normal)) }))
    .reduce((best, other) => (other.underside > best.underside ? other : best)).up
}
