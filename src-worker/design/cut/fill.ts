// Turns trapped air into plastic, and measures what that does to the part.
import { boxHolds, type Box } from '../../geometry/box'
import { IDENTITY } from '../../geometry/frame'
import { meanOf } from '../../geometry/triangle'
import { lerp, negate, type Vec3 } from '../../geometry/vec3'
import { areaOf, volumeOf } from '../../mesh/measure'
import { cornersOf, flippedMesh, joinedMeshes, movedMesh, subMesh, triangleCount, type Mesh } from '../../mesh/mesh'
import { remembered } from '../../result/remembered'
import { gridOf } from '../../spatial/plan-grid'
import { kernel, scoped, toMesh, toSolid, type Manifold, type Own } from '../../solid/manifold'
import { shadowAlong } from '../../solid/peel'
import type { PlacedPart, Setup } from '../setup'
import { withoutCreases } from './creases'
import { blockSolid, bodiesOf } from './stock'

export interface Fill {
  volume: number
  /** How far the new surface stands off the old one, at `at`. */
  depth: number
  at?: Vec3
}

/** The space within any of the first boxes, and in none of the second. */
export interface Region {
  within: Box[]
  except: Box[]
}

/**
 * In tolerances: how far inside the part its shadows run, from above and from below. They differ, so as not to
 * coincide.
 */
const FILL_INSETS = [0.06, 0.09]
/** A corner between an action and a half is filled less fully: the half may keep what it may drag by anyway. */
export const CORNER_INSETS = [0.47, 0.49]

/** The air in the region that the part hides from above and from below, with the part's own material between. */
export function trappedSolid(
  { part, grid, bounds, tolerance }: PlacedPart,
  { within, except }: Region,
  insets: number[],
  own: Own,
): Manifold {
  const near = new Set<number>()
  for (const { min, max } of within) grid.forEachInRectangle(min[0], min[1], max[0], max[1], (t) => near.add(t))
  const chosen = [...near].sort((a, b) => a - b)
  const [under, over] = [part, flippedMesh(movedMesh(part, negate))].map((mesh, k) => {
    const floor = k ? -bounds.max[2] : bounds.min[2]
    return shadowAlong(
      mesh,
      IDENTITY,
      { inset: insets[k] * tolerance, floor, select: (surface) => subMesh(surface, chosen) },
      own,
    )
  })
  const united = (boxes: Box[]): Manifold => own(kernel.Manifold.union(boxes.map((box) => blockSolid(box, own))))
  if (!under || !over) return united([])
  const region = own(united(within).subtract(united(except)))
  return own(own(under.intersect(region)).intersect(own(over.scale([-1, -1, -1]))))
}

/** The part with the solids added to it. */
export const partWith = ({ part, tolerance }: PlacedPart, plastic: Manifold[], own: Own): Mesh =>
  joinedMeshes(bodiesOf(toMesh(own(kernel.Manifold.union([own(toSolid(part)), ...plastic]))), tolerance))

/** The part with the region's undercuts filled. */
export function withFills(placed: PlacedPart, region: Region): PlacedPart {
  if (region.within.length === 0) return placed
  const part = scoped((own) => partWith(placed, [trappedSolid(placed, region, FILL_INSETS, own)], own))
  return { ...placed, part, grid: gridOf(part) }
}

/**
 * The part with its sharp creases, and all that is hidden between it and the plane z = `level` filled, except in the
 * given boxes. Both halves can then meet on that plane all round.
 */
export function withPlaneFilled(drawn: PlacedPart, level: number, depth: number, except: Box[]): PlacedPart {
  const { bounds, tolerance } = drawn
  const part = scoped((own) => {
    const placed = { ...drawn, part: withoutCreases(drawn, depth) }
    const spared = own(kernel.Manifold.union(except.map((box) => blockSolid(box, own))))
    const shadows = [1, -1].flatMap((sign, k) => {
      const mesh = sign > 0 ? placed.part : flippedMesh(movedMesh(placed.part, negate))
      const floor = sign > 0 ? bounds.min[2] : -bounds.max[2]
      const shadow = shadowAlong(mesh, IDENTITY, { inset: FILL_INSETS[k] * tolerance, floor }, own)
      // Each reaches a little past the plane, so that the two overlap.
      return shadow
        ? own(own(own(shadow.trimByPlane([0, 0, 1], sign * level - tolerance / 4)).scale(sign)).subtract(spared))
        : []
    })
    return partWith(placed, shadows, own)
  })
  return { ...drawn, part, grid: gridOf(part) }
}

/**
 * Points on `filled` that are farther than `depth` from the part as it was. Each triangle is probed at its centre, and
 * at `shares` of the way there from its corners and the middles of its edges.
 */
function pointsBeyond({ grid }: PlacedPart, filled: Mesh, depth: number, shares = [0]): Vec3[] {
  const points: Vec3[] = []
  for (let t = 0; t < triangleCount(filled); t++) {
    const corners = cornersOf(filled, t)
    const centre = meanOf(corners)
    if (grid.surfaceWithin(centre, depth / 2)) continue
    const rim = [...corners, ...corners.map((corner, k) => meanOf([corner, corners[(k + 1) % 3]]))]
    const probes = [centre, ...rim.flatMap((p) => shares.map((share) => lerp(p, centre, share)))]
    points.push(...probes.filter((p) => !grid.surfaceWithin(p, depth)))
  }
  return points
}

/** Loose steel that nowhere stands farther off the part than noise is better as plastic. */
export function isCrumb(setup: Setup, body: Mesh): boolean {
  const depth = setup.fillDepth
  return volumeOf(body) < depth * areaOf(body) && pointsBeyond(setup, body, depth).length === 0
}

/**
 * How `molded` differs from the part, but for the depth within `except`. Undefined if it stays within a quarter of the
 * tolerance.
 */
export const fillOf = (placed: PlacedPart, molded: Mesh, except: Box[] = []): Fill | undefined =>
  molded === placed.part
    ? undefined
    : remembered([placed.part, molded], ['fill', except], () => measuredFill(placed, molded, except))

function measuredFill(placed: PlacedPart, molded: Mesh, except: Box[]): Fill | undefined {
  let depth = placed.tolerance / 4
  let at: Vec3 | undefined
  // A wedge of fill is deepest near one of its edges.
  for (const p of pointsBeyond(placed, molded, depth, [0, 1 / 16, 1 / 4]))
    if (!except.some((box) => boxHolds(box, p)) && !placed.grid.surfaceWithin(p, depth))
      [depth, at] = [placed.grid.distanceFrom(p, 2 * depth), p]
  return at && { volume: volumeOf(molded) - volumeOf(placed.part), depth, at }
}
