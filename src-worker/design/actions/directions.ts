// The directions that side actions may take, in the mold's frame.
import { radians } from '../../geometry/scalar'
import { bothWays, hemisphereSamples } from '../../geometry/sphere'
import { meanOf } from '../../geometry/triangle'
import { angleBetween, unit, type Vec3 } from '../../geometry/vec3'
import { centralDirection } from '../../solvers/direction-lp'
import type { Undercut } from './trapped'

export interface Way {
  direction: Vec3
  /** Multiplies the cost: a slide that is square to the block is the easiest to build. */
  surcharge: number
}

const LEVEL = 1e-6
/** A slide steeper than this needs a reason: the axis of a hole. */
const STEEPEST_SLIDE = radians(35)
const STEEPEST_HOLE = radians(75)
const MOST_AXES = 16
const MOST_UNDERCUTS = 12

export const isLevel = (direction: Vec3): boolean => Math.abs(direction[2]) < LEVEL

function fan(count: number, elevation = 0): Vec3[] {
  const tidy = (x: number): number => (Math.abs(x) < 1e-12 ? 0 : x)
  return Array.from({ length: count }, (_, k) => {
    const turn = (2 * Math.PI * k) / count
    return [tidy(Math.cos(turn) * Math.cos(elevation)), tidy(Math.sin(turn) * Math.cos(elevation)), Math.sin(elevation)]
  })
}

const elevationOf = (direction: Vec3): number => Math.asin(Math.min(1, Math.abs(direction[2])))
/** An axis that is level but for rounding becomes level. */
export const levelled = (d: Vec3): Vec3 => (Math.abs(d[2]) < 1e-4 ? unit([d[0], d[1], 0]) : unit(d))

function distinct(ways: Way[]): Way[] {
  const kept: Way[] = []
  for (const way of ways)
    if (kept.every(({ direction }) => angleBetween(direction, way.direction) > 2e-4)) kept.push(way)
  return kept
}

function centres(undercuts: Undercut[]): Vec3[] {
  const largest = [...undercuts].sort((a, b) => b.points.length - a.points.length).slice(0, MOST_UNDERCUTS)
  return largest.flatMap(({ normals, points }) => [
    ...centralDirection(normals).map(({ direction }) => levelled(direction)),
    ...bothWays([shortAxis(points)]),
  ])
}

/** The level direction in which the points spread least: straight off the wall that a lug or a groove lies along. */
export function shortAxis(points: Vec3[]): Vec3 {
  const [cx, cy] = meanOf(points)
  let [xx, xy, yy] = [0, 0, 0]
  for (const [x, y] of points) [xx, xy, yy] = [xx + (x - cx) ** 2, xy + (x - cx) * (y - cy), yy + (y - cy) ** 2]
  const long = Math.atan2(2 * xy, xx - yy) / 2
  return [-Math.sin(long), Math.cos(long), 0]
}

/** `axes` are the part's own. Inclined directions other than those are offered only when `inclined` is set. */
export function slideWays(axes: Vec3[], undercuts: Undercut[], inclined: boolean): Way[] {
  const way =
    (surcharge: number) =>
    (direction: Vec3): Way => ({ direction, surcharge: surcharge + (isLevel(direction) ? 0 : 0.4) })
  const own = bothWays(axes.slice(0, MOST_AXES).map(levelled)).filter((d) => elevationOf(d) < STEEPEST_HOLE)
  const central = centres(undercuts).filter((d) => elevationOf(d) < (inclined ? STEEPEST_HOLE : LEVEL))
  const tilted = inclined ? [-1, -0.5, 0.5, 1].flatMap((share) => fan(8, share * STEEPEST_SLIDE)) : []
  return distinct([
    ...fan(4).map(way(1)),
    ...own.map(way(1 + 1e-6)),
    ...fan(8).map(way(1 + 2e-6)),
    ...[...central, ...fan(inclined ? 24 : 0), ...tilted].map(way(1.05)),
  ])
}

/** Loose pieces may leave in any direction, so they are told apart by little. */
export function puzzleWays(axes: Vec3[], undercuts: Undercut[], samples: number): Way[] {
  const ways = (surcharge: number, directions: Vec3[]): Way[] =>
    directions.map((direction) => ({ direction, surcharge }))
  return distinct([
    ...ways(1, [...fan(4), ...bothWays(axes.slice(0, MOST_AXES).map(levelled))]),
    ...ways(1.01, fan(16)),
    ...ways(1.02, [...centres(undercuts), ...bothWays(hemisphereSamples(samples))]),
  ]).filter(({ direction }) => elevationOf(direction) < radians(85))
}
