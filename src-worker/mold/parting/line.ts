// The parting line: one height for every point of the part's outline, as flat as the part allows.
import { boxDiagonal } from '../../geometry/box'
import { clamp, radians } from '../../geometry/scalar'
import { closestOnSegment } from '../../geometry/triangle'
import { distance, type Vec3 } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import { NOISE_DEPTH, NUDGE, type Setup } from '../setup'
import { bestLevel } from './level'
import { runningMedian } from './median'
import { outlineOf, planArea, type Point } from './outline'
import { planDistance, stationFinder, stationsAlong, type Sides, type Station, type StationFinder } from './stations'

export interface LinePoint {
  at: Point
  outward: Point
  /** Where the halves meet on the part. */
  z: number
  /** Where the parting surface leaves from: `z`, or the far end of an upright shut-off wall. */
  exit: number
  /** The height at the land's outer edge: `exit` without its zigzags. */
  land: number
}

export interface PartingLoop {
  /** An inner loop rims a through hole, and its surface is a shut-off. */
  inner: boolean
  level: number
  points: LinePoint[]
}

export interface PartingLine {
  /** The main plane. */
  level: number
  loops: PartingLoop[]
  projectedArea: number
  /** Convex slivers of plastic that true up dented walls, so that the line can stay level across them. */
  patches: Vec3[][]
}

export interface LineOptions {
  level?: number
  /** The land's width, which is also the length over which the line is evened out. */
  land: number
  /** Reach the plane by upright walls wherever they leave strong steel. */
  walls: boolean
  sides: Sides
}

const STATIONS_PER_DIAGONAL = 300
/** The sharpest wedge of steel allowed beside an upright shut-off wall. */
const STRENGTH_ANGLE = radians(30)
/** In insets: how far under the part that wedge is measured. */
const WEDGE_PROBE = 12

/** `shrunk` is the part, `inset` smaller all round. */
export function partingLineOf(setup: Setup, shrunk: Mesh, inset: number, options: LineOptions): PartingLine {
  const find = stationFinder(setup, inset, options.sides)
  const nudge = NUDGE * setup.tolerance
  const spacing = boxDiagonal(setup.bounds) / STATIONS_PER_DIAGONAL
  const outline = outlineOf(shrunk, inset / 8)
  const rims = outline
    .map((loop) => ({ inner: planArea(loop) < 0, stations: stationsAlong(loop, spacing, find) }))
    .filter(({ stations }) => stations.length > 2)
  const outer = rims.filter(({ inner }) => !inner).map(({ stations }) => stations)
  const mainLevel = options.level ?? bestLevel(setup.part, outer, 'lowest', nudge)

  const patches: Vec3[][] = []
  const loops = rims.map(({ inner, stations }): PartingLoop => {
    const level = inner ? bestLevel(setup.part, [stations], 'highest', nudge) : mainLevel
    const within = ({ allowed }: Station, z: number): number =>
      allowed[1] - allowed[0] > 2 * nudge ? clamp(z, allowed[0] + nudge, allowed[1] - nudge) : clamp(z, ...allowed)
    const heightAt = (station: Station): number => {
      const { allowed, crest } = station
      return within(
        station,
        level >= allowed[0] - nudge && level <= allowed[1] + nudge ? level : clamp(level, ...crest),
      )
    }
    const fine = stations.flatMap((from, i) =>
      refined(from, stations[(i + 1) % stations.length], heightAt, find, inset),
    )
    const nearest = fine.map(heightAt)
    const even = runningMedian(fine, nearest, options.land / 2)
    const points = fine.map((station, i): LinePoint => {
      const z = Math.abs(nearest[i] - level) <= 3 * nudge ? nearest[i] : within(station, even[i])
      return { at: station.at, outward: station.outward, z, exit: z, land: z }
    })
    for (const stretch of stretchesOff(points, level, 3 * nudge)) {
      if (stretch.every((i) => level >= fine[i].trued[0] - nudge && level <= fine[i].trued[1] + nudge)) {
        patches.push(...patchesOver(points, stretch, level, inset, setup.tolerance))
        for (const i of stretch) points[i].z = points[i].exit = level
      } else if (options.walls && stretch.every((i) => isStrong(setup, points[i], level, inset))) {
        for (const i of stretch) points[i].exit = level
      }
    }
    // The nudge that most of the line has goes for the whole plane.
    const near = points
      .map(({ z }) => z)
      .filter((z) => Math.abs(z - level) <= 3 * nudge)
      .sort((a, b) => a - b)
    const nudged = near[near.length >> 1] ?? level
    for (const point of points) if (Math.abs(point.exit - level) <= 3 * nudge) point.exit = nudged
    runningMedian(
      points,
      points.map(({ exit }) => exit),
      options.land / 2,
    ).forEach((z, i) => (points[i].land = z))
    return { inner, level: nudged, points: straightened(points, inset / 8) }
  })
  return {
    level: loops.find(({ inner }) => !inner)?.level ?? mainLevel,
    loops,
    patches,
    projectedArea: outline.reduce((sum, loop) => sum + planArea(loop), 0),
  }
}

/** `from`, and stations after it wherever the height does not run straight to `to`, down to a jump `inset` wide. */
function refined(
  from: Station,
  to: Station,
  heightAt: (s: Station) => number,
  find: StationFinder,
  inset: number,
): Station[] {
  const span = planDistance(from.at, to.at)
  if (span < inset || heightAt(from) === heightAt(to)) return [from]
  const middle = find(
    [(from.at[0] + to.at[0]) / 2, (from.at[1] + to.at[1]) / 2],
    [(to.at[1] - from.at[1]) / span, (from.at[0] - to.at[0]) / span],
  )
  if (!middle || Math.abs(heightAt(middle) - (heightAt(from) + heightAt(to)) / 2) < inset / 4) return [from]
  return [...refined(from, middle, heightAt, find, inset), ...refined(middle, to, heightAt, find, inset)]
}

/** The runs of a closed loop that are off the level, as indices. */
function stretchesOff(points: LinePoint[], level: number, slack: number): number[][] {
  const isOff = ({ z }: LinePoint): boolean => Math.abs(z - level) > slack
  const start = Math.max(
    0,
    points.findIndex((point) => !isOff(point)),
  )
  const stretches: number[][] = [[]]
  for (let k = 0; k < points.length; k++) {
    const i = (start + k) % points.length
    if (isOff(points[i])) stretches[stretches.length - 1].push(i)
    else stretches.push([])
  }
  return stretches.filter(({ length }) => length)
}

/** Whether an upright wall from the point to the level leaves a blunt enough wedge of steel against the part. */
function isStrong({ grid }: Setup, { at, outward, z }: LinePoint, level: number, inset: number): boolean {
  const probe = WEDGE_PROBE * inset
  const under = grid.crossingsAt(at[0] - probe * outward[0], at[1] - probe * outward[1])
  if (under.length < 2) return true
  return (z > level ? z - under[0].z : under[under.length - 1].z - z) <= probe / Math.tan(STRENGTH_ANGLE)
}

/** Plastic in place of the film of steel that a wall from the stretch to the level would leave. */
function patchesOver(
  points: LinePoint[],
  stretch: number[],
  level: number,
  inset: number,
  tolerance: number,
): Vec3[][] {
  const around = (i: number): LinePoint => points[(i + points.length) % points.length]
  const run = [around(stretch[0] - 1), ...stretch.map(around), around(stretch[stretch.length - 1] + 1)]
  const heights = [level, ...run.map(({ z }) => z)]
  const ends = [Math.min(...heights) - tolerance / 4, Math.max(...heights) + tolerance / 4]
  const corners = straightened(
    run.map((point) => ({ ...point, z: 0, exit: 0, land: 0 })),
    inset / 8,
    false,
  )
  return corners.slice(1).map((to, i) => {
    const from = corners[i].at
    const span = planDistance(from, to.at) || inset
    const [u, v] = [(to.at[0] - from[0]) / span, (to.at[1] - from[1]) / span]
    // A little longer than the edge, so that neighbours overlap.
    return [-inset / 2, span + inset / 2].flatMap((s) =>
      [inset / 2, inset / 2 - NOISE_DEPTH * tolerance].flatMap((out) =>
        ends.map((z): Vec3 => [from[0] + s * u + out * v, from[1] + s * v - out * u, z]),
      ),
    )
  })
}

/** Drops the points that lie within `slack` of the straight line past them. */
function straightened(points: LinePoint[], slack: number, isLoop = true): LinePoint[] {
  const closed = isLoop ? [...points, points[0]] : points
  const apart = (i: number, first: number, last: number, height: 'z' | 'exit' | 'land'): number => {
    const [p, a, b] = [i, first, last].map((k): Vec3 => [...closed[k].at, closed[k][height]])
    return distance(p, closestOnSegment(p, a, b))
  }
  const kept = isLoop ? [0] : [0, closed.length - 1]
  const pending = [[0, closed.length - 1]]
  for (let span = pending.pop(); span; span = pending.pop()) {
    const [first, last] = span
    let [farthest, most] = [-1, slack]
    for (let i = first + 1; i < last; i++) {
      const off = Math.max(apart(i, first, last, 'z'), apart(i, first, last, 'exit'), apart(i, first, last, 'land'))
      if (off > most) [farthest, most] = [i, off]
    }
    if (farthest < 0) continue
    kept.push(farthest)
    pending.push([first, farthest], [farthest, last])
  }
  return kept.sort((a, b) => a - b).map((i) => points[i])
}
