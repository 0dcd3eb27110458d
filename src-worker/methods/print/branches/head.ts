// Room for the print head, which is taken as an endless cylinder above the nozzle, or else as all the space above it.
import { closestOnSegment, clipConvex } from '../../../geometry/triangle'
import { along, cross, distance, dot, sub, type Vec3 } from '../../../geometry/vec3'
import { cornersOf, type Mesh } from '../../../mesh/mesh'
import { heightOver, heightsOver, type BuildPlane } from '../../../mesh/section'

const projected = (plane: BuildPlane, p: Vec3): Vec3 => along(p, plane.normal, -heightOver(plane, p))

/** How far some points spread from the plane's point, seen along its normal. */
export const spreadOf = (plane: BuildPlane, points: Vec3[]): number =>
  points.reduce((most, p) => Math.max(most, distance(projected(plane, p), plane.point)), 0)

/** The most that the surface rises above a plane within `radius` of the plane's point; 0 if nothing does. */
export function riseWithin(
  mesh: Mesh,
  plane: BuildPlane,
  radius: number,
  counts?: (vertex: number) => boolean,
): number {
  const { triangles } = mesh
  const heights = heightsOver(plane, mesh.positions)
  let rise = 0
  for (let h = 0; h < triangles.length; h += 3) {
    const a = triangles[h], b = triangles[h + 1], c = triangles[h + 2] // prettier-ignore
    const top = heights[a] > heights[b] && heights[a] > heights[c] ? a : heights[b] > heights[c] ? b : c
    if (heights[top] <= rise || counts?.(top) === false) continue
    if (radius === Infinity || reaches(cornersOf(mesh, h / 3), plane, radius)) rise = heights[top]
  }
  return rise
}

function reaches(corners: Vec3[], plane: BuildPlane, radius: number): boolean {
  const { point, normal } = plane
  const outline = clipConvex(corners, (p) => heightOver(plane, p)).map((p) => projected(plane, p))
  const edges = outline.map((p, i) => [p, outline[(i + 1) % outline.length]])
  if (edges.some(([a, b]) => distance(point, closestOnSegment(point, a, b)) < radius)) return true
  const turns = edges.map(([a, b]) => dot(cross(sub(b, a), sub(point, a)), normal))
  return turns.length > 0 && (turns.every((turn) => turn > 0) || turns.every((turn) => turn < 0))
}

/** In mm. Even a head of unknown size has a nozzle, which must stay off the table. */
const NOZZLE_RADIUS = 2

/** How far the rim of the head dips into the table when the nozzle, at its `lowest` z, points down `normal`. */
export const tableDip = (lowest: number, normal: Vec3, machine: { headRadius?: number; pedestal?: number }): number =>
  Math.max(
    0,
    (machine.headRadius ?? NOZZLE_RADIUS) * Math.hypot(normal[0], normal[1]) - lowest - (machine.pedestal ?? 0),
  )

export const lowestOf = (points: Vec3[]): number => points.reduce((low, p) => Math.min(low, p[2]), Infinity)
