// The openings of an undercut's surface.
import { directionInto, frameAlong } from '../../../geometry/frame'
import { meanOf } from '../../../geometry/triangle'
import { along, distance, dot, length, scale, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { borderLoops, halfEdgeVector, loopLength, loopPoints, vectorArea } from '../../../mesh/loops'
import { cornersOf } from '../../../mesh/mesh'
import { depthBehind } from '../borders'
import type { Sight } from '../sight'
import { probesOf, thinned, type Probe, type Surface } from '../surface'

/** What every step of the recognition works on. */
export interface Scene {
  sight: Sight
  pull: Vec3
  /** Cut at the shadow lines of the pull; `reach` holds FORWARD and BACKWARD. */
  surface: Surface
  /** Per half-edge of `surface`. */
  bends: Float64Array
  /** In mm²: anything smaller is not listed as a feature. */
  leastArea: number
}

export interface Loop {
  halfEdges: number[]
  points: Vec3[]
  /** Points out of the undercut, and is as large as the opening. */
  area: Vec3
}

export interface Openings {
  /** Openings to the side, largest first. */
  mouths: Loop[]
  /** The rims of an opening that runs all round the undercut. */
  rings: Loop[]
  /** The rims of shafts along the pull that pierce the undercut, a pair for each. */
  shafts: Loop[]
}

/** A line along the pull from a floor to the roof over it, or from a roof to the floor. */
export interface Column {
  probe: Probe
  /** The part's triangle at its other end. */
  opposite: number
  volume: number
}

/** The sine of the least slope that makes a face a floor or a roof. */
const LEAST_SLOPE = 1e-3
const WIDTH_PROBES = 100

export function columnsOf({ sight, pull, surface }: Scene, probes: Probe[]): Column[] {
  return probes.flatMap((probe) => {
    const slope = dot(vectorAt(surface.normals, probe.triangle), pull)
    if (Math.abs(slope) < LEAST_SLOPE) return []
    const d = scale(pull, Math.sign(slope))
    const hit = sight.rays.firstHit(along(probe.point, d, 1e-4 * sight.tolerance), d)
    if (!hit) return []
    // Each column is met from both of its ends.
    const volume = (Math.abs(slope) * probe.area * hit.distance) / 2
    return [{ probe, opposite: hit.triangle, volume }]
  })
}

export function loopsOf({ mesh, twins }: Surface, members: number[]): Loop[] {
  return borderLoops(members, twins).map((halfEdges) => {
    const points = loopPoints(mesh, halfEdges)
    return { halfEdges, points, area: vectorArea(points) }
  })
}

/**
 * A trapped space is closed off by curtains that hang along the pull. The rim of a sheet of curtain encloses nothing
 * in plan: that is a mouth. A tube has two rims, one over the other, and their sense tells which side is trapped.
 */
export function openingsOf({ surface, pull, sight, leastArea }: Scene, members: number[]): Openings {
  const planArea = (loop: Loop): number => dot(loop.area, pull)
  const apartInPlan = (a: Vec3, b: Vec3): number =>
    distance(along(a, pull, -dot(a, pull)), along(b, pull, -dot(b, pull)))
  const loops = loopsOf(surface, members).sort((a, b) => loopLength(b.points) - loopLength(a.points))
  const wide = loops.filter((loop) => Math.abs(planArea(loop)) > 2 * sight.tolerance * loopLength(loop.points))
  const centres = new Map(wide.map((loop) => [loop, centreOf(loop.points)]))
  const openings: Openings = { mouths: [], rings: [], shafts: [] }
  const paired = new Set<Loop>()
  for (const rim of wide.filter((loop) => planArea(loop) > 0)) {
    const centre = centres.get(rim)!
    const [mate] = wide
      .filter((loop) => !paired.has(loop) && Math.abs(planArea(loop) + planArea(rim)) < 0.2 * planArea(rim))
      .sort((a, b) => apartInPlan(centres.get(a)!, centre) - apartInPlan(centres.get(b)!, centre))
    if (!mate) continue
    paired.add(rim).add(mate)
    // `rim` outlines a floor, or a hole in a roof.
    if (dot(centre, pull) < dot(centres.get(mate)!, pull)) openings.rings.push(rim, mate)
    else openings.shafts.push(rim, mate)
  }
  const sheets = loops.filter((loop) => !paired.has(loop))
  openings.mouths = sheets
    .filter((loop, i) => length(loop.area) > leastArea || (i === 0 && loop === loops[0]))
    .sort((a, b) => length(b.area) - length(a.area))
  return openings
}

/** The share of a loop's length whose half-edges pass `test`. */
export const shareOf = ({ surface }: Scene, { halfEdges, points }: Loop, test: (halfEdge: number) => boolean): number =>
  halfEdges.filter(test).reduce((sum, h) => sum + length(halfEdgeVector(surface.mesh, h)), 0) / loopLength(points)

/** How far an undercut reaches behind its rims, across the pull. */
export function widthInPlan({ surface, pull }: Scene, members: number[], rims: Loop[]): number {
  const frame = frameAlong(pull)
  const edges = rims
    .map(({ points }) => points.map((p) => directionInto(frame, p)))
    .flatMap((rim) => rim.map((from, i) => ({ from, to: rim[(i + 1) % rim.length] })))
  const probes = thinned(probesOf(surface, members, WIDTH_PROBES), WIDTH_PROBES)
  const points = probes.flatMap(({ point, triangle }) => [point, ...cornersOf(surface.mesh, triangle)])
  return depthBehind(
    edges,
    points.map((p) => directionInto(frame, p)),
  )
}

/** Weighted by length, so that it does not depend on where the vertices are. */
function centreOf(points: Vec3[]): Vec3 {
  const total = loopLength(points)
  return points.reduce<Vec3>(
    (sum, p, i) => {
      const next = points[(i + 1) % points.length]
      return along(sum, meanOf([p, next]), distance(p, next) / total)
    },
    [0, 0, 0],
  )
}
