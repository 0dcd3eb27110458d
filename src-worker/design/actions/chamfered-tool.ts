import { boundsOf, boxDiagonal } from '../../geometry/box'
import { directionInto, directionOutOf, frameAlong } from '../../geometry/frame'
import { radians } from '../../geometry/scalar'
import { clipConvex } from '../../geometry/triangle'
import { dot, negate, Z, type Vec3 } from '../../geometry/vec3'
import { meshInto } from '../../mesh/mesh'
import { type Setup } from '../setup'
import type { Action } from './claims'
import { HEAD_TAPER } from './elbow-room'
import { actionFrame } from './sight'
import { cellKey, clustersOf } from './trapped'
import { type Window } from './window'
import { marginOf, SLIDE_TAPER, withinWindow, type Tool, type ToolOptions } from './tools'

/**
 * Heads that hug their undercuts. They take in fewer of the part's silhouettes than square ones do,
 * and each silhouette leaves the next piece a feather edge or an island.
 */
export function chamferedTool(setup: Setup, action: Action, options: ToolOptions): Tool {
  const frame = actionFrame(action.direction)
  const margin = marginOf(setup, options)
  const clouds = action.claims.map(({ points }) => points.map((p) => directionInto(frame, p)))
  const [remnants, wholes] = [true, false].map((wanted) =>
    clouds.filter((_, i) => !!action.claims[i].remnant === wanted),
  )
  const taper = options.shape === 'cones' ? HEAD_TAPER : 0
  const { min, max } = boundsOf(clouds.flat(2))
  const part = meshInto(frame, setup.part)
  const reach = 2 * margin + (boundsOf(part.positions).max[2] - min[2]) * Math.tan(taper)
  const window: Window = {
    min: [min[0] - reach, min[1] - reach],
    max: [max[0] + reach, max[1] + reach],
    floor: min[2] - margin,
    round: false,
  }
  const front = Math.max(max[2], boundsOf(withinWindow(part, window, margin).positions).max[2])
  const flare = front + Math.min(setup.wall / 3, 2 * margin)
  const outside = flare + boxDiagonal(setup.block)
  const hulls = [
    ...wholes.map((cloud) => chamferedHead(cloud, margin, flare + margin, taper)),
    // A remnant's head follows it closely, so as not to stand in the way of the action that has the rest.
    ...remnants
      .flatMap((cloud) => stretchesOf(cloud, options.spacing))
      .map((cloud) =>
        chamferedHead(cloud, Math.min(margin, (options.spacing * (1 + options.boldness)) / 2), flare + margin, 0),
      ),
  ]
  const backs = hulls.flat().filter((p) => p[2] > flare + margin / 2)
  const spread = (outside - flare) * Math.tan(SLIDE_TAPER)
  const body = backs.flatMap(([x, y]) =>
    OCTAGON.flatMap(([u, v]): Vec3[] => [
      [x + 0.01 * margin * u, y + 0.01 * margin * v, flare],
      [x + spread * u, y + spread * v, outside],
    ]),
  )
  return { hulls: [...hulls, body], window }
}

/** Short, overlapping stretches of a cloud, as seen along z. */
function stretchesOf(cloud: Vec3[], spacing: number): Vec3[][] {
  const size = 5 * spacing
  const cells = new Map<number, Vec3[]>(cloud.map(([x, y]) => [cellKey([x, y, 0], size), []]))
  for (const p of cloud) {
    const keys = [-1, 1].flatMap((u) =>
      [-1, 1].map((v) => cellKey([p[0] + (u * spacing) / 2, p[1] + (v * spacing) / 2, 0], size)),
    )
    for (const key of new Set(keys)) cells.get(key)?.push(p)
  }
  return [...cells.values()].flatMap((points) =>
    clustersOf(points, spacing).map((members) => members.map((i) => points[i])),
  )
}

const OCTAGON = Array.from({ length: 8 }, (_, k) => [Math.cos((k * Math.PI) / 4), Math.sin((k * Math.PI) / 4)])
const CHAMFERS = [radians(40), radians(65)]

/** The corners of the smallest eight-sided, chamfered head that clears the points by `margin`, up to the depth `back`. */
function chamferedHead(points: Vec3[], margin: number, back: number, taper: number): Vec3[] {
  const sides = [taper, ...CHAMFERS].flatMap((tilt) =>
    OCTAGON.map(([u, v]): Vec3 => [u * Math.cos(tilt), v * Math.cos(tilt), -Math.sin(tilt)]),
  )
  const planes = [...sides, negate(Z)].map((normal) => ({
    normal,
    offset: margin + points.reduce((most, p) => Math.max(most, dot(p, normal)), -Infinity),
  }))
  const span = 4 * Math.max(Math.abs(back), ...planes.map(({ offset }) => Math.abs(offset)))
  return planes.flatMap(({ normal, offset }) => {
    const frame = frameAlong(normal)
    let face = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([u, v]) => directionOutOf(frame, [span * u, span * v, offset]))
    for (const other of planes)
      if (other.normal !== normal) face = clipConvex(face, (p) => other.offset - dot(p, other.normal))
    return clipConvex(face, (p) => back - p[2])
  })
}
