// The cross-section of a side action: around its undercut, with no side left just beside an edge of the part.
import { boundsOf } from '../../geometry/box'
import { directionInto, type Frame } from '../../geometry/frame'
import type { PlanGrid } from '../../spatial/plan-grid'
import type { Claim } from './claims'

/** In the action's frame. */
export interface Window {
  min: [number, number]
  max: [number, number]
  /** The depth along the action's direction at which it ends. */
  floor: number
  /** The circle inside the rectangle, for a pin. */
  round: boolean
}

export interface WindowOptions {
  /** The wanted shoulder around the undercut, and so the thinnest wanted steel. */
  margin: number
  /** Heights (y) that a side should not pass closely: the parting plane. */
  avoid: number[]
}

const ROUNDNESS = 0.03
const MARGIN_CHOICES = [1, 1.5, 0.6, 2, 2.5, 3, 0.35]
const SIDE_PROBES = 12

/** The claim's own bounds. An undercut that is shared ends between two points, so it gets some overlap. */
export function tightWindow(frame: Frame, { points, corners, middle }: Claim, spacing: number, nudge: number): Window {
  const local = (corners ?? points).map((p) => directionInto(frame, p))
  const { min, max } = boundsOf(local.flat())
  const slack = corners ? nudge : spacing / 2
  // Opposed slides meet on the middle plane: past it, the first would leave the second a feather edge.
  const floor = middle !== undefined && Math.abs(min[2] - middle) < spacing / 2 ? middle - nudge : min[2] - slack
  const [width, height] = [max[0] - min[0], max[1] - min[1]]
  const radii = local.map(([x, y]) => Math.hypot(x - min[0] - width / 2, y - min[1] - height / 2))
  const round =
    !!corners && Math.abs(width - height) < ROUNDNESS * width && radii.every((r) => r < (0.5 + ROUNDNESS) * width)
  return { min: [min[0] - slack, min[1] - slack], max: [max[0] + slack, max[1] + slack], floor, round }
}

/** `view` is the part in the action's frame. */
export function withShoulder(window: Window, view: PlanGrid, { margin, avoid }: WindowOptions): Window {
  const depthAt = ([x, y]: number[]): number => Math.max(window.floor, view.crossingsAt(x, y).at(-1)?.z ?? -Infinity)
  /** A jump in depth beside a side would leave a blade of steel there, on the action or on the half. */
  const blades = (place: (share: number, out: number) => number[], out: number): number => {
    let count = 0
    for (let k = 0; k < SIDE_PROBES; k++) {
      const [inside, on, outside] = [-0.5, 0, 0.5].map((across) =>
        depthAt(place((k + 0.5) / SIDE_PROBES, Math.max(out + across * margin, 0.1 * out))),
      )
      if (Math.abs(inside - on) > 2 * margin || Math.abs(outside - on) > 2 * margin) count++
    }
    return count
  }
  const bestMargin = (faults: (out: number) => number): number =>
    MARGIN_CHOICES.map((share) => ({ out: share * margin, faults: faults(share * margin) })).reduce((best, one) =>
      one.faults < best.faults ? one : best,
    ).out
  const grazes = (y: number): number => (avoid.some((level) => Math.abs(y - level) < margin / 2) ? SIDE_PROBES : 0)

  const { min, max } = window
  if (window.round) {
    const [x, y, radius] = [
      (min[0] + max[0]) / 2,
      (min[1] + max[1]) / 2,
      Math.max(max[0] - min[0], max[1] - min[1]) / 2,
    ]
    const onCircle = (share: number, out: number): number[] => [
      x + (radius + out) * Math.cos(2 * Math.PI * share),
      y + (radius + out) * Math.sin(2 * Math.PI * share),
    ]
    const outer =
      radius + bestMargin((out) => blades(onCircle, out) + grazes(y - radius - out) + grazes(y + radius + out))
    return { ...window, min: [x - outer, y - outer], max: [x + outer, y + outer] }
  }
  const side = (axis: 0 | 1, sign: number): number => {
    const edge = sign < 0 ? min[axis] : max[axis]
    const onSide = (share: number, out: number): number[] => {
      const run = min[1 - axis] + share * (max[1 - axis] - min[1 - axis])
      return axis ? [run, edge + sign * out] : [edge + sign * out, run]
    }
    return edge + sign * bestMargin((out) => blades(onSide, out) + axis * grazes(edge + sign * out))
  }
  return { ...window, min: [side(0, -1), side(1, -1)], max: [side(0, 1), side(1, 1)] }
}

export const enclosing = (windows: Window[]): Window => ({
  min: [Math.min(...windows.map(({ min }) => min[0])), Math.min(...windows.map(({ min }) => min[1]))],
  max: [Math.max(...windows.map(({ max }) => max[0])), Math.max(...windows.map(({ max }) => max[1]))],
  floor: Math.min(...windows.map(({ floor }) => floor)),
  round: windows.length === 1 && windows[0].round,
})

/** Windows less than `gap` apart become one: the steel between them would be a blade. */
export function merged(windows: Window[], gap: number): Window[] {
  const near = (a: Window, b: Window): boolean =>
    [0, 1].every((k) => a.min[k] < b.max[k] + gap && b.min[k] < a.max[k] + gap)
  for (const [i, window] of windows.entries()) {
    const other = windows.slice(i + 1).find((one) => near(window, one))
    if (other)
      return merged([enclosing([window, other]), ...windows.filter((one) => one !== window && one !== other)], gap)
  }
  return windows
}

const PIN_SIDES = 48

/** Counter-clockwise, grown by `out` all round. */
export function outlineOfWindow({ min, max, round }: Window, out = 0): [number, number][] {
  const [x0, y0, x1, y1] = [min[0] - out, min[1] - out, max[0] + out, max[1] + out]
  if (!round)
    return [
      [x0, y0],
      [x1, y0],
      [x1, y1],
      [x0, y1],
    ]
  return Array.from({ length: PIN_SIDES }, (_, k) => {
    const turn = (2 * Math.PI * (k + 0.5)) / PIN_SIDES
    return [(x0 + x1 + (x1 - x0) * Math.cos(turn)) / 2, (y0 + y1 + (y1 - y0) * Math.sin(turn)) / 2]
  })
}
