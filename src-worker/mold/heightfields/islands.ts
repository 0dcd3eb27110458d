// A body that is cut off from its piece is given to a neighbour that can see it, for the next build to take.
import { seededRandom } from '../../geometry/scalar'
import { along, type Vec3 } from '../../geometry/vec3'
import { surfaceSamples } from '../../mesh/samples'
import { gridOf } from '../../visibility/plan-grid'
import type { Setup } from '../setup'
import type { Claim } from './air'
import type { Cut } from './cutting'
import { openBits } from './sight'

const SAMPLES = 300

export function claimsOn({ part, grid, tolerance, fillDepth }: Setup, { pieces }: Cut, directions: Vec3[]): Claim[] {
  return pieces.flatMap((island) => {
    if (!island.isIsland) return []
    const samples = surfaceSamples(island.mesh, SAMPLES, seededRandom())
    const points = samples.map(({ point, normal }) => along(point, normal, -tolerance / 2))
    const open = openBits(part, points, directions)
    const contactWith = ({ mesh }: (typeof pieces)[0]): number =>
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
    return isServed ? claims.filter(({ piece }) => piece !== undefined) : []
  })
}
