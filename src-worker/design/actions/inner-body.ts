// A lifter is one bar from the part through the back of its half. An insert is the head of one, in a blind seat.
import { dot, type Vec3 } from '../../geometry/vec3'
import { directionOutOf } from '../../geometry/frame'
import type { Setup } from '../setup'
import { actionFrame, type InnerAction } from './action'
import { behind, type Body } from './bodies'
import { leanOf, levelOf, upOf } from './inner-room'

/** In mm: how deep an insert's seat goes past the part. */
const SEAT = 3

/** `lift` is the travel of the half's lifters, which all move together. */
export function innerBody({ wall }: Setup, action: InnerAction, lift: number): Body {
  const { kind, half, direction, stroke, left, right, front, heel, crown, back } = action
  const frame = actionFrame(levelOf(direction))
  const up = upOf(half)
  const lean = kind === 'lifter' ? leanOf(action, lift) : 0
  const level = (height: number, sign: number): ReturnType<typeof behind> => behind(frame, [0, sign, 0], [0, height, 0])
  const shared = [
    behind(frame, [-1, 0, 0], [left, 0, 0]),
    behind(frame, [1, 0, 0], [right, 0, 0]),
    behind(frame, [0, -up * lean, 1], [0, heel, back]),
  ]
  const face = behind(frame, [0, 0, -1], [0, 0, front])
  // The front is upright beside the part, and leans with the rod only past it, so that it never breaks through a wall.
  const cells =
    kind === 'insert'
      ? [{ planes: [...shared, face, level(crown, up), level(heel - up * Math.min(SEAT, wall / 3), -up)] }]
      : [
          { planes: [...shared, face, level(crown, up)] },
          { planes: [...shared, behind(frame, [0, up * lean, -1], [0, heel, front]), level(heel, up)] },
        ]
  const rear = [heel, crown].map((y): Vec3 => [left, y, back + lean * up * (y - heel)])
  const reach = Math.max(...rear.map((p) => dot(directionOutOf(frame, p), direction))) + stroke
  return { action, cells, width: right - left, reach, lift: kind === 'lifter' ? lift : undefined }
}
