import { boundsOf, boxDiagonal } from '../../geometry/box'
import { clamp } from '../../geometry/scalar'
import { type Vec3 } from '../../geometry/vec3'
import { meshInto } from '../../mesh/mesh'
import { PlanGrid } from '../../spatial/plan-grid'
import { NUDGE, type Setup } from '../setup'
import { isLevel } from './directions'
import type { Action } from './claims'
import { actionFrame } from './sight'
import { enclosing, merged, outlineOfWindow, tightWindow, withShoulder, type Window } from './window'
import { marginOf, SLIDE_TAPER, withinWindow, type Tool, type ToolOptions } from './tools'

/** A head's length over its least width; and the widest shoulder that serves this, in usual ones. */
const SLENDEREST = 5
const STOUTEST = 2.5

const ring = (window: Window, depth: number, out = 0): Vec3[] =>
  outlineOfWindow(window, out).map(([x, y]) => [x, y, depth])

/** Straight heads that enter the undercuts, on one tapered body that reaches out of the block. */
export function slideTool(setup: Setup, action: Action, options: ToolOptions): Tool {
  const frame = actionFrame(action.direction)
  const nudge = NUDGE * setup.tolerance
  const margin = marginOf(setup, options)
  const part = meshInto(frame, setup.part)
  const view = new PlanGrid(part)
  const shoulder = {
    margin,
    avoid: isLevel(action.direction) ? [options.partingLevel] : [],
  }
  const tight = merged(
    action.claims.map((claim) => tightWindow(frame, claim, options.spacing, nudge)),
    3 * margin,
  )
  const depthOver = (window: Window): number =>
    Math.max(window.floor, boundsOf(withinWindow(part, window, margin).positions).max[2])
  const reach = depthOver(enclosing(tight))
  // A head that reaches far needs a section to match, or it is a needle that bends under the melt. A pin keeps its size.
  const stout = ({ min, max, floor, round }: Window): number => {
    const wanted = ((reach - floor) / SLENDEREST - Math.min(max[0] - min[0], max[1] - min[1])) / 2
    return round || options.boldness > 1 ? margin : clamp(wanted, margin, STOUTEST * margin)
  }
  const heads = merged(
    tight.map((window) => withShoulder(window, view, { ...shoulder, margin: stout(window) })),
    margin / 2,
  )

  const window = enclosing(heads)
  const front = depthOver(window)
  const outside = front + boxDiagonal(setup.block)
  const flare = front + Math.min(setup.wall / 3, 2 * margin)
  const body = [
    ...ring(window, flare, nudge),
    ...ring(window, outside, nudge + (outside - flare) * Math.tan(SLIDE_TAPER)),
  ]
  return { hulls: [...heads.map((head) => [...ring(head, head.floor), ...ring(head, flare + margin)]), body], window }
}
