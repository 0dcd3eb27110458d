// The one test of a lock: is an obstruction along +z deeper than the tolerance?
import { createHash } from 'node:crypto'
import Flatbush from 'flatbush'
import { boundsOfPoints } from '../geometry/box'
import { meanOf } from '../geometry/triangle'
import type { Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import { kernel, scoped, type CrossSection } from '../solid/manifold'
import { offsetRegion } from '../solid/offset'
import { overhangsOf, type Overhang } from './overhangs'

/** Shares of the tolerance. */
export const UPRIGHT_WIDTH = 1e-3
const SEAM_WIDTH = 0.01
export const CONTACT_GAP = 0.25
const BATCH = 24
/** A little under the width of the smallest disc that counts as a lock, once polygons stand in for it. */
const LEAST_COVER = 0.9

/**
 * The digests of the latest lists of slivers that held no lock. Another block leaves the faces that slide on the part as
 * they were, and uniting their slivers is the slowest step of verification.
 */
const harmless = new Set<string>()
const MOST_HARMLESS = 256

export interface Interference {
  /** Points on the lower mesh where the obstruction is deeper than the tolerance. Empty when the way is free. */
  locks: Vec3[]
  /** Obstructions that are not wide by themselves. When there is no lock, these are all there are. */
  slivers: Overhang[]
}

/**
 * Moves `below` up by `travel` past `above`; with the same mesh twice, finds its undercuts along z.
 * The obstructed area in plan is a lock where a disc as wide as the tolerance fits into it.
 * Stops after `wanted` locks.
 */
export function interferenceOf(
  below: Mesh,
  above: Mesh,
  tolerance: number,
  travel = Infinity,
  wanted = 1,
): Interference {
  const limits = {
    leastGap: (below === above ? UPRIGHT_WIDTH : -CONTACT_GAP) * tolerance,
    greatestGap: travel - CONTACT_GAP * tolerance,
    leastWidth: UPRIGHT_WIDTH * tolerance,
  }
  const locks: Vec3[] = []
  const slivers: Overhang[] = []
  for (const overhang of overhangsOf(below, above, limits)) {
    const reach = inradiusBound(overhang.polygon)
    if (reach > tolerance / 2) locks.push(meanOf(overhang.polygon))
    else if (reach > 1e-6 * tolerance) slivers.push(overhang)
    if (locks.length >= wanted) return { locks, slivers }
  }
  // The roofs over a floor come in the order of a grid, which the far ends of the mesh have a say in.
  slivers.sort((a, b) => a.floor - b.floor || a.roof - b.roof)
  return { locks: [...locks, ...locksAmong(slivers, tolerance, wanted - locks.length)], slivers }
}

/** Area over perimeter in plan: a convex polygon holds a disc of this radius, and none of over twice as much. */
export function inradiusBound(polygon: Vec3[]): number {
  const [x, y] = polygon[0]
  let area = 0, perimeter = 0 // prettier-ignore
  for (let i = 0; i < polygon.length; i++) {
    const a = polygon[i], b = polygon[(i + 1) % polygon.length] // prettier-ignore
    area += ((a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x)) / 2
    perimeter += Math.hypot(b[0] - a[0], b[1] - a[1])
  }
  return area / perimeter || 0
}

/**
 * Slivers side by side can add up to a lock: unite them, close the seams that rounding leaves, and erode. Where two
 * walls slide on each other, thousands lie on one line, so they are united a few at a time, and simplified on the way.
 */
export function locksAmong(all: Overhang[], tolerance: number, wanted: number): Vec3[] {
  if (all.length === 0) return []
  const digest = digestOf(all, tolerance)
  if (harmless.has(digest)) return []
  const slivers = crowdedAmong(all, tolerance)
  const cores = slivers.length ? coresOf(slivers, tolerance) : []
  if (cores.length === 0 && harmless.add(digest).size > MOST_HARMLESS) harmless.delete([...harmless][0])
  return cores.slice(0, wanted).map(([[x, y]]) => nearestOn(slivers, x, y))
}

/** Of the slivers' outlines in plan, bit for bit and in their order, and of the tolerance. */
function digestOf(slivers: Overhang[], tolerance: number): string {
  const numbers = new Float64Array(slivers.reduce((count, { polygon }) => count + 1 + 2 * polygon.length, 1))
  let at = 0
  for (const { polygon } of slivers) {
    numbers[at++] = polygon.length
    for (const p of polygon) {
      numbers[at++] = p[0]
      numbers[at++] = p[1]
    }
  }
  numbers[at] = tolerance
  return createHash('sha256').update(numbers).digest('hex')
}

/** The outlines of where a disc as wide as the tolerance can have its centre within the slivers. */
function coresOf(slivers: Overhang[], tolerance: number): [number, number][][] {
  const outlines = slivers.map(({ polygon }) => polygon.map(([x, y]): [number, number] => [x, y]))
  return scoped((own) => {
    const united = (first: number, end: number): CrossSection => {
      const middle = (first + end) >> 1
      const union =
        end - first > BATCH
          ? united(first, middle).add(united(middle, end))
          : offsetRegion(
              own(new kernel.CrossSection(outlines.slice(first, end), 'Positive')),
              SEAM_WIDTH * tolerance,
              'Square',
            )
      return own(own(union).simplify(UPRIGHT_WIDTH * tolerance))
    }
    return own(offsetRegion(united(0, outlines.length), -(0.5 + SEAM_WIDTH) * tolerance, 'Round', 12)).toPolygons()
  })
}

/**
 * The slivers that could be part of a lock. Strips that cover a disc are together at least as wide as it is (Bang's
 * plank theorem), so a sliver plays no part if it and all those within a disc's width of it are narrower than that.
 */
function crowdedAmong(slivers: Overhang[], tolerance: number): Overhang[] {
  if (slivers.length === 0) return slivers
  const index = new Flatbush(slivers.length)
  const boxes = slivers.map(({ polygon }) => boundsOfPoints(polygon))
  for (const { min, max } of boxes) index.add(min[0], min[1], max[0], max[1])
  index.finish()
  // Closing the seams grows each side by √2 seams at most.
  const widths = slivers.map(({ polygon }) => widthOf(polygon) + 3 * SEAM_WIDTH * tolerance)
  const [reach, enough] = [1.1 * tolerance, LEAST_COVER * tolerance]
  const isCrowded = new Uint8Array(slivers.length)
  boxes.forEach(({ min, max }, i) => {
    if (isCrowded[i]) return
    const near = index.search(min[0] - reach, min[1] - reach, max[0] + reach, max[1] + reach)
    if (near.reduce((sum, j) => sum + widths[j], 0) < enough) return
    isCrowded[i] = 1
    // Keeping more is safe, and spares a search among thousands for each of them.
    if (near.length > BATCH ** 2) for (const j of near) isCrowded[j] = 1
  })
  return slivers.filter((_, i) => isCrowded[i])
}

/** Of the strip along its longest edge that holds a polygon in plan. */
function widthOf(polygon: Vec3[]): number {
  let dx = 0, dy = 0 // prettier-ignore
  polygon.forEach((a, i) => {
    const b = polygon[(i + 1) % polygon.length]
    if ((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2 > dx * dx + dy * dy) [dx, dy] = [b[0] - a[0], b[1] - a[1]]
  })
  const across = polygon.map((p) => (p[0] - polygon[0][0]) * dy - (p[1] - polygon[0][1]) * dx)
  return (Math.max(...across) - Math.min(...across)) / Math.sqrt(dx * dx + dy * dy) || 0
}

/** The point of the slivers' outlines that is nearest in plan, roughly: it only shows the user where to look. */
function nearestOn(slivers: Overhang[], x: number, y: number): Vec3 {
  let [least, z] = [Infinity, 0]
  for (const { polygon } of slivers) {
    polygon.forEach((a, i) => {
      const b = polygon[(i + 1) % polygon.length]
      const [dx, dy] = [b[0] - a[0], b[1] - a[1]]
      const s = Math.min(1, Math.max(0, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy) || 0))
      const apart = (a[0] + s * dx - x) ** 2 + (a[1] + s * dy - y) ** 2
      if (apart < least) [least, z] = [apart, a[2] + s * (b[2] - a[2])]
    })
  }
  return [x, y, z]
}
