// What filling undercuts does to the part.
import { meanOf } from '../../geometry/triangle'
import { along, cross, sub, unit, type Vec3 } from '../../geometry/vec3'
import { areaOf, volumeOf } from '../../mesh/measure'
import { cornersOf, triangleCount, type Mesh } from '../../mesh/mesh'
import { inradiusBound, UPRIGHT_WIDTH } from '../../visibility/interference'
import { overhangsOf } from '../../visibility/overhangs'
import { gridOf } from '../../spatial/plan-grid'
import type { Setup } from '../setup'

export interface Fill {
  volume: number
  /** How far the new surface stands off the old one, at `at`. */
  depth: number
  at?: Vec3
}

/** In tolerances: the least radius of an overhang that gets a prism, and how far each prism overlaps its neighbours. */
const LEAST_PRISM = 0.03
const PRISM_OVERLAP = 0.1
/** More than this take longer to unite than the whole part's shadows. */
const MOST_PRISMS = 100

/**
 * The corners of convex prisms that fill the part's undercuts. They stand proud by their overlap, so there are none
 * unless the overhangs are few, and too narrow for a disc as wide as the tolerance.
 */
export function prismsOver({ part, tolerance }: Setup): Vec3[][] {
  const [least, overlap] = [UPRIGHT_WIDTH * tolerance, PRISM_OVERLAP * tolerance]
  const prisms: Vec3[][] = []
  for (const { polygon, gapAt } of overhangsOf(part, part, {
    leastGap: least,
    greatestGap: Infinity,
    leastWidth: least,
  })) {
    const radius = inradiusBound(polygon)
    if (radius < LEAST_PRISM * tolerance) continue
    if (2 * radius > tolerance / 2 || prisms.length === MOST_PRISMS) return []
    const around = ([x, y]: Vec3, z: number): Vec3[] =>
      [-overlap, overlap].flatMap((by): Vec3[] => [
        [x + by, y, z],
        [x, y + by, z],
      ])
    prisms.push(polygon.flatMap((p) => [...around(p, p[2] - overlap), ...around(p, p[2] + gapAt(p) + overlap)]))
  }
  return prisms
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
