// The preset for molds that are poured by hand.
import { boundsOf, boxCentre } from '../../geometry/box'
import { directionInto, directionOutOf } from '../../geometry/frame'
import { degrees } from '../../geometry/scalar'
import { angleBetween, negate, X, Y, Z, type Vec3 } from '../../geometry/vec3'
import { areaOf, volumeOf } from '../../mesh/measure'
import type { Design } from '../design'
import type { MoldParameters } from '../schema'
import { airTrapFinder } from './air-traps'
import { assembled, placed, salvaged, toolsOf, type Assembly, type Feature } from './assembly'
import { nearestBodyAmong, separateBodies } from './bodies'
import { boltHoles, keys, prySlots } from './fittings'
import { rimOf } from './mouths'
import { pouringOf, type Pouring } from './pouring'
import { shellEnvelope, thinnestShell } from './shell'
import { siteOf, type Site } from './site'

const AXES = [X, Y, Z].flatMap((axis) => [axis, negate(axis)])
/** The most of the part's surface that the sprue may cover, and the vents together. */
const SPRUE_SHARE = 0.012
const VENT_SHARE = 0.005
/** Ways up that are built and verified before features are left out. */
const ATTEMPTS = 2

export const shellThicknessFor = (diagonal: number, { shellThickness }: MoldParameters): number =>
  shellThickness ?? Math.max(3, Math.round(diagonal / 50))

interface Way extends Pouring {
  up: Vec3
  traps: Vec3[]
}

const fedBy = ({ necks }: Way): number => necks.filter(Boolean).length

export function castMold(design: Design, parameters: MoldParameters, shell: number): Assembly {
  const attempts: Feature[][] = []
  let mold: Assembly | undefined
  const ways = waysUp(design, parameters)
  for (const way of ways
    .filter((way) => way.unvented <= ways[0].unvented && fedBy(way) >= fedBy(ways[0]))
    .slice(0, ATTEMPTS)) {
    const features = featuresOf(design, way, parameters, shell)
    const trial = assembled(design, features)
    attempts.push(features)
    if (trial.verification.faults.length) continue
    mold = trial
    break
  }
  mold ??= salvaged(design, attempts[0])
  const filled = mold.solids.filter(({ name }) => ['part', 'funnel', 'sprue', 'vents'].includes(name))
  const volume = filled.reduce((sum, { mesh }) => sum + volumeOf(mesh), 0)
  const figures = [{ key: 'pourVolume', label: 'Volume to pour', value: volume, unit: 'mm³' }]
  return { ...mold, features: [...mold.features, { label: 'pour', cuts: [], figures }] }
}

/** The faces of the block that may be uppermost, best first. */
function waysUp(design: Design, { pourUp, sprueDiameter, ventDiameter, material }: MoldParameters): Way[] {
  const site = siteOf(design)
  const { line } = design.parting
  const corners = line.loops.flatMap(({ inner, points }) => (inner ? [] : points.map(({ at }) => at)))
  const outline = [...rimOf(line).map(({ at }) => at), ...corners]
  const usual = material === 'plaster' || material === 'porcelain' ? 30 : 10
  const diameterOf = (share: number, mesh = site.part): number => 2 * Math.sqrt((share * areaOf(mesh)) / Math.PI)
  const bodies = separateBodies(site.part)
  const nearestBody = nearestBodyAmong(bodies)
  const necks = bodies.map((body) => Math.min(sprueDiameter ?? usual, diameterOf(SPRUE_SHARE, body)))
  const wanted = pourUp && directionInto(design.setup.frame, pourUp)
  const axes = wanted ? AXES.toSorted((a, b) => angleBetween(a, wanted) - angleBetween(b, wanted)).slice(0, 1) : AXES
  const trapsFor = airTrapFinder(site.part)
  // In vents: a slug that must be snapped off is a nuisance, a narrow neck is slow, and trapped air spoils the casting.
  const costOf = (way: Way): number =>
    way.necks.reduce((sum, neck, k) => sum + (neck ? 8 * (1 - neck / necks[k]) : 1000), 0) +
    50 * way.unvented +
    way.traps.length +
    (way.up[2] ? 6 : 0)
  return axes
    .map((up): Way => {
      const traps = trapsFor(up)
      const vent = Math.min(ventDiameter, diameterOf(VENT_SHARE / traps.length))
      const owners = traps.map(({ peak }) => nearestBody(peak))
      const castings = bodies.map((body, k) => ({
        centre: boxCentre(boundsOf(body.positions)),
        neck: necks[k],
        traps: [...traps.keys()].filter((i) => owners[i] === k),
      }))
      return { up, traps: traps.map(({ peak }) => peak), ...pouringOf(site, outline, traps, up, castings, vent) }
    })
    .sort((a, b) => costOf(a) - costOf(b))
}

function featuresOf(design: Design, way: Way, parameters: MoldParameters, wantedShell: number): Feature[] {
  const site = siteOf(design)
  const shell = wantedShell && Math.max(wantedShell, Math.ceil(10 * thinnestShell(site)) / 10)
  const channels = way.features.map((feature) => placed(site, feature))
  const bolts = parameters.boltDiameter ? [placed(site, boltHoles(site, parameters.boltDiameter, shell))] : []
  const registers = [placed(site, keys(site, parameters.keyClearance)), placed(site, prySlots(site))]
  const body = shell ? [shellOf(site, [...channels, ...registers], shell, wantedShell)] : []
  return [described(design, way, parameters, site), ...channels, ...registers, ...bolts, ...body]
}

function described(
  { setup: { frame } }: Design,
  way: Way,
  { pourUp, sprueDiameter }: MoldParameters,
  site: Site,
): Feature {
  const up = directionOutOf(frame, way.up)
  const tilt = pourUp ? degrees(angleBetween(up, pourUp)) : 0
  const neck = Math.min(...way.necks.filter(Boolean))
  const notes = [
    tilt > 1 && `The mold is poured standing on a face of its block, ${tilt.toFixed(0)}° from the direction asked for.`,
    sprueDiameter && neck < sprueDiameter && `The part has room for a sprue of only ${neck.toFixed(1)} mm.`,
    site.actions.length && 'Only the two halves are keyed and bolted: strap or tape the other pieces in place.',
  ]
  return {
    label: 'pour',
    cuts: [],
    warnings: notes.flatMap((message) => (message ? { message } : [])),
    figures: [{ key: 'airTraps', label: 'Air traps', value: way.traps.length }],
    details: { pourUp: up, airTraps: way.traps },
  }
}

function shellOf(site: Site, walled: Feature[], thickness: number, wanted: number): Feature {
  return {
    label: 'shell',
    cuts: [],
    envelope: shellEnvelope(site, toolsOf(walled.flatMap(({ cuts }) => cuts)), thickness),
    warnings: thickness > wanted ? [{ message: `A mold of this size needs a shell of at least ${thickness} mm.` }] : [],
    figures: [{ key: 'shellThickness', label: 'Shell thickness', value: thickness, unit: 'mm' }],
  }
}
