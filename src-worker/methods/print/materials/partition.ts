// The order of work: which piece to take off next, and what to give up when none will come.
import type { Job } from '../../../job'
import { triangleOfHalfEdge, twinsOf } from '../../../mesh/topology'
import { Outlook } from './directions'
import { linksOf } from './links'
import { peelerOf, type Peeled, type Piece, type Settings } from './peel'
import { seamsOf } from './seams'
import { byArea, HIDDEN, lumpsOf, refined, regionsOf, type Skin } from './skin'

/** The longest edge of a border, as a share of the diagonal. */
const LONGEST_EDGE = 1 / 40
/** Views that are cut for one region, and how many of those may end in the wrong bodies, before it is passed over. */
const MOST_CUTS = 8
const MOST_SCATTERED = 2
/** Regions in which a seam is sought, and working seams that are compared. */
const MOST_SPLIT_REGIONS = 3
const MOST_SEAMS = 4
/** The search ends once this many cuts have failed, and two more for each painted region. */
const MOST_FAILURES = 50

export interface Choices extends Omit<Settings, 'links'> {
  link: 'auto' | 'always' | 'never'
  seams: boolean
  maxPieces: number
}

export interface Partition {
  /** In an order in which they come off. */
  pieces: Piece[]
  /** What is left when they have. */
  base: Pick<Piece, 'mesh' | 'colour'>
}

export interface Stuck {
  /** What could not be divided. */
  stuck: Skin
  why: 'locked' | 'too many'
}

export function partitionOf(painted: Skin, choices: Choices, job: Job): Partition | Stuck {
  let skin: Skin = refined(painted, LONGEST_EDGE * choices.diagonal, ({ mesh, colours }) => {
    const twins = twinsOf(mesh)
    return (h) => colours[triangleOfHalfEdge(h)] !== colours[triangleOfHalfEdge(twins[h])]
  })
  let regions = regionsOf(skin)
  // Joining saves a piece here and there, but cannot bring a speckled scan within the limit.
  if (choices.link !== 'always' && regions.length > 4 * choices.maxPieces) return { stuck: skin, why: 'too many' }
  const links = choices.link === 'always' ? linksOf(skin, regions, choices.diagonal) : new Map()
  const pieces: Piece[] = []
  const delayed = new Map<number, string>()
  let failuresLeft = MOST_FAILURES + 2 * regions.length
  while (pieces.length < choices.maxPieces) {
    job.progress(`Cutting piece ${pieces.length + 1}`, pieces.length / (pieces.length + regions.length))
    const colour = skin.colours[regions[0][0]]
    const isOneColour = regions.every(([t]) => skin.colours[t] === colour)
    if (regions.length === 1 || (isOneColour && choices.link !== 'never' && lumpsOf(skin.mesh).length === 1))
      return { pieces, base: { mesh: skin.mesh, colour } }
    const round = new Round(skin, regions, delayed, { ...choices, links })
    const peeled = failuresLeft > 0 && round.next()
    failuresLeft -= round.failures
    if (!peeled) return { stuck: skin, why: 'locked' }
    pieces.push(peeled.piece)
    if (peeled.piece.seams.length) delayed.delete(peeled.piece.colour)
    skin = peeled.rest
    regions = regionsOf(skin)
  }
  return { stuck: skin, why: 'too many' }
}

/** The search for one piece. Small ones go first, so that the largest is the base that the others slide into. */
class Round {
  failures = 0
  /** Per region that was tried: a cut that works, but leaves another colour in more lumps. */
  private readonly severing = new Map<number[], Peeled | undefined>()
  private readonly scatter: Map<number, number>

  constructor(
    private readonly skin: Skin,
    private readonly regions: number[][],
    /** Colours that failed to come off, and how things stood. They go to the back, so that a stage is finished first. */
    private readonly delayed: Map<number, string>,
    private readonly settings: Choices & Settings,
  ) {
    this.scatter = scatterOf(skin)
  }

  next(): Peeled | undefined {
    const { link, seams } = this.settings
    return (
      (link !== 'never' ? this.wholeColour() : undefined) ??
      (link === 'always' ? this.unlinkedRegion() : undefined) ??
      (link === 'always' && seams ? this.halfRegion(true) : undefined) ??
      this.singleRegion() ??
      (seams ? this.halfRegion(false) : undefined)
    )
  }

  private wholeColour(): Peeled | undefined {
    const { skin, regions } = this
    const colours = [...this.scatter.keys()].map((colour) => regions.filter(([t]) => skin.colours[t] === colour))
    const groups = colours.map((members) => (members.length > 1 ? members.flat() : members[0]))
    const placeOf = ([t]: number[]): number => Number(this.delayed.has(skin.colours[t]))
    for (const own of byArea(skin, groups).sort((a, b) => placeOf(a) - placeOf(b))) {
      // Little changes for a colour until another is gone, or it is down to one region.
      const [colour, state] = [skin.colours[own[0]], `${colours.length} ${regions.includes(own)}`]
      if (this.settings.link === 'auto' && this.delayed.get(colour) === state) continue
      const peeled = this.peel(own, true)
      if (peeled) return peeled
      this.delayed.set(colour, state)
    }
  }

  /** What seams have left of a region may have fallen apart. */
  private unlinkedRegion(): Peeled | undefined {
    for (const own of this.regions) {
      const isDue = !this.settings.links.has(this.skin.colours[own[0]]) && !this.severing.has(own)
      const peeled = isDue && this.peel(own, true)
      if (peeled) return peeled
    }
  }

  private singleRegion(): Peeled | undefined {
    for (const own of this.regions) {
      const peeled = this.severing.has(own) ? this.severing.get(own) : this.peel(own, false)
      if (peeled) return peeled
    }
  }

  private halfRegion(keepsLinks: boolean): Peeled | undefined {
    const { skin, settings } = this
    const candidates = this.regions.filter(([t]) => !(keepsLinks && settings.links.has(skin.colours[t])))
    for (const whole of candidates.slice(-MOST_SPLIT_REGIONS).reverse()) {
      const found: { peeled: Peeled; left: number }[] = []
      for (const { skin: cut, region, own, view } of seamsOf(skin, whole, settings)) {
        const peeled = peelerOf(cut, own, settings, region)(view)
        if (peeled === 'failed') this.failures++
        if (typeof peeled === 'string' || (keepsLinks && this.severs(peeled))) continue
        // A seam that runs through other paint may cut off crumbs, each of which would be a piece.
        const left = regionsOf(peeled.rest).length
        if (found.push({ peeled, left }) === MOST_SEAMS || left <= this.regions.length) break
      }
      if (found.length) return found.sort((a, b) => a.left - b.left)[0].peeled
    }
  }

  private peel(own: number[], keepsLinks: boolean): Peeled | undefined {
    const { skin, settings } = this
    let peeler: ReturnType<typeof peelerOf> | undefined
    let [cuts, scattered] = [0, 0]
    this.severing.set(own, undefined)
    for (const view of new Outlook(skin, own, settings).freeViews()) {
      const peeled = (peeler ??= peelerOf(skin, own, settings))(view)
      if (peeled === 'failed') this.failures++
      if (typeof peeled !== 'string') {
        if (!keepsLinks || !this.severs(peeled)) return peeled
        this.severing.set(own, this.severing.get(own) ?? peeled)
      }
      if (++cuts === MOST_CUTS || (keepsLinks && peeled !== 'failed' && ++scattered === MOST_SCATTERED)) break
    }
  }

  private severs({ piece, rest }: Peeled): boolean {
    return [...scatterOf(rest)].some(([colour, lumps]) => colour !== piece.colour && lumps > this.scatter.get(colour)!)
  }
}

/** For each colour, the number of lumps that it is on. */
function scatterOf({ mesh, colours }: Skin): Map<number, number> {
  const counts = new Map<number, number>()
  for (const lump of lumpsOf(mesh))
    for (const colour of new Set(lump.map((t) => colours[t]))) counts.set(colour, (counts.get(colour) ?? 0) + 1)
  counts.delete(HIDDEN)
  return counts
}
