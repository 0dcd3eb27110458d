// The injection preset.
import { boxSize } from '../../geometry/box'
import { volumeOf } from '../../mesh/measure'
import type { Figure } from '../../result/result'
import { kernel, scoped, toSolid } from '../../solid/manifold'
import { gridOf } from '../../spatial/plan-grid'
import type { Design } from '../design'
import type { MoldParameters } from '../schema'
import { assembled, missing, placed, salvaged, type Assembly, type Feature } from './assembly'
import { separateBodies } from './bodies'
import { copied, layoutsOf, repeated, SINGLE, stepBetween, type Copy, type Layout } from './cavities'
import { ejectorHoles } from './ejectors'
import { guideHoles } from './fittings'
import { familyGatings } from './family'
import { longestOf } from './flow'
import { bodyOf, directGating, edgeGatings, runnerWidthFor, suitsDirectSprue, type Body, type Gating } from './gating'
import { rimOf, type RimPoint } from './mouths'
import { siteOf, type Mold, type Site } from './site'
import { injectionVents } from './venting'

export interface Tooled extends Assembly {
  copies: Copy[]
}

/** Gates that are built and verified before features are left out. */
const ATTEMPTS = 2
const CLAMP_MARGIN = 1.15
/** Shares of the part's width: how far off its middle a direct sprue may stand by choice, and as a last resort. */
const CENTRED = 0.08
const ANYWHERE = 0.5
/** A flow is long beyond this many times the wall, and a direct sprue is then preferred if it leaves this share or less. */
const [LONG_FLOW, SHORTENED] = [60, 0.9]
/** The largest so many are fed. */
const MOST_BODIES = 32

interface Cell {
  design: Design
  site: Site
  rim: RimPoint[]
  /** Largest first. */
  bodies: Body[]
  parameters: MoldParameters
}

/** Halves the number of cavities until the mold can be fed and passes. */
export function injectionMold(design: Design, parameters: MoldParameters): Tooled {
  const site = siteOf(design)
  const bodies = separateBodies(site.part).slice(0, MOST_BODIES).map(bodyOf)
  const cell = { design, site, rim: rimOf(design.parting.line), bodies, parameters }
  let [count, cause] = [parameters.cavities, '']
  let mold: Tooled | undefined
  for (; !mold; count /= 2) {
    const layouts = count === 1 ? [SINGLE] : layoutsOf(site, design, count)
    for (const gatings of gatingsOf(cell, layouts, count)) if ((mold = fedMold(cell, gatings))) break
    if (!mold && count === 1) mold = unfedMold(cell)
    cause ||= layouts.length ? 'no runner layout passed' : 'side actions would run into their neighbours'
  }
  const notes: string[] = []
  const built = mold.copies.length
  if (built < parameters.cavities)
    notes.push(`The mold has ${built} of the ${parameters.cavities} cavities asked for: with more, ${cause}.`)
  const gate = mold.features.flatMap(({ figures = [] }) => figures).find(({ key }) => key === 'gate')?.value
  if (bodies.length > 1 && gate === 'edge')
    notes.push('The runners to the bodies are not balanced: size the gates by trial, so that all fill together.')
  if (gate && parameters.gate !== 'auto' && gate !== parameters.gate)
    notes.push(
      `No ${parameters.gate} gate fits this mold, so its gate is ${gate === 'edge' ? 'at the edge' : 'direct'}.`,
    )
  const summary = {
    label: 'shot',
    cuts: [],
    figures: shotFigures(mold, cell),
    warnings: notes.map((message) => ({ message })),
  }
  return { ...mold, features: [...mold.features, summary] }
}

/** The gatings of each kind, the preferred kind first. A later kind is worked out only if it is asked for. */
function* gatingsOf(cell: Cell, layouts: Layout[], count: number): Generator<Gating[]> {
  const { design, site, rim, bodies, parameters } = cell
  const width = parameters.runnerWidth ?? runnerWidthFor(site.part)
  const [body] = bodies
  if (bodies.length > 1) {
    // One body may lie in a hole of another.
    const gatings = familyGatings(site, [...rim, ...rimOf(design.parting.line, true)], bodies, layouts, width)
    // Fewer cavities that all fill are better than more that do not.
    yield gatings.filter(({ gates }) => count === 1 || gates.length === bodies.length)
  }
  const edge = bodies.length > 1 ? [] : edgeGatings(site, rim, body, layouts, width)
  if (count > 1) return yield edge
  const direct = preferredDirect(cell, edge[0])
  if (direct) yield [direct]
  yield edge
  const last = direct ? undefined : directGating(site, body, ANYWHERE)
  if (last) yield [last]
}

/** The direct sprue, if it is asked for, suits the shape, or shortens a flow that is long from the best `edge` gate. */
function preferredDirect({ design, site, bodies: [body], parameters }: Cell, edge?: Gating): Gating | undefined {
  if (parameters.gate === 'direct') return directGating(site, body, ANYWHERE)
  if (parameters.gate === 'edge' || !edge || body.hinges) return undefined
  const centred = suitsDirectSprue(site, design.parting.line.projectedArea) && directGating(site, body, CENTRED)
  if (centred) return centred
  const flow = longestOf(edge.flowLengths)
  const direct = flow > LONG_FLOW * body.wall ? directGating(site, body, ANYWHERE) : undefined
  return direct && longestOf(direct.flowLengths) <= SHORTENED * flow ? direct : undefined
}

function fedMold(cell: Cell, gatings: Gating[]): Tooled | undefined {
  const molds = new Map<Layout, Mold>()
  const failed: { bare: Mold; features: Feature[]; copies: Copy[] }[] = []
  for (const gating of gatings) {
    const { layout } = gating
    const bare = molds.get(layout) ?? repeated(cell.design, layout)
    molds.set(layout, bare)
    const site = siteOf(bare)
    const feed = gating.build(site)
    if (!feed) continue
    const features = featuresOf(cell, site, gating, feed)
    const mold = assembled(bare, features)
    if (mold.verification.faults.length === 0) return { ...mold, copies: layout.copies }
    if (failed.push({ bare, features, copies: layout.copies }) === ATTEMPTS) break
  }
  if (failed.length === 0) return undefined
  const [{ bare, features, copies }] = failed
  const mold = salvaged(bare, features)
  const isFed = mold.verification.faults.length === 0 && mold.solids.some(({ name }) => name === 'sprue')
  return isFed ? { ...mold, copies } : undefined
}

function featuresOf({ design, site: first, parameters }: Cell, site: Site, gating: Gating, feed: Feature): Feature[] {
  const { copies } = gating.layout
  const venting = {
    part: first.part,
    line: design.parting.line,
    graph: gating.graph,
    flowLengths: gating.flowLengths,
    material: parameters.material,
  }
  const step = stepBetween(first, gating.layout)
  const described: Feature = {
    ...feed,
    figures: [
      ...(feed.figures ?? []),
      { key: 'flowLength', label: 'Longest flow', value: longestOf(gating.flowLengths), unit: 'mm' },
    ],
    warnings:
      step > 10 * first.tolerance
        ? [{ message: `The parting surface steps by up to ${step.toFixed(1)} mm between cavities, without draft.` }]
        : [],
    details: { ...feed.details, gates: copies.flatMap((copy) => gating.gates.map((at) => copied(copy, at))) },
  }
  return [
    placed(site, described),
    placed(site, guideHoles(site)),
    placed(site, injectionVents(site, copies, venting)),
    ejectorHoles(site, first.part, copies, parameters.ejectorDiameter),
  ]
}

function unfedMold({ design, parameters }: Cell): Tooled {
  const site = siteOf(design)
  const features = [
    missing(
      'gate',
      'No gate fits on the parting line or under the cavity and lets the mold open, so the mold has no sprue, runner or vents.',
    ),
    placed(site, guideHoles(site)),
    ejectorHoles(site, site.part, SINGLE.copies, parameters.ejectorDiameter),
  ]
  return { ...salvaged(design, features), copies: SINGLE.copies }
}

function shotFigures({ solids, features, copies, whole }: Tooled, { design, parameters }: Cell): Figure[] {
  const names = features.flatMap(({ cuts }) => cuts.filter(({ sets }) => sets).map(({ name }) => name))
  const feed = solids.filter(({ name }) => names.includes(name)).map(({ mesh }) => mesh)
  const feedVolume = feed.reduce((sum, mesh) => sum + volumeOf(mesh), 0)
  // A direct sprue stands over the part, and adds no area.
  const feedArea = names.includes('runner')
    ? scoped((own) => own(kernel.CrossSection.union(feed.map((mesh) => own(own(toSolid(mesh)).project())))).area())
    : 0
  const area = copies.length * design.parting.line.projectedArea + feedArea
  const [length, width] = boxSize(gridOf(whole).bounds)
  return [
    { key: 'cavities', label: 'Cavities', value: copies.length },
    { key: 'moldLength', label: 'Mold length', value: length, unit: 'mm' },
    { key: 'moldWidth', label: 'Mold width', value: width, unit: 'mm' },
    { key: 'shotVolume', label: 'Shot volume', value: volumeOf(solids[0].mesh) + feedVolume, unit: 'mm³' },
    { key: 'feedVolume', label: 'Of which sprue and runner', value: feedVolume, unit: 'mm³' },
    { key: 'shotArea', label: 'Projected area with runners', value: area, unit: 'mm²' },
    {
      key: 'clampForce',
      label: 'Clamp force',
      value: (CLAMP_MARGIN * area * parameters.cavityPressure) / 1000,
      unit: 'kN',
    },
  ]
}
