// Round holes along the pull.
import type { Vec3 } from '../../geometry/vec3'
import { volumeOf } from '../../mesh/measure'
import { flippedMesh, meshOf, type Mesh } from '../../mesh/mesh'
import { gridOf } from '../../spatial/plan-grid'
import type { Point } from '../parting/outline'
import { backOf, isClearAlong, ringAbout, SIGN, STEEL, type Half, type Site } from './site'

const SEGMENTS = 32
/** In mm: how far a tool runs past the face that it opens. */
export const OVERRUN = 0.2
/** In mm: the least steel between a hole that meets the part and a wall beside it. */
const STEEL_TO_WALL = 0.8

/** The closed solid through convex sections that have the same number of points. */
export function loft(sections: Vec3[][]): Mesh {
  const count = sections[0].length
  const last = (sections.length - 1) * count
  const triangles: number[] = []
  for (let first = 0; first < last; first += count) {
    for (let i = 0; i < count; i++) {
      const [a, b] = [first + i, first + ((i + 1) % count)]
      triangles.push(a, b, b + count, a, b + count, a + count)
    }
  }
  for (let i = 1; i + 1 < count; i++) triangles.push(0, i + 1, i, last, last + i, last + i + 1)
  const mesh = meshOf(sections.flat(2), triangles)
  return volumeOf(mesh) > 0 ? mesh : flippedMesh(mesh)
}

/** A solid of revolution about the upright line through `at`. */
export const turned = (at: Point, profile: [z: number, radius: number][]): Mesh =>
  loft(profile.map(([z, radius]) => ringAbout(at, radius, SEGMENTS).map((p): Vec3 => [...p, z])))

/** The part's surface as a half sees it. */
export const faceAt = ({ part }: Site, half: Half, [x, y]: Point): number | undefined =>
  gridOf(part)
    .crossingsAt(x, y)
    .at(half === 'cavity' ? -1 : 0)?.z

/** Where a hole through a half meets the part: the heights of the face's nearest and deepest points. */
export interface Seat {
  at: Point
  radius: number
  near: number
  deep: number
}

/** The seat of a hole that lands wholly on one face, no steeper than `slope`, or none. */
export function seatAt(site: Site, half: Half, at: Point, radius: number, slope: number): Seat | undefined {
  const centre = faceAt(site, half, at)
  if (centre === undefined) return undefined
  const depths = [SIGN[half] * centre]
  for (const p of [...ringAbout(at, 1.1 * radius, 16), ...ringAbout(at, radius / 2, 6)]) {
    const z = faceAt(site, half, p)
    if (z === undefined || Math.abs(z - centre) > slope * radius) return undefined
    depths.push(SIGN[half] * z)
  }
  return { at, radius, near: SIGN[half] * Math.max(...depths), deep: SIGN[half] * Math.min(...depths) }
}

/** Whether a hole from the seat to the half's back keeps steel between itself and the part, actions and features. */
export function isBorable(site: Site, half: Half, { at, radius, near }: Seat): boolean {
  const back: Vec3 = [...at, backOf(site, half)]
  const room = radius + STEEL_TO_WALL
  // It starts far enough off the face that the face itself is not in the way.
  const start: Vec3 = [...at, near + SIGN[half] * 1.3 * room]
  const other = site[half === 'cavity' ? 'core' : 'cavity']
  return (
    isClearAlong([...site.actions, ...site.taken], [...at, near], back, radius + STEEL / 2) &&
    isClearAlong([site.part, other], start, back, room)
  )
}

/** The hole itself. With a smaller `backRadius`, what sets in it leaves with the part. */
export const boreTo = (site: Site, half: Half, { at, radius, deep }: Seat, backRadius = radius): Mesh =>
  turned(at, [
    [deep - SIGN[half] * OVERRUN, radius],
    [backOf(site, half) + SIGN[half] * OVERRUN, backRadius],
  ])
