// The plain shape of each action, as a few planes and cylinders. Only the part's shadow is taken from it afterwards.
import { directionOutOf, type Frame } from '../../geometry/frame'
import type { Plane } from '../../geometry/plane'
import { dot, length, scale, type Vec3 } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import type { Cell } from '../details-schema'
import type { Action } from './action'
import type { Window } from './window'

export interface Body {
  action: Action
  /** The action is their union, within the block. */
  cells: Cell[]
  /** In mm, across its direction and the pull. */
  width: number
  /** For a slide: the core's shoulder under the parting line, on which it closes as it does on the part. */
  seat?: Mesh
  /** For an inner action: the depth along its direction beyond which it never goes, so that no part there shades it. */
  reach?: number
  /** For a lifter: how far its half and the part move apart while it retracts. */
  lift?: number
}

/** The side of a plane on which `normal` · p ≤ `normal` · `point`. Both are given in the frame's coordinates. */
export function behind(frame: Frame, normal: Vec3, point: Vec3): Plane {
  const unit = scale(normal, 1 / length(normal))
  return { normal: directionOutOf(frame, unit), offset: dot(unit, point) }
}

/** From a window's floor outward. Its sides and its top spread by `taper` per mm; its sole stays flat, to slide on. */
export const barOver = (frame: Frame, { min, max, floor }: Window, taper = 0): Cell => ({
  planes: [
    behind(frame, [0, 0, -1], [0, 0, floor]),
    behind(frame, [-1, 0, -taper], [min[0], 0, floor]),
    behind(frame, [1, 0, -taper], [max[0], 0, floor]),
    behind(frame, [0, -1, 0], [0, min[1], floor]),
    behind(frame, [0, 1, -taper], [0, max[1], floor]),
  ],
})

/** The round bar that a square window holds, from its floor outward. */
export const pinIn = (frame: Frame, { min, max, floor }: Window): Cell => ({
  planes: [behind(frame, [0, 0, -1], [0, 0, floor])],
  cylinder: {
    point: directionOutOf(frame, [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, floor]),
    axis: frame.z,
    radius: Math.max(max[0] - min[0], max[1] - min[1]) / 2,
  },
})
