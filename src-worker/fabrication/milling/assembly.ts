// Whether pieces can be put together. Planes alone never lock them, but a merge or an insert can.
import type { Piece, Saw } from '../../solid/saw'
import { casterOf } from '../../spatial/caster-of'
import { gridOf } from '../../spatial/plan-grid'
import { along, dot, negate, type Vec3 } from '../../geometry/vec3'
import { AXES, bothWays, distinctAxes } from '../../geometry/sphere'
import { probesOn, thinned } from './probes'

/** The sine of the lean above which a face leads, and does not merely slide. */
const LEADING = 0.01
const AREA_PROBES = 600
const MOST_PROBES = 2000

export class Assembly {
  private readonly numbers = new Map<Piece, number>()
  private readonly probes: { point: Vec3; normal: Vec3 }[][] = []
  private readonly verdicts = new Map<string, boolean>()

  constructor(private readonly saw: Saw) {}

  /** `first`, and all that it must take along in order to leave the others in a straight line. */
  groupOf(first: Piece, pieces: Piece[], direction: Vec3): Piece[] {
    const group = [first]
    for (const mover of group) {
      for (const other of pieces) {
        if (group.includes(other)) continue
        if (this.strikes(mover, other, direction) || this.strikes(other, mover, negate(direction))) group.push(other)
      }
    }
    return group
  }

  /** Some group that leaves the rest, along an axis of the blank or square to a seam. */
  partingOf(pieces: Piece[]): { group: Piece[]; direction: Vec3 } | undefined {
    const normals = [...this.saw.seams.map(({ normal }) => normal), ...AXES].map((direction) => ({ direction }))
    for (const direction of bothWays(distinctAxes(normals, 1e-3).map((axis) => axis.direction))) {
      for (const piece of pieces) {
        const group = this.groupOf(piece, pieces, direction)
        if (group.length < pieces.length) return { group, direction }
      }
    }
    return undefined
  }

  comesApart(pieces: Piece[]): boolean {
    if (pieces.length < 2) return true
    const group = this.partingOf(pieces)?.group
    return !!group && this.comesApart(group) && this.comesApart(pieces.filter((piece) => !group.includes(piece)))
  }

  private numberOf(piece: Piece): number {
    if (!this.numbers.has(piece)) {
      const { tolerance } = this.saw
      // From just under the surface, so that faces may slide on one another.
      const probes = thinned(probesOn(piece.mesh, AREA_PROBES, tolerance), MOST_PROBES)
        .map(({ point, normal }) => ({ point: along(point, normal, -tolerance), normal }))
        .filter(({ point }) => gridOf(piece.mesh).contains(point))
      this.numbers.set(piece, this.probes.push(probes) - 1)
    }
    return this.numbers.get(piece)!
  }

  private strikes(mover: Piece, other: Piece, direction: Vec3): boolean {
    const key = [this.numberOf(mover), this.numberOf(other), ...direction].join()
    if (!this.verdicts.has(key)) {
      const rays = casterOf(other.mesh)
      const leads = this.probes[this.numberOf(mover)].filter(({ normal }) => dot(normal, direction) > LEADING)
      this.verdicts.set(
        key,
        leads.some(({ point }) => rays.blocked(point, direction)),
      )
    }
    return this.verdicts.get(key)!
  }
}
