// What both strategies share: the rules for cuts, the record of them, and the verdicts on pieces.
import type { Plane } from '../../../geometry/plane'
import type { Vec3 } from '../../../geometry/vec3'
import { isSamePlane } from '../../../mesh/flat-faces'
import type { Piece, Saw } from '../../../solid/saw'
import { Access, type Target } from './access'
import type { PlaneRules } from './planes'

/** A piece that was cut, and what came of it. */
export interface Cut {
  plane: Plane
  purpose: 'access' | 'feature' | 'corner'
  of: Piece
  into: Piece[]
}

export interface Division {
  pieces: Piece[]
  /** Parents before their children. */
  cuts: Cut[]
  /** No fewer of the candidate planes free every hidden point. */
  proven: boolean
}

/** Why there is no mold, and the points that stay hidden. */
export interface Refusal {
  reason: string
  places: Vec3[]
}

const TARGETS_PER_PIECE = 400

export class Workshop {
  private readonly targets = new WeakMap<Piece, Target[]>()

  constructor(
    readonly saw: Saw,
    readonly rules: PlaneRules,
    readonly maxCuts: number,
  ) {}

  accessTo({ mesh }: Piece): Access {
    return new Access(mesh, this.rules.axes, this.rules.tolerance)
  }

  hiddenOn(piece: Piece, limit = TARGETS_PER_PIECE): Target[] {
    if (!this.targets.has(piece)) this.targets.set(piece, this.accessTo(piece).hidden(limit))
    return this.targets.get(piece)!
  }

  isAccessible(piece: Piece): boolean {
    return this.accessTo(piece).hidden(1).length === 0
  }

  /** Each plane once, though it may have cut several pieces. */
  planesOf(cuts: Cut[]): Plane[] {
    const planes = cuts.map(({ plane }) => plane)
    return planes.filter(
      (plane, i) => planes.findIndex((other) => isSamePlane(other, plane, this.rules.tolerance)) === i,
    )
  }
}
