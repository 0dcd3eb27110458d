// Heights on a square grid, and what can be done with them.
import type { Vec3 } from '../../geometry/vec3'

/** Node (i, j) is at (x + i step, y + j step), and has number i + j columns. */
export interface Plan {
  x: number
  y: number
  step: number
  columns: number
  rows: number
}

const KNIGHT_MOVES = [[1, 0], [0, 1], [1, 1], [-1, 1], [2, 1], [1, 2], [-1, 2], [-2, 1]] // prettier-ignore

/** The highest surface under the heights that is nowhere steeper than `slope`. */
export function tapered({ step, columns, rows }: Plan, heights: Float32Array, slope: number): Float32Array {
  const low = heights.slice()
  const rises = Float64Array.from(KNIGHT_MOVES, (move) => slope * step * Math.hypot(...move))
  const strides = Int32Array.from(KNIGHT_MOVES, ([di, dj]) => di + dj * columns)
  for (const sign of [1, -1]) {
    for (let row = 2; row < rows - 2; row++) {
      const first = sign > 0 ? row * columns + 2 : (rows - row) * columns - 3
      for (let i = 0, node = first; i < columns - 4; i++, node += sign) {
        let least = low[node]
        for (let m = 0; m < 8; m++) {
          const height = low[node - sign * strides[m]] + rises[m]
          if (height < least) least = height
        }
        low[node] = least
      }
    }
  }
  return low
}

/** Each node with its neighbours on both sides: their least if `erodes`, else their weighted mean. */
function filtered({ columns }: Plan, heights: Float32Array, erodes: boolean): Float32Array {
  let from = heights
  for (const stride of [1, columns]) {
    const to = from.slice()
    for (let start = columns; start < from.length - columns; start += columns) {
      for (let node = start + 1; node < start + columns - 1; node++) {
        const a = from[node - stride], b = from[node], c = from[node + stride] // prettier-ignore
        to[node] = erodes ? Math.min(a, b, c) : (a + 2 * b + c) / 4
      }
    }
    from = to
  }
  return from
}

export const softened = (plan: Plan, heights: Float32Array): Float32Array => filtered(plan, heights, false)

/** A smooth surface, no steeper than `slope`, that is nowhere above the heights and keeps a node's width clear of them. */
export const smoothUnder = (plan: Plan, heights: Float32Array, slope: number): Float32Array =>
  softened(plan, tapered(plan, filtered(plan, heights, true), slope))

/** The plan with `factor` times as many steps each way. */
export const finerPlan = ({ x, y, step, columns, rows }: Plan, factor: number): Plan => ({
  x,
  y,
  step: step / factor,
  columns: (columns - 1) * factor + 1,
  rows: (rows - 1) * factor + 1,
})

/** Heights on `finerPlan`. */
export function interpolated(plan: Plan, heights: Float32Array, factor: number): Float32Array {
  const { columns, rows } = finerPlan(plan, factor)
  const fine = new Float32Array(columns * rows)
  for (let j = 0; j < rows; j++) {
    const row = Math.min(Math.floor(j / factor), plan.rows - 2)
    for (let i = 0, v = j / factor - row; i < columns; i++) {
      const column = Math.min(Math.floor(i / factor), plan.columns - 2)
      const u = i / factor - column, a = column + row * plan.columns, b = a + plan.columns // prettier-ignore
      fine[i + j * columns] =
        (1 - v) * ((1 - u) * heights[a] + u * heights[a + 1]) + v * ((1 - u) * heights[b] + u * heights[b + 1])
    }
  }
  return fine
}

/** Lowers the node nearest to (x, y) to z. */
export function lowerAt(plan: Plan, heights: Float32Array, x: number, y: number, z: number): void {
  const node = Math.round((x - plan.x) / plan.step) + plan.columns * Math.round((y - plan.y) / plan.step)
  if (z < heights[node]) heights[node] = z
}

/** Lowers the nodes along the triangle to its height times `sign`. Upright triangles count too. */
export function lowerTo(plan: Plan, heights: Float32Array, [a, b, c]: Vec3[], sign: 1 | -1): void {
  const stepsTo = (p: Vec3, q: Vec3): number => Math.ceil(Math.hypot(p[0] - q[0], p[1] - q[1]) / plan.step) || 1
  const [lines, across] = [Math.max(stepsTo(a, b), stepsTo(a, c)), stepsTo(b, c)]
  for (let i = 0; i <= lines; i++) {
    const count = Math.ceil((across * i) / lines) || 1
    for (let j = 0; j <= count; j++) {
      const v = (i / lines) * (j / count), u = i / lines - v, w = 1 - u - v // prettier-ignore
      const z = w * a[2] + u * b[2] + v * c[2]
      lowerAt(plan, heights, w * a[0] + u * b[0] + v * c[0], w * a[1] + u * b[1] + v * c[1], sign * z)
    }
  }
}
