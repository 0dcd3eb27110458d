// What drives a side action. Lengths in mm, angles in degrees from the pull.
import { directionOutOf, type Frame } from '../../geometry/frame'
import { degrees, radians } from '../../geometry/scalar'
import type { ActionDetails } from '../details-schema'
import type { Mover } from '../opening/opening'

const ANGLE_PIN = 20
/** The lock is steeper than the pin, so that it lets go first. */
const LOCK_LEAD = 2
const GENTLEST_INCLINE = radians(45)

export function actionDetails(frame: Frame, { name, kind, action, stroke, rodAngle, rides }: Mover): ActionDetails {
  const { direction, depth, cost } = action
  const details = { name, kind, direction: directionOutOf(frame, direction), depth, stroke: stroke ?? depth, cost }
  if (rodAngle !== undefined)
    return { ...details, angle: degrees(rodAngle), openingTravel: details.stroke / Math.tan(rodAngle) }
  // The slide's rise toward the half that carries the pin. A steep slide takes a cylinder instead.
  const rise = Math.asin(direction[2]) * (rides ? -1 : 1)
  if (action.inner || stroke === undefined || Math.abs(rise) > GENTLEST_INCLINE) return details
  const anglePinLength = (stroke * Math.cos(rise)) / Math.sin(radians(ANGLE_PIN))
  const openingTravel = anglePinLength * Math.cos(radians(ANGLE_PIN)) + stroke * Math.sin(rise)
  return { ...details, angle: ANGLE_PIN, lockAngle: ANGLE_PIN + LOCK_LEAD, anglePinLength, openingTravel }
}
