// Divides a surface at the borders of the shadows that a solid casts along a direction and against it.
import { frameAlong, pointOutOf } from '../geometry/frame'
import { clipConvex, meanOf } from '../geometry/triangle'
import { along, vectorAt, type Vec3 } from '../geometry/vec3'
import { facetsOf } from '../mesh/measure'
import { cornersOf, meshInto, meshOf, toleranceOf, triangleCount, type Mesh } from '../mesh/mesh'
import { borderHalfEdges, edgesAsMesh } from './contours'
import { UPRIGHT_WIDTH } from './interference'
import { trianglesFacing } from './overhangs'
import { PlanGrid } from '../spatial/plan-grid'

/** Bits of `reach`: a ray along the direction, or against it, leaves the point freely. Neither: an undercut. */
export const FORWARD = 1
export const BACKWARD = 2

export interface DividedSurface {
  /** Unwelded fragments, in the frame of the input. */
  mesh: Mesh
  /** The triangle of the input surface that each fragment is part of. */
  source: Uint32Array
  reach: Uint8Array
}

/** Sine of the draft below which a face is upright, and may go to either side. */
const UPRIGHT = 1e-3

/**
 * `surface` lies on `solid`: it is the solid itself, some of its triangles, or an earlier division of them.
 * Rays start one tolerance off the surface, so an undercut no deeper than that hides nothing.
 */
export function divideByShadows(
  solid: Mesh,
  direction: Vec3,
  surface: Mesh = solid,
  tolerance = toleranceOf(solid),
): DividedSurface {
  const frame = frameAlong(direction)
  const obstacle = meshInto(frame, solid)
  const local = surface === solid ? obstacle : meshInto(frame, surface)
  const grid = new PlanGrid(obstacle)
  const border = borderHalfEdges(obstacle, trianglesFacing(obstacle, 1, UPRIGHT_WIDTH * tolerance))
  const silhouettes = new PlanGrid(edgesAsMesh(obstacle, border))
  const { normals } = facetsOf(local)
  const [positions, source, reach]: number[][] = [[], [], []]
  const lifted = meshOf(new Array(9).fill(0), [0, 1, 2])

  for (let t = 0; t < triangleCount(local); t++) {
    const normal = vectorAt(normals, t)
    const corners = cornersOf(local, t).map((p) => along(p, normal, tolerance))
    corners.forEach((p, k) => lifted.positions.set(p, 3 * k))
    const fragments = [corners]
    silhouettes.forEachNear(lifted, 0, (edge) => {
      const [from, to] = cornersOf(silhouettes.mesh, edge)
      cutAllUnder(fragments, from, to, tolerance / 4)
    })
    const reaches = fragments.map((fragment) => reachFrom(grid, meanOf(fragment), normal[2], tolerance))
    if (reaches.every((bits) => bits === reaches[0])) {
      for (const p of cornersOf(surface, t)) positions.push(...p)
      source.push(t)
      reach.push(reaches[0])
      continue
    }
    fragments.forEach((fragment, f) => {
      const points = fragment.map((p) => pointOutOf(frame, along(p, normal, -tolerance)))
      for (let k = 2; k < points.length; k++) {
        positions.push(...points[0], ...points[k - 1], ...points[k])
        source.push(t)
        reach.push(reaches[f])
      }
    })
  }
  const triangles = Uint32Array.from({ length: positions.length / 3 }, (_, i) => i)
  return { mesh: meshOf(positions, triangles), source: new Uint32Array(source), reach: new Uint8Array(reach) }
}

/** Cuts convex polygons by the upright plane through an edge, where the edge passes over or under them. In place. */
function cutAllUnder(polygons: Vec3[][], from: Vec3, to: Vec3, leastWidth: number): void {
  const x = from[0], y = from[1], dx = to[0] - x, dy = to[1] - y // prettier-ignore
  const span = Math.hypot(dx, dy)
  const across = (p: Vec3): number => (dx * (p[1] - y) - dy * (p[0] - x)) / span
  for (let i = 0; i < polygons.length; i++) {
    const polygon = polygons[i]
    let sides = 0
    for (const p of polygon) sides |= across(p) > leastWidth ? 1 : across(p) < -leastWidth ? 2 : 0
    if (sides !== 3) continue
    const left = clipConvex(polygon, across)
    const onCut = left.filter((p) => across(p) < 1e-6 * leastWidth)
    const stations = onCut.map((p) => (dx * (p[0] - x) + dy * (p[1] - y)) / span)
    if (Math.max(...stations) < -leastWidth || Math.min(...stations) > span + leastWidth) continue
    const right = clipConvex(polygon, (p) => -across(p))
    polygons.splice(i++, 1, left, right)
  }
}

function reachFrom(grid: PlanGrid, p: Vec3, normalZ: number, tolerance: number): number {
  let bits = openSides(grid, p)
  // A hidden ledge or crease that is narrower than the tolerance is noise.
  if (bits === 0) bits = openSidesAround(grid, p, tolerance)
  if (bits === (FORWARD | BACKWARD) && Math.abs(normalZ) > UPRIGHT) return normalZ > 0 ? FORWARD : BACKWARD
  return bits
}

/** Which ways along z are free of the solid from `p`. Material that `p` is in, as at a tight corner, is passed over. */
export function openSides(grid: PlanGrid, p: Vec3): number {
  let bits = FORWARD | BACKWARD
  for (const { z, up } of grid.crossingsAt(p[0], p[1])) {
    if (z > p[2] && !up) bits &= ~FORWARD
    if (z < p[2] && up) bits &= ~BACKWARD
  }
  return bits
}

/** 0 if some disc of about the tolerance's width, with `p` on its rim, is trapped; else the open sides found nearby. */
export function openSidesAround(grid: PlanGrid, p: Vec3, tolerance: number): number {
  const ring: number[] = []
  for (let k = 0; k < 8; k++) {
    const out: Vec3 = [Math.cos((k * Math.PI) / 4), Math.sin((k * Math.PI) / 4), 0]
    const q = along(p, out, tolerance)
    ring.push(grid.crossingsAt(q[0], q[1]).length > 2 ? 0 : openSides(grid, q))
  }
  // Along a narrow strip only two opposite probes stay over it; two neighbouring probes mean width.
  if (ring.some((bits, k) => bits === 0 && ring[(k + 1) % 8] === 0)) return 0
  return ring.find((bits) => bits === FORWARD || bits === BACKWARD) ?? FORWARD | BACKWARD
}
