// Which pieces can leave at the same time. Each is free of all that were cut after it, so only earlier ones can hold it.
import { boundsOf } from '../../../geometry/box'
import { frameAlong } from '../../../geometry/frame'
import type { Vec3 } from '../../../geometry/vec3'
import { meshInto, type Mesh } from '../../../mesh/mesh'
import { collisions } from '../../../result/verify-motion'
import type { Piece } from './peel'

/** `stage` counts from 1, in the order of taking apart. The pieces of one stage leave in any order. */
export type StagedPiece = Piece & { stage: number }

export function staged(pieces: Piece[], tolerance: number): StagedPiece[] {
  const done: StagedPiece[] = []
  for (const piece of pieces) {
    const holder = done.findLast(({ mesh }) => holds(mesh, piece.mesh, piece.direction, tolerance))
    done.push({ ...piece, stage: 1 + (holder?.stage ?? 0) })
    done.sort((a, b) => a.stage - b.stage)
  }
  return done
}

function holds(obstacle: Mesh, mover: Mesh, direction: Vec3, tolerance: number): boolean {
  const [still, moving] = [obstacle, mover].map((mesh) => boundsOf(meshInto(frameAlong(direction), mesh).positions))
  const isApart = [0, 1, 2].some((k) => still.max[k] < moving.min[k] || (k < 2 && still.min[k] > moving.max[k]))
  return !isApart && collisions(mover, obstacle, direction, tolerance).length > 0
}
