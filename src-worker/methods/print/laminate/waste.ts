// Sorts the plugs: into the halves, pulled one by one, or diced as before.
import type { Plane } from '../../../geometry/plane'
import { seededRandom } from '../../../geometry/scalar'
import { along, distance, negate, type Vec3 } from '../../../geometry/vec3'
import { areaOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { surfaceSamples } from '../../../mesh/samples'
import { kernel } from '../../../solid/manifold'
import type { Piece } from '../../../solid/saw'
import { gridOf } from '../../../spatial/plan-grid'
import { Exits, type Pulled } from './exits'
import { Feathers } from './feathers'
import type { Halves, Hull } from './halves'
import { Splitter } from './splitting'
import { TOUCH, type Workshop } from './workshop'

export interface Rules {
  clearance: number
  /** The user's own cuts through undrawable plugs. */
  cuts: Plane[]
  /** Plugs that may be split to free them. */
  mostSplits: number
  merge: boolean
  /** From 0. Each attempt spreads its directions differently, and so makes other cuts. */
  attempt: number
  /** Plugs move only along the sheets or square to them. */
  squareOnly: boolean
}

export interface Waste {
  /** In the order in which they come off. */
  halves: { mesh: Mesh; direction: Vec3 }[]
  plugs: Pulled[]
  diced: Mesh[]
  /** Shut in the part for good. */
  sealed: Mesh[]
  /** Thinner than the beam, which leaves nothing of them. */
  slivers: Mesh[]
  /** Counts of the hull's own plugs, of those that could not be drawn whole, and of all that joined a half. */
  found: number
  undrawable: number
  merged: number
  /** Of the cuts that split plugs, in mm². */
  cutArea: number
}

/** The share of the part's surface that may lie under slivers. The verifier allows voids a little more. */
const MOST_UNDER_SLIVERS = 0.018
/** Of the hull's volume: the least that is worth a cut of its own. */
const LEAST_VOLUME = 2e-4
const CONTACT_SAMPLES = 200

const volumeOf = ({ solid }: Piece): number => solid.volume()
const thicknessOf = ({ solid }: Piece): number => (2 * solid.volume()) / solid.surfaceArea()
const areaOfAll = (pieces: Piece[]): number => pieces.reduce((sum, { solid }) => sum + solid.surfaceArea(), 0)

export function wasteOf(shop: Workshop, hull: Hull, { parting, pieces: halves }: Halves, rules: Rules): Waste {
  const { saw, tolerance } = shop
  const exits = new Exits(shop, parting.pull, rules.attempt, rules.squareOnly)
  const splitter = new Splitter(shop, hull.mesh, exits)
  const feathers = new Feathers(shop, rules.attempt)
  const isSliver = (piece: Piece): boolean => thicknessOf(piece) < Math.max(rules.clearance / 2, 2 * tolerance)
  const leastVolume = LEAST_VOLUME * (shop.solid.volume() + hull.hollows.volume())
  const isWorthPulling = (piece: Piece): boolean => !isSliver(piece) && volumeOf(piece) > leastVolume

  const found = saw.bodiesOf(hull.hollows)
  const sealed = sealedAmong(shop, found)
  const open = found.filter((plug) => !sealed.includes(plug))
  const undrawable = open.filter((plug) => !isSliver(plug) && !exits.isDrawable(plug.mesh))
  const cut = undrawable.flatMap((plug) =>
    rules.cuts.reduce((fragments, plane) => fragments.flatMap((fragment) => saw.cut(fragment, plane)), [plug]),
  )
  const settled = open.filter((plug) => !undrawable.includes(plug))
  for (let splits = 0; cut.length;) {
    const plug = cut.sort((a, b) => volumeOf(a) - volumeOf(b)).pop()!
    const isStuck = splits < rules.mostSplits && isWorthPulling(plug) && !exits.isDrawable(plug.mesh)
    const fragments = isStuck ? splitter.split(plug, isWorthPulling) : undefined
    if (isStuck) splits++
    if (fragments) cut.push(...fragments)
    else settled.push(plug)
  }
  const cutArea = Math.max(0, areaOfAll(settled) - areaOfAll(open)) / 2

  let loose = settled
  const opened = halves.map((half, i) => {
    const direction = i === 0 ? parting.pull : negate(parting.pull)
    const joined = rules.merge ? carriedBy(shop, half, direction, loose) : []
    if (joined.length === 0) return { mesh: half.mesh, direction, merged: 0 }
    const films = feathers.films.length
    const united = saw.bodiesOf(shop.own(kernel.Manifold.union([half, ...joined].map(({ solid }) => solid))))
    const [main, ...chips] = united
      .flatMap((body) => feathers.blunted(body, direction))
      .sort((a, b) => volumeOf(b) - volumeOf(a))
    if (feathers.isUnsound(main)) {
      // Its feather edges are better cut back plug by plug.
      feathers.films.length = films
      return { mesh: half.mesh, direction, merged: 0 }
    }
    loose = [...loose.filter((plug) => !joined.includes(plug)), ...chips]
    return { mesh: main.mesh, direction, merged: joined.length }
  })

  loose = loose
    .flatMap((plug) => feathers.blunted(plug, isSliver(plug) ? undefined : exits.straightOut(plug.mesh)))
    .sort((a, b) => thicknessOf(a) - thicknessOf(b))
  let room = MOST_UNDER_SLIVERS * areaOf(shop.part)
  const slivers = loose.filter((plug) => isSliver(plug) && (room -= thicknessOf(plug) < tolerance / 3 ? 0 : areaOfAll([plug]) / 2) >= 0) // prettier-ignore
  const meshesOf = (pieces: Piece[]): Mesh[] => pieces.map(({ mesh }) => mesh)
  const others = loose.filter((plug) => !slivers.includes(plug)).sort((a, b) => volumeOf(b) - volumeOf(a))
  const { pulled, stuck } = exits.inOrder(meshesOf(others))
  return {
    halves: opened.map(({ mesh, direction }) => ({ mesh, direction })),
    plugs: pulled,
    diced: stuck,
    sealed: meshesOf(sealed),
    slivers: [...meshesOf(slivers), ...feathers.films],
    found: found.filter((plug) => !isSliver(plug)).length,
    undrawable: undrawable.length + sealed.length,
    merged: opened.reduce((sum, { merged }) => sum + merged, 0),
    cutArea,
  }
}

/** The plugs that fill an inner shell of the part. */
function sealedAmong({ solid, own }: Workshop, plugs: Piece[]): Piece[] {
  const hollows = solid
    .decompose()
    .map(own)
    .filter((shell) => shell.volume() < 0)
    .map((shell) => shell.boundingBox())
  const slack = 10 * solid.tolerance()
  return plugs.filter((plug) => {
    const box = plug.solid.boundingBox()
    return hollows.some(({ min, max }) => distance(min, box.min) + distance(max, box.max) < slack)
  })
}

/** The plugs that adjoin the half and can leave with it, past the part and past all that stay. */
function carriedBy(shop: Workshop, half: Piece, direction: Vec3, plugs: Piece[]): Piece[] {
  const adjoins = ({ mesh }: Piece): boolean =>
    surfaceSamples(mesh, CONTACT_SAMPLES, seededRandom()).some(({ point, normal }) => {
      const beyond = along(point, normal, TOUCH * shop.tolerance)
      return gridOf(half.mesh).contains(beyond) && !gridOf(shop.part).contains(beyond)
    })
  let carried = plugs.filter((plug) => adjoins(plug) && shop.clearsPart(plug.mesh, direction))
  for (let staying = plugs.filter((plug) => !carried.includes(plug)); staying.length;) {
    const obstacles = staying
    staying = carried.filter(({ mesh }) => obstacles.some((other) => !shop.clears(mesh, other.mesh, direction)))
    carried = carried.filter((plug) => !staying.includes(plug))
  }
  return carried
}
