// The parting surface, as a height field through the parting line and out past the block.
import Flatbush from 'flatbush'
import { LATTICE_RANGE, LatticePoints, LatticeTriangulation } from '../../geometry/lattice-triangulation'
import { radians } from '../../geometry/scalar'
import { closestOnSegment } from '../../geometry/triangle'
import { distance, type Vec3 } from '../../geometry/vec3'
import { meshOf, type Mesh } from '../../mesh/mesh'
import { triangleOfHalfEdge } from '../../mesh/topology'
import type { PartInBlock } from './part-in-block'
import { blendOf, encloses, gradedPoints, samplesAlong } from './free-form'
import { withJumpsSpread } from './jumps'
import type { PartingLine } from './line'
import { withSpares, type LinePoint } from './line-points'
import type { Point } from './outline'
import { isLevel, type PartingStyle } from './style'

/** From upright: the halves close on this slope where a land steps to the main plane. */
const STEP_DRAFT = radians(15)
/** In tolerances: a lower jump of the line is left as it is. */
const LEAST_JUMP = 30
/** A free-form surface's cells: across the block, and across the land beside the line. */
const COARSE_CELLS = 20
const FINE_CELLS = 3

export interface PartingSurface extends Mesh {
  /** The triangles on which the halves meet: those outside the line and in its holes. The rest lie under the part. */
  open: number[]
}

/** Where the line is off its plane, a stepped surface leaves it square to the pull for the width of `land`. */
export function partingSurface(
  { block, tolerance }: PartInBlock,
  line: PartingLine,
  style: PartingStyle,
  land: number,
): PartingSurface {
  const [x0, y0, x1, y1] = [block.min[0] - 1, block.min[1] - 1, block.max[0] + 1, block.max[1] + 1]
  const step = Math.max(x1, y1) / (LATTICE_RANGE / 2)
  const lattice = new LatticePoints()
  const heights: number[] = []
  const place = ([x, y]: Point, z: number): number => {
    const point = lattice.add(x / step, y / step)
    heights[point] ??= z
    return point
  }
  // A very narrow land must not flood the surface with points.
  const finest = Math.max(land / FINE_CELLS, Math.max(x1 - x0, y1 - y0) / 200)
  const flowing = style === 'free-form' ? line.loops.filter((loop) => !loop.inner || !isLevel(loop)) : []
  const samples = new Map(flowing.map((loop) => [loop, samplesAlong(loop, finest / 2)]))
  const outer = flowing.filter(({ inner }) => !inner)
  const farHeight = outer.length ? blendOf(outer.map((loop) => samples.get(loop) ?? [])) : () => line.level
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
    const plain = samples.has(loop) || (isLevel(loop) && (loop.inner || style === 'flat'))
    const { points, jumps, within } = withJumpsSpread(
      plain ? loop.points : withSpares(loop.points, land),
      LEAST_JUMP * tolerance,
    )
    for (const { at, outward, z, reach } of jumps) {
      // In a narrow hole the twist gets the room that there is.
      const tips = [0.7, 0.35, 0.18].map((share): [Point, number] => [
        [at[0] + share * reach * outward[0], at[1] + share * reach * outward[1]],
        share * reach,
      ])
      const [tip] = tips.find(([p, out]) => inFrame(p) && isClear(p, 0.5 * out)) ?? []
      if (tip) place(tip, z)
    }
    const rim = samples.get(loop)?.map(({ at, z }) => place(at, z)) ?? points.map(({ at, exit }) => place(at, exit))
    rims.push(...rim.map((from, i) => [from, rim[(i + 1) % rim.length]]))
    if (plain) continue

    // A rail runs outward from each point, unless it would come nearer to another stretch of the line.
    const ring = (reach: number, height: (point: LinePoint) => number, inside: (number | undefined)[]) => {
      const tips = points.map((point, i) => {
        const { at, outward } = point

        const tip: Point = [at[0] + reach * outward[0], at[1] + reach * outward[1]]
        return inside[i] !== undefined && !within.has(point) && inFrame(tip) && isClear(tip, 0.9 * reach)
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
    const landEdge = ring(land, (point) => point.land, rim)
    const rise = points.reduce((most, { exit }) => Math.max(most, Math.abs(exit - loop.level)), 0)
    if (!loop.inner) ring(land + Math.max(rise * Math.tan(STEP_DRAFT), 0.1 * land), () => loop.level, landEdge)
  }

  if (flowing.length) {
    const holes = new Map([...samples].filter(([{ inner }]) => inner).map(([loop, rim]) => [loop, blendOf([rim])]))
    const coarsest = Math.max(x1 - x0, y1 - y0) / COARSE_CELLS
    for (const p of gradedPoints(
      [x0 + 0.6, y0 + 0.6, x1 - 0.6, y1 - 0.6],
      [...samples.values()].flat(),
      finest,
      coarsest,
    )) {
      const around = line.loops.filter((loop) => encloses(loop, p))
      // Within an odd number of loops is under the part.
      if (around.length % 2) continue
      const hole = around.findLast(({ inner }) => inner)
      const height = hole ? holes.get(hole) : farHeight
      if (height) place(p, height(p))
    }
  }

  const plan = new LatticeTriangulation(lattice.xy)
  for (const [from, to] of [...edges, ...rims]) plan.constrain(from, to)
  plan.relax()
  const open = outsideOf(plan, rims)
  const positions = heights.flatMap((z, i) => [step * lattice.xy[2 * i], step * lattice.xy[2 * i + 1], z])
  return { ...meshOf(positions, plan.corners), open }
}

/** The triangles that an even number of rims parts from the frame. */
function outsideOf(plan: LatticeTriangulation, rims: number[][]): number[] {
  const { twins, fixed } = plan
  fixed.fill(0)
  for (const [from, to] of rims) plan.constrain(from, to)
  const reached = [triangleOfHalfEdge(twins.indexOf(-1))]
  const depths = new Int32Array(twins.length / 3).fill(-1)
  depths[reached[0]] = 0
  for (const t of reached) {
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      const beside = triangleOfHalfEdge(twins[h])
      if (beside < 0 || depths[beside] >= 0) continue
      depths[beside] = depths[t] + fixed[h]
      reached.push(beside)
    }
  }
  return reached.filter((t) => depths[t] % 2 === 0)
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
