// The plain shape of each side action, before the part's shadow is taken from it. All in the action's frame.
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { directionInto, directionOutOf, frameAlong } from '../../geometry/frame'
import { clamp, radians } from '../../geometry/scalar'
import { clipConvex } from '../../geometry/triangle'
import { along, dot, negate, Z, type Vec3 } from '../../geometry/vec3'
import { meshInto, triangleCount, subMesh, type Mesh } from '../../mesh/mesh'
import { PlanGrid } from '../../visibility/plan-grid'
import { FORWARD, openSides } from '../../visibility/shadows'
import { NUDGE, type Setup } from '../setup'
import { isLevel } from './directions'
import { HEAD_TAPER, LEAST_BACKING, SIDE_MARGIN } from './offers'
import type { Action } from './claims'
import { actionFrame, clearingStroke } from './sight'
import { cellKey, clustersOf, thinned } from './trapped'
import { enclosing, merged, outlineOfWindow, tightWindow, withShoulder, type Window } from './window'

export interface Tool {
  /** The tool is the union of the convex hulls of these sets of points. */
  hulls: Vec3[][]
  /** Bounds all of them, as far as the part reaches. */
  window: Window
  /** Set for an inner action: the part beyond this depth is never reached, and casts no shadow on it. */
  reach?: number
  /** For an inner action: how far it retracts, and its rod's angle from the pull if it can be driven as a lifter. */
  stroke?: number
  rodAngle?: number
}

export interface ToolOptions {
  spacing: number
  partingLevel: number
  /** Rectangles and circles with flat ends; chamfered heads with straight sides; or chamfered heads that widen outward. */
  shape: 'square' | 'snug' | 'cones'
  /** Scales the shoulders, for another try. */
  boldness: number
  /** The action's place in the order. Each is a hair slimmer than the last: sides that coincide would leave it films. */
  rank: number
}

/** Of the sides of a slide, where they are clear of the part. */
const SLIDE_TAPER = radians(3)
const ROD_ANGLE = radians(12)
const LEAST_ROD_ANGLE = radians(5)
const MARGIN_SHARE = 0.02
/** In mm: a lifter's stroke beyond the undercut, where there is room, and the steel behind its head. */
const LIFTER_CLEARANCE = 1
const BACKING = 5

const marginOf = ({ bounds, wall, tolerance }: Setup, { boldness, rank }: ToolOptions): number =>
  boldness * clamp(MARGIN_SHARE * boxDiagonal(bounds), Math.min(0.8, wall / 8), wall / 4) - 4 * NUDGE * tolerance * rank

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
    spacing: options.spacing,
    nudge,
    avoid: isLevel(action.direction) ? [options.partingLevel] : [],
  }
  const tight = merged(
    action.claims.map((claim) => tightWindow(frame, claim, options.spacing, nudge)),
    3 * margin,
  )
  const heads = merged(
    tight.map((window) => withShoulder(window, view, shoulder)),
    margin / 2,
  )

  const window = enclosing(heads)
  const front = Math.max(window.floor, boundsOf(withinWindow(part, window, margin).positions).max[2])
  const outside = front + boxDiagonal(setup.block)
  const flare = front + Math.min(setup.wall / 3, 2 * margin)
  const body = [
    ...ring(window, flare, nudge),
    ...ring(window, outside, nudge + (outside - flare) * Math.tan(SLIDE_TAPER)),
  ]
  return { hulls: [...heads.map((head) => [...ring(head, head.floor), ...ring(head, flare + margin)]), body], window }
}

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
        chamferedHead(cloud, Math.min(margin, options.boldness * options.spacing * 0.6), flare + margin, 0),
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

/** The triangles whose bounds come within `margin` of the window. */
export function withinWindow(mesh: Mesh, { min, max }: Window, margin: number): Mesh {
  const { positions, triangles } = mesh
  const chosen: number[] = []
  for (let t = 0; t < triangleCount(mesh); t++) {
    const meets = (k: number): boolean => {
      const a = positions[3 * triangles[3 * t] + k], b = positions[3 * triangles[3 * t + 1] + k], c = positions[3 * triangles[3 * t + 2] + k] // prettier-ignore
      return Math.min(a, b, c) < max[k] + margin && Math.max(a, b, c) > min[k] - margin
    }
    if (meets(0) && meets(1)) chosen.push(t)
  }
  return subMesh(mesh, chosen)
}
