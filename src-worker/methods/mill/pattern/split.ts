// Splits a pattern until each piece has an axis of its own, and then merges, after Ki and Lee (2002).
import { rangeAlong } from '../../../geometry/plane'
import { hemisphereSamples } from '../../../geometry/sphere'
import { meanOf } from '../../../geometry/triangle'
import type { Vec3 } from '../../../geometry/vec3'
import type { Piece, Saw } from '../../../solid/saw'
import { recombined } from '../../../fabrication/milling/contacts'
import { bestCut, layersAlong } from './cuts'
import { aggregationOf, easeOf, type Weights } from './scores'
import { Survey } from './survey'

export interface SplitRequest {
  /** The part's own, or the user's. */
  axes: Vec3[]
  /** Whether a piece that fits none of them may take any other axis. */
  anyAxis: boolean
  /** Of an undercut that may stay. */
  depth: number
  weights: Weights
  maxPieces: number
}

export interface Split {
  pieces: { piece: Piece; axis: Vec3 }[]
  /** The best that cuts square to a single axis do, where that is within the limit. */
  layering?: { axis: Vec3; pieces: number }
}

const SPREAD = hemisphereSamples(80)
/** How many of the spread axes, those that hide the least, are taken seriously for a piece. */
const BEST_OF_SPREAD = 4
/** Merging wins many pieces back, so cutting may go this far beyond the limit. */
const OVERSHOOT = 2

export class Splitter {
  private readonly surveys = new WeakMap<Piece, Survey>()
  private readonly choices = new WeakMap<Piece, Vec3[]>()
  /** A place that was still hidden when a limit ended the search. */
  stuckAt?: Vec3

  constructor(
    private readonly saw: Saw,
    private readonly request: SplitRequest,
  ) {}

  split(bodies: Piece[]): Split | undefined {
    const { maxPieces, axes } = this.request
    const cut = this.cutApart(bodies)
    const merged = cut && this.merged(cut)
    const [plan] = axes
      .map((axis) => ({ axis, cuts: bodies.reduce((sum, body) => sum + this.layersOf(body, axis).length, 0) }))
      .sort((a, b) => a.cuts - b.cuts)
    const layers = this.layered(bodies, plan.axis)
    const pieces = layers && !(merged && merged.length <= layers.length) ? this.merged(layers) : merged
    if (!pieces || pieces.length > maxPieces) return undefined
    return {
      pieces: pieces.map((piece) => ({ piece, axis: this.axisOf(piece) ?? plan.axis })),
      layering: layers && { axis: plan.axis, pieces: layers.length },
    }
  }

  private surveyOf(piece: Piece): Survey {
    if (!this.surveys.has(piece))
      this.surveys.set(piece, new Survey(piece.mesh, this.request.depth, this.saw.tolerance))
    return this.surveys.get(piece)!
  }

  private axesFor(piece: Piece): Vec3[] {
    const { axes, anyAxis } = this.request
    if (!anyAxis) return axes
    if (!this.choices.has(piece)) {
      const ranked = SPREAD.map((axis) => ({ axis, hidden: this.surveyOf(piece).trappedAlong(axis).length }))
      const best = ranked.sort((a, b) => a.hidden - b.hidden).slice(0, BEST_OF_SPREAD)
      this.choices.set(piece, [...axes, ...best.map(({ axis }) => axis)])
    }
    return this.choices.get(piece)!
  }

  /** Of the axes that leave nothing hidden, the one with the best seat, and then the thinnest blank. */
  private axisOf(piece: Piece): Vec3 | undefined {
    const isOpen = (axis: Vec3): boolean => this.surveyOf(piece).gapsAlong(axis).length === 0
    const ranked = this.request.axes
      .map((axis) => {
        const [low, high] = rangeAlong(piece.mesh.positions, axis)
        return { axis, ease: Math.round(20 * easeOf(piece.mesh, axis, this.saw.tolerance)), height: high - low }
      })
      .sort((a, b) => b.ease - a.ease || a.height - b.height)
    return ranked.find(({ axis }) => isOpen(axis))?.axis ?? this.axesFor(piece).find(isOpen)
  }

  private isSpent(count: number): boolean {
    return count > OVERSHOOT * this.request.maxPieces || this.saw.budget.isSpent()
  }

  /** Cuts each piece by the planes that `cutOnce` picks, until `isDone` with all of them. */
  private divided(
    bodies: Piece[],
    isDone: (piece: Piece) => boolean,
    cutOnce: (piece: Piece) => Piece[] | undefined,
  ): Piece[] | undefined {
    const [waiting, done]: Piece[][] = [[...bodies], []]
    for (let cuts = 0; waiting.length;) {
      const piece = waiting.shift()!
      if (isDone(piece)) done.push(piece)
      else {
        const sides = this.isSpent(Math.max(++cuts, done.length + waiting.length + 2)) ? undefined : cutOnce(piece)
        if (!sides) return undefined
        waiting.push(...sides)
      }
    }
    return done
  }

  private cutApart(bodies: Piece[]): Piece[] | undefined {
    return this.divided(
      bodies,
      (piece) => this.axisOf(piece) !== undefined,
      (piece) => {
        const axes = this.axesFor(piece)
        const gaps = axes.map((axis) => this.surveyOf(piece).gapsAlong(axis))
        this.stuckAt = meanOf([gaps[0][0].from, gaps[0][0].to])
        const plane = bestCut(piece.mesh, axes, gaps, this.saw.tolerance)
        return plane && this.saw.cut(piece, plane)
      },
    )
  }

  private layersOf(piece: Piece, axis: Vec3): ReturnType<typeof layersAlong> {
    const gaps = this.surveyOf(piece).gapsAlong(axis)
    return gaps.length ? layersAlong(piece.mesh, axis, gaps, this.saw.tolerance) : []
  }

  private layered(bodies: Piece[], axis: Vec3): Piece[] | undefined {
    return this.divided(
      bodies,
      (piece) => this.surveyOf(piece).gapsAlong(axis).length === 0,
      (piece) => {
        const planes = this.layersOf(piece, axis)
        return planes.length && !this.isSpent(planes.length) ? this.saw.cut(piece, planes[0]) : undefined
      },
    )
  }

  private merged(pieces: Piece[]): Piece[] {
    const { weights } = this.request
    return recombined(this.saw, pieces, {
      score: (union, a, b) => {
        const axis = this.axisOf(union)
        return axis && aggregationOf([a.mesh, b.mesh], union.mesh, axis, weights, this.saw.tolerance)
      },
    })
  }
}
