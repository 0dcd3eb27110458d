// What a mold of height-field pieces is asked to be.
import { toleranceOf, triangleCount, type Mesh } from '../../mesh/mesh'
import type { MoldParameters } from '../schema'
import { FILL_SLACK, NOISE_DEPTH, STUBBORN_FILL } from '../setup'
import type { Rules } from './sight'

export interface Brief extends Rules {
  /** In mm: the deviation that is accepted in the end, which may be more than the one that is aimed for. */
  limit: number
  /** NO_SEAM and NO_DEFORM bits, per triangle of the part. */
  paint: Uint8Array
  /** Bend the surface towards its patches before what is left is filled. */
  bends: boolean
  mostPieces: number
  /** The pull, the block, the shrinkage and the parting surface. */
  mold: MoldParameters
  /** Asked between attempts; true ends the search with what it has. Without it, no result depends on the clock. */
  isLate?: () => boolean
}

export const MOST_PIECES = 12
/** Where the shape may not change, each small pocket of a detailed sculpture takes a piece of its own. */
const MOST_EXACT_PIECES = 16

/** No change of shape but the fills that any mold may have. */
export function exactBrief(mesh: Mesh, mold: MoldParameters): Brief {
  const deviation = Math.max(FILL_SLACK * NOISE_DEPTH * toleranceOf(mesh), mold.fillDepth ?? 0)
  return {
    deviation,
    limit: mold.fillDepth ? deviation : STUBBORN_FILL * deviation,
    island: Infinity,
    draft: 0,
    paint: new Uint8Array(triangleCount(mesh)),
    bends: false,
    mostPieces: MOST_EXACT_PIECES,
    mold: mold.parting === 'auto' ? { ...mold, parting: 'free-form' } : mold,
  }
}
