// A parting surface that flows from the line: points of the plan, closer together near the line, and their heights.
import Flatbush from 'flatbush'
import type { PartingLoop } from './line'
import type { Point } from './outline'
import { planDistance, stationLengths } from './stations'

export interface Sample {
  at: Point
  z: number
}

/** The loop's corners, with more between them at most `spacing` apart. */
export const samplesAlong = ({ points }: PartingLoop, spacing: number): Sample[] =>
  points.flatMap((from, i) => {
    const to = points[(i + 1) % points.length]
    const count = Math.max(1, Math.ceil(planDistance(from.at, to.at) / spacing))
    return Array.from({ length: count }, (_, k): Sample => {
      const mix = (a: number, b: number): number => a + (k / count) * (b - a)
      return { at: [mix(from.at[0], to.at[0]), mix(from.at[1], to.at[1])], z: mix(from.exit, to.exit) }
    })
  })

/**
 * The loops' heights, weighted by the inverse fourth power of distance. At some distance from the line this is its mean
 * over about that distance, so the surface leaves square to the pull, and a tooth dies out within its own width.
 */
export function blendOf(loops: Sample[][]): (p: Point) => number {
  const lengths = loops.flatMap(stationLengths)
  const table = Float64Array.from(loops.flat().flatMap(({ at, z }, i) => [...at, z, lengths[i]]))
  return ([x, y]) => {
    let [sum, total] = [0, 0]
    for (let i = 0; i < table.length; i += 4) {
      const square = (table[i] - x) ** 2 + (table[i + 1] - y) ** 2
      const weight = table[i + 3] / (square * square)
      sum += weight * table[i + 2]
      total += weight
    }
    return sum / total
  }
}

/** The centres of a quadtree over the rectangle, whose cells are no wider than they are far from the samples. */
export function gradedPoints([x0, y0, x1, y1]: number[], samples: Sample[], finest: number, coarsest: number): Point[] {
  const index = new Flatbush(samples.length)
  for (const { at } of samples) index.add(...at)
  index.finish()
  const points: Point[] = []
  const divide = (x: number, y: number, width: number, depth: number): void => {
    const size = Math.max(width, depth)
    const apart = planDistance([x, y], samples[index.neighbors(x, y, 1)[0]].at)
    if (size > finest && apart < 1.2 * size) {
      for (const dx of [-1, 1])
        for (const dy of [-1, 1]) divide(x + (dx * width) / 4, y + (dy * depth) / 4, width / 2, depth / 2)
    } else if (apart > 0.6 * finest) points.push([x, y])
  }
  const [columns, rows] = [x1 - x0, y1 - y0].map((size) => Math.ceil(size / coarsest))
  const [width, depth] = [(x1 - x0) / columns, (y1 - y0) / rows]
  for (let i = 0; i <= columns; i++) {
    for (let j = 0; j <= rows; j++) {
      // The rim as well, so that the surface keeps its shape out to the block's sides.
      if (i % columns === 0 || j % rows === 0) points.push([x0 + i * width, y0 + j * depth])
      if (i < columns && j < rows) divide(x0 + (i + 0.5) * width, y0 + (j + 0.5) * depth, width, depth)
    }
  }
  return points
}

export function encloses({ points }: PartingLoop, [x, y]: Point): boolean {
  let inside = false
  for (let i = 0, j = points.length - 1; i < points.length; j = i++) {
    const a = points[j].at, b = points[i].at // prettier-ignore
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside
  }
  return inside
}
