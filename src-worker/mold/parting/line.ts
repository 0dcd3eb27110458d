// The parting line: one height for every point of the part's outline, as flat as the part allows.
import { boxDiagonal } from '../../geometry/box'
import { clamp, radians } from '../../geometry/scalar'
import { closestOnSegment } from '../../geometry/triangle'
import { distance, type Vec3 } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import { NUDGE, type Setup } from '../setup'
import { bestLevel } from './level'
import { outlineOf, planArea, type Point } from './outline'
import { planDistance, stationFinder, stationsAlong, type Sides, type Station, type StationFinder } from './stations'

export interface LinePoint {
  at: Point
  outward: Point
  /** Where the halves meet on the part. */
  z: number
  /** Where the parting surface leaves from: `z`, or the far end of an upright shut-off wall. */
  exit: number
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
}

export interface LineOptions {
  level?: number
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

  const loops = rims.map(({ inner, stations }): PartingLoop => {
    const level = inner ? bestLevel(setup.part, [stations], 'highest', nudge) : mainLevel
    const heightAt = ({ allowed, crest }: Station): number => {
      const onLevel = level >= allowed[0] - nudge && level <= allowed[1] + nudge
      const z = onLevel ? level : clamp(level, ...crest)
      return allowed[1] - allowed[0] > 2 * nudge ? clamp(z, allowed[0] + nudge, allowed[1] - nudge) : z
    }
    const fine = stations.flatMap((from, i) =>
      refined(from, stations[(i + 1) % stations.length], heightAt, find, inset),
    )
    const points = fine.map((station): LinePoint => ({
      at: station.at,
      outward: station.outward,
      z: heightAt(station),
      exit: heightAt(station),
    }))
    if (options.walls) dropWalls(setup, points, level, inset)
    // The nudge that most of the line has goes for the whole plane.
    const near = points
      .map(({ z }) => z)
      .filter((z) => Math.abs(z - level) <= 3 * nudge)
      .sort((a, b) => a - b)
    const nudged = near[near.length >> 1] ?? level
    for (const point of points) if (Math.abs(point.exit - level) <= 3 * nudge) point.exit = nudged
    return { inner, level: nudged, points: straightened(points, inset / 8) }
  })
  return {
    level: loops.find(({ inner }) => !inner)?.level ?? mainLevel,
    loops,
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

/** Carries each stretch that is off the level to it by an upright wall, unless that leaves a feather edge somewhere. */
function dropWalls({ grid }: Setup, points: LinePoint[], level: number, inset: number): void {
  const probe = WEDGE_PROBE * inset
  const isStrong = ({ at, outward, z }: LinePoint): boolean => {
    const under = grid.crossingsAt(at[0] - probe * outward[0], at[1] - probe * outward[1])
    if (under.length < 2) return true
    const closing = z > level ? z - under[0].z : under[under.length - 1].z - z
    return closing <= probe / Math.tan(STRENGTH_ANGLE)
  }
  const isOff = ({ z }: LinePoint): boolean => Math.abs(z - level) > inset
  const start = Math.max(
    0,
    points.findIndex((point) => !isOff(point)),
  )
  const stretches: LinePoint[][] = [[]]
  for (const point of [...points.slice(start), ...points.slice(0, start)]) {
    if (isOff(point)) stretches[stretches.length - 1].push(point)
    else stretches.push([])
  }
  for (const stretch of stretches) if (stretch.every(isStrong)) for (const point of stretch) point.exit = level
}

/** Drops the points that lie within `slack` of the straight line past them. */
function straightened(points: LinePoint[], slack: number): LinePoint[] {
  const closed = [...points, points[0]]
  const apart = (i: number, first: number, last: number, height: 'z' | 'exit'): number => {
    const [p, a, b] = [i, first, last].map((k): Vec3 => [...closed[k].at, closed[k][height]])
    return distance(p, closestOnSegment(p, a, b))
  }
  const kept = [0]
  const pending = [[0, points.length]]
  for (let span = pending.pop(); span; span = pending.pop()) {
    const [first, last] = span
    let [farthest, most] = [-1, slack]
    for (let i = first + 1; i < last; i++) {
      const off = Math.max(apart(i, first, last, 'z'), apart(i, first, last, 'exit'))
      if (off > most) [farthest, most] = [i, off]
    }
    if (farthest < 0) continue
    kept.push(farthest)
    pending.push([first, farthest], [farthest, last])
  }
  return kept.sort((a, b) => a - b).map((i) => points[i])
}
