// Seeded random parts, and a judge of their molds that shares no code with the product's verifier.
import assert from 'node:assert/strict'
import { writeStl } from '../../../src-worker/formats/stl'
import { seededRandom } from '../../../src-worker/geometry/scalar'
import { scoped, toSolid } from '../../../src-worker/solid/manifold'

import { Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { overlapsOnTheWay, thickLumps } from './stations'

const AXES = [
  [0, 0, 0],
  [0, 0, 0],
  [90, 0, 0],
  [0, 90, 0],
]
/** Where a solid that travels for good is stopped and looked at, in diagonals of the part. */
const STATIONS = [0.004, 0.015, 0.05, 0.12, 0.3, 0.7]

const diagonalOf = (solid) => {
  const { min, max } = solid.boundingBox()
  return Math.hypot(...max.map((x, k) => x - min[k]))
}

/** Half of the parts keep to a grid, as drawn parts do, which makes faces coincide and touch. */
function diceOf(seed) {
  const random = seededRandom(seed)
  const isOnGrid = random() < 0.5
  const between = (low, high) => (isOnGrid ? Math.round : Number)(low + random() * (high - low))
  const oneOf = (list) => list[Math.floor(random() * list.length)]
  return { random, between, oneOf, triple: (low, high) => [0, 1, 2].map(() => between(low, high)) }
}

/** The solid's largest lump as an STL file, in any pose, with a diagonal of 1 mm to 2 m. */
function fileOf(solid, seed, random, own) {
  const lumps = solid.decompose().map(own)
  const [largest] = lumps.sort((a, b) => b.volume() - a.volume())
  const size = seed % 10 < 2 ? [2000, 1][seed % 10] : 2000 ** random()
  const sized = own(largest.scale(size / diagonalOf(largest)))
  const mesh = random() < 0.25 ? toMesh(sized) : posed(toMesh(sized), randomPose(seed, 2 * size))
  return { name: `seed-${seed}.stl`, bytes: writeStl(mesh), size, volume: sized.volume() }
}

/** A box, cylinder, cone or ball with one to four others added or cut away. */
export function randomPart(seed) {
  const { random, between, oneOf, triple } = diceOf(seed)
  const shapes = [
    (size) => Manifold.cube(triple(size, 3 * size), true),
    (size) => Manifold.cube(triple(size, 3 * size), true),
    (size) => Manifold.cylinder(between(size, 4 * size), size, size, 20, true),
    (size) => Manifold.cylinder(between(size, 4 * size), size, 0.6 * size, 20, true),
    (size) => Manifold.sphere(size, 16),
  ]
  return scoped((own) => {
    let solid = own(oneOf(shapes)(10))
    for (let features = 1 + Math.floor(4 * random()); features > 0; features--) {
      const turn = random() < 0.15 ? triple(0, 90) : oneOf(AXES)
      const feature = own(own(own(oneOf(shapes)(between(3, 7))).rotate(turn)).translate(triple(-8, 8)))
      solid = own(random() < 0.45 ? solid.add(feature) : solid.subtract(feature))
    }
    return fileOf(solid, seed, random, own)
  })
}

/**
 * A part that two halves can mold. It is a plate with bosses that narrow away from it, and then pockets and holes that
 * widen toward the outside. So every line square to the plate meets it in one stretch, and nothing is undercut.
 */
export function moldablePart(seed) {
  const { random, between, oneOf } = diceOf(seed)
  return scoped((own) => {
    /** A round or square column from z = `from` upward, or mirrored to run downward. */
    function column(radius, from, height, taper) {
      const upright = own(Manifold.cylinder(height, radius, taper * radius, oneOf([4, 6, 20])))
      const placed = own(upright.translate(between(-7, 7), between(-7, 7), from))
      return random() < 0.6 ? placed : own(placed.mirror([0, 0, 1]))
    }
    let solid = own(Manifold.cube([between(16, 30), between(16, 30), between(2, 6)], true))
    for (let bosses = 1 + Math.floor(3 * random()); bosses > 0; bosses--)
      solid = own(solid.add(column(between(3, 7), 0, between(4, 12), oneOf([1, 0.9, 0.5]))))
    for (let cuts = Math.floor(4 * random()); cuts > 0; cuts--)
      solid = own(solid.subtract(column(between(2, 4), oneOf([0.5, 2, -20]), 40, oneOf([1, 1.3]))))
    return { ...fileOf(solid, seed, random, own), isMoldable: true }
  })
}

/** Throws unless the solids fill the block, hold a part of this volume, and come apart by their steps. */
export function judgeMold({ solids, whole, steps }, volume) {
  scoped((own) => {
    const present = new Map(solids.map(({ name, mesh }) => [name, own(toSolid(mesh))]))
    const part = present.get('part')
    const diagonal = diagonalOf(part)
    const tolerance = Math.max(0.01, 2e-4 * diagonal)
    const assertFilm = (solid, what, flex = 0) => {
      const [volume] = thickLumps(solid, tolerance + flex, own)
      assert(volume === undefined, `${what}: ${volume?.toPrecision(3)} mm³`)
    }

    assert(Math.abs(part.volume() - volume) <= tolerance * part.surfaceArea(), 'the molded part is another shape')
    assertFilm(own(Manifold.difference([own(toSolid(whole)), ...present.values()])), 'the block has a gap')
    // A void is air, which anything may pass through.
    for (const { name, role } of solids) if (role === 'void') present.delete(name)
    const marks = STATIONS.map((share) => share * diagonal)
    const stations = (distance) => (distance ? [0, ...marks.filter((by) => by < distance), distance] : [0, ...marks])
    for (const { overlap, flex, what } of overlapsOnTheWay(present, steps, stations, own))
      assertFilm(overlap, what, flex)
    assert(!present.has('part') || present.size === 1, 'the part stays in the mold')
  })
}

/**
 * The one fair refusal of a part that may have undercuts: it says that something cannot be freed, and shows where. One
 * that only reports a failed design or a search that ran out is `unsolved`: honest, but a weakness of the product.
 */
export function judgeRefusal({ reason, figures, warnings }) {
  if (/^No (design passed verification|mold of this kind was found)/.test(reason)) return 'unsolved'
  assert.match(reason, /^(Nothing frees|The part has a sealed hollow)/, `an unknown refusal: ${reason}`)
  assert(figures.find(({ key }) => key === 'undercutArea').value > 0, 'a refusal for undercuts that have no area')
  assert(/sealed/.test(reason) || warnings.some(({ at }) => at), 'a refusal without a place')
  return 'refused'
}

/**
 * Opens and molds a part, through `call(operation, input)`. Resolves to `molded`, `refused` or `unsolved`. Throws on any
 * error, on a mold that the judge fails, on a refusal that is not fair, and if a moldable part gets no mold.
 */
export async function moldPart({ name, bytes, size, volume, isMoldable }, call) {
  try {
    const { project } = await call('importPart', { source: { name, bytes }, options: {} })
    const { result } = await call('run', { method: 'mold', part: project.part, choices: { shrinkage: 0 } })
    if (result.status === 'ok') judgeMold(result, volume)
    else assert(!isMoldable, `a part that two halves can mold was refused: ${result.reason}`)
    return { outcome: result.status === 'ok' ? 'molded' : judgeRefusal(result), size, result, volume }
  } catch (error) {
    throw new Error(`${name}, ${size.toPrecision(3)} mm: ${error.message}`, { cause: error })
  }
}
