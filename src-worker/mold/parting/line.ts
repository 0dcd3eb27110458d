// The parting line: one height for every point of the part's outline, as flat as the part allows.
import { boxDiagonal } from '../../geometry/box'
import { clamp } from '../../geometry/scalar'
import type { Vec3 } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import { NUDGE, type Setup } from '../setup'
import { bestLevel } from './level'
import { isDent, isStrong, patchesOver, stretchesOff } from './levelling'
import { straightened, type LinePoint } from './line-points'
import { runningMedian } from './median'
import { outlineOf, planArea } from './outline'
import { planDistance, stationFinder, stationsAlong, type Sides, type Station, type StationFinder } from './stations'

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
const ZIGZAG = 8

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
    const stretches = stretchesOff(points, level, 3 * nudge)
    const dents = stretches.filter((stretch) => stretch.every((i) => isDent(setup, fine[i], points[i].z, level)))
    // The part is changed only where that buys a flat loop, or ends a zigzag.
    const patched = dents.length === stretches.length || dents.length >= ZIGZAG ? dents : []
    for (const stretch of stretches) {
      if (patched.includes(stretch)) {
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
