// Pieces are cut from oversize stock, and then trimmed to the block. The stock is the same for all blocks of ordinary
// walls, so another block takes no boolean.
import { boundsOf, boxDiagonal, type Box } from '../../geometry/box'
import { cornersOf, triangleCount, type Mesh } from '../../mesh/mesh'
import { trimmedToBox } from '../../solid/box-trim'
import type { Parting } from '../parting/parting'
import { blockAround, type Setup } from '../setup'
import type { Pieces } from './cut'
import { bodiesOf } from './stock'

/** The stock's wall, in mm and as a share of the part's diagonal. It is doubled until it holds the block. */
const LEAST_WALL = 32
const WALL_SHARE = 0.25
/** In mm: the least that is trimmed off. */
const ALLOWANCE = 1

/** The setup with its stock in place of its block. `wall` stays the block's, as lands and carriers must fit into that. */
export function oversized(setup: Setup): Setup {
  const { bounds, block } = setup
  for (let wall = Math.max(LEAST_WALL, WALL_SHARE * boxDiagonal(bounds)); ; wall *= 2) {
    const stock = blockAround(bounds, wall)
    if (stock.max.every((x, k) => x >= block.max[k] + ALLOWANCE)) return { ...setup, block: stock }
  }
}

/** Whether the parting surface has reached its plane all round within the block. Else it depends on the block's size. */
export function endsLevel(parting: Parting, { min, max }: Box): boolean {
  if (parting.style === 'free-form') return false
  const { sheet, line } = parting
  for (let t = 0; t < triangleCount(sheet); t++) {
    const corners = cornersOf(sheet, t)
    const leaves = corners.some(([x, y]) => x < min[0] || x > max[0] || y < min[1] || y > max[1])
    if (leaves && corners.some(([, , z]) => z !== line.level)) return false
  }
  return true
}

/**
 * The pieces within `block`. Undefined unless each is then one body: steel that holds together only outside the block
 * needs notches or another piece, which the cut must find in the block itself.
 */
export function trimmedPieces(pieces: Pieces, block: Mesh, tolerance: number): Pieces | undefined {
  if (pieces.lost.length) return undefined
  const box = boundsOf(block.positions)
  const kept: Mesh[] = []
  for (const piece of [pieces.cavity, pieces.core, ...pieces.actions]) {
    const trimmed = trimmedToBox(piece, box)
    const bodies = trimmed ? bodiesOf(trimmed, tolerance) : []
    if (bodies.length !== 1) return undefined
    kept.push(bodies[0])
  }
  const [cavity, core, ...actions] = kept
  return { ...pieces, cavity, core, actions }
}
