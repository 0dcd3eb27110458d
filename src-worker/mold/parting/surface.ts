// The parting surface, as a height field through the parting line and out past the block.
import Flatbush from 'flatbush'
import { LATTICE_RANGE, LatticePoints, LatticeTriangulation } from '../../geometry/lattice-triangulation'
import { radians } from '../../geometry/scalar'
import { closestOnSegment } from '../../geometry/triangle'
import { distance, type Vec3 } from '../../geometry/vec3'
import { meshOf, type Mesh } from '../../mesh/mesh'
import type { Setup } from '../setup'
import type { PartingLine, PartingLoop } from './line'
import { withSpares, type LinePoint } from './line-points'
import type { Point } from './outline'
import { planDistance, stationLengths } from './stations'

export type PartingStyle = 'flat' | 'stepped' | 'free-form'

/** From upright: the halves close on this slope where a land steps to the main plane. */
const STEP_DRAFT = radians(15)
/** A line with at least this share of its length level is stepped; with less it is free-form. */
const STEPPED_SHARE = 0.5
const FREE_FORM_CELLS = 28

const isLevel = ({ points, level }: PartingLoop): boolean => points.every(({ exit }) => exit === level)

/** The simplest surface that fits the outer loops. */
export function styleOf({ loops }: PartingLine): PartingStyle {
  const outer = loops.filter(({ inner }) => !inner)
  if (outer.every(isLevel)) return 'flat'
  let [level, total] = [0, 0]
  for (const { points } of outer) {
    points.forEach((from, i) => {
      const to = points[(i + 1) % points.length]
      const span = planDistance(from.at, to.at)
      total += span
      if (Math.abs(to.exit - from.exit) <= 0.002 * span) level += span
    })
  }
  return level >= STEPPED_SHARE * total ? 'stepped' : 'free-form'
}

/** Where the line is off its plane, the surface leaves it square to the pull for the width of `land`. */
export function partingSurface({ block }: Setup, line: PartingLine, style: PartingStyle, land: number): Mesh {
  const [x0, y0, x1, y1] = [block.min[0] - 1, block.min[1] - 1, block.max[0] + 1, block.max[1] + 1]
  const step = Math.max(x1, y1) / (LATTICE_RANGE / 2)
  const lattice = new LatticePoints()
  const heights: number[] = []
  const place = ([x, y]: Point, z: number): number => {
    const point = lattice.add(x / step, y / step)
    heights[point] ??= z
    return point
  }
  const farHeight = style === 'free-form' ? blendOf(line) : () => line.level
  for (const corner of [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ] as Point[])
    place(corner, farHeight(corner))

  const isClear = clearanceOf(line)
  const inFrame = ([x, y]: Point): boolean => x > x0 + 0.5 && x < x1 - 0.5 && y > y0 + 0.5 && y < y1 - 0.5
  const edges: number[][] = []
  const rims: number[][] = []
  for (const loop of line.loops) {
    const plain = isLevel(loop) && (loop.inner || style === 'flat')
    const points = plain ? loop.points : withSpares(loop.points, land)
    const rim = points.map(({ at, exit }) => place(at, exit))
    rims.push(...rim.map((from, i) => [from, rim[(i + 1) % rim.length]]))
    if (plain) continue

    // A rail runs outward from each point, unless it would come nearer to another stretch of the line.
    const ring = (reach: number, height: (point: LinePoint) => number, inside: (number | undefined)[]) => {
      const tips = points.map((point, i) => {
        const { at, outward } = point

        const tip: Point = [at[0] + reach * outward[0], at[1] + reach * outward[1]]
        return inside[i] !== undefined && inFrame(tip) && isClear(tip, 0.9 * reach)
          ? place(tip, height(point))
          : undefined
      })
      const standing = tips.filter((tip) => tip !== undefined)
      tips.forEach((tip, i) => tip !== undefined && edges.push([inside[i] ?? tip, tip]))
      standing.forEach((from, i) => {
        const to = standing[(i + 1) % standing.length]
        const middle = [0, 1].map((k) => (step * (lattice.xy[2 * from + k] + lattice.xy[2 * to + k])) / 2) as Point
        if (isClear(middle, 0.5 * reach)) edges.push([from, to])
      })
      return tips
    }
    const landEdge = ring(
      land,
      style === 'free-form' && !loop.inner
        ? ({ at, outward }) => farHeight([at[0] + land * outward[0], at[1] + land * outward[1]])
        : (point) => point.land,
      rim,
    )
    const rise = points.reduce((most, { exit }) => Math.max(most, Math.abs(exit - loop.level)), 0)
    if (!loop.inner && style !== 'free-form')
      ring(land + Math.max(rise * Math.tan(STEP_DRAFT), 0.1 * land), () => loop.level, landEdge)
  }

  if (style === 'free-form') {
    const cell = Math.max(x1 - x0, y1 - y0) / FREE_FORM_CELLS
    const [columns, rows] = [x1 - x0, y1 - y0].map((size) => Math.ceil(size / cell))
    for (let i = 0; i <= columns; i++) {
      for (let j = 0; j <= rows; j++) {
        const p: Point = [x0 + 0.6 + ((x1 - x0 - 1.2) * i) / columns, y0 + 0.6 + ((y1 - y0 - 1.2) * j) / rows]
        if (isOutside(line, p) && isClear(p, land + cell / 2)) place(p, farHeight(p))
      }
    }
  }

  const plan = new LatticeTriangulation(lattice.xy)
  for (const [from, to] of [...edges, ...rims]) plan.constrain(from, to)
  plan.relax()
  return meshOf(
    heights.flatMap((z, i) => [step * lattice.xy[2 * i], step * lattice.xy[2 * i + 1], z]),
    plan.corners,
  )
}

/** Whether a point is at least some way from the whole line, in plan. */
function clearanceOf({ loops }: PartingLine): (p: Point, least: number) => boolean {
  const segments = loops.flatMap(({ points }) =>
    points.map(({ at }, i): Vec3[] => [
      [...at, 0],
      [...points[(i + 1) % points.length].at, 0],
    ]),
  )
  const index = new Flatbush(segments.length)
  for (const [a, b] of segments)
    index.add(Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1]))
  index.finish()
  return ([x, y], least) =>
    index
      .search(x - least, y - least, x + least, y + least)
      .every((i) => distance([x, y, 0], closestOnSegment([x, y, 0], segments[i][0], segments[i][1])) >= least)
}

function isOutside({ loops }: PartingLine, [x, y]: Point): boolean {
  let winding = 0
  for (const { points } of loops.filter(({ inner }) => !inner)) {
    points.forEach(({ at: a }, i) => {
      const b = points[(i + 1) % points.length].at
      if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) winding += b[1] > y ? 1 : -1
    })
  }
  return winding === 0
}

/** The outer line's heights, weighted by the inverse fourth power of distance: near its own, and smoother farther out. */
function blendOf({ loops }: PartingLine): (p: Point) => number {
  const outer = loops.filter(({ inner }) => !inner)
  const points = outer.flatMap((loop) => loop.points)
  const lengths = outer.flatMap((loop) => stationLengths(loop.points))
  return ([x, y]) => {
    let [sum, total] = [0, 0]
    points.forEach(({ at, exit }, i) => {
      const weight = lengths[i] / ((at[0] - x) ** 2 + (at[1] - y) ** 2) ** 2
      sum += weight * exit
      total += weight
    })
    return sum / total
  }
}
