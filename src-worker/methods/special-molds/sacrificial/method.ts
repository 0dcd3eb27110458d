// Melt-away molds: a block less the part, cut by planes until a cutter reaches every face of every piece.
import { Budget } from '../../../budget'
import { InputError } from '../../../errors'
import { boundsOf, boxSize } from '../../../geometry/box'
import { directionInto, pointInto, type Frame } from '../../../geometry/frame'
import type { Plane } from '../../../geometry/plane'
import { AXES, bothWays } from '../../../geometry/sphere'
import { dot, unit, type Vec3 } from '../../../geometry/vec3'
import type { Job } from '../../../job'
import { meshInto, toleranceOf, type Mesh } from '../../../mesh/mesh'
import type { Part } from '../../../mesh/part'
import { axesOf, blankFrame } from '../../../design/pull/blank'
import { hasSealedVoid } from '../../../design/setup'
import { defineMethod } from '../../../result/method'
import type { Result } from '../../../result/result'
import { verified } from '../../../result/verify'
import { kernel, scoped, toMesh, toSolid, type Own } from '../../../solid/manifold'
import { Saw, type Piece } from '../../../solid/saw'
import { recombined } from '../../../fabrication/milling/contacts'
import { thinned } from '../../../fabrication/milling/probes'
import { dividedByFeatures } from './by-features'
import { badCorners } from './corners'
import { featuresOf } from './feature-tree'
import { partitioned } from './partition'
import { withPins } from '../../../fabrication/milling/dowels'
import { sparing } from './protection'
import { refusalOf, reportOf } from './report'
import { sacrificialSchema, type SacrificialParameters } from './schema'
import { withSprues } from './sprue'
import { Workshop, type Division, type Refusal } from './workshop'

/** A piece with less than this share of the block's volume is an offcut, and goes back to a neighbour if it may. */
const OFFCUT = 0.02
const ATTEMPTS = 3
/** Triangles of all the pieces that the search may make, over all attempts: about two minutes' work. */
const MOST_WORK = 3e6
/** A plane is to blame for a feather edge if this share of its points lies within so many tolerances. */
const FEATHER = { points: 30, share: 0.4, within: 5 }

export const sacrificial = defineMethod({
  name: 'sacrificial',
  title: 'Design a melt-away mold',
  summary:
    'For a part that no reusable mold releases: wax pieces that a mill can reach, pinned together and melted off',
  keywords: 'lost investment sacrificial dissolve trapped undercut gelcasting ceramic cnc',
  group: 'mold',
  schema: sacrificialSchema,
  async run(part, parameters, job) {
    const budget = new Budget(MOST_WORK, parameters.timeLimit)
    // A plane that grazes a face, or meets another at a slant, leaves a feather edge. The next attempt keeps away from it.
    const feathers: Vec3[][] = []
    for (let attempt = 1; ; attempt++) {
      const oblique = parameters.oblique && attempt === 1
      const result = verified(scoped((own) => design(own, part, { ...parameters, oblique }, { budget, feathers }, job)))
      const faults = result.verification?.faults ?? []
      if (faults.length === 0 || attempt === ATTEMPTS || budget.isSpent())
        return { ...result, warnings: [...budget.warnings('a better mold may exist'), ...result.warnings] }
      feathers.push(...faults.map(({ points }) => thinned(points, FEATHER.points)))
    }
  },
})

function design(
  own: Own,
  { mesh: original, faceIds }: Part,
  parameters: SacrificialParameters,
  { budget, feathers }: { budget: Budget; feathers: Vec3[][] },
  job: Job,
): Result {
  const { maxCuts, oblique, spruePiece } = parameters
  if (parameters.tree && parameters.strategy !== 'features')
    throw new InputError('A feature tree needs the strategy "features".')
  const frame = blankFrame(original, 1 / (1 - parameters.shrinkage / 100))
  const exact = meshInto(frame, original)
  // As it will be in the pieces and in their files.
  const part = { ...exact, positions: exact.positions.map(Math.fround) }
  if (hasSealedVoid(part))
    return refusalOf(frame, part, {
      reason: 'The part has a sealed hollow, whose core could be neither held nor melted out.',
      places: [],
    })
  const tolerance = toleranceOf(part)
  const spares = sparing(part, faceIds, frame, parameters.protect, tolerance)
  const isBlamed = ({ normal, offset }: Plane): boolean =>
    feathers.some(
      (points) =>
        points.filter((p) => Math.abs(dot(p, normal) - offset) < FEATHER.within * tolerance).length >
        FEATHER.share * points.length,
    )
  const allows = (plane: Plane): boolean => spares(plane) && !isBlamed(plane)
  const given = parameters.planes.map(({ point, normal }): Plane => {
    const n = directionInto(frame, unit(normal))
    const plane = { normal: n, offset: dot(n, pointInto(frame, point)) }
    if (!spares(plane)) throw new InputError(`The plane through ${point.join(', ')} crosses a protected face.`)
    return plane
  })
  const saw = new Saw(own, tolerance, budget)
  const shop = new Workshop(saw, { axes: axesOf(part), tolerance, oblique, allows }, maxCuts)
  const size = boxSize(boundsOf(part.positions)).map((side) => side + 2 * parameters.wall) as Vec3
  const block = toMesh(own(kernel.Manifold.cube(size, true)))

  job.progress('Choosing the cuts', 0.05)
  const division = divided(shop, { frame, part, block, given }, parameters)
  if ('reason' in division) return refusalOf(frame, part, division)
  const bare = [...division.pieces].sort((a, b) => b.solid.volume() - a.solid.volume())
  if (spruePiece && spruePiece > bare.length)
    throw new InputError(`The mold has ${bare.length} pieces, so no piece ${spruePiece}.`)

  job.progress('Adding the sprue and the pins', 0.75)
  const ups = parameters.up ? [directionInto(frame, unit(parameters.up))] : bothWays(AXES)
  const index = spruePiece && spruePiece - 1
  const fed = parameters.sprueDiameter
    ? withSprues(saw, bare, { part, block, ups, diameter: parameters.sprueDiameter, index })
    : { pieces: bare, sprues: [], unfed: 0 }
  const pinned = withPins(saw, fed.pieces, parameters.pinDiameter)
  if (!pinned)
    return refusalOf(frame, part, {
      reason: 'The pieces hook into one another, and could not be put together.',
      places: [],
    })
  const { pieces, joints } = pinned
  const corners = bare.flatMap(({ mesh }) => badCorners(mesh, parameters.smallestCutter, tolerance))
  const planes = shop.planesOf(division.cuts)
  const tiltedArea = bare.reduce((sum, piece) => sum + shop.accessTo(piece).tiltedArea(), 0)
  return reportOf({
    ...fed,
    frame,
    part,
    block,
    division,
    planes,
    pieces: pieces.map(({ mesh }) => mesh),
    joints,
    corners,
    tiltedArea,
  })
}

function divided(
  shop: Workshop,
  { frame, part, block, given }: { frame: Frame; part: Mesh; block: Mesh; given: Plane[] },
  { strategy, tree, smallestCutter }: SacrificialParameters,
): Division | Refusal {
  const { saw } = shop
  const stock = saw.own(toSolid(block))
  const blockLess = (cavity: Mesh): Piece => {
    const solid = saw.own(stock.subtract(saw.own(toSolid(cavity))))
    return { solid, mesh: toMesh(solid) }
  }
  if (strategy === 'features') {
    const { attachments, inserts, filled } = featuresOf(part, frame, saw.tolerance, tree)
    for (const { normal, offset } of inserts.flatMap(({ caps }) => caps)) saw.addSeam({ normal, offset })
    const solids = inserts.map(({ mesh }) => ({ solid: saw.own(toSolid(mesh)), mesh }))
    return dividedByFeatures(shop, {
      block: blockLess(filled),
      inserts: solids,
      filled,
      attachments,
      given,
      cutterDiameter: smallestCutter,
    })
  }
  const division = partitioned(shop, blockLess(part), given)
  if ('reason' in division) return division
  const smaller = (a: Piece, b: Piece): number => Math.min(a.solid.volume(), b.solid.volume())
  const pieces = recombined(saw, division.pieces, {
    mayJoin: (a, b) => smaller(a, b) < OFFCUT * stock.volume(),
    score: (union, a, b) => (shop.isAccessible(union) ? -smaller(a, b) : undefined),
  })
  return { ...division, pieces }
}
