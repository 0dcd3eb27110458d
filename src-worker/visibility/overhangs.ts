// Exact obstruction along +z: where a downward face of one mesh lies over an upward face of another, or of itself.
import { clipConvex } from '../geometry/triangle'
import type { Vec3 } from '../geometry/vec3'
import { cornersOf, triangleCount, type Mesh } from '../mesh/mesh'
import { PlanGrid } from '../spatial/plan-grid'

export interface Overhang {
  /** The triangle that faces up, and the one above it that faces down. */
  floor: number
  roof: number
  /** Their convex overlap, on the floor, counter-clockwise from above. */
  polygon: Vec3[]
  /** The roof's height above a point of the polygon. */
  gapAt(p: Vec3): number
}

export interface OverhangLimits {
  /** Only gaps in this range count. A slightly negative least gap takes in faces that touch. */
  leastGap: number
  greatestGap: number
  /** Triangles narrower than this in plan are upright walls, and obstruct nothing. */
  leastWidth: number
}

/** The triangles that face up (+1) or down (−1) and are wider in plan than `leastWidth`. */
export function trianglesFacing(mesh: Mesh, sign: 1 | -1, leastWidth: number): number[] {
  const { positions: p, triangles } = mesh
  const facing: number[] = []
  for (let t = 0; t < triangleCount(mesh); t++) {
    const a = 3 * triangles[3 * t], b = 3 * triangles[3 * t + 1], c = 3 * triangles[3 * t + 2] // prettier-ignore
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], vx = p[c] - p[a], vy = p[c + 1] - p[a + 1] // prettier-ignore
    const area = sign * (ux * vy - uy * vx)
    if (!(area > 0)) continue
    const longest =
      leastWidth && Math.sqrt(Math.max(ux * ux + uy * uy, vx * vx + vy * vy, (ux - vx) ** 2 + (uy - vy) ** 2))
    if (area > leastWidth * longest) facing.push(t)
  }
  return facing
}

/** Lazy, so that a caller who needs one witness pays for one. */
export function* overhangsOf(below: Mesh, above: Mesh, limits: OverhangLimits): Generator<Overhang> {
  const roofs = trianglesFacing(above, -1, limits.leastWidth)
  if (roofs.length === 0) return
  const grid = new PlanGrid(above, roofs)
  const roofPlanes = planesOf(above, roofs)
  const floors = trianglesFacing(below, 1, limits.leastWidth)
  const floorPlanes = planesOf(below, floors)
  const found: Overhang[] = []
  for (const floor of floors) {
    grid.forEachOver(below, floor, limits.leastGap, limits.greatestGap, (roof) => {
      if (extremeAbove(above, roof, floorPlanes, floor, 1) < limits.leastGap) return
      if (extremeAbove(below, floor, roofPlanes, roof, -1) < limits.leastGap) return
      if (outsideAnEdge(below, floor, 1, above, roof) || outsideAnEdge(above, roof, -1, below, floor)) return
      const gapAt = (p: Vec3): number => heightOn(roofPlanes, roof, p[0], p[1]) - p[2]
      let polygon: Vec3[] = cornersOf(below, floor)
      cornersOf(above, roof).forEach((from, k, corners) => {
        const to = corners[(k + 1) % 3]
        polygon = clipConvex(
          polygon,
          (p) => (to[1] - from[1]) * (p[0] - from[0]) - (to[0] - from[0]) * (p[1] - from[1]),
        )
      })
      polygon = clipConvex(polygon, (p) => gapAt(p) - limits.leastGap)
      if (limits.greatestGap < Infinity) polygon = clipConvex(polygon, (p) => limits.greatestGap - gapAt(p))
      if (polygon.length) found.push({ floor, roof, polygon, gapAt })
    })
    if (found.length) yield* found.splice(0)
  }
}

/** z = a x + b y + c, three numbers per triangle. */
function planesOf(mesh: Mesh, chosen: number[]): Float64Array {
  const { positions: p, triangles } = mesh
  const planes = new Float64Array(triangles.length)
  for (const t of chosen) {
    const a = 3 * triangles[3 * t], b = 3 * triangles[3 * t + 1], c = 3 * triangles[3 * t + 2] // prettier-ignore
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2] // prettier-ignore
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2] // prettier-ignore
    const nz = ux * vy - uy * vx
    planes[3 * t] = (uz * vy - uy * vz) / nz
    planes[3 * t + 1] = (ux * vz - uz * vx) / nz
    planes[3 * t + 2] = p[a + 2] - planes[3 * t] * p[a] - planes[3 * t + 1] * p[a + 1]
  }
  return planes
}

const heightOn = (planes: Float64Array, t: number, x: number, y: number): number =>
  planes[3 * t] * x + planes[3 * t + 1] * y + planes[3 * t + 2]

/** How far the farthest corner of triangle `t` is above (+1) or below (−1) a plane. */
function extremeAbove(mesh: Mesh, t: number, planes: Float64Array, plane: number, sign: number): number {
  const { positions: p, triangles } = mesh
  let extreme = -Infinity
  for (let k = 0; k < 3; k++) {
    const v = 3 * triangles[3 * t + k]
    extreme = Math.max(extreme, sign * (p[v + 2] - heightOn(planes, plane, p[v], p[v + 1])))
  }
  return extreme
}

/** Whether an edge of triangle `t`, which faces `sign`, has all of the other triangle on its outer side in plan. */
function outsideAnEdge(mesh: Mesh, t: number, sign: number, other: Mesh, u: number): boolean {
  const p = mesh.positions
  const q = other.positions
  for (let k = 0; k < 3; k++) {
    const a = 3 * mesh.triangles[3 * t + k]
    const b = 3 * mesh.triangles[3 * t + ((k + 1) % 3)]
    let inside = false
    for (let j = 0; j < 3 && !inside; j++) {
      const v = 3 * other.triangles[3 * u + j]
      inside = sign * ((p[b] - p[a]) * (q[v + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (q[v] - p[a])) > 0
    }
    if (!inside) return true
  }
  return false
}
