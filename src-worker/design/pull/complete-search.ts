// Decides whether any pull is free. Each cell of the sphere is proved locked as a whole, or else divided, so the
// search closes in on a free direction even if that is a single point. The tolerance gives such a point some width.
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { degrees } from '../../geometry/scalar'
import { quartersOf, rootCells, type SphereCell } from '../../geometry/sphere-cells'
import { add, vectorAt, type Vec3 } from '../../geometry/vec3'
import { blockedSides, TRAPPED } from '../../visibility/sweep'
import { sweepSceneOf, type SweepScene } from '../../visibility/sweep-scene'
import { refitAxis } from './refit'
import { LIFT, locksAlong, PROBE_NOISE, type Survey } from './survey'
import { ConeProver } from './blocked-cone'
import type { Cone, Verdict, Witness } from './directions-schema'

export interface Decision {
  verdict: Verdict
  /** With the verdict `free`: one such direction, confirmed on exact geometry. */
  direction?: Vec3
  witnesses: Witness[]
  undecided: Cone[]
}

/** Asked before each step. `work` grows by about 20 million a second; `share` is the part of the sphere proved locked. */
export type MayContinue = (work: number, share: number) => boolean

interface OpenCell extends SphereCell {
  /** Trapped points found for this cell or around it. */
  leads: Vec3[]
  /** Cells with the lowest rank are divided first. */
  rank: number
}

/** How many of the latest witnesses, and of the trapped probes, are tried on a cell, and how many proofs are attempted. */
const RECENT = 12
const PROBES_TRIED = 40
const ATTEMPTS = 5
/** Locks this many tolerances wide leave room for a witness. */
const ROOMY = 1.6
const LOCKS = 16
const LEADS = 4
/** A cell that is only just locked waits as if this share of the surface were trapped in it. */
const MARGINAL = 2e-3
/** Work per triangle, of a sweep and of the exact test. */
export const SWEEP_COST = 0.5
export const EXACT_COST = 30

export const decideDirections = (survey: Survey, mayContinue: MayContinue): Decision =>
  new CompleteSearch(survey).run(mayContinue)

class CompleteSearch {
  private readonly prover: ConeProver
  private readonly witnesses: Witness[] = []
  private recent: Vec3[] = []
  /** Probes over every triangle, which find the small features that the survey's miss. */
  private fineScene?: SweepScene
  private work = 0
  private share = 0
  private free?: Vec3

  constructor(private readonly survey: Survey) {
    this.prover = new ConeProver(survey.mesh, survey.tolerance)
  }

  run(mayContinue: MayContinue): Decision {
    const { frame, mesh, tolerance } = this.survey
    // Across a cell this small, no shadow moves by more than a fraction of the tolerance.
    const finest = (0.1 * tolerance) / boxDiagonal(boundsOf(mesh.positions))
    const open: OpenCell[] = rootCells(frame).map((cell) => ({ ...cell, leads: [], rank: 0 }))
    const marginal: OpenCell[] = []
    while (open.length > 0 && mayContinue(this.work + this.prover.work, this.share)) {
      const parent = open.pop()!
      for (const cell of quartersOf(frame, parent)) {
        const left = this.examine(cell, parent.leads)
        if (this.free) return { verdict: 'free', direction: this.polished(this.free), witnesses: [], undecided: [] }
        if (!left) this.share += cell.half ** 2 / 3
        else if (cell.angle < finest) marginal.push(left)
        else open.splice(open.findLastIndex(({ rank }) => rank >= left.rank) + 1, 0, left)
      }
    }
    const undecided = [...open, ...marginal].map(({ direction, angle }) => ({ direction, angle: degrees(angle) }))
    return { verdict: undecided.length ? 'unknown' : 'none', witnesses: this.witnesses, undecided }
  }

  /** Nothing if the cell is proved locked, or its middle is free. */
  private examine(cell: SphereCell, inherited: Vec3[]): OpenCell | undefined {
    const { survey, prover } = this
    const { direction } = cell
    if (this.refutes(cell, [...inherited, ...this.recent])) return undefined
    let { points, area } = this.trappedProbes(survey.scene, direction)
    if (points.length < 4) {
      this.fineScene ??= sweepSceneOf(survey.mesh, LIFT * survey.tolerance, undefined, survey.facets)
      const fine = this.trappedProbes(this.fineScene, direction)
      points = [...points, ...fine.points]
      area = Math.max(area, fine.area)
    }
    if (this.refutes(cell, points)) return undefined
    // Trapped area grows with the distance from a free pull, so a cell that traps little for its size may hold one.
    const rank = (area / survey.area + PROBE_NOISE) / cell.angle
    const trapped = [...inherited, ...points].filter((point) => prover.traps(point, direction))
    const sure = this.sureLeads(trapped, direction)
    if (sure.length > 0) return this.refutes(cell, sure) ? undefined : { ...cell, leads: sure, rank }

    const locks = this.locksAlong(direction, ROOMY)
    if (locks.length === 0 && this.locksAlong(direction, 1).length === 0) return void (this.free = direction)
    const gaps = locks.flatMap((lock) => prover.gapsAlong(lock, direction))
    const leads = this.sureLeads(gaps, direction)
    if (this.refutes(cell, leads)) return undefined
    // A lock barely wider than the tolerance can be neither proved nor escaped soon: other cells go first.
    return { ...cell, leads, rank: leads.length ? rank : rank + MARGINAL / cell.angle }
  }

  /** A few points that prove `direction` itself locked, and so spare the exact test. */
  private sureLeads(points: Vec3[], direction: Vec3): Vec3[] {
    const leads: Vec3[] = []
    for (const point of points) {
      const middle = this.prover.middleOfGap(point, direction)
      if (this.prover.proves(middle, direction, 0) && leads.push(middle) === LEADS) break
    }
    return leads
  }

  private refutes({ direction, corners, angle }: SphereCell, points: Vec3[]): boolean {
    const { prover } = this
    let attempts = 0
    for (const lead of points) {
      if (!prover.traps(lead, direction)) continue
      const holds = (point: Vec3): boolean =>
        corners.every((corner) => prover.traps(point, corner)) &&
        attempts++ < ATTEMPTS &&
        prover.proves(point, direction, angle)
      const point = holds(lead) ? lead : [prover.middleOfGap(lead, direction)].find(holds)
      if (point) {
        this.witnesses.push({ point, direction, angle: degrees(angle) })
        this.recent = [point, ...this.recent.filter((other) => other !== point)].slice(0, RECENT)
        return true
      }
      if (attempts >= ATTEMPTS) break
    }
    return false
  }

  /** An even choice among the trapped probes, and the area of them all. */
  private trappedProbes(scene: SweepScene, direction: Vec3): { points: Vec3[]; area: number } {
    this.work += SWEEP_COST * (this.survey.facets.areas.length + scene.weights.length)
    const blocked = blockedSides(scene, direction)
    const trapped: number[] = []
    let area = 0
    for (let i = 0; i < blocked.length; i++) {
      if (blocked[i] !== TRAPPED) continue
      trapped.push(i)
      area += scene.weights[i]
    }
    const count = Math.min(PROBES_TRIED, trapped.length)
    const points = Array.from({ length: count }, (_, k) => {
      // A stride that is prime to the count scatters the first few tries over the whole part.
      const place = count === PROBES_TRIED ? (k * 17) % count : k
      return add(scene.centre, vectorAt(scene.probes, trapped[Math.floor((place * trapped.length) / count)]))
    })
    return { points, area }
  }

  /** Locks that are `width` tolerances wide. */
  private locksAlong(direction: Vec3, width: number): Vec3[] {
    const { survey } = this
    this.work += EXACT_COST * survey.facets.areas.length
    const locks = locksAlong({ ...survey, tolerance: width * survey.tolerance }, direction, width > 1 ? LOCKS : 1)
    return locks
  }

  /** The walls' own direction, if the one found is only within the tolerance of it. */
  private polished(found: Vec3): Vec3 {
    const { direction } = refitAxis(this.survey.facets, found)
    return locksAlong(this.survey, direction).length === 0 ? direction : found
  }
}
