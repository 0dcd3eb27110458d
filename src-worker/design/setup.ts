// The part in its block, in the mold's frame: the pull is +z, and the part stands on z = 0, centred.
import { InputError } from '../errors'
import { boundsOf, boxCentre, boxDiagonal, boxSize, type Box } from '../geometry/box'
import { frameAlong, pointOutOf, type Frame } from '../geometry/frame'
import { vectorAt, type Vec3 } from '../geometry/vec3'
import { volumeOf } from '../mesh/measure'
import { meshInto, subMesh, toleranceOf, type Mesh } from '../mesh/mesh'
import type { Part } from '../mesh/part'
import { shellsOf } from '../mesh/topology'
import { gridOf, type PlanGrid } from '../spatial/plan-grid'
import { SHRINKAGE_PERCENT } from './materials-schema'
import { partAxis } from './pull/seeds'
import type { MoldParameters } from './schema'

/** All that planning needs. No plan depends on the block. */
export interface PlacedPart {
  /** In the file's frame. Its scale is the allowance for shrinkage. */
  frame: Frame
  /** Rounded to float32, as it is in the pieces and in their files. Triangles keep their numbers. */
  part: Mesh
  grid: PlanGrid
  bounds: Box
  tolerance: number
}

export interface Setup extends PlacedPart {
  block: Box
  /** Loose steel that stands no farther off the part becomes plastic: what the designer accepts, and at least noise. */
  fillDepth: number
  /** The least steel beside the part. */
  wall: number
}

/** A cut that is meant to lie on a flat face runs this share of the tolerance inside it, or it would leave a film. */
export const NUDGE = 0.01

/**
 * In tolerances. An undercut or a dent shallower than this is a tessellation fault: it is filled, and never gets a
 * slide.
 */
export const NOISE_DEPTH = 2

/** Undercuts are found by sampling, which misses their deepest point by up to this factor. */
export const FILL_SLACK = 1.5

/** In a hand mold, a corner that several pieces just fail to meet in is filled this much deeper, and reported. */
export const STUBBORN_FILL = 2

/** In mm: an undercut no deeper than this is a slip in the model, and steel thinner than that breaks. */
const FLAW_DEPTH = 0.1
const LEAST_STEEL = 0.5

const LEAST_WALL = 10
const WALL_SHARE = 0.12

export const shrinkageOf = ({ shrinkage, material }: MoldParameters): number => shrinkage ?? SHRINKAGE_PERCENT[material]

/** In mm: the deepest undercut that is filled as a flaw. On a tiny part, 0.1 mm would be a feature. */
export const flawDepthOf = ({ bounds, tolerance }: PlacedPart, { fillDepth }: MoldParameters): number =>
  Math.max(FILL_SLACK * NOISE_DEPTH * tolerance, fillDepth ?? Math.min(FLAW_DEPTH, boxDiagonal(bounds) / 100))

/** In mm: the thinnest steel that lasts. A small part's mold is small all over. */
export const leastSteelOf = ({ bounds }: PlacedPart): number => Math.min(LEAST_STEEL, boxDiagonal(bounds) / 100)

export function hasSealedVoid(mesh: Mesh): boolean {
  const shells = shellsOf(mesh)
  return shells.length > 1 && shells.some((shell) => volumeOf(subMesh(mesh, shell)) < 0)
}

export const moldFrame = (mesh: Mesh, pull: Vec3, parameters: MoldParameters, faceIds?: Uint32Array): Frame =>
  standingFrame({ mesh, faceIds }, pull, 1 / (1 - shrinkageOf(parameters) / 100))

/** The frame in which the part, enlarged by `scale`, stands centred on z = 0 with the pull as +z. */
export function standingFrame({ mesh, faceIds }: Pick<Part, 'mesh' | 'faceIds'>, pull: Vec3, scale = 1): Frame {
  const turned = { ...frameAlong(pull, partAxis(mesh, pull, faceIds), vectorAt(mesh.positions, 0)), scale }
  const extent = boundsOf(meshInto(turned, mesh).positions)
  const [x, y] = boxCentre(extent)
  return { ...turned, origin: pointOutOf(turned, [x, y, extent.min[2]]) }
}

/** `mesh` is in the file's frame. */
export function placedPart(mesh: Mesh, frame: Frame): PlacedPart {
  const { positions, triangles } = meshInto(frame, mesh)
  const part = { positions: positions.map(Math.fround), triangles }
  const grid = gridOf(part)
  return { frame, part, grid, bounds: grid.bounds, tolerance: toleranceOf(part) }
}

const blockOf = (bounds: Box, [length, width, height]: number[]): Box => {
  const middle = boxSize(bounds)[2] / 2
  return { min: [-length / 2, -width / 2, middle - height / 2], max: [length / 2, width / 2, middle + height / 2] }
}

/** Whole millimetres, as stock is ordered; the slack keeps rounding noise from adding one. */
const sizeAround = (bounds: Box, wall = Math.max(LEAST_WALL, WALL_SHARE * boxDiagonal(bounds))): number[] =>
  boxSize(bounds).map((x) => Math.ceil(x + 2 * wall - 1e-3))

/** The block with at least that wall, in mm, round a placed part's bounds. Without one, the default block. */
export const blockAround = (bounds: Box, wall?: number): Box => blockOf(bounds, sizeAround(bounds, wall))

export function inBlock(placed: PlacedPart, parameters: MoldParameters): Setup {
  const { bounds, tolerance } = placed
  const size = boxSize(bounds)
  const [length, width, height] = parameters.block ?? sizeAround(bounds, parameters.wall)
  const wall = Math.min(length - size[0], width - size[1], height - size[2]) / 2
  if (wall < 20 * tolerance) {
    throw new InputError(
      `The block leaves no wall around the part, which is ${size.map((x) => x.toFixed(1)).join(' × ')} mm with the pull as its height.`,
    )
  }
  const block = blockOf(bounds, [length, width, height])
  const fillDepth = Math.max(FILL_SLACK * NOISE_DEPTH * tolerance, parameters.fillDepth ?? 0)
  return { ...placed, fillDepth, block, wall }
}

/** `mesh` is in the file's frame. */
export const setupOf = ({ frame, mesh, parameters }: { frame: Frame; mesh: Mesh; parameters: MoldParameters }): Setup =>
  inBlock(placedPart(mesh, frame), parameters)
