import { describe, expect, test } from 'vitest'
import { directionInto, frameAlong } from '../../../src-worker/geometry/frame'
import { seededRandom } from '../../../src-worker/geometry/scalar'
import { dot, Z } from '../../../src-worker/geometry/vec3'
import { facetsOf, volumeOf } from '../../../src-worker/mesh/measure'
import { meshInto } from '../../../src-worker/mesh/mesh'
import { fewestSets } from '../../../src-worker/fabrication/milling/fewest'
import { pattern } from '../../../src-worker/methods/mill/pattern/method'
import { aggregationOf, easeOf, efficiencyOf } from '../../../src-worker/methods/mill/pattern/scores'
import { recombined } from '../../../src-worker/fabrication/milling/contacts'
import { scoped, toSolid } from '../../../src-worker/solid/manifold'
import { Saw } from '../../../src-worker/solid/saw'
import { bitsetOf } from '../../../src-worker/solvers/bitset'
import { gridOf } from '../../../src-worker/spatial/plan-grid'
import { box, cylinder, Manifold, toMesh } from '../../shapes/build'
import { VARIANTS } from '../../shapes/variants'
import { expectNear, expectTiling, figure, piecesOf, runOn } from './milling-helpers'

const split = (shape, choices) => runOn(pattern, shape, choices)

/** Along its axis, each piece shows all of its upward faces, and no line enters it twice. */
function expectTwoSetups(result) {
  expectTiling(result)
  const random = seededRandom(6)
  piecesOf(result).forEach((piece, i) => {
    const mesh = meshInto(frameAlong(directionInto(result.frame, result.details.pieces[i].axis)), piece)
    const { normals, areas } = facetsOf(mesh)
    const upward = areas.reduce((sum, area, t) => sum + area * Math.max(0, normals[3 * t + 2]), 0)
    expectNear(upward, toSolid(mesh).project().area(), 1e-3)
    const { min, max } = gridOf(mesh).bounds
    const lines = Array.from({ length: 500 }, () => [0, 1].map((k) => min[k] + random() * (max[k] - min[k])))
    expect(Math.max(...lines.map((line) => gridOf(mesh).crossingsAt(...line).length))).toBe(2)
  })
}

const rod = (radius) => cylinder(radius, [-200, 200], radius, 24)
const crossHole = box([-30, 30], [-20, 20], [-20, 20]).subtract(rod(10).rotate([0, 90, 0]))
const banks = Manifold.difference([
  box([0, 120], [0, 80], [0, 80]),
  ...[20, 40, 60].flatMap((at) => [rod(5).rotate([90, 0, 0]).translate([30, 0, at]), rod(5).translate([90, at, 0])]),
])

describe.each(VARIANTS.slice(1))('$name', ({ meshOf, turned, size }) => {
  const hasAxis = ({ details }, wanted) =>
    details.pieces.some(({ axis }) => Math.abs(dot(axis, turned(wanted))) > 1 - 1e-6)

  test('a block with a cross hole stays whole', async () => {
    const result = await split(meshOf(crossHole))
    expect(figure(result, 'pieces')).toBe(1)
    expect(hasAxis(result, [1, 0, 0])).toBe(true)
    expectTwoSetups(result)
  })

  test('two banks of holes take a piece each, where layers take three', async () => {
    const result = await split(meshOf(banks))
    expect([figure(result, 'pieces'), figure(result, 'layeredPieces')]).toEqual([2, 3])
    expect(hasAxis(result, [0, 1, 0]) && hasAxis(result, Z)).toBe(true)
    expectTwoSetups(result)
  })

  test('a hollow cube takes two pieces', async () => {
    const result = await split(meshOf(Manifold.cube(40, true).subtract(Manifold.cube(20, true))))
    expect(figure(result, 'pieces')).toBe(2)
    expectNear(piecesOf(result).reduce((sum, piece) => sum + volumeOf(piece), 0), 56_000 * size ** 3, 1e-4) // prettier-ignore
    expectTwoSetups(result)
  })
})

test.each([
  ['a cross hole', [0, 0, 1], 2, crossHole],
  ['two banks', [1, 0, 0], 3, banks],
  ['two banks', [0, 1, 0], 4, banks],
  ['two banks', [0, 0, 1], 4, banks],
])('held to one axis, %s along %j takes %i pieces', async (_, axis, count, solid) => {
  const result = await split(solid, { axes: [axis] })
  expect(figure(result, 'pieces')).toBe(count)
  expectTwoSetups(result)
})

test('too few pieces are refused, and a curved seat is warned of', async () => {
  expect((await split(banks, { maxPieces: 1 })).reason).toMatch(/no more than 1 /)
  expect((await split(Manifold.sphere(20, 24))).warnings[0].message).toMatch(/no flat seat/)
})

test('an undercut within the allowance costs no piece', async () => {
  const grooved = cylinder(20, [0, 30]).subtract(cylinder(21, [10, 20]).subtract(cylinder(19.7, [0, 30])))
  expect(figure(await split(grooved, { axes: [Z] }), 'pieces')).toBe(2)
  expect(figure(await split(grooved, { axes: [Z], undercut: 0.5 }), 'pieces')).toBe(1)
})

test('the scores of ease and efficiency', () => {
  expect(easeOf(toMesh(box([0, 40], [0, 40], [0, 10]).add(box([10, 30], [10, 30], [0, 20]))), Z, 0.01)).toBeCloseTo(
    0.25,
  )
  const cubes = [0, 10].map((x) => toMesh(box([x, x + 10], [0, 10], [0, 10])))
  const union = toMesh(box([0, 20], [0, 10], [0, 10]))
  expect(efficiencyOf(cubes, union)).toBeCloseTo(1.2)
  expect(aggregationOf(cubes, union, Z, { ease: 1, efficiency: 1 }, 0.01)).toBeCloseTo(2.2)
})

test('the best merge goes first, and leaves no seam inside', () => {
  const lengths = scoped((own) => {
    const saw = new Saw(own, 0.01)
    const normal = [0.6, 0, 0.8]
    const [rest, first] = saw.cut(saw.bodiesOf(box([0, 60], [0, 10], [0, 10]))[0], { normal, offset: 10 })
    const score = ({ solid }) => (solid.volume() < 5500 ? solid.volume() : undefined)
    const pieces = recombined(saw, [first, ...saw.cut(rest, { normal, offset: 28 })], { score })
    expect(pieces.map(({ solid }) => solid.genus())).toEqual([0, 0])
    return pieces.map(({ solid }) => Math.round(solid.volume() / 100))
  })
  expect(lengths).toEqual([10, 50])
})

test('sets that others make needless are not chosen', () => {
  const sets = [[0, 1, 2], [2, 3], [3, 4, 5], [4, 5]].map((members) => bitsetOf(6, members)) // prettier-ignore
  expect(fewestSets(sets).chosen).toEqual([0, 2])
})
