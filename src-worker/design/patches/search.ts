// From a part to a verified mold of height-field pieces: choose, lay out, cut, measure, and mend or try another.
import { pointOutOf } from '../../geometry/frame'
import type { Vec3 } from '../../geometry/vec3'
import type { Job } from '../../job'
import type { Mesh } from '../../mesh/mesh'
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
import { jointsOf } from './joints'
import { airFor, layoutOf, type Layout } from './layout'
import { openingOf } from './opening'
import { paintFaults } from './paint'
import { selectionsOf, type Selection } from './selection'
import { openAlong } from './sight'
import { outOfReach, surveyOf, type Survey } from './survey'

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
  /** The fewest directions that were found to serve. */
  needed?: number
  /** The brief's `isLate` ended the search. */
  isCutShort?: boolean
  faults: Fault[]
}

interface Option extends Layout {
  /** In pieces: all that speaks against it, but for its order. */
  handicap: number
  parting?: Parting
  /** What the builds in its present order have taught, and how many there were. */
  claims: Claim[]
  repairs: number
}

/** The search is bounded by counts, so that its outcome is the same on every machine. */
const LAYOUTS = 4
const BUILDS = 7
/** Once there is a mold, a better one is sought until so many pieces have been cut in all. */
const CUTS_TO_IMPROVE = 14
const REPAIRS = 2
/** In pieces: for an order that failed, for each stray patch, and what a good layout adds to its selection's cost. */
const SETBACK = 0.6
const STRAY = 0.3
const USUAL_HARM = 0.8

export function searchPatchMold(part: Part, brief: Brief, job: Job): PatchMold | NoMold {
  job.progress('Looking at the part from all sides', 0.02)
  const survey = surveyOf(part, brief)
  const unreached = outOfReach(survey)
  return unreached.length ? { unreached, isOutOfReach: true, faults: [] } : new Search(survey, brief, job).run()
}

const costOf = ({ chosen, orders, strays, handicap }: Option): number =>
  chosen.length + orders[0].harm + STRAY * strays + handicap

class Search {
  private best?: PatchMold
  private refusal: NoMold = { unreached: [], faults: [] }
  private waiting: Selection[] = []
  private options: Option[] = []
  /** Air that earlier builds filled too deeply, in the survey's frame. */
  private missed: Vec3[] = []

  constructor(
    private readonly survey: Survey,
    private readonly brief: Brief,
    private readonly job: Job,
  ) {}

  run(): PatchMold | NoMold {
    this.select()
    for (let [build, cuts] = [0, 0]; build < BUILDS && !(this.best && cuts >= CUTS_TO_IMPROVE); build++) {
      if (build > 0 && this.brief.isLate?.()) {
        this.refusal.isCutShort = true
        if (this.best) this.best.isCutShort = true
        break
      }
      this.job.progress(
        build ? `Cutting the pieces, attempt ${build + 1}` : 'Cutting the pieces',
        1 - 0.75 * 0.6 ** build,
      )
      if (!this.options[0]?.repairs) this.layOutRivals()
      const [option] = this.options.sort((a, b) => costOf(a) - costOf(b))
      if (!option || option.chosen.length >= (this.best?.cut.pieces.length ?? Infinity)) break
      cuts += option.chosen.length
      const known = option.claims.length
      const excess = unlessAborted(() => this.build(option)) ?? this.noteAbort(option)
      if (this.best && this.best.cut.pieces.length <= option.chosen.length) break

      if (!this.learn(excess, option)) {
        if (option.isBent)
          this.options[0] = this.optionOf(option.chosen, option.handicap, { ...this.brief, bends: false })
        else this.select()
      } else if (!(excess.length || option.claims.length > known) || option.repairs++ === REPAIRS) {
        Object.assign(option, {
          orders: option.orders.slice(1),
          handicap: option.handicap + SETBACK,
          claims: [],
          repairs: 0,
        })
        if (option.orders.length === 0) this.options.shift()
      }
    }
    return this.best ?? this.refusal
  }

  /** Starts afresh, with all that has been learnt. */
  private select(): void {
    const { survey, brief } = this
    const all = selectionsOf(survey.sites, survey.sight, survey.naturalAxes, brief.mold.pull && [0])
    this.options = []
    this.waiting = all.filter(({ chosen }) => chosen.length <= brief.mostPieces)
    if (this.waiting.length === 0) this.refusal.needed = Math.min(...all.map(({ chosen }) => chosen.length))
  }

  /** Selections are laid out only while they might win. The part's main axes get every other turn. */
  private layOutRivals(): void {
    for (let count = 0; count < LAYOUTS; count++) {
      const rivals = this.waiting.filter(({ cost }) =>
        this.options.every((option) => costOf(option) > cost + USUAL_HARM),
      )
      // They often take more directions, and yet fewer pieces.
      const next = rivals.find(({ isNatural }) => count === 0 || isNatural === (count % 2 === 1)) ?? rivals[0]
      if (!next) return
      this.waiting = this.waiting.filter((other) => other !== next)
      this.options.push(this.optionOf(next.chosen, next.cost - next.chosen.length, this.brief))
    }
  }

  private optionOf(chosen: number[], handicap: number, brief: Brief): Option {
    return { ...layoutOf(this.survey, brief, chosen, this.missed), handicap, claims: [], repairs: 0 }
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

  /** Returns the air that was filled too deeply, if that is what went wrong. */
  private build(option: Option): Vec3[] {
    const { setup, frame, patches, original, orders } = option
    const { brief } = this
    const parting = (option.parting ??= partingOf(setup, FIRST_INSET * setup.tolerance, brief.mold))
    const air = airFor(option, brief, this.missed, option.claims)
    const cut = cutByJoints(setup, jointsOf(setup, air, orders[0].pieces, parting.cutter), parting)
    option.claims = option.claims.concat(claimsOn(setup, cut, patches.directions))
    const limit = brief.limit * frame.scale
    const deviation = deviationOf(original, cut, limit, setup.tolerance)
    if (deviation.greatest > limit) {
      this.fail(option, [
        { check: 'cavity', message: 'an undercut is deeper than the deviation allows', points: [deviation.at!] },
      ])
      return deviation.excess.map((p) => pointOutOf(frame, p))
    }
    if (cut.pieces.length >= (this.best?.cut.pieces.length ?? Infinity)) return []

    const mold = { whole: blockMesh(setup.block), ...openingOf(cut) }
    const faults = paintFaults(patches.sites, original, cut, deviation, setup.tolerance)
    const fault = (message: string): number => faults.push({ check: 'solids', message, points: [] })
    if (cut.lost.length) faults.push({ check: 'tiling', message: 'a gap belongs to no solid', points: cut.lost })
    if (cut.pieces.length > brief.mostPieces) fault(`the pieces fall into ${cut.pieces.length} bodies`)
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
