// Follows a channel up from the table, and re-aims the build each time that its wall would lean too far.
import { radians } from '../../../geometry/scalar'
import { clipConvex, meanOf } from '../../../geometry/triangle'
import { along, angleBetween, dot, lerp, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { patchesOf } from '../../../mesh/faces'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, toleranceOf, type Mesh } from '../../../mesh/mesh'
import {
  heightOver,
  heightsOver,
  sectionOf,
  trianglesOf,
  twinsFor,
  type BuildPlane,
  type Loop,
} from '../../../mesh/section'
import { footprintOver, TABLE, type Stance } from '../../../fabrication/multi-axis/stance'
import { aimAt, profileAt, type Aiming } from './aim'

export interface ScanSettings extends Aiming {
  overhangAngle: number
  /** In mm, between scan planes. */
  step: number
  /** A plane whose profile rises over the last good scan plane moves back by this many times the excess. */
  setback: number
  maxPlanes: number
}

export interface RunnerPlane extends BuildPlane {
  /** The least n · d over the facets that it cuts: with its own normal as d, and with the plane's before it. */
  mc?: number
  fc?: number
  updates?: number
}

export interface Obstacle {
  reason: string
  at: Vec3
}

const TOO_SHARP = 'The wall turns too sharply for a new plane to make progress, as at a corner, a step or a fork'
const BAD_START = 'The channel leans too far where it begins'

const MOST_SETBACKS = 12
/** Radians. A plane that turns less has not re-aimed anything. */
const LEAST_TURN = 2e-3
/** Shares of the way up to the last good scan plane at which a plane is tried if none fits there. */
const LEVELS = [0.75, 0.5, 0.25]
/** Shares of the turn that are tried when the whole of it would cut the bottom face. */
const TURNS = [1, 0.8, 0.6, 0.4, 0.2]

/** The planes in build order. With an obstacle, they go only as far as it. `wall` is in the stance's frame. */
export function scanned(
  wall: Mesh,
  stance: Stance,
  settings: ScanSettings,
): { planes: RunnerPlane[]; obstacle?: Obstacle } {
  const { step, setback, maxPlanes } = settings
  const { normals } = facetsOf(wall)
  const tolerance = toleranceOf(stance.mesh)
  // Stricter than the slack with which the blocks are then measured.
  const limit = Math.sin(radians(settings.overhangAngle)) + 1e-6
  const leanOf = (t: number, d: Vec3): number => dot(vectorAt(normals, t), d)
  const leastOver = (loop: Loop, d: Vec3): number =>
    trianglesOf(loop).reduce((low, t) => Math.min(low, leanOf(t, d)), 1)

  /** The wall above `base` that continues `profile`, and the lowest place on it that leans too far. */
  function ahead(base: BuildPlane, profile?: Loop): { stretch: Set<number>; height: number; at?: Vec3 } {
    const heights = heightsOver(base, wall.positions)
    const above = [...Array(normals.length / 3).keys()].filter((t) =>
      vectorAt(wall.triangles, t).some((v) => heights[v] > (profile ? 0 : tolerance)),
    )
    const cut = new Set(profile && trianglesOf(profile))
    const stretch = profile ? patchesOf(above, twinsFor(wall)).filter((patch) => patch.some((t) => cut.has(t))).flat() : above // prettier-ignore
    let [height, at]: [number, Vec3?] = [Infinity, undefined]
    for (const t of stretch) {
      if (-leanOf(t, base.normal) <= limit) continue
      for (const p of clipConvex(cornersOf(wall, t), (q) => heightOver(base, q)))
        if (heightOver(base, p) < height) [height, at] = [heightOver(base, p), p]
    }
    return { stretch: new Set(stretch), height, at }
  }

  /** A plane that is square to the channel, and whose profile stays below `level` over `base`; or why there is none. */
  function planeBelow(
    base: BuildPlane,
    level: number,
    stretch: Set<number>,
  ): { plane: RunnerPlane; profile: Loop } | string {
    const d = base.normal
    const restricting = { point: along(base.point, d, level), normal: d }
    let point: Vec3 | undefined
    let least = Infinity
    for (const loop of sectionOf(wall, restricting)) {
      trianglesOf(loop).forEach((t, i) => {
        if (!stretch.has(t) || leanOf(t, d) >= least) return
        least = leanOf(t, d)
        point = meanOf(loop.points.slice(i, i + 2))
      })
    }
    if (!point) return BAD_START
    for (let setbacks = 0; setbacks < MOST_SETBACKS && heightOver(base, point) > 0; setbacks++) {
      const pivot: Vec3 = point
      const aim = aimAt(wall, { point, normal: d }, settings)
      if (!aim) return 'The wall leans too far beside a mouth, where the profile is open and has no centre to aim along'
      if (angleBetween(aim.normal, d) < LEAST_TURN) break
      const plane = TURNS.map((share) => ({ point: pivot, normal: unit(lerp(d, aim.normal, share)) })).find(
        (turned) => footprintOver(stance, turned) < -tolerance,
      )
      if (!plane) return 'The plane that the channel needs would cut the bottom face'
      const profile = profileAt(wall, plane) ?? aim.profile
      const excess = profile.points.reduce((most, p) => Math.max(most, heightOver(restricting, p)), 0)
      if (excess <= tolerance) {
        const [mc, fc] = [plane.normal, d].map((normal) => leastOver(profile, normal))
        return { plane: { ...plane, mc, fc, updates: aim.updates }, profile }
      }
      point = along(point, d, -setback * excess)
    }
    return TOO_SHARP
  }

  const planes: RunnerPlane[] = []
  for (let profile: Loop | undefined; ;) {
    const base = planes.at(-1) ?? TABLE
    const { stretch, height, at } = ahead(base, profile)
    if (!at) return { planes }
    const stopped = (reason: string) => ({ planes, obstacle: { reason, at } })
    const level = (Math.ceil(height / step) - 1) * step
    if (level <= 0) return stopped(profile ? TOO_SHARP : BAD_START)
    if (planes.length >= maxPlanes) return stopped(`The channel needs more than ${maxPlanes} planes`)
    let found = planeBelow(base, level, stretch)
    for (const share of LEVELS) {
      if (typeof found !== 'string') break
      const lower = planeBelow(base, share * level, stretch)
      if (typeof lower !== 'string') found = lower
    }
    if (typeof found === 'string') return stopped(found)
    planes.push(found.plane)
    profile = found.profile
  }
}
