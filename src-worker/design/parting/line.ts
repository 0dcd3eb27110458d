// The parting line: one height for every point of the part's outline, as flat as the part allows.
import { boxDiagonal } from '../../geometry/box'
import { planArea } from '../../geometry/plan-area'
import { clamp } from '../../geometry/scalar'
import type { Vec3 } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import { NUDGE } from '../setup'
import type { PartInBlock } from './part-in-block'
import { bestLevel, holeLevel } from './level'
import { isDent, isStrong, patchesOver, stretchesOff } from './levelling'
import { straightened, type LinePoint } from './line-points'
import { runningMedian } from './median'
import { outlineOf } from './outline'
import { crossingsOf, slicesOf } from './slices'
import { smoothed } from './smoothing'
import { refinedStations, stationFinder, stationsAlong, type Sides, type Station } from './stations'
import { isLevel, styleOf } from './style'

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
  /** The part is known to allow that level all round. */
  isOnLevel?: boolean
  /** The land's width, which is also the length over which the line is evened out. */
  land: number
  /** Reach the plane by upright walls wherever they leave strong steel. */
  walls: boolean
  sides: Sides
  /** In mm. Asks for a sliced line, which may leave the silhouette where that opens a gap no deeper than this. */
  truing?: number
}

const STATIONS_PER_DIAGONAL = 300
const ZIGZAG = 8
/** A sliced line's cusp height, in spacings of the stations. */
const SLICE = 2
/**
 * In insets: how closely the band of heights is traced. Where it changes fast the wall is steep, so little depth is at
 * stake.
 */
const BAND_SLACK = 4

/** `shrunk` is the part, `inset` smaller all round. */
export function partingLineOf(setup: PartInBlock, shrunk: Mesh, inset: number, options: LineOptions): PartingLine {
  const find = stationFinder(setup, inset, options.sides, options.truing)
  const nudge = NUDGE * setup.tolerance
  const spacing = boxDiagonal(setup.bounds) / STATIONS_PER_DIAGONAL
  const outline = outlineOf(shrunk, inset / 8)
  const rims = outline
    .map((loop) => ({ loop, inner: planArea(loop) < 0, stations: stationsAlong(loop, spacing, find) }))
    .filter(({ stations }) => stations.length > 2)
  const outer = rims.filter(({ inner }) => !inner).map(({ stations }) => stations)
  const mainLevel = options.level ?? bestLevel(setup.part, outer, 'lowest', nudge)

  const patches = rims.map((): Vec3[][] => [])
  let loops = rims.map(({ inner, stations }, rim): PartingLoop => {
    const level = inner ? holeLevel(setup.part, stations, nudge) : mainLevel
    if (options.isOnLevel && !inner) {
      const points = stations.map(({ at, outward }) => ({ at, outward, z: level, exit: level, land: level }))
      return { inner, level, points: straightened(points, inset / 8) }
    }
    const within = ({ allowed }: Station, z: number): number =>
      allowed[1] - allowed[0] > 2 * nudge ? clamp(z, allowed[0] + nudge, allowed[1] - nudge) : clamp(z, ...allowed)
    const heightAt = (station: Station): number => {
      const { allowed, crest } = station
      return within(
        station,
        level >= allowed[0] - nudge && level <= allowed[1] + nudge ? level : clamp(level, ...crest),
      )
    }
    const fine = refinedStations(stations, [heightAt], find, inset)
    const nearest = fine.map(heightAt)
    const even = runningMedian(fine, nearest, options.land / 2)
    const points = fine.map((station, i): LinePoint => {
      const z = Math.abs(nearest[i] - level) <= 3 * nudge ? nearest[i] : within(station, even[i])
      return { at: station.at, outward: station.outward, z, exit: z, land: z }
    })
    const stretches = stretchesOff(points, level, 3 * nudge)
    const dents = stretches.filter((stretch) => stretch.every((i) => isDent(setup, fine[i], points[i].z, level)))
    // The part is changed only where that buys a flat main surface, or ends a zigzag.
    const patched = (!inner && dents.length === stretches.length) || dents.length >= ZIGZAG ? dents : []
    for (const stretch of stretches) {
      if (patched.includes(stretch)) {
        patches[rim].push(...patchesOver(points, stretch, level, inset, setup.tolerance))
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

  const style = styleOf({ loops })
  const { truing, land } = options
  if (!options.walls && (truing || style === 'free-form')) {
    const slices = truing ? slicesOf(shrunk, 2 * SLICE * spacing, SLICE * spacing) : undefined
    const ends = [0, 1].map((k) => (station: Station) => (truing ? station.band : station.allowed)[k])
    loops = loops.map((loop, rim) => {
      if (isLevel(loop)) return loop
      const stations = slices
        ? stationsAlong(rims[rim].loop, (from, to) => crossingsOf(slices, from, to, spacing / 2), find)
        : rims[rim].stations
      const holdsLevel = styleOf({ loops: [{ ...loop, inner: false }] }) !== 'free-form'
      if (holdsLevel && !truing) return loop
      const fine = refinedStations(stations, ends, find, inset, BAND_SLACK * inset)
      const smooth = smoothed(setup.grid, fine, { level: loop.level, holdsLevel, land, inset, truing })
      patches[rim] = smooth.patches
      return { ...loop, points: smooth.points }
    })
  }
  return {
    level: loops.find(({ inner }) => !inner)?.level ?? mainLevel,
    loops,
    patches: patches.flat(),
    projectedArea: outline.reduce((sum, loop) => sum + planArea(loop), 0),
  }
}
