// What filling undercuts does to the part.
import { meanOf } from '../geometry/triangle'
import { along, cross, sub, unit, type Vec3 } from '../geometry/vec3'
import { areaOf, volumeOf } from '../mesh/measure'
import { cornersOf, triangleCount, type Mesh } from '../mesh/mesh'
import { gridOf } from '../visibility/plan-grid'
import type { Setup } from './setup'

export interface Fill {
  volume: number
  /** How far the new surface stands off the old one, at `at`. */
  depth: number
  at?: Vec3
}

/** Points on `filled` that are farther than `depth` from the part as it was, moved `inward` under its surface. */
export function pointsBeyond({ grid }: Setup, filled: Mesh, depth: number, inward = 0): Vec3[] {
  const points: Vec3[] = []
  for (let t = 0; t < triangleCount(filled); t++) {
    const corners = cornersOf(filled, t)
    const centre = meanOf(corners)
    if (grid.surfaceWithin(centre, depth / 2)) continue
    const probes = [centre, ...corners.map((corner, k) => meanOf([corner, corners[(k + 1) % 3]]))]
    const normal = unit(cross(sub(corners[1], corners[0]), sub(corners[2], corners[0])))
    for (const p of probes) {
      if (grid.surfaceWithin(p, depth)) continue
      // A thin fill is probed less deep, or the point would land in the air behind it.
      const under = [1, 1 / 4, 1 / 16].map((share) => along(p, normal, -share * inward))
      points.push((inward && under.find((q) => gridOf(filled).contains(q))) || p)
    }
  }
  return points
}

/** Loose steel that nowhere stands farther off the part than noise is better as plastic. */
export function isCrumb(setup: Setup, body: Mesh): boolean {
  const depth = setup.fillDepth
  return volumeOf(body) < depth * areaOf(body) && pointsBeyond(setup, body, depth).length === 0
}

export function fillOf(setup: Setup, molded: Mesh): Fill | undefined {
  if (molded === setup.part) return undefined
  let depth = setup.tolerance / 4
  let at: Vec3 | undefined
  for (const p of pointsBeyond(setup, molded, depth)) {
    while (!setup.grid.surfaceWithin(p, depth)) [depth, at] = [1.05 * depth, p]
  }
  return at && { volume: volumeOf(molded) - volumeOf(setup.part), depth, at }
}
