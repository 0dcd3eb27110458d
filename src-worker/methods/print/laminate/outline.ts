// Plane geometry of one layer.
import type { Mesh } from '../../../mesh/mesh'
import type { Point } from '../../../design/parting/outline'

export type Segment = [Point, Point]

export interface Path {
  points: Point[]
  closed: boolean
}

export const lengthOf = ({ points, closed }: Path): number =>
  points.reduce((sum, [x, y], i) => {
    const [u, v] = points[i + 1] ?? (closed ? points[0] : points[i])
    return sum + Math.hypot(u - x, v - y)
  }, 0)

/** The stretches of a segment that lie inside the loops, or outside them. */
export function clipped([from, to]: Segment, loops: Point[][], keep: 'inside' | 'outside'): Segment[] {
  const [x, y] = from
  const dx = to[0] - x, dy = to[1] - y // prettier-ignore
  // Where the loops cross the whole line, as shares of the segment: it is inside between every other pair.
  const shares: number[] = []
  for (const loop of loops) {
    let a = loop[loop.length - 1]
    let before = dx * (a[1] - y) - dy * (a[0] - x)
    for (const b of loop) {
      const side = dx * (b[1] - y) - dy * (b[0] - x)
      if (before > 0 !== side > 0) {
        const t = before / (before - side)
        shares.push(((a[0] + t * (b[0] - a[0]) - x) * dx + (a[1] + t * (b[1] - a[1]) - y) * dy) / (dx * dx + dy * dy))
      }
      a = b
      before = side
    }
  }
  const ends = [-Infinity, ...shares.sort((a, b) => a - b), Infinity]
  const at = (share: number): Point => (share <= 0 ? from : share >= 1 ? to : [x + share * dx, y + share * dy])
  const kept: Segment[] = []
  for (let i = keep === 'inside' ? 1 : 0; i + 1 < ends.length; i += 2)
    if (Math.max(0, ends[i]) < Math.min(1, ends[i + 1])) kept.push([at(ends[i]), at(ends[i + 1])])
  return kept
}

/** The lines of a square grid that cross a rectangle, which reaches `half` each way from the origin. */
export function gridLines(half: Point, pitch: number): Segment[] {
  return [0, 1].flatMap((k) => {
    const count = Math.ceil((2 * half[k]) / pitch - 1e-6) - 1
    return Array.from({ length: count }, (_, i): Segment => {
      const level = (i + 1) * pitch - half[k]
      // To and fro, so that the head does not run back empty.
      const end = i & 1 ? -half[1 - k] : half[1 - k]
      return k ? [[-end, level], [end, level]] : [[level, -end], [level, end]] // prettier-ignore
    })
  })
}

/** Where the plane at height `z` cuts the triangles. Two that share an edge give the very same point on it. */
export function segmentsAt({ positions: p, triangles }: Mesh, z: number): Segment[] {
  const segments: Segment[] = []
  for (let h = 0; h < triangles.length; h += 3) {
    let down: Point | undefined, up: Point | undefined
    for (let k = 0; k < 3; k++) {
      const a = 3 * triangles[h + k], b = 3 * triangles[h + ((k + 1) % 3)] // prettier-ignore
      if (p[a + 2] > z === p[b + 2] > z) continue
      const [low, high] = p[a + 2] > z ? [b, a] : [a, b]
      const t = (z - p[low + 2]) / (p[high + 2] - p[low + 2])
      const point: Point = [p[low] + t * (p[high] - p[low]), p[low + 1] + t * (p[high + 1] - p[low + 1])]
      if (low === a) up = point
      else down = point
    }
    if (down && up && (down[0] !== up[0] || down[1] !== up[1])) segments.push([down, up])
  }
  return segments
}

/** Joins segments, head to tail, into as few strokes as come to hand. */
export function chained(segments: Segment[]): Path[] {
  const leaving = new Map<string, Segment[]>()
  for (const segment of segments)
    if (!leaving.get(`${segment[0]}`)?.push(segment)) leaving.set(`${segment[0]}`, [segment])
  const reached = new Set(segments.map(([, to]) => `${to}`))
  const starts = segments.map(([from]) => from)
  const paths: Path[] = []
  for (const start of [...starts.filter((point) => !reached.has(`${point}`)), ...starts]) {
    const points = [start]
    for (let next; (next = leaving.get(`${points.at(-1)}`)?.pop());) points.push(next[1])
    const closed = points.length > 2 && `${start}` === `${points.at(-1)}`
    if (points.length > 1) paths.push({ points: closed ? points.slice(1) : points, closed })
  }
  return paths
}
