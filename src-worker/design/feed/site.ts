// The bare mold as a place to put features: where its halves meet, and where there is room.
import { boundsOf, type Box } from '../../geometry/box'
import { clamp } from '../../geometry/scalar'
import { distance, lerp, type Vec3 } from '../../geometry/vec3'
import { toleranceOf, type Mesh } from '../../mesh/mesh'
import { isPiece, type Solid, type Step } from '../../result/result'
import { gridOf } from '../../spatial/plan-grid'
import type { Point } from '../parting/outline'

export interface Mold {
  whole: Mesh
  /** The part comes first. */
  solids: Solid[]
  steps: Step[]
}

export type Half = 'cavity' | 'core'
export const HALVES: Half[] = ['cavity', 'core']
/** Which way along z each half lies from the other. */
export const SIGN = { cavity: 1, core: -1 } as const

export interface Site extends Record<Half, Mesh> {
  block: Box
  tolerance: number
  part: Mesh
  /** Slides, lifters and loose pieces. No feature cuts them. */
  actions: Mesh[]
  /** The tools of the features placed so far. */
  taken: Mesh[]
}

/** In mm: the least steel between a feature and anything else. */
export const STEEL = 2

export const isHalf = (name: string): name is Half => name === 'cavity' || name === 'core'

export function siteOf({ whole, solids }: Mold): Site {
  const [part, cavity, core] = ['part', ...HALVES].map((name) => solids.filter((s) => s.name === name)[0].mesh)
  const actions = solids.filter((solid) => isPiece(solid) && !isHalf(solid.name)).map(({ mesh }) => mesh)
  return { block: boundsOf(whole.positions), tolerance: toleranceOf(part), part, cavity, core, actions, taken: [] }
}

export const ahead = (p: Point, d: Point, reach: number): Point => [p[0] + reach * d[0], p[1] + reach * d[1]]
export const leftOf = (d: Point): Point => [-d[1], d[0]]
export const planDot = (a: Point | Vec3, b: Point | Vec3): number => a[0] * b[0] + a[1] * b[1]
export const SIDES: Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
]

/** Unit circles by their number of points. Every seat that is tried asks for the same few. */
const circles: Point[][] = []

export function ringAbout(centre: Point, radius: number, count = 12): Point[] {
  const angleOf = (i: number): number => (2 * Math.PI * i) / count
  circles[count] ??= Array.from({ length: count }, (_, i) => [Math.cos(angleOf(i)), Math.sin(angleOf(i))])
  return circles[count].map((direction) => ahead(centre, direction, radius))
}

/** The height of a half's back. */
export const backOf = ({ block }: Site, half: Half): number => (half === 'cavity' ? block.max[2] : block.min[2])

/** How far a point of the plan is inside the block. */
export const marginAt = ({ block: { min, max } }: Site, [x, y]: Point): number =>
  Math.min(x - min[0], max[0] - x, y - min[1], max[1] - y)

/** How far the block's side is along a unit direction. */
export const reachToSide = ({ block: { min, max } }: Site, from: Point, direction: Point): number =>
  Math.min(...direction.map((d, k) => (Math.abs(d) < 1e-9 ? Infinity : ((d > 0 ? max : min)[k] - from[k]) / d)))

/** The height at which cavity and core touch. There is none over the part, or where a side action lies between. */
export function seamAt({ block, cavity, core, tolerance }: Site, at: Point): number | undefined {
  // Past the block's side, the seam is taken to run on level.
  const x = clamp(at[0], block.min[0] + tolerance, block.max[0] - tolerance)
  const y = clamp(at[1], block.min[1] + tolerance, block.max[1] - tolerance)
  const tops = gridOf(core).crossingsAt(x, y)
  return gridOf(cavity)
    .crossingsAt(x, y)
    .find(({ z, up }) => !up && tops.some((top) => top.up && Math.abs(top.z - z) < tolerance / 4))?.z
}

/** The lowest and highest seam under a disc, if the halves touch all over it. */
export function seamUnder(site: Site, centre: Point, radius: number): [number, number] | undefined {
  const points = [centre, ...ringAbout(centre, radius), ...ringAbout(centre, radius / 2, 6)]
  const heights = points.map((p) => seamAt(site, p) ?? NaN)
  return heights.some(Number.isNaN) ? undefined : [Math.min(...heights), Math.max(...heights)]
}

export const isClear = (meshes: Mesh[], p: Vec3, radius: number): boolean =>
  meshes.every((mesh) => !gridOf(mesh).contains(p) && !gridOf(mesh).surfaceWithin(p, radius))

/** Whether nothing comes within `radius` of the segment. */
export function isClearAlong(meshes: Mesh[], from: Vec3, to: Vec3, radius: number): boolean {
  const steps = Math.max(1, Math.ceil((2 * distance(from, to)) / radius))
  // Balls this large cover the waists between them.
  const ball = Math.hypot(radius, distance(from, to) / steps / 2)
  for (let i = 0; i <= steps; i++) if (!isClear(meshes, lerp(from, to, i / steps), ball)) return false
  return true
}

/** Orders items so that each is as far as can be from those before it, skipping any that `accepts` turns down. */
export function spreadOut<T extends { at: Point }>(
  items: T[],
  count: number,
  leastGap: number,
  accepts: (item: T) => boolean,
): T[] {
  const gaps = Float64Array.from(items, ({ at }) => 1e9 + Math.hypot(at[0], at[1]))
  const chosen: T[] = []
  while (chosen.length < count) {
    let next = 0
    for (let i = 1; i < gaps.length; i++) if (gaps[i] > gaps[next]) next = i
    if (!(gaps[next] >= leastGap)) break
    gaps[next] = -1
    if (!accepts(items[next])) continue
    const [x, y] = items[next].at
    chosen.push(items[next])
    items.forEach(({ at }, i) => (gaps[i] = Math.min(gaps[i], Math.hypot(at[0] - x, at[1] - y))))
  }
  return chosen
}
