// Makes the cut, and then whatever further cuts the printer's size calls for.
import { frameAlong } from '../../../geometry/frame'
import { rangeAlong } from '../../../geometry/plane'
import { dot, Z, type Vec3 } from '../../../geometry/vec3'
import { meshInto } from '../../../mesh/mesh'
import type { Piece, Saw } from '../../../solid/saw'
import { placingOf, spansOf } from '../../../fabrication/printing/plate'
import { pieceCountOf } from './piece-count'
import { Planes, windowOf, type Terms } from './planes'

export interface Standing {
  piece: Piece
  /** The build direction: +z or −z. */
  up: Vec3
}

const DOWN: Vec3 = [0, 0, -1]
/** No printer is meant that would take more. */
export const MOST_PIECES = 200
/** Of the stretch in which an upright cut may lie; the middle first. */
const SHARES = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9]

/** Each side stands on its cut face. A cut at either end leaves the bodies whole. */
export function cutAt(saw: Saw, bodies: Piece[], height: number): Standing[] {
  return bodies
    .flatMap((body) => {
      const [low, high] = rangeAlong(body.mesh.positions, Z)
      const isMissed = Math.min(height - low, high - height) < saw.tolerance / 2
      return isMissed ? [body] : saw.cut(body, { normal: Z, offset: height })
    })
    .map((piece) => {
      const [low, high] = rangeAlong(piece.mesh.positions, Z)
      return { piece, up: low + high > 2 * height ? Z : DOWN }
    })
}

/**
 * A piece that is too tall is split again as the part was. One that is too wide is cut upright, which changes no
 * support. Undefined once there would be more than `most` pieces.
 */
export function fitted(saw: Saw, pieces: Standing[], terms: Terms, most: number): Standing[] | undefined {
  const [waiting, done]: Standing[][] = [[...pieces], []]
  for (let cuts = 0; waiting.length;) {
    if (waiting.length + done.length > most || cuts > 2 * MOST_PIECES) return undefined
    const standing = waiting.pop()!
    const { piece, up } = standing
    const { frame, size } = placingOf(piece.mesh, up, terms.room)
    const spans = size.map((length, k) => spansOf(length, terms.room[k]))
    if (spans.every((count) => count === 1)) {
      done.push(standing)
      continue
    }
    cuts++
    if (spans[2] > 1) {
      const planes = new Planes(piece.mesh, { ...terms, maxPieces: Infinity })
      const height = planes.best(1)[0]?.height ?? windowOf(planes.low, planes.high, terms.room[2])[0]
      waiting.push(...cutAt(saw, [piece], height))
      continue
    }
    const k = spans[0] >= spans[1] ? 0 : 1
    const normal = k ? frame.y : frame.x
    const offset = uprightCut(piece, normal, terms, k) ?? dot(frame.origin, normal) + size[k] / 2
    waiting.push(...saw.cut(piece, { normal, offset }).map((half) => ({ piece: half, up })))
  }
  return done.length > most ? undefined : done
}

/** Of the cuts that leave the fewest plates, one with the fewest pieces and no chips. */
function uprightCut({ mesh }: Piece, normal: Vec3, terms: Terms, k: number): number | undefined {
  const turned = meshInto(frameAlong(normal), mesh)
  const [from, to] = windowOf(...rangeAlong(turned.positions, Z), terms.room[k])
  const count = pieceCountOf(turned, terms.thickness)
  const [best] = SHARES.map((share) => from + share * (to - from))
    .filter((height) => !count.leavesChip(height))
    .sort((a, b) => count.firmlyAt(a) - count.firmlyAt(b))
  return best
}
