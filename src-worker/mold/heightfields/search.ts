// From a part to a verified mold of height-field pieces: choose, segment, deform, order, cut, measure, and try again.
import { boundsOf, boxCentre } from '../../geometry/box'
import { directionInto, pointInto, pointOutOf, type Frame } from '../../geometry/frame'
import { distinctAxes } from '../../geometry/sphere'
import { add, sub, unit, type Vec3 } from '../../geometry/vec3'
import type { Job } from '../../job'
import { cornersOf, meshInto, movedMesh, toleranceOf, triangleCount, type Mesh } from '../../mesh/mesh'
import type { Part } from '../../mesh/part'
import type { Fault, Solid, Step, Verification } from '../../result/result'
import { verificationOf } from '../../result/verify'
import { hasBit } from '../../solvers/bitset'
import { partingOf, type Parting } from '../pieces/halves'
import { blockMesh } from '../pieces/stock'
import { seedDirections } from '../pull/seeds'
import type { MoldParameters } from '../schema'
import { FILL_SLACK, moldFrame, NOISE_DEPTH, setupOf, STUBBORN_FILL, type Setup } from '../setup'
import { airOf, type Air, type Claim, type Patches } from './air'
import { cutByJoints, FIRST_INSET, type Cut } from './cutting'
import { claimsOn } from './islands'
import { deformed } from './deformation'
import { deviationOf, type Deviation } from './deviation'
import { jointsOf } from './joints'
import { ordersOf, type Order } from './order'
import { paintFaults } from './paint'
import { patchesOf, segmented } from './segmentation'
import { selectionsOf, type Selection } from './selection'
import { openAlong, sightOf, type Rules, type Sight } from './sight'
import { sitesOf, type Sites } from './sites'

export interface Brief extends Rules {
  /** NO_SEAM and NO_DEFORM bits, per triangle of the part. */
  paint: Uint8Array
  /** Bend the surface towards its patches before what is left is filled. */
  bends: boolean
  mostPieces: number
  /** In mm: the deviation that is accepted in the end, which may be more than the one that is aimed for. */
  limit: number
  /** The pull, the block, the shrinkage and the parting surface. */
  mold: MoldParameters
}

export interface PatchMold {
  setup: Setup
  parting: Parting
  patches: Patches
  /** The part as it came, in the mold's frame, with the patches' triangles. */
  original: Mesh
  cut: Cut
  deviation: Deviation
  whole: Mesh
  /** The part, and then the cut's pieces in their order. */
  solids: Solid[]
  steps: Step[]
  verification: Verification
}

export interface NoMold {
  /** In the file's frame. */
  unreached: Vec3[]
  /** No direction sees those points. */
  isOutOfReach?: boolean
  /** The fewest directions that were found to serve. */
  needed?: number
  faults: Fault[]
}

const NATURAL_AXES = 24
/** In radians. */
const SAME_AXIS = 0.005
const MOST_PIECES = 12
const LAYOUTS = 4
const BUILDS = 6
const BUILDS_TO_IMPROVE = 4
const REPAIRS = 2
/** In pieces: what a failed build counts against its layout, and what absorbing the whole surface does. */
const SETBACK = 0.6
const SCATTER = 0.2
const USUAL_HARM = 0.8
/** In deviations. Fills take the rest. */
const BEND = 0.5

interface Layout {
  chosen: number[]
  /** The mold's frame, in the centred part's. */
  frame: Frame
  setup: Setup
  patches: Patches
  original: Mesh
  orders: Order[]
  /** In pieces: for patches beyond one a piece, and for all else that speaks against it. */
  scatter: number
  handicap: number
  isBent: boolean
  parting?: Parting
  /** In the mold's frame: islands of earlier builds in this order, given to neighbours. */
  claims: Claim[]
  repairs: number
}

/** No change of shape but the fills that any mold may have. */
export function exactBrief(mesh: Mesh, mold: MoldParameters): Brief {
  const deviation = Math.max(FILL_SLACK * NOISE_DEPTH * toleranceOf(mesh), mold.fillDepth ?? 0)
  return {
    deviation,
    limit: mold.fillDepth ? deviation : STUBBORN_FILL * deviation,
    island: Infinity,
    draft: 0,
    paint: new Uint8Array(triangleCount(mesh)),
    bends: false,
    mostPieces: MOST_PIECES,
    mold: mold.parting === 'auto' ? { ...mold, parting: 'free-form' } : mold,
  }
}

export function searchPatchMold(part: Part, brief: Brief, job: Job): PatchMold | NoMold {
  job.progress('Looking at the part from all sides', 0.02)
  const centre = boxCentre(boundsOf(part.mesh.positions))
  const sites = sitesOf(
    movedMesh(part.mesh, (p) => sub(p, centre)),
    brief.paint,
  )
  const { pull } = brief.mold
  const axes = [...(pull ? [unit(pull)] : []), ...naturalAxes(part)]
  const sight = sightOf(sites, axes, brief)
  const unreached = [
    ...sight.air.filter((_, i) => !sight.reaches[i].some(Boolean)),
    ...sites.seeds.flatMap((t, site) =>
      sites.paint[site] && !sight.forms[site].some(Boolean) ? [cornersOf(sites.mesh, t)[0]] : [],
    ),
  ]
  if (unreached.length) return { unreached: unreached.map((p) => add(p, centre)), isOutOfReach: true, faults: [] }
  return new Search(part.mesh, centre, sites, sight, brief, axes.length, job).run()
}

/** The strongest axis of the faces, the axes of the shape as a whole, and then the others. */
function naturalAxes({ mesh, faceIds }: Part): Vec3[] {
  const [first, ...others] = seedDirections(mesh, faceIds)
  const ordered = [first, ...others.filter(({ origin }) => origin === 'shape'), ...others]
  return distinctAxes(ordered, SAME_AXIS, NATURAL_AXES).map(({ direction }) => direction)
}

class Search {
  private best?: PatchMold
  private refusal: NoMold = { unreached: [], faults: [] }
  /** Air that earlier builds filled too deeply. */
  private missed: Vec3[] = []

  constructor(
    private readonly part: Mesh,
    /** The sites and the sight have this point of the part as their origin. */
    private readonly centre: Vec3,
    private readonly sites: Sites,
    private readonly sight: Sight,
    private readonly brief: Brief,
    private readonly naturalAxes: number,
    private readonly job: Job,
  ) {}

  run(): PatchMold | NoMold {
    const costOf = ({ chosen, orders, scatter, handicap }: Layout): number =>
      chosen.length + orders[0].harm + scatter + handicap
    let waiting = this.selections()
    let layouts: Layout[] = []
    for (let build = 0; build < (this.best ? BUILDS_TO_IMPROVE : BUILDS); build++) {
      this.job.progress(
        build ? `Cutting the pieces, attempt ${build + 1}` : 'Cutting the pieces',
        1 - 0.75 * 0.6 ** build,
      )
      // A selection is laid out only while it might beat those that are.
      const couldWin = ({ cost }: Selection): boolean => layouts.every((layout) => costOf(layout) > cost + USUAL_HARM)
      // The main axes often take more directions and yet fewer pieces, so they get every other turn.
      for (let count = 0; count < (layouts[0]?.repairs ? 0 : LAYOUTS); count++) {
        const rivals = waiting.filter(couldWin)
        const next = rivals.find(({ isNatural }) => isNatural === (count % 2 === 1)) ?? rivals[0]
        if (!next) break
        waiting = waiting.filter((other) => other !== next)
        const { chosen, cost } = next
        layouts.push(this.layoutOf(chosen, cost - chosen.length, this.brief.bends))
      }
      const [layout] = layouts.sort((a, b) => costOf(a) - costOf(b))
      if (!layout || layout.chosen.length >= (this.best?.cut.pieces.length ?? Infinity)) break
      const known = layout.claims.length
      const excess = this.build(layout)
      if (this.best?.cut.pieces.length === layout.chosen.length) break
      const reaches = excess.length ? this.learn(excess) : []
      if (!reaches.every((set) => layout.chosen.some((d) => hasBit(set, d)))) {
        if (layout.isBent) layouts[0] = this.layoutOf(layout.chosen, layout.handicap, false)
        else [layouts, waiting] = [[], this.selections()]
      } else if ((excess.length || layout.claims.length > known) && layout.repairs++ < REPAIRS) continue
      else {
        Object.assign(layout, {
          orders: layout.orders.slice(1),
          handicap: layout.handicap + SETBACK,
          claims: [],
          repairs: 0,
        })
        if (layout.orders.length === 0) layouts.shift()
      }
    }
    return this.best ?? this.refusal
  }

  private selections(): Selection[] {
    const { sites, sight, brief } = this
    const all = selectionsOf(sites, sight, this.naturalAxes, brief.mold.pull && [0])
    const allowed = all.filter(({ chosen }) => chosen.length <= brief.mostPieces)
    if (allowed.length === 0) this.refusal = { ...this.refusal, needed: all[0].chosen.length }
    return allowed
  }

  /** Returns the directions that reach each of the points that any does. */
  private learn(excess: Vec3[]): Uint32Array[] {
    const reaches = openAlong(this.sites.mesh, excess, this.sight.directions)
    this.sight.reaches.push(...reaches)
    this.sight.air.push(...excess)
    this.missed.push(...excess)
    return reaches.filter((set) => set.some(Boolean))
  }

  private layoutOf(chosen: number[], handicap: number, bends: boolean): Layout {
    const { part, sites, sight, brief } = this
    const labels = segmented(sites, sight, chosen)
    const directions = chosen.map((d) => sight.directions[d])
    const bent = bends ? deformed(sites, labels, directions, BEND * brief.deviation, brief.draft) : sites.mesh
    const isBent = bent !== sites.mesh
    const inFile = moldFrame(part, directions[0], brief.mold)
    const frame = { ...inFile, origin: sub(inFile.origin, this.centre) }
    const setup = {
      ...setupOf(
        isBent ? { frame, mesh: bent, parameters: brief.mold } : { frame: inFile, mesh: part, parameters: brief.mold },
      ),
      frame: inFile,
    }
    setup.fillDepth = brief.limit * frame.scale * (isBent ? 1 - BEND : 1)
    const patches = {
      sites,
      labels,
      mesh: meshInto(frame, bent),
      directions: directions.map((d, label): Vec3 => (label < 2 ? [0, 0, 1 - 2 * label] : directionInto(frame, d))),
    }
    const original = meshInto(frame, sites.mesh)
    const orders = ordersOf(this.airOf({ frame, setup, patches, claims: [] }))
    const scatter = SCATTER * Math.max(0, patchesOf(sites, labels).length - chosen.length)
    return { scatter, chosen, frame, setup, patches, original, orders, handicap, isBent, claims: [], repairs: 0 }
  }

  private airOf({ frame, setup, patches, claims }: Pick<Layout, 'frame' | 'setup' | 'patches' | 'claims'>): Air {
    const missed = this.missed.map((p) => ({ at: pointInto(frame, p) }))
    return airOf(setup, patches, missed.concat(claims), this.brief.deviation * setup.frame.scale)
  }

  /** Returns the air that was filled too deeply, if that is what went wrong. */
  private build(layout: Layout): Vec3[] {
    const { setup, frame, patches, original, orders } = layout
    const { brief } = this
    const parting = (layout.parting ??= partingOf(setup, FIRST_INSET * setup.tolerance, brief.mold))
    const cut = cutByJoints(setup, jointsOf(setup, this.airOf(layout), orders[0].pieces, parting.cutter), parting)
    layout.claims = layout.claims.concat(claimsOn(setup, cut, patches.directions))
    const limit = brief.limit * frame.scale
    const deviation = deviationOf(original, cut, limit, setup.tolerance)
    const failed = (faults: Fault[]): void => {
      const unreached = faults.flatMap(({ points }) => points).map((p) => pointOutOf(setup.frame, p))
      if (this.refusal.faults.length === 0) this.refusal = { faults, unreached }
    }
    if (deviation.greatest > limit) {
      failed([{ check: 'cavity', message: 'an undercut is deeper than the deviation allows', points: [deviation.at!] }])
      return deviation.excess.map((p) => pointOutOf(frame, p))
    }
    if (cut.pieces.length >= (this.best?.cut.pieces.length ?? Infinity)) return []

    const whole = blockMesh(setup.block)
    const { solids, steps } = openingOf(cut)
    const faults = paintFaults(patches.sites, original, cut, deviation, toleranceOf(original))
    if (cut.pieces.length > brief.mostPieces)
      faults.push({ check: 'solids', message: `the pieces fall into ${cut.pieces.length} bodies`, points: [] })
    const verification = faults.length
      ? { tolerance: setup.tolerance, faults }
      : verificationOf({ whole, solids, steps })
    if (verification.faults.length) failed(verification.faults)
    else this.best = { setup, parting, patches, original, cut, deviation, whole, solids, steps, verification }
    return []
  }
}

function openingOf({ molded, pieces, reliefs }: Cut): Pick<PatchMold, 'solids' | 'steps'> {
  const halves = [0, 1].map(
    (half) =>
      pieces.filter(({ label }) => label === half).sort((a, b) => b.mesh.triangles.length - a.mesh.triangles.length)[0],
  )
  let count = 0
  const solids = pieces.map((piece): Solid => {
    const half = (['cavity', 'core'] as const)[halves.indexOf(piece)]
    return { name: half ?? `piece-${++count}`, role: half ?? 'piece', mesh: piece.mesh }
  })
  return {
    solids: [
      { name: 'part', role: 'part', mesh: molded },
      ...solids,
      ...reliefs.map((mesh, i): Solid => ({ name: `relief-${i + 1}`, role: 'void', mesh })),
    ],
    steps: solids.map(({ name }, i) => ({ move: [name], direction: pieces[i].direction })),
  }
}
