// The one way to cut a piece that can be drawn off a part: split the stock by a cutter that leaves the part's shadow.
// What is taken is then open along its direction by construction.
import type { Frame } from '../geometry/frame'
import { vectorAt, type Vec3 } from '../geometry/vec3'
import { insetMesh } from '../mesh/inset'
import { meshInto, triangleCount, type Mesh } from '../mesh/mesh'
import { kernel, toMesh, toSolid, type Manifold, type Own } from './manifold'
import { levelGround, shadowSolid } from './shadow-solid'

/** The step of a shadow's lattice, as a share of its inset. */
export const SHADOW_PRECISION = 1 / 8
/** In cubic tolerances: the missing volume from which a split is searched for a loss. Rounding accounts for a few. */
const SUSPECT_VOLUME = 100

export interface ShadowOptions {
  /**
   * In mm: how far inside the part the shadow runs, so that none of its faces lies on the part's. Give each later
   * cutter of one stock a little more, or it leaves a film of the earlier one's.
   */
  inset: number
  /** A height in the frame, below all the surface that is selected. The shadow is right from here up. */
  floor: number
  /** Picks the surface that matters from the inset part, in the frame's coordinates. Less surface is cut sooner. */
  select?: (surface: Mesh) => Mesh
}

/**
 * The inset part and all that it hides from a piece that leaves along the frame's +z; undefined if no surface is
 * selected. Below the floor it stands on a plate, 1 mm thick and 1 mm wider than the surface.
 *
 * The solid is in the frame's coordinates, where its long walls are upright and so have tight bounds. Do the booleans
 * that shape the cutter there, and then call `solidOutOf`.
 */
export function shadowAlong(part: Mesh, frame: Frame, options: ShadowOptions, own: Own): Manifold | undefined {
  const { inset, floor, select = (surface) => surface } = options
  const surface = select(meshInto(frame, insetMesh(part, inset)))
  if (triangleCount(surface) === 0) return undefined
  return own(toSolid(shadowSolid(surface, levelGround(surface, floor - 1, 1), floor - 2, SHADOW_PRECISION * inset)))
}

/** A solid given in the frame's coordinates, in those of the frame's parent. */
export function solidOutOf({ origin, x, y, z, scale }: Frame, solid: Manifold, own: Own): Manifold {
  // Manifold defers booleans. Asking makes it do them now, and not after the turn.
  if (solid.isEmpty()) return solid
  const [u, v, w] = [x, y, z].map(([a, b, c]): Vec3 => [a / scale, b / scale, c / scale])
  return own(solid.transform([...u, 0, ...v, 0, ...w, 0, ...origin, 1]))
}

export interface Peeled {
  /** The bodies that were taken, largest first, without films. */
  bodies: Manifold[]
  /** What stays of the stock. */
  rest: Manifold
  /** Where the split dropped steel. If there is any such place, the cut is of no use. */
  lost: Vec3[]
}

/** Splits `stock` by `cutter`, and takes the side of it that is named. `tolerance` is the mold's, in mm. */
export function peeled(
  stock: Manifold,
  cutter: Manifold,
  take: 'inside' | 'outside',
  tolerance: number,
  own: Own,
): Peeled {
  const sides = stock.split(cutter).map(own)
  const [taken, rest] = take === 'inside' ? sides : sides.toReversed()
  const bodies = separateBodies(taken, own)
    .map((body) => ({ body, volume: body.volume() }))
    .filter(({ body, volume }) => volume > 0 && !isFilm(volume, body.surfaceArea(), tolerance))
    .sort((a, b) => b.volume - a.volume)
    .map(({ body }) => body)
  return { bodies, rest, lost: lostInSplit(stock, sides, tolerance, own) }
}

/**
 * Use this, never `decompose` alone, for bodies that go on into booleans. Manifold keeps a table of the meshes that a
 * solid came from. Each decomposed body gets a copy of it, and a union joins the copies, so bodies that are put back
 * multiply it by their number at every cut: eight cuts can fill the kernel's 4 GB. These bodies start a new table.
 */
export function separateBodies(solid: Manifold, own: Own): Manifold[] {
  const bodies = solid.decompose().map(own)
  return bodies.length === 1 ? bodies : bodies.map((body) => own(body.asOriginal()))
}

/** Thinner than half the tolerance on average, and so, as a wedge, nowhere thicker than the whole. */
export const isFilm = (volume: number, area: number, tolerance: number): boolean =>
  Math.abs(volume) <= (area * tolerance) / 4

/**
 * A corner of each lump of `whole`, thicker than the tolerance, that none of its `sides` holds. Manifold's clean-up of
 * slivers now and then flips an edge between two large faces, which takes a wedge out of a solid. The wedge can be too
 * small for the verifier's samples to meet, but it shows in the volumes.
 */
export function lostInSplit(whole: Manifold, sides: Manifold[], tolerance: number, own: Own): Vec3[] {
  const missing = sides.reduce((sum, side) => sum - side.volume(), whole.volume())
  if (missing < SUSPECT_VOLUME * tolerance ** 3) return []
  return thickLumpsOutside(whole, sides, tolerance, own)
}

/** The same for the union of `parts` that do not overlap. */
export function lostInUnion(parts: Manifold[], union: Manifold, tolerance: number, own: Own): Vec3[] {
  const missing = parts.reduce((sum, part) => sum + part.volume(), -union.volume())
  if (missing < SUSPECT_VOLUME * tolerance ** 3) return []
  return parts.flatMap((part) => thickLumpsOutside(part, [union], tolerance, own))
}

function thickLumpsOutside(whole: Manifold, sides: Manifold[], tolerance: number, own: Own): Vec3[] {
  const gaps = own(kernel.Manifold.difference([whole, ...sides.map((side) => own(toSolid(toMesh(side))))]))
  return gaps
    .decompose()
    .map(own)
    .filter((gap) => 2 * gap.volume() > tolerance * gap.surfaceArea())
    .map((gap) => vectorAt(toMesh(gap).positions, 0))
}
