// Seeded random parts, and a judge of their molds that shares no code with the product's verifier.
import assert from 'node:assert/strict'
import { InputError } from '../../../src-worker/errors'
import { writeStl } from '../../../src-worker/formats/stl'
import { seededRandom } from '../../../src-worker/geometry/scalar'
import { scoped, toSolid } from '../../../src-worker/solid/manifold'

import { Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { overlapsOnTheWay } from './stations'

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

/**
 * A box, cylinder, cone or ball with one to four others added or cut away, as an STL file. Its diagonal is 1 mm to 2 m.
 * Half of the parts keep to a grid, as drawn parts do, which makes faces coincide and touch.
 */
export function randomPart(seed) {
  const random = seededRandom(seed)
  const isOnGrid = random() < 0.5
  const between = (low, high) => (isOnGrid ? Math.round : Number)(low + random() * (high - low))
  const oneOf = (list) => list[Math.floor(random() * list.length)]
  const triple = (low, high) => [0, 1, 2].map(() => between(low, high))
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
    const lumps = solid.decompose().map(own)
    const [largest] = lumps.sort((a, b) => b.volume() - a.volume())
    const size = seed % 10 < 2 ? [2000, 1][seed % 10] : 2000 ** random()
    const sized = own(largest.scale(size / diagonalOf(largest)))
    const mesh = random() < 0.25 ? toMesh(sized) : posed(toMesh(sized), randomPose(seed, 2 * size))
    return { name: `seed-${seed}.stl`, bytes: writeStl(mesh), size, volume: sized.volume() }
  })
}

/** Throws unless the solids fill the block, hold a part of this volume, and come apart by their steps. */
export function judgeMold({ solids, whole, steps }, volume) {
  scoped((own) => {
    const present = new Map(solids.map(({ name, mesh }) => [name, own(toSolid(mesh))]))
    const part = present.get('part')
    const diagonal = diagonalOf(part)
    const tolerance = Math.max(0.01, 2e-4 * diagonal)
    // Twice the volume over the area is a mean thickness. Each lump counts alone, so that no film hides a lock.
    const assertFilm = (solid, what, flex = 0) => {
      for (const lump of solid.decompose().map(own))
        assert(
          2 * lump.volume() <= (tolerance + flex) * lump.surfaceArea(),
          `${what}: ${lump.volume().toPrecision(3)} mm³`,
        )
    }

    assert(Math.abs(part.volume() - volume) <= tolerance * part.surfaceArea(), 'the molded part is another shape')
    assertFilm(own(Manifold.difference([own(toSolid(whole)), ...present.values()])), 'the block has a gap')
    const marks = STATIONS.map((share) => share * diagonal)
    const stations = (distance) => (distance ? [0, ...marks.filter((by) => by < distance), distance] : [0, ...marks])
    for (const { overlap, flex, what } of overlapsOnTheWay(present, steps, stations, own))
      assertFilm(overlap, what, flex)
    assert(!present.has('part') || present.size === 1, 'the part stays in the mold')
  })
}

/**
 * Opens and molds the part of a seed, through `call(operation, input)`. Resolves to `molded` or `refused`, and throws
 * on a crash, a refusal without a reason, or a mold that the judge fails.
 */
export async function moldRandomPart(seed, call) {
  const { name, bytes, size, volume } = randomPart(seed)
  try {
    const { project } = await call('importPart', { source: { name, bytes }, options: {} })
    const { result } = await call('run', { method: 'mold', part: project.part, choices: { shrinkage: 0 } })
    if (result.status !== 'ok') throw new InputError(result.reason)
    judgeMold(result, volume)
    return { outcome: 'molded', size, result, volume }
  } catch (error) {
    if (error.name === 'InputError' && /^.{20,}\.$/.test(error.message))
      return { outcome: 'refused', size, reason: error.message }
    throw new Error(`Seed ${seed}, ${size.toPrecision(3)} mm: ${error.message}`, { cause: error })
  }
}
