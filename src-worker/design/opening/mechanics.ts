// What drives an action. Lengths are in mm, and angles in degrees from the pull.
import { directionOutOf, type Frame } from '../../geometry/frame'
import { degrees, radians } from '../../geometry/scalar'
import { leanOf } from '../actions/inner-room'
import type { ActionDetails } from '../details-schema'
import type { Mover } from './opening'

const ANGLE_PIN = 20
/** The lock is steeper than the pin, so that it lets go first. */
const LOCK_LEAD = 2
const STEEPEST_DRIVEN = radians(45)

export function actionDetails(frame: Frame, mover: Mover): ActionDetails {
  const { name, kind, direction, depth, cost, stroke, half, body } = mover
  const details = {
    name,
    kind,
    direction: directionOutOf(frame, direction),
    depth,
    stroke: stroke ?? depth,
    cost,
    half,
    cells: body?.cells,
  }
  if (body?.lift && body.action.kind === 'lifter')
    return { ...details, angle: degrees(Math.atan(leanOf(body.action, body.lift))), openingTravel: body.lift }
  // The slide's rise toward the half that carries the pin. A steep slide takes a cylinder instead.
  const rise = Math.asin(direction[2]) * (half === 'cavity' ? -1 : 1)
  if (kind === 'insert' || stroke === undefined || Math.abs(rise) > STEEPEST_DRIVEN) return details
  const anglePinLength = (stroke * Math.cos(rise)) / Math.sin(radians(ANGLE_PIN))
  const openingTravel = anglePinLength * Math.cos(radians(ANGLE_PIN)) + stroke * Math.sin(rise)
  return { ...details, angle: ANGLE_PIN, lockAngle: ANGLE_PIN + LOCK_LEAD, anglePinLength, openingTravel }
}
