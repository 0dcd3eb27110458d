// Whether a real cutter, flat or ball-nosed, can touch a point of the part in one setup without touching elsewhere.
import { directionInto, frameAlong, type Frame } from '../../../geometry/frame'
import { clipConvex, closestOnSegment, distanceToTriangle } from '../../../geometry/triangle'
import { along, distance, dot, sub, unit, type Vec3 } from '../../../geometry/vec3'
import { cornersOf, meshInto, type Mesh } from '../../../mesh/mesh'
import { trianglesFacing } from '../../../visibility/overhangs'
import { PlanGrid } from '../../../spatial/plan-grid'

/** In mm; the lengths are from the tip. */
export interface Cutter {
  diameter: number
  cuttingLength: number
  /** Up to the holder. */
  overallLength: number
  holderDiameter: number
}

/** The sine of the slope up to which a face is a floor, and of the lean up to which it is a wall. */
const LEVEL = 0.01
const UPRIGHT = 0.02
/** The facets of a round hollow cut into a cutter of the same radius by about this share of it. */
const FACETING = 0.02
const SIDESTEPS = 4
/** Radians, in steps that the slack for facets bridges. */
const TURNS = [1, -1, 2, -2, 3, -3, 4, -4].map((step) => 1.75 * FACETING * step)

export class CutterTest {
  private readonly frame: Frame
  private readonly grid: PlanGrid

  constructor(
    mesh: Mesh,
    direction: Vec3,
    private readonly tolerance: number,
  ) {
    this.frame = frameAlong(direction)
    const local = meshInto(this.frame, mesh)
    // Whatever is in a cutter's way has an upward face over it.
    this.grid = new PlanGrid(local, trianglesFacing(local, 1, 0), 0.25)
  }

  /**
   * Where the tip of a cutter of this diameter stands to form the point, in the setup's frame.
   * The normal of a facet of a round hollow misses the hollow's centre, so `onRound` tries beside it too.
   */
  tipFor(point: Vec3, normal: Vec3, diameter: number, onRound: boolean): Vec3 | undefined {
    const n = directionInto(this.frame, normal)
    if (n[2] < -UPRIGHT) return undefined
    const p = directionInto(this.frame, point)
    const radius = diameter / 2
    const body = radius - this.slackFor(radius)
    const slope = Math.hypot(n[0], n[1])
    const flat = slope < LEVEL ? this.overFloor(p, radius) : along(p, [n[0], n[1], 0], radius / slope)
    if (flat && (slope < LEVEL || !this.obstacle(flat, body, { p, n }))) return flat
    for (const turn of onRound && n[2] < UPRIGHT ? TURNS : []) {
      const heading = Math.atan2(n[1], n[0]) + turn
      const side: Vec3 = [Math.cos(heading), Math.sin(heading), 0]
      if (!this.obstacle(along(p, side, radius), body, { p, n: side })) return along(p, side, radius)
    }
    const centre = along(p, n, radius)
    return this.obstacle(centre, body, { p, n }, true) ? undefined : [centre[0], centre[1], centre[2] - radius]
  }

  /** Nothing rubs on the shank above the flutes, and nothing meets the holder. */
  isLongEnough([x, y, z]: Vec3, { diameter, cuttingLength, overallLength, holderDiameter }: Cutter): boolean {
    const shank = diameter / 2 + this.slackFor(diameter / 2)
    return (
      !this.obstacle([x, y, z + cuttingLength], shank) && !this.obstacle([x, y, z + overallLength], holderDiameter / 2)
    )
  }

  private slackFor(radius: number): number {
    return Math.min(radius / 2, this.tolerance + FACETING * radius)
  }

  /** Any part of a flat end forms a floor, so the cutter steps away from walls while it still covers the point. */
  private overFloor(p: Vec3, radius: number): Vec3 | undefined {
    const slack = this.slackFor(radius)
    let tip = p
    for (let step = 0; step <= SIDESTEPS && distance(tip, p) <= radius + slack; step++) {
      const wall = this.obstacle([tip[0], tip[1], tip[2] + LEVEL * radius], radius - slack, undefined, false, true)
      if (!wall) return tip
      const foot: Vec3 = [wall[0], wall[1], p[2]]
      if (distance(tip, foot) === 0) break
      tip = along(foot, unit(sub(tip, foot)), radius - slack / 2)
    }
    return undefined
  }

  /**
   * The plan position of some material inside the upright cylinder that stands on `base`, or the nearest to its axis.
   * `isBall` adds the ball about `base`. The cutter lies wholly in front of the `contact` plane.
   */
  private obstacle(
    base: Vec3,
    radius: number,
    contact?: { p: Vec3; n: Vec3 },
    isBall = false,
    nearest = false,
  ): Vec3 | undefined {
    const [x, y, z] = base
    const { mesh, bounds } = this.grid
    const lowest = isBall ? z - radius : z + this.tolerance
    if (lowest >= bounds.max[2]) return undefined
    const { positions: v, triangles } = mesh
    const [nx, ny, nz] = contact?.n ?? [0, 0, 0]
    const front = contact ? dot(contact.n, contact.p) + this.tolerance : -1
    let found: Vec3 | undefined
    this.grid.forEachInRectangle(x - radius, y - radius, x + radius, y + radius, (t) => {
      if (found && !nearest) return
      const a = 3 * triangles[3 * t], b = 3 * triangles[3 * t + 1], c = 3 * triangles[3 * t + 2] // prettier-ignore
      if (v[a + 2] <= lowest && v[b + 2] <= lowest && v[c + 2] <= lowest) return
      const ahead = Math.max(
        v[a] * nx + v[a + 1] * ny + v[a + 2] * nz,
        v[b] * nx + v[b + 1] * ny + v[b + 2] * nz,
        v[c] * nx + v[c + 1] * ny + v[c + 2] * nz,
      )
      if (ahead < front) return
      const dx = Math.max(0, Math.min(v[a], v[b], v[c]) - x, x - Math.max(v[a], v[b], v[c]))
      const dy = Math.max(0, Math.min(v[a + 1], v[b + 1], v[c + 1]) - y, y - Math.max(v[a + 1], v[b + 1], v[c + 1]))
      if (dx * dx + dy * dy >= radius * radius) return
      const corners = cornersOf(mesh, t)
      const closest = closestInPlan(clipConvex(corners, (q) => q[2] - z - this.tolerance), x, y) // prettier-ignore
      const gap = closest ? Math.hypot(closest[0] - x, closest[1] - y) : Infinity
      if (gap < radius) [found, radius] = [closest, gap]
      else if (isBall && distanceToTriangle(base, ...corners) < radius) found = base
    })
    return found
  }
}

/** The polygon is convex and counter-clockwise from above. */
function closestInPlan(polygon: Vec3[], x: number, y: number): Vec3 | undefined {
  const axis: Vec3 = [x, y, 0]
  let closest: Vec3 | undefined
  polygon.forEach(([ax, ay], i) => {
    const [bx, by] = polygon[(i + 1) % polygon.length]
    if ((bx - ax) * (y - ay) - (by - ay) * (x - ax) > 0) return
    const q = closestOnSegment(axis, [ax, ay, 0], [bx, by, 0])
    if (!closest || distance(q, axis) < distance(closest, axis)) closest = q
  })
  return closest ?? (polygon.length ? axis : undefined)
}
