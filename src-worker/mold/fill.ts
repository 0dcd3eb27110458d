// What filling undercuts does to the part.
import { meanOf } from '../geometry/triangle'
import type { Vec3 } from '../geometry/vec3'
import { volumeOf } from '../mesh/measure'
import { cornersOf, triangleCount, type Mesh } from '../mesh/mesh'
import { NOISE_DEPTH, type Setup } from './setup'

/** In tolerances: the deepest fill that is made unasked. Noise is found by sampling, which misses its deepest point. */
export const DEEPEST_FILL = 1.5 * NOISE_DEPTH

export interface Fill {
  volume: number
  /** How far the new surface stands off the old one, at `at`. */
  depth: number
  at?: Vec3
}

/** Points on `filled` that are farther than `depth` from the part as it was. */
export function pointsBeyond({ grid }: Setup, filled: Mesh, depth: number): Vec3[] {
  const points: Vec3[] = []
  for (let t = 0; t < triangleCount(filled); t++) {
    const corners = cornersOf(filled, t)
    const centre = meanOf(corners)
    if (grid.surfaceWithin(centre, depth / 2)) continue
    const probes = [centre, ...corners.map((corner, k) => meanOf([corner, corners[(k + 1) % 3]]))]
    points.push(...probes.filter((p) => !grid.surfaceWithin(p, depth)))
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
