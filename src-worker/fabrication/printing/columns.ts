// A grid of lines along one axis, and where each crosses the part: a quick estimate of support, for many directions.
import { boundsOf } from '../../geometry/box'
import { directionOutOf, frameAlong, type Frame } from '../../geometry/frame'
import type { Vec3 } from '../../geometry/vec3'
import { meshInto, type Mesh } from '../../mesh/mesh'
import type { SupportRule } from './support'

/** The grid is askew to the part's edges, so that a thin rib is neither missed nor counted along its whole length. */
const ASKEW: Vec3 = [0.83, 0.41, 0.37]

export interface Columns {
  /** Its z is the axis. */
  frame: Frame
  /** Column c stands at x = left + (c % across) × pitch, y = front + ⌊c / across⌋ × pitch. */
  left: number
  front: number
  pitch: number
  across: number
  /** The mesh's vertices in the frame, with x and y counted in columns. */
  points: Float64Array
  /** The part's range along the axis. */
  low: number
  high: number
  /** Column c has the crossings from `starts[c]` to before `starts[c + 1]`, lowest first. */
  starts: Uint32Array
  heights: Float64Array
  triangles: Uint32Array
  /** The z of each crossed triangle's normal. */
  facing: Float64Array
}

/** About `count` columns over the part's box. `normals` are those of `mesh`. */
export function columnsOf(
  mesh: Mesh,
  normals: Float64Array,
  axis: Vec3,
  count: number,
  { xHint = ASKEW, leastPitch = 0, margin = 0 } = {},
): Columns {
  const frame = frameAlong(axis, xHint)
  const { positions: p, triangles: v } = meshInto(frame, mesh)
  const { min, max } = boundsOf(p)
  const [width, depth] = [max[0] - min[0] + 2 * margin, max[1] - min[1] + 2 * margin]
  const pitch = Math.max(Math.sqrt((width * depth) / count), Math.max(width, depth) / count, leastPitch)
  // Off the middle of the cells, where the edges of symmetric parts would lie.
  const [left, front] = [min[0] - margin - 0.4871 * pitch, min[1] - margin - 0.5213 * pitch]
  const across = Math.ceil(width / pitch) + 2
  for (let i = 0; i < p.length; i += 3) {
    p[i] = (p[i] - left) / pitch
    p[i + 1] = (p[i + 1] - front) / pitch
  }
  const starts = new Uint32Array(across * (Math.ceil(depth / pitch) + 2) + 1)
  const found = rasterised(p, v, across)
  for (let i = 0; i < found; i += 3) starts[hits[i] + 1]++
  for (let c = 1; c < starts.length; c++) starts[c] += starts[c - 1]

  const [heights, triangles, next] = [new Float64Array(found / 3), new Uint32Array(found / 3), starts.slice()]
  for (let i = 0; i < found; i += 3) {
    const column = hits[i] | 0
    let at = next[column]++
    for (; at > starts[column] && heights[at - 1] > hits[i + 1]; at--) {
      heights[at] = heights[at - 1]
      triangles[at] = triangles[at - 1]
    }
    heights[at] = hits[i + 1]
    triangles[at] = hits[i + 2]
  }
  const [x, y, z] = frame.z
  const facing = new Float64Array(triangles.length)
  for (let i = 0; i < facing.length; i++) {
    const n = 3 * triangles[i]
    facing[i] = normals[n] * x + normals[n + 1] * y + normals[n + 2] * z
  }
  return { frame, left, front, pitch, across, points: p, low: min[2], high: max[2], starts, heights, triangles, facing }
}

/** Column, height and triangle of each crossing. Kept between calls, as a search makes hundreds. */
let hits = new Float64Array(3 << 14)

/** Fills `hits` for columns at whole x and y, and returns the length used. */
function rasterised(p: Float64Array, v: Uint32Array, across: number): number {
  let used = 0
  for (let h = 0; h < v.length; h += 3) {
    let a = 3 * v[h], b = 3 * v[h + 1], c = 3 * v[h + 2], spare: number // prettier-ignore
    if (p[a + 1] > p[b + 1]) { spare = a; a = b; b = spare } // prettier-ignore
    if (p[b + 1] > p[c + 1]) { spare = b; b = c; c = spare } // prettier-ignore
    if (p[a + 1] > p[b + 1]) { spare = a; a = b; b = spare } // prettier-ignore
    for (let y = Math.ceil(p[a + 1]) | 0; y < p[c + 1]; y++) {
      // Both triangles at an edge follow it from its lower end, and so agree on which of them a column meets.
      const from = y < p[b + 1] ? a : b, to = y < p[b + 1] ? b : c // prettier-ignore
      const long = (y - p[a + 1]) / (p[c + 1] - p[a + 1]), short = (y - p[from + 1]) / (p[to + 1] - p[from + 1]) // prettier-ignore
      const x0 = p[a] + long * (p[c] - p[a]), x1 = p[from] + short * (p[to] - p[from]) // prettier-ignore
      for (let x = Math.ceil(x0 < x1 ? x0 : x1) | 0; x < x0 || x < x1; x++) {
        if (used === hits.length) {
          const full = hits
          hits = new Float64Array(2 * used)
          hits.set(full)
        }
        const z0 = p[a + 2] + long * (p[c + 2] - p[a + 2]), z1 = p[from + 2] + short * (p[to + 2] - p[from + 2]) // prettier-ignore
        hits[used++] = y * across + x
        hits[used++] = z0 + ((x - x0) / (x1 - x0)) * (z1 - z0)
        hits[used++] = h / 3
      }
    }
  }
  return used
}

/** 1 builds along the columns' axis, and −1 against it. */
export type Sense = 1 | -1

/** Each stretch of a column that holds support, by the crossings at its ends. `floor` is −1 for the open end. */
export function forEachSupport(
  { starts, facing }: Columns,
  sense: Sense,
  rule: SupportRule,
  action: (column: number, overhang: number, floor: number) => void,
): void {
  for (let column = 0; column + 1 < starts.length; column++) {
    for (let i = starts[column]; i < starts[column + 1]; i++) {
      if (-sense * facing[i] <= rule.overhang) continue
      const floor = i - sense
      action(column, i, floor >= starts[column] && floor < starts[column + 1] ? floor : -1)
    }
  }
}

/** The least share of its shadow that a part must stand on, by itself or by its supports. */
const LEAST_FOOTING = 0.02
const BEARINGS = Array.from({ length: 8 }, (_, k) => [Math.cos((k * Math.PI) / 4), Math.sin((k * Math.PI) / 4)])

/** Whether the part has a footing under its centre of mass. One that balances on an edge or a tip has none. */
export function isSteady({ starts, heights, facing, across }: Columns, sense: Sense, rule: SupportRule): boolean {
  const reach = BEARINGS.map(() => -Infinity)
  let [shadow, footing, mass, momentX, momentY] = [0, 0, 0, 0, 0]
  for (let column = 0; column + 1 < starts.length; column++) {
    const first = starts[column], last = starts[column + 1] - 1 // prettier-ignore
    if (last < first) continue
    const x = column % across, y = Math.floor(column / across) // prettier-ignore
    let length = 0
    for (let i = first; i < last; i += 2) length += heights[i + 1] - heights[i]
    shadow++
    mass += length
    momentX += length * x
    momentY += length * y
    if (-sense * facing[sense > 0 ? first : last] <= rule.overhang) continue
    footing++
    for (let k = 0; k < reach.length; k++) reach[k] = Math.max(reach[k], BEARINGS[k][0] * x + BEARINGS[k][1] * y)
  }
  const isOverFooting = BEARINGS.every(([x, y], k) => x * momentX + y * momentY <= (reach[k] + 1) * mass)
  return footing >= LEAST_FOOTING * shadow && isOverFooting
}

/** Where a column is at a height, in the frame of the mesh. */
export const pointOn = ({ frame, left, front, pitch, across }: Columns, column: number, height: number): Vec3 =>
  directionOutOf(frame, [left + (column % across) * pitch, front + Math.floor(column / across) * pitch, height])
