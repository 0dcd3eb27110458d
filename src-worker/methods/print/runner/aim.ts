// The direction of a channel at a point of its wall.
import { along, distance, dot, lerp, sub, unit, type Vec3 } from '../../../geometry/vec3'
import type { Mesh } from '../../../mesh/mesh'
import { sectionOf, type BuildPlane, type Loop } from '../../../mesh/section'

export interface Aiming {
  /** In mm, between the two profiles whose centroids give the direction. */
  probe: number
  /** The share of the way to that direction that one update goes. */
  relaxation: number
  /** The cosine between the plane's normal and that direction at which the search ends. */
  alignment: number
}

export interface Aim {
  normal: Vec3
  profile: Loop
  updates: number
}

/** The error shrinks by 1 − relaxation each time, so this many times 1 / relaxation updates are ample. */
const PATIENCE = 16

/** Of the loops in which a plane meets the wall, the one that passes nearest to its point. */
export function profileAt(wall: Mesh, plane: BuildPlane): Loop | undefined {
  let nearest: Loop | undefined
  let least = Infinity
  for (const loop of sectionOf(wall, plane)) {
    const gap = loop.points.reduce((low, p) => Math.min(low, distance(p, plane.point)), Infinity)
    if (gap < least) [nearest, least] = [loop, gap]
  }
  return nearest
}

/**
 * Turns a plane about its point until it is square to the line through its profiles' centroids. Coarse facets can keep
 * it from settling; the best aligned plane is then taken. Undefined if a profile is open, and so has no centroid.
 */
export function aimAt(wall: Mesh, start: BuildPlane, { probe, relaxation, alignment }: Aiming): Aim | undefined {
  const { point } = start
  let { normal } = start
  let best: Aim | undefined
  let bestCosine = -Infinity
  for (let updates = 0; updates <= PATIENCE / relaxation; updates++) {
    const [profile, next] = [point, along(point, normal, probe)].map((p) => profileAt(wall, { point: p, normal }))
    if (!profile?.closed || !next?.closed) return undefined
    const course = unit(sub(next.centroid, profile.centroid))
    const cosine = dot(normal, course)
    if (cosine > bestCosine) [best, bestCosine] = [{ normal, profile, updates }, cosine]
    if (cosine >= alignment) break
    normal = unit(lerp(normal, course, relaxation))
  }
  return best
}
