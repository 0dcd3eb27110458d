// One cutter's moves: its cuts, and the entries and links between them.
import { InputError } from '../../../errors'
import { radians } from '../../../geometry/scalar'
import { distance, type Vec3 } from '../../../geometry/vec3'
import type { Cut } from './cuts'
import type { Cutter } from './cutter'
import { inOrder, type Run } from './order'
import { between, gap, spanOf, type Outline, type Point } from './outline'
import { LEAST_RAMP } from './reach'
import type { RoughParameters } from './schema'

export interface Move {
  kind: 'rapid' | 'ramp' | 'cut'
  to: Vec3
}

export interface Pass {
  cuts: Cut[]
  z: number
  /** Above this height, no stock is left wherever the axis may go. */
  top: number
  barred: Outline
  /** The stock at this level before the pass. */
  standing: Outline
}

const MOST_MOVES = 1_000_000
/** In mm above the stock: where rapid moves end, and where ramps begin. */
const [RAPID_GAP, RAMP_GAP] = [1, 0.1]
/** In diameters. */
const [LONGEST_LINK, LONGEST_RAMP] = [1.5, 2]
const COMPASS = Array.from({ length: 12 }, (_, k): Point => [Math.cos(radians(30 * k)), Math.sin(radians(30 * k))])

/** The first `length` of a polyline, or all of it. */
function headOf(track: Point[], length: number): Point[] {
  const head = [track[0]]
  for (let i = 1; i < track.length && length > 0; i++) {
    const step = gap(track[i - 1], track[i])
    head.push(step > length ? between(track[i - 1], track[i], length / step) : track[i])
    length -= step
  }
  return head
}

const lengthOf = (track: Point[]): number => track.reduce((sum, p, i) => sum + (i && gap(track[i - 1], p)), 0)

export class Toolpath {
  /** The first is a rapid move at the safe height, from anywhere. */
  readonly moves: Move[] = []
  readonly stepover: number

  constructor(
    private readonly cutter: Cutter,
    private readonly parameters: RoughParameters,
  ) {
    this.stepover = (cutter.diameter * parameters.stepover) / 100
  }

  private get place(): Point | undefined {
    return this.moves.at(-1)?.to.slice(0, 2) as Point | undefined
  }

  private go(kind: Move['kind'], [x, y]: Point, z: number): void {
    const last = this.moves.at(-1)
    if (last && distance(last.to, [x, y, z]) < 1e-6) return
    if (this.moves.push({ kind, to: [x, y, z] }) > MOST_MOVES)
      throw new InputError(
        `Tool ${this.cutter.number} would need over a million moves: add a larger tool, or raise the stepover, the depth of cut or the tolerance.`,
      )
  }

  add(pass: Pass): void {
    for (const run of inOrder(pass.cuts, this.place ?? [0, 0], this.stepover)) {
      const [from, start] = [this.place, run.points[0]]
      const isNear =
        from && this.moves.at(-1)!.to[2] === pass.z && gap(from, start) <= LONGEST_LINK * this.cutter.diameter
      if (!isNear || !pass.barred.lets(from, start)) this.enter(run, pass)
      for (const p of run.points) this.go('cut', p, pass.z)
    }
  }

  retract(): void {
    if (this.place) this.go('rapid', this.place, this.parameters.safeHeight)
  }

  /** Goes down in the air beside the stock where there is any, and else on a ramp. */
  private enter(run: Run, pass: Pass): void {
    const [start] = run.points
    const radius = this.cutter.diameter / 2
    const around = (by: number): Point[] => COMPASS.map(([x, y]) => [start[0] + by * x, start[1] + by * y])
    const inAir = [start, ...[0.25, 1, 2].flatMap((radii) => around(radii * radius))].find(
      (p) => !pass.standing.meetsDisc(p, radius) && pass.barred.lets(p, start),
    )
    this.travel(inAir ?? start, pass)
    if (inAir) return this.go('cut', inAir, pass.z)

    if (spanOf(run.track) >= LEAST_RAMP * this.cutter.diameter) return this.ramp(run.track, pass)
    // The last offset in a pocket may be a dot, but then there is at least a stepover of room around it.
    const spokes = around(radius).map((p) => [
      start,
      between(start, p, pass.barred.stretches(start, p, true)[0]?.[0] ?? 1),
    ])
    this.ramp(
      spokes.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a)),
      pass,
    )
  }

  /** Ends just above the pass's stock. Stays that low where the way is free. */
  private travel(to: Point, { top, barred }: Pass): void {
    const from = this.place
    const low = top + RAPID_GAP
    const isFree = from && barred.lets(from, to)
    const height = isFree ? Math.max(low, this.moves.at(-1)!.to[2]) : this.parameters.safeHeight
    if (from) this.go('rapid', from, height)
    this.go('rapid', to, height)
    this.go('rapid', to, low)
  }

  /** To and fro along the track, ending at its start on the floor. */
  private ramp(track: Point[], { top, z }: Pass): void {
    let height = top + RAMP_GAP
    const slope = Math.tan(radians(this.parameters.rampAngle))
    const needed = (height - z) / slope
    const longest = Math.min(lengthOf(track), LONGEST_RAMP * this.cutter.diameter)
    const trips = Math.ceil(needed / (2 * longest))
    const out = headOf(track, needed / (2 * trips))
    const trip = [...out, ...out.toReversed().slice(1)]
    this.go('ramp', trip[0], height)
    for (let k = 0; k < trips; k++) {
      for (let i = 1; i < trip.length; i++) {
        height -= slope * gap(trip[i - 1], trip[i])
        this.go('ramp', trip[i], Math.max(z, height))
      }
    }
  }
}

export const feedOf = (kind: Move['kind'], { feed, rampFeed }: Cutter, rapidFeed: number): number =>
  kind === 'rapid' ? rapidFeed : kind === 'ramp' ? rampFeed : feed

/** At the programmed feeds, with no acceleration. */
export const minutesOf = (moves: Move[], cutter: Cutter, rapidFeed: number): number =>
  moves.reduce(
    (sum, { kind, to }, i) => sum + (i && distance(moves[i - 1].to, to) / feedOf(kind, cutter, rapidFeed)),
    0,
  )
