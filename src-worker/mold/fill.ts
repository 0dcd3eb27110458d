// What filling undercuts does to the part.
import { meanOf } from '../geometry/triangle'
import { along, cross, sub, unit, type Vec3 } from '../geometry/vec3'
import { volumeOf } from '../mesh/measure'
import { cornersOf, triangleCount, type Mesh } from '../mesh/mesh'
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
    for (const p of probes) if (!grid.surfaceWithin(p, depth)) points.push(along(p, normal, -inward))
  }
  return points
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
