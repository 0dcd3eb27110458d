// The pulls that a mold may be built on, each with what speaks against it.
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { dot, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import type { Job } from '../../job'
import { areaOf, facetsOf } from '../../mesh/measure'
import type { Part } from '../../mesh/part'
import { searchPulls } from './search'
import { seedDirections } from './seeds'
import type { MoldParameters } from '../schema'

export interface Pull {
  direction: Vec3
  /** Known to have no undercut. */
  free: boolean
  /** In costs of one slide. */
  drawback: number
}

const PULLS = 4
/** A pull askew to a machined part, a draw as deep as the part is long, and side actions that form the whole part. */
const ASKEW_PULL = 1.2
const DEEP_DRAW = 1.5
const LARGE_ACTIONS = 8
/** And too little draft all over. */
const NO_DRAFT = 3

/** Best first. */
export async function pullsFor(part: Part, parameters: MoldParameters, job: Job): Promise<Pull[]> {
  if (parameters.pull) return [{ direction: unit(parameters.pull), free: false, drawback: 0 }]
  const candidates = await searchPulls(part, job, { draft: parameters.draft, count: PULLS })
  const [area, diagonal] = [areaOf(part.mesh), boxDiagonal(boundsOf(part.mesh.positions))]
  const askew = candidates[0].free || isSculpted(part) ? 0 : ASKEW_PULL
  return candidates.map(({ direction, free, natural, depth, undercutArea, lowDraftArea }) => ({
    direction,
    free,
    drawback:
      (natural ? 0 : askew) +
      (DEEP_DRAW * depth) / diagonal +
      (LARGE_ACTIONS * undercutArea + NO_DRAFT * lowDraftArea) / area,
  }))
}

/** Whether little of the surface runs along, or square to, any of the shape's main axes. */
export function isSculpted({ mesh, faceIds }: Part): boolean {
  if (faceIds) return false
  const { normals, areas } = facetsOf(mesh)
  const shareAlong = ({ direction }: { direction: Vec3 }): number =>
    areas.reduce((sum, area, t) => {
      const cosine = Math.abs(dot(vectorAt(normals, t), direction))
      return sum + (cosine < 0.07 || cosine > 0.9998 ? area : 0)
    }, 0) / areaOf(mesh)
  return seedDirections(mesh)
    .slice(0, 3)
    .every((seed) => shareAlong(seed) < 0.4)
}
