// Places where a surface passes through itself.
import { meanOf } from '../../geometry/triangle'
import { cross, dot, sub, unit, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../measure'
import { cornersOf, triangleCount, type Mesh, type Triangle } from '../mesh'
import { boxTreeOf, meetingPairs } from './box-tree'

/** Long slivers can make nearly every pair of boxes meet; the search stops at this many pairs a triangle. */
const PAIRS_PER_TRIANGLE = 200
const ENOUGH = 1000

/** Whether no motion of `depth` across a pair of their edges frees two triangles that straddle each other's plane. */
function interlock(s: Triangle, t: Triangle, depth: number): boolean {
  const sides = ([a, b, c]: Triangle): Vec3[] => [sub(b, a), sub(c, b), sub(a, c)]
  const axes = sides(s).flatMap((u) => sides(t).map((w) => unit(cross(u, w))))
  return axes.every((axis) => {
    const [a, b] = [s, t].map((corners) => corners.map((p) => dot(sub(p, s[0]), axis)))
    return !axis.some(Boolean) || Math.min(Math.max(...a) - Math.min(...b), Math.max(...b) - Math.min(...a)) > depth
  })
}

/** A point near each pair of triangles, up to a thousand, that reach through each other by more than `depth`. */
export function selfCrossings(mesh: Mesh, depth: number): Vec3[] {
  const { positions: p, triangles: v } = mesh
  const { normals, areas } = facetsOf(mesh)
  // Triangles of a very fine mesh are too small to reach `depth` through each other.
  const least = Math.min(depth, 0.1 * Math.sqrt(areas.reduce((sum, area) => sum + area, 0) / areas.length))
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
    return Math.min(a, b, c) < -least && Math.max(a, b, c) > least
  }

  const points: Vec3[] = []
  let budget = 1e6 + PAIRS_PER_TRIANGLE * triangleCount(mesh)
  meetingPairs(boxTreeOf(boxes), (s, t) => {
    if (straddles(s, t) && straddles(t, s) && interlock(cornersOf(mesh, s), cornersOf(mesh, t), least)) {
      points.push(meanOf(cornersOf(mesh, areas[s] < areas[t] ? s : t)))
    }
    return --budget > 0 && points.length < ENOUGH
  })
  return points
}
