// The cross-section of an action, and where to put its sides so that no blade of steel is left beside them.
import { boxDiagonal } from '../../geometry/box'
import type { Frame } from '../../geometry/frame'
import { rangeAlong } from '../../geometry/plane'
import { clamp } from '../../geometry/scalar'
import { coordinatesOf, type Vec3 } from '../../geometry/vec3'
import { leastSteelOf, type PlacedPart } from '../setup'

/** A rectangle in an action's frame, and the depth along the action's direction at which it ends. */
export interface Window {
  min: [number, number]
  max: [number, number]
  floor: number
}

/** The depth of the part's surface as the action sees it at (x, y), or −∞ where it sees none. */
export type Relief = (x: number, y: number) => number

/** In margins, in order of preference. */
const MARGIN_CHOICES = [1, 1.5, 0.6, 2, 2.75, 0.3, 3.5]
const SIDE_PROBES = 16
const FLOOR_PROBES = 14

/** In mm: the usual band of steel round an undercut, by which the action seals on the part. */
export const marginOf = (placed: PlacedPart): number =>
  clamp(0.02 * boxDiagonal(placed.bounds), 2.2 * leastSteelOf(placed), 8)

export function windowAround(frame: Frame, points: Vec3[]): Window {
  const coordinates = coordinatesOf(points)
  const [across, up, [floor]] = [frame.x, frame.y, frame.z].map((axis) => rangeAlong(coordinates, axis))
  return { min: [across[0], up[0]], max: [across[1], up[1]], floor }
}

export const grownWindow = ({ min, max, floor }: Window, by: number): Window => ({
  min: [min[0] - by, min[1] - by],
  max: [max[0] + by, max[1] + by],
  floor,
})

export const enclosing = (windows: Window[]): Window => ({
  min: [Math.min(...windows.map(({ min }) => min[0])), Math.min(...windows.map(({ min }) => min[1]))],
  max: [Math.max(...windows.map(({ max }) => max[0])), Math.max(...windows.map(({ max }) => max[1]))],
  floor: Math.min(...windows.map(({ floor }) => floor)),
})

/** Unites items while any two of their groups belong together. */
export function mergedGroups<T>(items: T[], belong: (a: T[], b: T[]) => boolean): T[][] {
  const groups: T[][] = []
  for (const item of items) {
    let group = [item]
    for (let i; (i = groups.findIndex((other) => belong(other, group))) >= 0;)
      group = [...groups.splice(i, 1)[0], ...group]
    groups.push(group)
  }
  return groups
}

/**
 * The best distance of one side from the undercut. `place` gives the point at a share of the side's length and a
 * distance out. Where the part stands higher just beside a side than under it, the steel between is a blade, be it the
 * action's or the half's; the side with the least such area wins. A side that passes the part's edge is a little worse.
 */
export function clearMargin(
  relief: Relief,
  floor: number,
  place: (share: number, out: number) => [number, number],
  { margin, steel }: { margin: number; steel: number },
): number {
  const harmOf = (out: number): number => {
    let harm = 0
    for (let k = 0; k < SIDE_PROBES; k++) {
      const depthAt = (by: number): number => Math.max(floor, relief(...place((k + 0.5) / SIDE_PROBES, by)))
      const [near, under] = [depthAt(0.1 * steel), depthAt(out)]
      const beside = Math.max(depthAt(Math.max(0.1 * steel, out - 1.2 * steel)), depthAt(out + 1.2 * steel))
      harm += Math.max(0, beside - under - 0.3 * steel) + 0.05 * Math.max(0, near - under - margin)
    }
    return harm / SIDE_PROBES
  }
  return MARGIN_CHOICES.map((share, rank) => ({
    out: share * margin,
    harm: harmOf(share * margin) + 0.01 * steel * rank,
  })).reduce((best, one) => (one.harm < best.harm ? one : best)).out
}

/** The place of one side of a window, moved out by its clear margin. Axis 0 is x; `sign` is −1 for the low side. */
export function clearSide(
  relief: Relief,
  { min, max, floor }: Window,
  axis: 0 | 1,
  sign: number,
  sizes: { margin: number; steel: number },
): number {
  const edge = sign < 0 ? min[axis] : max[axis]
  const place = (share: number, out: number): [number, number] => {
    const run = min[1 - axis] + share * (max[1 - axis] - min[1 - axis])
    return axis ? [run, edge + sign * out] : [edge + sign * out, run]
  }
  return edge + sign * clearMargin(relief, floor, place, sizes)
}

/** The part's depths on a grid over a window, but for the points within any of `holes`. */
export function depthsOver(relief: Relief, { min, max }: Window, holes: Window[] = []): number[] {
  const depths: number[] = []
  for (let i = 0; i <= FLOOR_PROBES; i++) {
    for (let j = 0; j <= FLOOR_PROBES; j++) {
      const [x, y] = [i, j].map((step, k) => min[k] + (step / FLOOR_PROBES) * (max[k] - min[k]))
      if (!holes.some((hole) => x > hole.min[0] && x < hole.max[0] && y > hole.min[1] && y < hole.max[1]))
        depths.push(relief(x, y))
    }
  }
  return depths
}
