// Pull directions for the pieces of a multi-piece mold.
import { bothWays } from '../../../geometry/sphere'
import { X, Y, Z, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { easiestDirection } from '../../../solvers/direction-lp'
import { seedDirections } from '../../../design/pull/seeds'
import type { CoverRequest, Offer } from '../../../design/undercuts/direction-cover'
import type { Sight } from '../../../design/undercuts/sight'
import { startingRegions } from '../../../design/undercuts/starting-regions'
import { allTriangles, probesOf, type Probe } from '../../../design/undercuts/surface'

const EXTRA_PROBES = 4000
const MOST_SEEDS = 20
const SOLVED_REGIONS = 24

const priced = (directions: Vec3[], cost: number): Offer[] => directions.map((direction) => ({ direction, cost }))
const axesOf = ({ part }: Sight): Vec3[] =>
  seedDirections(part.mesh)
    .slice(0, MOST_SEEDS)
    .map(({ direction }) => direction)

/** The fewest pieces come first; the part's own axes, then its concave regions' easiest directions, break ties. */
export function fewestRequest(sight: Sight, regions = startingRegions(sight)): CoverRequest {
  const { normals, areas } = sight.part
  const axes = axesOf(sight)
  const easiest = regions.slice(0, SOLVED_REGIONS).flatMap(({ triangles }) => {
    const walls = sight.wallsOf(sight.part, triangles)
    const found = easiestDirection(
      walls.map((t) => vectorAt(normals, t)),
      walls.map((t) => areas[t]),
      sight.draft,
    )
    return found ? [found.direction] : []
  })
  return {
    offers: [
      ...axes.flatMap((axis, rank) => priced(bothWays([axis]), rank < 3 ? 1 + rank / 100 : 1.1)),
      ...priced(bothWays(easiest), 1.2),
    ],
    costs: { fitted: 1.2, arbitrary: 1.3 },
  }
}

/** Rank comes first: the file's axes, then the axes of the part's faces, then any other direction. */
export const rankedRequest = (sight: Sight): CoverRequest => ({
  offers: [...priced(bothWays([Z, Y, X]), 1), ...priced(bothWays(axesOf(sight)), 1.6)],
  costs: { fitted: 2.5, arbitrary: 3.5 },
})

export const partProbes = ({ part }: Sight): Probe[] => probesOf(part, allTriangles(part), EXTRA_PROBES)
