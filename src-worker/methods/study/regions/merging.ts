// Joins neighbouring regions wherever the linear program finds them a direction and the shadows confirm it.
import { dot, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { labelsOf } from '../../../mesh/faces'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import { easiestDirection } from '../../../solvers/direction-lp'
import { fittedDirections } from '../../../design/undercuts/direction-cover'
import type { Sight } from '../../../design/undercuts/sight'
import { areaOfPatch, probesOf, thinned, type Surface } from '../../../design/undercuts/surface'

export interface Claim {
  direction: Vec3
  triangles: number[]
}

const MOST_TESTS = 300
const PROBES = 300

/** Smallest first, each into the first neighbour that will have it. Without `mayTurn`, no new direction is tried. */
export function merged(sight: Sight, surface: Surface, claims: Claim[], mayTurn: boolean): Claim[] {
  const regions = claims
    .map((claim) => ({ ...claim, area: areaOfPatch(surface, claim.triangles) }))
    .sort((a, b) => a.area - b.area)
  const labels = labelsOf(
    regions.map(({ triangles }) => triangles),
    surface.areas.length,
  )
  let tests = 0
  regions.forEach((small, own) => {
    const across = (t: number): number[] => [0, 1, 2].map((k) => labels[triangleOfHalfEdge(surface.twins[3 * t + k])])
    for (const label of new Set(small.triangles.flatMap(across))) {
      if (!(label >= 0) || label === own) continue
      const large = regions[label]
      const same = dot(small.direction, large.direction) > 1 - 1e-12
      const direction = same
        ? large.direction
        : tests++ < MOST_TESTS && sharedDirection(sight, surface, small, large, mayTurn)
      if (!direction) continue
      for (const t of small.triangles) labels[t] = label
      Object.assign(large, { direction, triangles: [...large.triangles, ...small.triangles] })
      small.triangles = []
      return
    }
  })
  return regions
    .filter(({ triangles }) => triangles.length)
    .map(({ direction, triangles }) => ({ direction, triangles }))
}

function sharedDirection(sight: Sight, surface: Surface, a: Claim, b: Claim, mayTurn: boolean): Vec3 | undefined {
  const frees = (triangles: number[], d: Vec3): boolean =>
    thinned(probesOf(surface, triangles, PROBES), PROBES).every((probe) => sight.reaches(probe, d)) &&
    sight.trapped(surface, triangles, [d]).length === 0
  if (frees(a.triangles, b.direction)) return b.direction
  if (!mayTurn) return undefined
  const both = [...a.triangles, ...b.triangles]
  const walls = sight.wallsOf(surface, both)
  const normals = walls.map((t) => vectorAt(sight.part.normals, t))
  const easiest = easiestDirection(
    normals,
    walls.map((t) => sight.part.areas[t]),
    sight.draft,
  )
  return easiest && [easiest.direction, ...fittedDirections(normals)].find((d) => frees(both, d))
}
