// What every mold says of its pieces, be it for a press or for the hand.
import { boxDiagonal } from '../geometry/box'
import { significant } from '../geometry/scalar'
import { vectorAt } from '../geometry/vec3'
import { areaOf, volumeOf } from '../mesh/measure'
import type { Mesh } from '../mesh/mesh'
import { PALETTE } from '../result/palette'
import type { Colouring, Warning } from '../result/result'
import type { Design } from './build'
import type { Ownership } from './owners'

const PIECE_COLOURS = [
  PALETTE.sky,
  PALETTE.green,
  PALETTE.orange,
  PALETTE.pink,
  PALETTE.yellow,
  PALETTE.blue,
  PALETTE.red,
]

/** Of the part's diagonal: the thickness of a sliver. */
const SLENDER = 0.005

export const lowDraftWarnings = ({ lowDraftAt: at, lowDraftArea }: Ownership, draft: number): Warning[] =>
  at ? [{ message: `${significant(lowDraftArea)} mm² have less than ${draft}° of draft and may drag.`, at }] : []

export function slenderWarnings({ setup, movers }: Design): Warning[] {
  return movers.flatMap(({ name, kind, mesh }) => {
    // That of a plate with the same volume and area.
    const thickness = (2 * volumeOf(mesh)) / areaOf(mesh)
    if (kind !== 'piece' || thickness > SLENDER * boxDiagonal(setup.bounds)) return []
    const message = `${name} is a sliver, ${significant(thickness, 2)} mm thick on average. A deeper fill would save it.`
    return [{ message, at: vectorAt(mesh.positions, 0) }]
  })
}

export function ownerColouring(mesh: Mesh, { pieces, owners }: Ownership): Colouring {
  const legend = pieces.map(({ name }, i) => ({ label: name, colour: PIECE_COLOURS[i < 2 ? i : 2 + ((i - 2) % 5)] }))
  if (owners.includes(pieces.length)) legend.push({ label: 'covered', colour: PALETTE.grey })
  return { name: 'Formed by', mesh, classes: owners, legend }
}
