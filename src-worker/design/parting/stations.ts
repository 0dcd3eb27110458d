// Along the part's outline, the heights at which the two halves may meet.
import { clipConvex } from '../../geometry/triangle'
import type { Vec3 } from '../../geometry/vec3'
import { cornersOf, type Mesh } from '../../mesh/mesh'
import { PlanGrid, type Crossing } from '../../spatial/plan-grid'
import { NOISE_DEPTH } from '../setup'
import type { PartInBlock } from './part-in-block'
import type { Point } from './outline'

export type Range = [low: number, high: number]

export interface Station {
  /** On the outline of the inset part. */
  at: Point
  outward: Point
  /** Any height in this range locks neither half by more than the inset. On an upright wall it is the whole wall. */
  allowed: Range
  /** The same, once dents no deeper than noise are filled. */
  trued: Range
  /** The same for gaps up to the finder's truing depth, within the material that reaches the outline here. */
  band: Range
  /** The part of the allowed range where the part really is widest: an edge, the crest of a round, or an upright wall. */
  crest: Range
  /** The part's triangles at the crest's ends. */
  crestTriangles: number[]
}

/** The designer's choice of side for some triangles of the part. */
export interface Sides {
  cavity: number[]
  core: number[]
  /** The mesh that they count in, where that is not the part itself. */
  mesh?: Mesh
}

/** How far toward the true surface the crest is probed, in insets. */
const CREST_PROBE = 0.9

export type StationFinder = (at: Point, outward: Point) => Station | undefined

export function stationFinder(
  { part: molded, grid, tolerance }: Pick<PartInBlock, 'part' | 'grid' | 'tolerance'>,
  inset: number,
  sides: Sides,
  truing?: number,
): StationFinder {
  const part = sides.mesh ?? molded
  const [cavity, core] = [sides.cavity, sides.core].map((chosen) => chosen.length && new PlanGrid(part, chosen))
  return (at, outward) => {
    const through = (out: number) =>
      grid.crossingsAt(at[0] + out * inset * outward[0], at[1] + out * inset * outward[1])
    const hit = (out: number): Crossing[] | undefined => {
      const crossings = through(out)
      return crossings.length > 1 ? crossings : undefined
    }
    const wide = hit(0) ?? hit(-1)
    if (!wide) return undefined
    const narrow = hit(CREST_PROBE) ?? hit(CREST_PROBE / 2) ?? wide
    const deep = hit(1 - (NOISE_DEPTH * tolerance) / inset) ?? wide
    const ceiling = cavity ? Math.min(...wallHeights(part, cavity, at, outward, 2 * tolerance)) : Infinity
    const floor = core ? Math.max(...wallHeights(part, core, at, outward, 2 * tolerance)) : -Infinity
    const limited = (low: number, high: number): Range => [
      Math.max(low, Math.min(floor, high)),
      Math.max(Math.min(high, ceiling), low, Math.min(floor, high)),
    ]
    const [first, last] = [narrow[0], narrow[narrow.length - 1]]
    const [low, high] = [wide[0].z, wide[wide.length - 1].z]
    const under = truing ? through(1 - truing / inset) : []
    const [sill, lintel] = [under.findLast(({ z }) => z <= low), under.find(({ z }) => z >= high)]
    return {
      at,
      outward,
      allowed: limited(low, high),
      band: limited(sill && !sill.up ? sill.z : low, lintel?.up ? lintel.z : high),
      trued: limited(deep[0].z, deep[deep.length - 1].z),
      crest: limited(first.z, last.z),
      crestTriangles: [first.triangle, last.triangle],
    }
  }
}

/** The heights at which the binned triangles pass the station, within `reach` of it. */
function wallHeights(part: Mesh, chosen: PlanGrid, [x, y]: Point, [nx, ny]: Point, reach: number): number[] {
  const heights: number[] = []
  chosen.forEachInRectangle(x - reach, y - reach, x + reach, y + reach, (t) => {
    const outward = (p: Vec3): number => (p[0] - x) * nx + (p[1] - y) * ny
    const sideways = (p: Vec3): number => (p[0] - x) * ny - (p[1] - y) * nx
    let near: Vec3[] = cornersOf(part, t)
    for (const sign of [1, -1]) {
      near = clipConvex(near, (p) => reach - sign * outward(p))
      near = clipConvex(near, (p) => reach / 1000 - sign * sideways(p))
    }
    heights.push(...near.map((p) => p[2]))
  })
  return heights
}

/** Stations at the corners of a loop, and between them: at most `spacing` apart, or at the shares that it gives. */
export function stationsAlong(
  loop: Point[],
  spacing: number | ((from: Point, to: Point) => number[]),
  find: StationFinder,
): Station[] {
  const normals = loop.map(([x, y], i): Point => {
    const [toX, toY] = loop[(i + 1) % loop.length]
    const span = Math.hypot(toX - x, toY - y)
    return [(toY - y) / span, (x - toX) / span]
  })
  return loop.flatMap(([x, y], i) => {
    const [toX, toY] = loop[(i + 1) % loop.length]
    const [before, normal] = [normals.at(i - 1) ?? normals[i], normals[i]]
    // A mitre, so that rails from a corner keep their distance from both edges; limited at sharp tips.
    const mitre = Math.max(0.5, 1 + before[0] * normal[0] + before[1] * normal[1])
    const stations = [find([x, y], [(before[0] + normal[0]) / mitre, (before[1] + normal[1]) / mitre])]
    if (typeof spacing === 'number') {
      const count = Math.ceil(Math.hypot(toX - x, toY - y) / spacing)
      for (let k = 1; k < count; k++)
        stations.push(find([x + ((toX - x) * k) / count, y + ((toY - y) * k) / count], normal))
    } else {
      for (const share of spacing([x, y], [toX, toY]))
        stations.push(find([x + share * (toX - x), y + share * (toY - y)], normal))
    }
    return stations.filter((station) => station !== undefined)
  })
}

export const planDistance = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)

/** The length of the loop that each station stands for. */
export const stationLengths = (stations: { at: Point }[]): number[] =>
  stations.map(
    ({ at }, i) =>
      (planDistance(at, (stations.at(i - 1) ?? stations[i]).at) +
        planDistance(at, stations[(i + 1) % stations.length].at)) /
      2,
  )

/** The stations, and more wherever a measure does not run straight from one to the next, down to a jump `inset` wide. */
export function refinedStations(
  stations: Station[],
  measures: ((station: Station) => number)[],
  find: StationFinder,
  inset: number,
  slack = inset / 4,
): Station[] {
  const refined = (from: Station, to: Station): Station[] => {
    const span = planDistance(from.at, to.at)
    if (span < inset || measures.every((measure) => measure(from) === measure(to))) return [from]
    const middle = find(
      [(from.at[0] + to.at[0]) / 2, (from.at[1] + to.at[1]) / 2],
      [(to.at[1] - from.at[1]) / span, (from.at[0] - to.at[0]) / span],
    )
    if (!middle || measures.every((measure) => Math.abs(measure(middle) - (measure(from) + measure(to)) / 2) < slack))
      return [from]
    return [...refined(from, middle), ...refined(middle, to)]
  }
  return stations.flatMap((from, i) => refined(from, stations[(i + 1) % stations.length]))
}
