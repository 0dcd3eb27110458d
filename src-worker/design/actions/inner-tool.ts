import { directionInto } from '../../geometry/frame'
import { radians } from '../../geometry/scalar'
import { along, dot, type Vec3 } from '../../geometry/vec3'
import { meshInto } from '../../mesh/mesh'
import { PlanGrid } from '../../spatial/plan-grid'
import { FORWARD, openSides } from '../../visibility/shadows'
import { NUDGE, type Setup } from '../setup'
import { LEAST_BACKING, SIDE_MARGIN } from './offers'
import type { Action } from './claims'
import { actionFrame, clearingStroke } from './sight'
import { thinned } from './trapped'
import { enclosing, tightWindow, type Window } from './window'
import { marginOf, type Tool, type ToolOptions } from './tools'

const ROD_ANGLE = radians(12)
const LEAST_ROD_ANGLE = radians(5)
/** In mm: a lifter's stroke beyond the undercut, where there is room, and the steel behind its head. */
const LIFTER_CLEARANCE = 1
const BACKING = 5

/**
 * A column through the undercut, as high as the room that it stands in, so that no steel of its half lies over it.
 * In the core its back leans with the lifter's rod, if that leaves it a foot.
 */
export function innerTool(setup: Setup, action: Action, options: ToolOptions): Tool {
  const { grid, bounds, tolerance } = setup
  const { direction } = action
  const frame = actionFrame(direction)
  const nudge = NUDGE * tolerance
  const view = new PlanGrid(meshInto(frame, setup.part))
  const window = enclosing(action.claims.map((claim) => tightWindow(frame, claim, options.spacing, nudge)))
  const points = thinned(
    action.claims.flatMap((claim) => claim.points),
    options.spacing / 2,
  )
  const mouth = points.reduce(
    (most, p) => Math.max(most, dot(p, direction) + clearingStroke(setup, p, direction, options.spacing, tolerance)),
    -Infinity,
  )
  const far = points.reduce((least, p) => {
    const [x, y, z] = directionInto(frame, p)
    return Math.min(
      least,
      view.crossingsAt(x, y).find((crossing) => !crossing.up && crossing.z > Math.max(z, mouth))?.z ?? Infinity,
    )
  }, Infinity)

  const spare = Math.max(0, far - mouth - action.depth - LEAST_BACKING)
  const stroke = action.depth + Math.min(LIFTER_CLEARANCE, spare / 3)
  const back = mouth + LEAST_BACKING + Math.min(options.boldness * BACKING, spare / 3)

  // Heights run away from the half that holds the action: up for the core.
  const sign = action.inner === 'core' ? 1 : -1
  const [near, distant] = sign > 0 ? [bounds.min[2], bounds.max[2]] : [bounds.max[2], bounds.min[2]]
  const ceilingOver = (p: Vec3): number => {
    const beyond = grid.crossingsAt(p[0], p[1]).filter(({ z }) => sign * (z - p[2]) > 0)
    return sign * ((sign > 0 ? beyond[0] : beyond.at(-1))?.z ?? distant)
  }
  const side = Math.min(marginOf(setup, options), SIDE_MARGIN)
  const column = points
    .flatMap((p) =>
      [0, 0.25, 0.5, 0.75, 1].flatMap((share) =>
        [-side, 0, side].map((across) =>
          along(along(p, frame.x, across), direction, share * (back - dot(p, direction))),
        ),
      ),
    )
    .filter((p) => !grid.contains(p))
  const top = sign * (column.reduce((most, p) => Math.max(most, ceilingOver(p)), -Infinity) + side / 2)
  const foot = near - sign * Math.min(setup.wall / 3, 3)

  const lean = Math.min(Math.tan(ROD_ANGLE), (back - mouth - LEAST_BACKING / 2) / Math.abs(top - foot))
  // Where the column is open above, the cavity closes in under a leaning back.
  const roofed = column.every((p) => !(openSides(grid, p) & FORWARD))
  const rodAngle = sign > 0 && roofed && lean >= Math.tan(LEAST_ROD_ANGLE) ? Math.atan(lean) : undefined
  const [x0, x1] = [window.min[0] - side, window.max[0] + side]
  const heel = back - (rodAngle ? lean * Math.abs(top - foot) : 0)
  const corners = [x0, x1].flatMap((x): Vec3[] => [
    [x, top, window.floor],
    [x, top, back],
    [x, foot, window.floor],
    [x, foot, heel],
  ])
  const whole: Window = {
    min: [x0, Math.min(top, foot)],
    max: [x1, Math.max(top, foot)],
    floor: window.floor,
    round: false,
  }
  return { hulls: [corners], window: whole, reach: back + stroke, stroke, rodAngle }
}
