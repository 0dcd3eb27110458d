// Where a plane meets a surface.
import { frameAlong } from '../geometry/frame'
import { add, cross, dot, scale, sub, type Vec3 } from '../geometry/vec3'
import type { Mesh } from './mesh'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from './topology'

/** The normal is a unit vector, and points to the side that is built later: "above". */
export interface BuildPlane {
  point: Vec3
  normal: Vec3
}

export interface Loop {
  points: Vec3[]
  /** For each point, the half-edge that goes down through it. Its triangle holds the segment to the next point. */
  halfEdges: number[]
  /** False where the surface ends, as a channel's does at a mouth. Area and centroid then mean nothing. */
  closed: boolean
  /** Positive around material, negative around a hole. */
  area: number
  centroid: Vec3
}

export const heightOver = ({ point, normal }: BuildPlane, p: Vec3): number => dot(sub(p, point), normal)

export function heightsOver({ point, normal }: BuildPlane, positions: Float64Array): Float64Array {
  const heights = new Float64Array(positions.length / 3)
  const x = normal[0], y = normal[1], z = normal[2], offset = dot(point, normal) // prettier-ignore
  for (let v = 0; v < heights.length; v++)
    heights[v] = positions[3 * v] * x + positions[3 * v + 1] * y + positions[3 * v + 2] * z - offset
  return heights
}

/** The signed area about `normal` of a flat polygon, and the centroid of that area. */
export function enclosedBy(points: Vec3[], normal: Vec3): { area: number; centroid: Vec3 } {
  let area = 0
  let moment: Vec3 = [0, 0, 0]
  for (let i = 2; i < points.length; i++) {
    const u = sub(points[i - 1], points[0]), v = sub(points[i], points[0]) // prettier-ignore
    const part = dot(cross(u, v), normal) / 2
    area += part
    moment = add(moment, scale(add(u, v), part / 3))
  }
  return { area, centroid: area ? add(points[0], scale(moment, 1 / area)) : points[0] }
}

const knownTwins = new WeakMap<Uint32Array, Int32Array>()

/** `twinsOf`, worked out once for each mesh. */
export function twinsFor(mesh: Mesh): Int32Array {
  if (!knownTwins.has(mesh.triangles)) knownTwins.set(mesh.triangles, twinsOf(mesh))
  return knownTwins.get(mesh.triangles)!
}

/** A vertex on the plane counts as below it, so every loop of a closed mesh closes. */
export function sectionOf(mesh: Mesh, plane: BuildPlane, heights = heightsOver(plane, mesh.positions)): Loop[] {
  const { positions: p, triangles } = mesh
  const twins = twinsFor(mesh)
  const descents = new Set<number>()
  for (let h = 0; h < triangles.length; h += 3) {
    const a = heights[triangles[h]] > 0, b = heights[triangles[h + 1]] > 0, c = heights[triangles[h + 2]] > 0 // prettier-ignore
    if (a !== b || b !== c) descents.add(a && !b ? h : b && !c ? h + 1 : h + 2)
  }
  const crossing = (h: number): Vec3 => {
    const from = triangles[h], to = triangles[nextHalfEdge(h)] // prettier-ignore
    const share = heights[from] / (heights[from] - heights[to])
    const i = 3 * from, j = 3 * to // prettier-ignore
    return [p[i] + share * (p[j] - p[i]), p[i + 1] + share * (p[j + 1] - p[i + 1]), p[i + 2] + share * (p[j + 2] - p[i + 2])] // prettier-ignore
  }
  const ascentAfter = (h: number): number => {
    const next = nextHalfEdge(h)
    return heights[triangles[nextHalfEdge(next)]] > 0 ? next : nextHalfEdge(next)
  }
  const loops: Loop[] = []
  // Open chains first, from their beginnings.
  for (const start of [...[...descents].filter((h) => twins[h] < 0), ...descents]) {
    const halfEdges: number[] = []
    let h = start
    for (; descents.delete(h); h = twins[ascentAfter(h)]) halfEdges.push(h)
    if (halfEdges.length === 0) continue
    const points = halfEdges.map(crossing)
    loops.push({ points, halfEdges, closed: h === start, ...enclosedBy(points, plane.normal) })
  }
  return loops
}

export const trianglesOf = ({ halfEdges }: Loop): number[] => halfEdges.map(triangleOfHalfEdge)

/** The area of material in a section. */
export const areaWithin = (loops: Loop[]): number => loops.reduce((sum, { area }) => sum + area, 0)

/** Whether `p`, seen along `normal`, lies inside the loop. */
export function encloses({ points }: Pick<Loop, 'points'>, normal: Vec3, p: Vec3): boolean {
  const { x, y } = frameAlong(normal)
  const px = dot(p, x), py = dot(p, y) // prettier-ignore
  let inside = false
  let ax = dot(points[points.length - 1], x) - px, ay = dot(points[points.length - 1], y) - py // prettier-ignore
  for (const point of points) {
    const bx = dot(point, x) - px, by = dot(point, y) - py // prettier-ignore
    if (ay > 0 !== by > 0 && ax + (ay / (ay - by)) * (bx - ax) > 0) inside = !inside
    ax = bx
    ay = by
  }
  return inside
}
