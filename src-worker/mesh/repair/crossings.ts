// Places where a surface passes through itself.
import { cross, dot, lerp, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../measure'
import { triangleCount, type Mesh } from '../mesh'
import { boxTreeOf, meetingPairs } from './box-tree'

/** Long slivers can make nearly every pair of boxes meet; the search stops at this many pairs a triangle. */
const PAIRS_PER_TRIANGLE = 200
const ENOUGH = 1000

/** A point for each pair of triangles, up to a thousand, that reach through each other by more than `depth`. */
export function selfCrossings(mesh: Mesh, depth: number): Vec3[] {
  const { positions: p, triangles: v } = mesh
  const { normals } = facetsOf(mesh)
  const boxes = new Float64Array(2 * v.length)
  for (let h = 0; h < v.length; h += 3) {
    for (let k = 0; k < 3; k++) {
      boxes[2 * h + k] = Math.min(p[3 * v[h] + k], p[3 * v[h + 1] + k], p[3 * v[h + 2] + k])
      boxes[2 * h + 3 + k] = Math.max(p[3 * v[h] + k], p[3 * v[h + 1] + k], p[3 * v[h + 2] + k])
    }
  }

  /** Of corner `h` over the plane of triangle `t`. */
  function height(h: number, t: number): number {
    const a = 3 * v[h], o = 3 * v[3 * t] // prettier-ignore
    return (p[a] - p[o]) * normals[3 * t] + (p[a + 1] - p[o + 1]) * normals[3 * t + 1] + (p[a + 2] - p[o + 2]) * normals[3 * t + 2] // prettier-ignore
  }
  function straddles(s: number, t: number): boolean {
    const a = height(3 * s, t), b = height(3 * s + 1, t), c = height(3 * s + 2, t) // prettier-ignore
    return Math.min(a, b, c) < -depth && Math.max(a, b, c) > 0
  }
  /** The ends of the segment in which `s` meets the plane of `t`, in order along `line`. */
  function cut(s: number, t: number, line: Vec3): Vec3[] {
    const ends: Vec3[] = []
    for (let k = 0; k < 3; k++) {
      const [g, h] = [3 * s + k, 3 * s + ((k + 1) % 3)]
      const [from, to] = [height(g, t), height(h, t)]
      if (from > 0 !== to > 0) ends.push(lerp(vectorAt(p, v[g]), vectorAt(p, v[h]), from / (from - to)))
    }
    return ends.sort((a, b) => dot(a, line) - dot(b, line))
  }
  const risesOver = (s: number, t: number): boolean => [0, 1, 2].some((k) => height(3 * s + k, t) > depth)

  const points: Vec3[] = []
  let budget = 1e6 + PAIRS_PER_TRIANGLE * triangleCount(mesh)
  meetingPairs(boxTreeOf(boxes), (s, t) => {
    if (straddles(s, t) && straddles(t, s) && risesOver(s, t) && risesOver(t, s)) {
      const line = unit(cross(vectorAt(normals, s), vectorAt(normals, t)))
      const [[a, b], [c, d]] = [cut(s, t, line), cut(t, s, line)]
      const from = dot(a, line) > dot(c, line) ? a : c
      const to = dot(b, line) < dot(d, line) ? b : d
      if (dot(to, line) - dot(from, line) > depth) points.push(lerp(from, to, 0.5))
    }
    return --budget > 0 && points.length < ENOUGH
  })
  return points
}
