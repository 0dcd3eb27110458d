// How a piece stands on the platform, whether it fits the chamber so, and what is then hard to make.
import { frameAlong } from '../../../geometry/frame'
import { rangeAlong } from '../../../geometry/plane'
import { radians } from '../../../geometry/scalar'
import { along, cross, dot, negate, scale, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, type Mesh } from '../../../mesh/mesh'
import { extentAlong } from '../../../design/pull/seeds'
import { ANGLE_SLACK, overhangArea } from '../../../fabrication/printing/overhang'
import { SURFACE, type Body } from './body'
import type { Cutter } from './cutter'
import { LABEL_AXES } from './labels'

/** Degrees between the turns on the platform that are tried. */
const TURN = 3

export interface Workshop {
  overhangAngle: number
  /** Width, depth and height, in mm. */
  chamber?: Vec3
}

export interface Pose {
  up: Vec3
  /** Along the chamber's width. */
  across: Vec3
  size: Vec3
  /** The cut on whose face the piece stands, if it does. */
  cut?: number
  fits: boolean
  supportArea: number
}

/** The cut faces on which a body can stand: none of it lies beyond their planes. */
export function basesOf({ mesh, cuts }: Body, { planes, tolerance }: Cutter): { up: Vec3; cut: number }[] {
  return [...new Set(cuts)]
    .filter((cut) => cut !== SURFACE)
    .flatMap((cut) => {
      const { normal, offset } = planes[cut]
      const [low, high] = rangeAlong(mesh.positions, normal)
      return low > offset - tolerance
        ? [{ up: normal, cut }]
        : high < offset + tolerance
          ? [{ up: negate(normal), cut }]
          : []
    })
}

/** The cut face with the least support among those that fit; failing that, the best of the polycube's six axes. */
export function bestPose(body: Body, cutter: Cutter, { overhangAngle, chamber }: Workshop): Pose {
  const { mesh } = body
  const ranked = (bases: { up: Vec3; cut?: number }[]): Pose[] =>
    bases
      .map((base) => ({
        ...base,
        ...placed(mesh, base.up, cutter.snap, chamber),
        supportArea: overhangArea(mesh, base.up, overhangAngle, cutter.tolerance),
      }))
      .sort((a, b) => Number(b.fits) - Number(a.fits) || a.supportArea - b.supportArea)
  const [onCut] = ranked(basesOf(body, cutter))
  return onCut?.fits ? onCut : ranked(LABEL_AXES.map((up) => ({ up })))[0]
}

/** The first turn about `up` in which the mesh fits, to within `slack` mm. */
function placed(mesh: Mesh, up: Vec3, slack: number, chamber?: Vec3): Pick<Pose, 'across' | 'size' | 'fits'> {
  const hint = LABEL_AXES.find((axis) => Math.abs(dot(axis, up)) < 0.7)
  const { x, y } = frameAlong(up, hint)
  const height = extentAlong(mesh, up)
  const turned = (degrees: number): ReturnType<typeof placed> => {
    const across = along(scale(x, Math.cos(radians(degrees))), y, Math.sin(radians(degrees)))
    const size: Vec3 = [extentAlong(mesh, across), extentAlong(mesh, cross(up, across)), height]
    return { across, size, fits: !chamber || size.every((extent, k) => extent <= chamber[k] + slack) }
  }
  for (let degrees = 0; chamber && height <= chamber[2] + slack && degrees < 180; degrees += TURN) {
    const pose = turned(degrees)
    if (pose.fits) return pose
  }
  return turned(0)
}

/** The area that faces down, and is not the base, when a mesh is milled from `up`. With none, it is a height field. */
export function undercutArea(mesh: Mesh, up: Vec3, tolerance: number): number {
  const { normals, areas } = facetsOf(mesh)
  const floor = rangeAlong(mesh.positions, up)[0] + tolerance
  return areas.reduce((sum, area, t) => {
    const isUndercut =
      dot(vectorAt(normals, t), up) < -ANGLE_SLACK && cornersOf(mesh, t).some((p) => dot(p, up) > floor)
    return isUndercut ? sum + area : sum
  }, 0)
}
