import { boundsOf, boxCentre, boxSize } from '../../geometry/box'
import { frameAlong, IDENTITY, pointOutOf, type Frame } from '../../geometry/frame'
import { AXES, distinctAxes } from '../../geometry/sphere'
import type { Vec3 } from '../../geometry/vec3'
import { meshInto, type Mesh } from '../../mesh/mesh'
import { partAxis, seedDirections } from './seeds'

/** The file's own axes stay unless others make the box smaller by this factor. */
const WORTH_TURNING = 0.98

/** The frame of the part's blank: centred on it, and square to its faces. */
export function blankFrame(mesh: Mesh, scale = 1): Frame {
  const turned = seedDirections(mesh)
    .slice(0, 3)
    .map(({ direction }) => frameAlong(direction, partAxis(mesh, direction)))
  const [{ frame, box }] = [IDENTITY, ...turned]
    .map((frame) => {
      const box = boundsOf(meshInto(frame, mesh).positions)
      const [x, y, z] = boxSize(box)
      return { frame, box, volume: x * y * z * (frame === IDENTITY ? WORTH_TURNING : 1) }
    })
    .sort((a, b) => a.volume - b.volume)
  return { ...frame, origin: pointOutOf(frame, boxCentre(box)), scale }
}

const MOST_AXES = 8

/** The blank's axes, then the part's own strongest others. `mesh` is in the blank's frame. */
export const axesOf = (mesh: Mesh): Vec3[] =>
  distinctAxes([...AXES.map((direction) => ({ direction })), ...seedDirections(mesh)], 2e-3, MOST_AXES).map(
    ({ direction }) => direction,
  )
