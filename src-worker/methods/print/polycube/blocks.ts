// From a part to its pieces: the map, the boxes, the cuts and the chamber.
import { boundsOf, boxCentre } from '../../../geometry/box'
import { frameAlong, pointOutOf, type Frame } from '../../../geometry/frame'
import { lerp, vectorAt, type Vec3 } from '../../../geometry/vec3'
import type { Job } from '../../../job'
import { meshInto, triangleCount, type Mesh } from '../../../mesh/mesh'
import { shellsOf } from '../../../mesh/topology'
import { alignedFrame } from './axes'
import { bodiesOf, SURFACE, type Body } from './body'
import { boxesOf, type Boxes } from './boxes'
import { fittedTo } from './chamber'
import { Cutter } from './cutter'
import { Divider, type Block } from './divide'
import { givenMap, imageFrom } from './given-map'
import { grainOf, mapped, mappedBack, type PolycubeMap } from './map'
import { bestPose } from './poses'
import { refined } from './remesh'
import { piecesAllowed, type Parameters } from './schema'

/** Triangles that may be added to the part, so that its long faces follow the map. */
const ADDED_TRIANGLES = 12_000
/** Of the part's area: the support that a cut must save if it only divides a larger box, when boxes are too many. */
const WORTH_A_CUT = 0.005

export interface Blocks {
  frame: Frame
  whole: Mesh
  map: PolycubeMap
  polycube: Boxes
  cutter: Cutter
  /** As the polycube gives them. */
  blocks: Block[]
  /** After the cuts for the chamber. Undefined if they cannot be made to fit. */
  pieces?: Block[]
}

export function blocksOf(part: Mesh, parameters: Parameters, job: Job): Blocks {
  const { axes, compactness, chamber, overhangAngle } = parameters
  job.progress('Mapping to a polycube', 0.02)
  const turned = axes ? frameAlong(axes[1], axes[0]) : alignedFrame(part)
  const frame = { ...turned, origin: pointOutOf(turned, boxCentre(boundsOf(meshInto(turned, part).positions))) }
  const whole = meshInto(frame, part)
  const { map, mesh, images } = mapOf(whole, compactness, parameters.map && imageFrom(part, parameters.map))
  const polycube = boxesOf(map.lattice)

  const cutter = new Cutter(whole)
  const mapBack = (point: Vec3): Vec3 => mappedBack(map, point)
  const mostPieces = piecesAllowed(parameters)
  const support = (body: Body): number => bestPose(body, cutter, { overhangAngle }).supportArea
  const bodies = bodiesOf({ mesh, images, cuts: new Int32Array(triangleCount(mesh)).fill(SURFACE) }, shellsOf(mesh))
  const blocks = new Divider(cutter, polycube, mapBack).divide(bodies, {
    mostPieces,
    isWorthIt: (parent, cut) =>
      polycube.boxes.length <= mostPieces ||
      cut.reduce((saved, body) => saved - support(body), support(parent)) > WORTH_A_CUT * cutter.area,
    progress: (fraction) => job.progress('Cutting', 0.4 + 0.4 * fraction),
  })
  const pieces = chamber ? fittedTo({ chamber, overhangAngle }, blocks, cutter, mapBack) : blocks
  return { frame, whole, map, polycube, cutter, blocks, pieces }
}

/** The map, and the mesh to cut with the images of its vertices. */
function mapOf(whole: Mesh, compactness: number, given?: Mesh): { map: PolycubeMap; mesh: Mesh; images: Float64Array } {
  const mesh = refined(whole, 3 * grainOf(whole), ADDED_TRIANGLES)
  if (!given) return { mesh, ...mapped(mesh, compactness) }
  const images = new Float64Array(mesh.positions.length)
  images.set(given.positions)
  mesh.halved.forEach(([a, b], n) =>
    images.set(lerp(vectorAt(images, a), vectorAt(images, b), 0.5), given.positions.length + 3 * n),
  )
  return { map: givenMap(whole, given), mesh, images }
}
