// A body that is cut off from its piece is given to a neighbour that can see it, or else a corridor, in the next build.
import { boxDiagonal } from '../../geometry/box'
import { seededRandom } from '../../geometry/scalar'
import { along, distance, lerp, type Vec3 } from '../../geometry/vec3'
import { surfaceSamples } from '../../mesh/samples'
import { gridOf } from '../../spatial/plan-grid'
import type { Setup } from '../setup'
import type { Claim } from './air'
import type { Cut, Piece } from './cutting'
import { openBits } from './sight'

const SAMPLES = 300
/** In diagonals of the part, between a corridor's points; how many ways are looked at, and how many make it up. */
const CORRIDOR_STEP = 0.005
const CORRIDOR_STARTS = 40
const CORRIDOR_WAYS = 8

export function claimsOn(setup: Setup, { pieces }: Cut, directions: Vec3[]): Claim[] {
  const { part, grid, tolerance, fillDepth } = setup
  return pieces.flatMap((island) => {
    if (!island.isIsland) return []
    const samples = surfaceSamples(island.mesh, SAMPLES, seededRandom())
    const points = samples.map(({ point, normal }) => along(point, normal, -tolerance / 2))
    const open = openBits(part, points, directions)
    const contactWith = ({ mesh }: Piece): number =>
      samples.filter(({ point, normal }) => gridOf(mesh).contains(along(point, normal, tolerance))).length
    const shareSeen = (label: number): number => open.filter((bits) => (bits >> label) & 1).length / SAMPLES
    const hosts = pieces
      .filter((piece) => !piece.isIsland && piece.label !== island.label)
      .map((piece) => ({ label: piece.label, worth: contactWith(piece) * shareSeen(piece.label) ** 4 }))
      .filter(({ worth }) => worth > 0)
      .sort((a, b) => b.worth - a.worth)
    const claims = points.map((at, i) => ({ at, piece: hosts.find(({ label }) => (open[i] >> label) & 1)?.label }))
    // What no neighbour sees must be small enough to fill.
    const isServed = claims.every(({ at, piece }) => piece !== undefined || grid.surfaceWithin(at, fillDepth))
    if (isServed) return claims.filter(({ piece }) => piece !== undefined)
    const home = pieces.find(({ label, isIsland }) => label === island.label && !isIsland)
    return home ? corridor(setup, points, home, directions) : []
  })
}

/** Air that the piece can take, on the shortest straight way from the island to it that the part does not block. */
function corridor({ part, bounds }: Setup, island: Vec3[], home: Piece, directions: Vec3[]): Claim[] {
  const step = CORRIDOR_STEP * boxDiagonal(bounds)
  const ends = surfaceSamples(home.mesh, 10 * SAMPLES, seededRandom()).map(({ point, normal }) =>
    along(point, normal, -step),
  )
  const ways = island
    .slice(0, CORRIDOR_STARTS)
    .flatMap((from) => nearestOf(ends, from, 3).map((to) => ({ from, to, length: distance(from, to) })))
    .sort((a, b) => a.length - b.length)
    .map(({ from, to, length }) =>
      Array.from({ length: Math.ceil(length / step) + 1 }, (_, i) => lerp(from, to, (i * step) / length)),
    )
  const open = openBits(part, ways.flat(), directions)
  let first = 0
  const free = ways.filter(({ length }) =>
    open.subarray(first, (first += length)).every((bits) => (bits >> home.label) & 1),
  )
  return free.slice(0, CORRIDOR_WAYS).flatMap((way) => way.map((at) => ({ at, piece: home.label })))
}

function nearestOf(points: Vec3[], to: Vec3, count: number): Vec3[] {
  const distances = Float64Array.from(points, (p) => distance(p, to))
  const farthest = distances.toSorted()[count - 1]
  return points.filter((_, i) => distances[i] <= farthest).slice(0, count)
}
