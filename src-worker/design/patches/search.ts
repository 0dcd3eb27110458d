// From a part to a verified mold of height-field pieces: choose, lay out, cut, measure, and mend or try another.
import { pointInto, pointOutOf } from '../../geometry/frame'
import type { Vec3 } from '../../geometry/vec3'
import type { Job } from '../../job'
import { triangleCount, type Mesh } from '../../mesh/mesh'
import type { Part } from '../../mesh/part'
import type { Fault, Solid, Step, Verification } from '../../result/result'
import { verificationOf } from '../../result/verify'
import { unlessAborted } from '../../solid/manifold'
import { hasBit } from '../../solvers/bitset'
import { partingOf, type Parting } from '../parting/parting'
import { blockMesh } from '../cut/stock'
import type { Claim } from './air'
import type { Brief } from './brief'
import { cutByJoints, FIRST_INSET, type Cut } from './cutting'
import { deviationOf, type Deviation } from './deviation'
import { claimsOn } from './islands'
import { jointPlanner } from './joints'
import { airFor, layoutOf, type Layout } from './layout'
import { openingOf } from './opening'
import { paintFaults } from './paint'
import { selectionsOf, type Selection } from './selection'
import { lifted, openAlong, REACH } from './sight'
import { outOfReach, resurveyed, surveyOf, type Survey } from './survey'
import { Work } from './work'

export interface PatchMold extends Pick<Layout, 'setup' | 'patches' | 'original'> {
  parting: Parting
  cut: Cut
  deviation: Deviation
  whole: Mesh
  /** The part, and then the cut's pieces in their order. */
  solids: Solid[]
  steps: Step[]
  verification: Verification
  /** The brief's `isLate` ended the search, which might have found a mold of fewer pieces. */
  isCutShort?: boolean
}

export interface NoMold {
  /** In the file's frame. */
  unreached: Vec3[]
  /** No direction sees those points. */
  isOutOfReach?: boolean
  /** The fewest directions that were found to serve; if those alone are not too many, the pieces expected of them. */
  needed?: number
  /** The brief's `isLate` ended the search. */
  isCutShort?: boolean
  faults: Fault[]
}

interface Option extends Layout {
  /** In pieces: all that speaks against it, but for its order. */
  handicap: number
  parting?: Parting
  /** What the builds in its present order have taught, how many there were, and the bodies that the last one gave. */
  claims: Claim[]
  repairs: number
  bodies: number
}

/** The search is bounded by these counts, and a large or intricate part by those of work.ts. */
const LAYOUTS = 4
const BUILDS = 7
const REPAIRS = 2
/** Once there is a mold with no more than a few islands, a better one is sought until so many pieces have been cut in all. */
const CUTS_TO_IMPROVE = 14
const FEW_ISLANDS = 2
/** From so many directions on, pieces get in each other's way: each further one is expected to cut two bodies off. */
const CROWDED = 8
/** A part of more triangles is slow to survey and likely to be crowded, so it is surveyed for the brief's limit first. */
const DETAILED = 50_000
/** In pieces: for an order that failed, for each stray patch, and what a good layout adds to its selection's cost. */
const SETBACK = 0.6
const STRAY = 0.3
const USUAL_HARM = 0.8

export function searchPatchMold(part: Part, brief: Brief, job: Job): PatchMold | NoMold {
  job.progress('Looking at the part from all sides', 0.02)
  const first = triangleCount(part.mesh) > DETAILED ? { ...brief, deviation: brief.limit } : brief
  const survey = surveyOf(part, first)
  const unreached = outOfReach(survey)
  return unreached.length
    ? { unreached, isOutOfReach: true, faults: [] }
    : new Search(survey, first, job).run(brief.deviation)
}

const costOf = ({ chosen, orders, strays, handicap }: Option): number =>
  chosen.length + orders[0].harm + STRAY * strays + handicap

const expectedPieces = ({ chosen }: Selection): number => chosen.length + 2 * Math.max(0, chosen.length - CROWDED)

class Search {
  private best?: PatchMold
  private refusal: NoMold = { unreached: [], faults: [] }
  private waiting: Selection[] = []
  private options: Option[] = []
  /** Air that earlier builds filled too deeply, in the survey's frame. */
  private missed: Vec3[] = []
  private readonly work: Work

  constructor(
    private survey: Survey,
    private brief: Brief,
    private readonly job: Job,
  ) {
    this.work = new Work(survey.part)
    this.work.spend('survey')
  }

  /** `aim` is the deviation to plan for, unless that takes a crowd of pieces. */
  run(aim: number): PatchMold | NoMold {
    this.select()
    this.settleDeviation(aim)
    for (let [build, cuts] = [0, 0]; build < BUILDS; build++) {
      this.job.progress(
        build ? `Cutting the pieces, attempt ${build + 1}` : 'Cutting the pieces',
        1 - 0.75 * 0.6 ** build,
      )
      if (!this.options[0]?.repairs) this.layOutRivals()
      const [option] = this.options.sort((a, b) => costOf(a) - costOf(b))
      if (!option || option.chosen.length >= (this.best?.cut.pieces.length ?? Infinity)) break
      if (build > 0 && !this.canAfford(option)) break
      cuts += option.chosen.length
      const { claims, bodies } = option
      const excess = unlessAborted(() => this.build(option)) ?? this.noteAbort(option)
      if (this.isSatisfied(option, cuts) || !this.canAfford(option)) break
      if (this.brief.isLate?.()) return { ...(this.best ?? this.refusal), isCutShort: true }

      const mayMend = excess.length > 0 || (option.claims.length > claims.length && option.bodies < bodies)
      const isServed = this.learn(excess, option)
      // Pieces that fall into as many islands as they are crowd each other. Aiming at the limit spares the smallest.
      if (!this.best && option.bodies >= 2 * option.chosen.length && this.brief.deviation < this.brief.limit) {
        this.aimAt(this.brief.limit)
      } else if (!isServed) {
        if (option.isBent)
          this.options[0] = this.optionOf(option.chosen, option.handicap, { ...this.brief, bends: false })
        else this.select()
      } else if (!mayMend || option.repairs++ === REPAIRS) {
        Object.assign(option, {
          orders: option.orders.slice(1),
          handicap: option.handicap + SETBACK,
          claims: [],
          repairs: 0,
          bodies: Infinity,
        })
        if (option.orders.length === 0) this.options.shift()
      }
    }
    return this.best ?? this.refusal
  }

  private isSatisfied({ chosen }: Option, cuts: number): boolean {
    if (!this.best) return false
    const { pieces } = this.best.cut
    const islands = pieces.filter(({ isIsland }) => isIsland).length
    return pieces.length <= chosen.length || (cuts >= CUTS_TO_IMPROVE && islands <= FEW_ISLANDS)
  }

  /** Whether there is work left to build with these directions, after some `other` work. */
  private canAfford({ chosen }: Pick<Selection, 'chosen'>, other = 0): boolean {
    const { work } = this
    return work.done + other + work.expected('build', chosen.length) <= work.most(this.best ? 'improve' : 'find')
  }

  /** Starts afresh, with all that has been learnt. */
  private select(): void {
    const { survey, brief } = this
    const all = selectionsOf(survey.sites, survey.sight, survey.naturalAxes, brief.mold.pull && [0])
    this.work.spend('selection')
    this.options = []
    this.waiting = all.filter((selection) => expectedPieces(selection) <= brief.mostPieces)
    if (this.waiting.length > 0) return
    const fewest = Math.min(...all.map(({ chosen }) => chosen.length))
    this.refusal.needed = fewest > brief.mostPieces ? fewest : Math.min(...all.map(expectedPieces))
  }

  /** Changes from the aim to the brief's limit if the aim is crowded, or back if the limit is far from it. */
  private settleDeviation(aim: number): void {
    const { waiting, brief } = this
    if (waiting.length === 0) return
    // Aiming lower is taken to cost one direction more.
    const atAim = Math.min(...waiting.map(({ chosen }) => chosen.length)) + (brief.deviation > aim ? 1 : 0)
    const deviation = atAim >= CROWDED ? brief.limit : aim
    if (deviation !== brief.deviation) this.aimAt(deviation)
  }

  private aimAt(deviation: number): void {
    this.brief = { ...this.brief, deviation }
    this.survey = resurveyed(this.survey, this.brief)
    this.work.spend('survey')
    this.select()
  }

  /** Selections are laid out only while they might win. The part's main axes get every other turn. */
  private layOutRivals(): void {
    const { work } = this
    const end = work.done + work.most('choose')
    for (let count = 0; count < LAYOUTS; count++) {
      const rivals = this.waiting.filter(({ cost }) =>
        this.options.every((option) => costOf(option) > cost + USUAL_HARM),
      )
      // They often take more directions, and yet fewer pieces.
      const next = rivals.find(({ isNatural }) => count === 0 || isNatural === (count % 2 === 1)) ?? rivals[0]
      if (!next) return
      const more = work.expected('layout', next.chosen.length)
      const isFirstRound = !this.best && this.refusal.faults.length === 0
      if (this.options.length && (work.done + more > end || !(isFirstRound || this.canAfford(next, more)))) return
      this.waiting = this.waiting.filter((other) => other !== next)
      this.options.push(this.optionOf(next.chosen, next.cost - next.chosen.length, this.brief))
    }
  }

  private optionOf(chosen: number[], handicap: number, brief: Brief): Option {
    this.work.spend('layout', chosen.length)
    return { ...layoutOf(this.survey, brief, chosen, this.missed), handicap, claims: [], repairs: 0, bodies: Infinity }
  }

  /** Notes air that must be cleared. Returns whether the option's directions reach all of it that any does. */
  private learn(excess: Vec3[], { chosen }: Option): boolean {
    if (excess.length === 0) return true
    const { sites, sight } = this.survey
    const reaches = openAlong(sites.mesh, excess, sight.directions)
    sight.reaches.push(...reaches)
    sight.air.push(...excess)
    this.missed.push(...excess)
    return reaches.every((set) => !set.some(Boolean) || chosen.some((d) => hasBit(set, d)))
  }

  private cutOf(option: Option, parting: Parting): Cut {
    const { setup, frame, orders, claims } = option
    const { brief, survey, missed } = this
    const [near, far] = [REACH, 1].map((share) =>
      lifted(survey.hollows, share * brief.limit).map((p) => pointInto(frame, p)),
    )
    const probes = near.concat(far).map((at): Claim => ({ at, isProbe: true }))
    const air = airFor(option, brief, missed, claims.concat(probes))
    const deepAir = far.concat(missed.map((p) => pointInto(frame, p)))
    return cutByJoints(setup, jointPlanner(setup, air, orders[0].pieces, parting.cutter), parting, deepAir)
  }

  /** Returns the air that was filled too deeply, if that is what went wrong. */
  private build(option: Option): Vec3[] {
    const { setup, frame, patches, original } = option
    const { brief } = this
    const parting = (option.parting ??= partingOf(setup, FIRST_INSET * setup.tolerance, brief.mold))
    const cut = this.cutOf(option, parting)
    this.work.spendOnBuild(option.chosen.length, cut.pieces.length)
    option.bodies = cut.pieces.length
    if (this.canAfford(option)) option.claims = option.claims.concat(claimsOn(setup, cut, patches.directions))
    const faults: Fault[] = []
    const fault = (message: string): number => faults.push({ check: 'solids', message, points: [] })
    if (cut.pieces.length > brief.mostPieces) fault(`the pieces fall into ${cut.pieces.length} bodies`)
    const limit = brief.limit * frame.scale
    const deviation = deviationOf(original, cut, limit, setup.tolerance)
    if (deviation.greatest > limit) {
      this.fail(option, [
        { check: 'cavity', message: 'an undercut is deeper than the deviation allows', points: [deviation.at!] },
        ...faults,
      ])
      return deviation.excess.map((p) => pointOutOf(frame, p))
    }
    if (cut.pieces.length >= (this.best?.cut.pieces.length ?? Infinity)) return []

    const mold = { whole: blockMesh(setup.block), ...openingOf(cut) }
    faults.push(...paintFaults(patches.sites, original, cut, deviation, setup.tolerance))
    if (cut.lost.length) faults.push({ check: 'tiling', message: 'a gap belongs to no solid', points: cut.lost })
    if (mold.solids.filter(({ role }) => role === 'cavity' || role === 'core').length < 2)
      fault('a half is left with no steel')
    const verification = faults.length ? { tolerance: setup.tolerance, faults } : verificationOf(mold)
    if (verification.faults.length) this.fail(option, verification.faults)
    else this.best = { ...mold, setup, parting, patches, original, cut, deviation, verification }
    return []
  }

  /** No air is learnt from an aborted build, so the option goes on to its next order. */
  private noteAbort(option: Option): Vec3[] {
    this.fail(option, [{ check: 'solids', message: 'the solid kernel gave up on a cut', points: [] }])
    return []
  }

  private fail({ setup }: Option, faults: Fault[]): void {
    const unreached = faults.flatMap(({ points }) => points).map((p) => pointOutOf(setup.frame, p))
    if (this.refusal.faults.length === 0) this.refusal = { faults, unreached }
  }
}
