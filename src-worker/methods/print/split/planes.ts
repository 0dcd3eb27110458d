// The heights at which a part may be cut square to z, best first.
import { boundsOf } from '../../../geometry/box'
import { Z } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { columnsOf, isSteady } from '../../../fabrication/printing/columns'
import { spansOf } from '../../../fabrication/printing/plate'
import type { Objective, SupportRule } from '../../../fabrication/printing/support'
import { materialOf, Slicer, TOWER_COLUMNS, type Towers } from '../../../fabrication/printing/towers'
import {
  costCurve,
  costsAt,
  levelled,
  materialCurve,
  sectionAt,
  touchedSides,
  type CostCurve,
  type Side,
} from './costs'
import { pieceCountOf, type PieceCount } from './piece-count'

export interface Terms {
  rule: SupportRule
  objective: Objective
  maxPieces: number
  /** The lowest piece, and the thinnest neck that joins two, in mm. */
  thickness: number
  /** Of the printer, in mm. */
  room: [width: number, depth: number, height: number]
}

export interface Plane {
  height: number
  cost: number
  pieces: number
  /** What planes are compared by. */
  score: number
}

/** Of the greatest cost: costs this near tie. */
const TIE = 1e-7
/** Material is only estimated, so each piece after the second must save this share of it. */
const PER_PIECE = 0.05
/** So many heights are spread over a tie, to find the widest cut face in it. */
const SPREAD = 48
const STEADY_COLUMNS = 10_000

/** Where to cut a stretch so that its two sides take the fewest build heights together. */
export function windowOf(low: number, high: number, room: number): [number, number] {
  const spans = spansOf(high - low, room)
  if (spans === 1) return [low, high]
  const ends = [high - Math.ceil(spans / 2) * room, low + Math.floor(spans / 2) * room]
  return [Math.min(...ends), Math.max(...ends)]
}

export class Planes {
  readonly low: number
  readonly high: number
  readonly mesh: Mesh
  readonly curve: CostCurve
  readonly count: PieceCount
  private readonly window: [number, number]
  /** Uncut, upright and upside down. */
  private readonly steady: boolean[]
  private touched?: Side[]
  private printed?: Towers[]

  constructor(
    mesh: Mesh,
    private readonly terms: Terms,
  ) {
    this.mesh = levelled(mesh)
    const { min, max } = boundsOf(this.mesh.positions)
    this.low = min[2]
    this.high = max[2]
    const range = [this.low, this.high]
    this.curve =
      terms.objective === 'material' ? materialCurve(this.towers, range) : costCurve(this.sides, terms.objective, range)
    this.count = pieceCountOf(this.mesh, terms.thickness)
    this.window = windowOf(this.low, this.high, terms.room[2])
    const columns = columnsOf(mesh, facetsOf(mesh).normals, Z, STEADY_COLUMNS)
    this.steady = [isSteady(columns, 1, terms.rule), isSteady(columns, -1, terms.rule)]
  }

  get sides(): Side[] {
    return (this.touched ??= touchedSides(this.mesh, this.terms.rule))
  }

  private get towers(): Towers[] {
    return (this.printed ??= new Slicer(this.mesh).towersAlong(Z, this.terms.rule, TOWER_COLUMNS).towers)
  }

  costsAt(height: number): Record<Objective, number> {
    const [above, below] = this.towers.map((towers) => materialOf(towers, height))
    return { ...costsAt(this.sides, height), material: above + below }
  }

  isUncut(height: number): boolean {
    return height <= this.low || height >= this.high
  }

  /** An uncut part must not balance on an edge or a tip. */
  isSteady(height: number): boolean {
    return !this.isUncut(height) || this.steady[+(height >= this.high)]
  }

  allows(height: number): boolean {
    const { count, terms, window } = this
    if (height < window[0] || height > window[1]) return false
    if (this.isUncut(height)) return count.at(height) <= terms.maxPieces
    return count.firmlyAt(height) <= terms.maxPieces && !count.leavesChip(height)
  }

  at(height: number): Plane {
    const [cost, pieces] = [this.curve.at(height), this.count.at(height)]
    const isExact = this.terms.objective !== 'material'
    return { height, cost, pieces, score: isExact ? cost : cost * (1 + PER_PIECE * Math.max(0, pieces - 2)) }
  }

  /**
   * Up to `most` allowed planes, each the cheapest that is not within the least thickness of an earlier one. Ties go to
   * fewer pieces, and then to the wider cut face.
   */
  best(most: number): Plane[] {
    const { curve, count, window, terms } = this
    const spread = Array.from({ length: SPREAD }, (_, i) => window[0] + ((window[1] - window[0]) * i) / SPREAD)
    const heights = new Float64Array([...curve.turningPoints, ...count.changes, ...window, ...spread]).sort()
    const allowed = [...heights].filter((height, i) => height !== heights[i - 1] && this.allows(height))
    const steady = allowed.filter((height) => this.isSteady(height))
    let left = (steady.length ? steady : allowed).map((height) => this.at(height))
    const tie = TIE * Math.max(curve.at(this.low), curve.at(this.high), terms.thickness ** 2)
    const found: Plane[] = []
    while (left.length && found.length < most) {
      const score = left.reduce((least, plane) => Math.min(least, plane.score), Infinity)
      const cheapest = left.filter((plane) => plane.score <= score + tie)
      const fewest = cheapest.reduce((least, { pieces }) => Math.min(least, pieces), Infinity)
      const plane = this.widestOf(
        cheapest.filter(({ pieces }) => pieces === fewest),
        tie,
      )
      found.push(plane)
      left = left.filter(({ height }) => Math.abs(height - plane.height) >= terms.thickness)
    }
    return found
  }

  private widestOf(tied: Plane[], tie: number): Plane {
    const [first, last] = [tied[0], tied.at(-1)!]
    // Close round a smooth minimum there is no tie, only rounding.
    if (last.height - first.height < this.terms.thickness)
      return tied.reduce((a, b) => (b.cost < a.cost - tie / 1e6 ? b : a))
    const some = tied.filter((_, i) => i % Math.ceil(tied.length / (2 * SPREAD)) === 0)
    // On a flat face the section is that of the narrower side, which is what gets glued.
    const hair = 1e-6 * this.terms.thickness
    const [under, over] = [-hair, hair].map((by) =>
      sectionAt(
        this.mesh,
        some.map(({ height }) => height + by),
      ),
    )
    const sections = some.map(({ height }, i) => (this.isUncut(height) ? Math.max : Math.min)(under[i], over[i]))
    const widest = some.filter((_, i) => sections[i] >= Math.max(...sections) * (1 - 1e-4))
    return widest[(widest.length - 1) >> 1]
  }
}
