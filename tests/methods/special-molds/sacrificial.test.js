import { describe, expect, test } from 'vitest'
import { InputError } from '../../../src-worker/errors'
import { pointInto } from '../../../src-worker/geometry/frame'
import { along, distance, dot } from '../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../src-worker/job'
import { operations } from '../../../src-worker/jobs/operations'
import { partOf } from '../../../src-worker/mesh/part'
import { volumeOf } from '../../../src-worker/mesh/measure'
import { DisjointSets } from '../../../src-worker/mesh/disjoint-sets'
import { fewestSets } from '../../../src-worker/fabrication/milling/fewest'
import { badCorners, tallyOf } from '../../../src-worker/methods/special-molds/sacrificial/corners'
import { sacrificial } from '../../../src-worker/methods/special-molds/sacrificial/method'
import { farthestSpots } from '../../../src-worker/fabrication/milling/dowels'
import { scoped, toSolid } from '../../../src-worker/solid/manifold'
import { Saw } from '../../../src-worker/solid/saw'
import { bitsetOf } from '../../../src-worker/solvers/bitset'
import { cheapestCover } from '../../../src-worker/solvers/set-cover'
import { seededRandom } from '../../../src-worker/geometry/scalar'
import { gridOf } from '../../../src-worker/spatial/plan-grid'
import { box, CrossSection, cylinder, Manifold, toMesh } from '../../shapes/build'
import { VARIANTS } from '../../shapes/variants'
import { expectNear, expectTiling, figure, hiddenArea, piecesOf, runOn } from '../mill/milling-helpers'
import { ballsAt, ballLattice } from '../mill/milling-shapes'

const BARE = { sprueDiameter: 0, pinDiameter: 0 }
const design = (shape, choices) => runOn(sacrificial, shape, { ...BARE, ...choices })
const countsOf = (result) => [figure(result, 'planes'), figure(result, 'pieces')]
const plane = (point, normal) => ({ point, normal })

function expectSound(result, size) {
  expectTiling(result)
  expect(result.sacrificial).toBe(true)
  for (const piece of piecesOf(result)) expect(hiddenArea(piece, size)).toBe(0)
}

const brick = box([-20, 20], [-15, 15], [-10, 10])
const ball = Manifold.sphere(20, 32)
const torus = Manifold.revolve(CrossSection.circle(10, 24).translate([30, 0]), 48)
const spool = Manifold.union([cylinder(20, [0, 10]), cylinder(10, [0, 40]), cylinder(20, [30, 40])])
const tower = Manifold.union([cylinder(30, [0, 10]), cylinder(20, [0, 20]), cylinder(10, [0, 30])])

describe('the fewest planes', () => {
  test.each(VARIANTS.slice(1))('a box takes one cut: $name', async ({ meshOf, size }) => {
    const result = await design(meshOf(brick), { wall: 20 * size })
    expect(countsOf(result)).toEqual([1, 2])
    expect(result.details.provenFewest).toBe(true)
    expectNear(piecesOf(result).reduce((sum, piece) => sum + volumeOf(piece), 0), 312_000 * size ** 3, 1e-5) // prettier-ignore
    expectSound(result, 10 * size)
  })

  test('with its faces protected, a box is cut on one of them', async () => {
    const protect = [20, 15, 10].flatMap((half, k) => [half, -half].map((x) => [0, 0, 0].with(k, x)))
    const [{ point, normal }, ...others] = (await design(brick, { protect })).details.cuts
    expect(others).toEqual([])
    expect(Math.abs(dot(point, normal))).toBeCloseTo([20, 15, 10][normal.findIndex((x) => Math.abs(x) > 0.999)], 4)
  })

  test('a protected face moves the seam off it', async () => {
    const pin = cylinder(10, [0, 40])
    expect(Math.abs((await design(pin, { protect: [[10, 0, 20]] })).details.cuts[0].normal[2])).toBe(1)
    const crossing = { protect: [[10, 0, 20]], planes: [plane([0, 0, 20], [0, 0, 1])] }
    await expect(design(pin, crossing)).rejects.toThrow(/crosses a protected face/)
    await expect(design(pin, { protect: [[50, 0, 0]] })).rejects.toThrow(InputError)
  })

  test('a sphere is halved, may be cut off its middle, and cannot be cut when protected', async () => {
    const halved = await design(ball)
    expect(countsOf(halved)).toEqual([1, 2])
    expectNear(volumeOf(piecesOf(halved)[0]), volumeOf(piecesOf(halved)[1]), 1e-4)
    const forced = await design(ball, { planes: [plane([0, 0, 10], [0, 0, 1])] })
    expect(forced.details.cuts).toMatchObject([{ point: [0, 0, 10] }])
    expectSound(forced, 20)
    expect(await design(ball, { protect: [[0, 0, 20]] })).toMatchObject({ status: 'infeasible' })
  })

  test('a torus opens along its own plane, and not across it', async () => {
    const result = await design(torus)
    expect(result.details.cuts).toMatchObject([{ normal: [0, 0, 1], point: [0, 0, 0] }])
    expectSound(result, 20)
    const across = await design(torus, { planes: [plane([0, 0, 0], [1, 0, 0])], maxCuts: 1 })
    expect(across.status).toBe('infeasible')
    // The judge can fail, too.
    const half = box([0, 50], [-50, 50], [-20, 20]).subtract(torus)
    expect(hiddenArea(toMesh(half), 20)).toBeGreaterThan(10)
  })

  const four = ballsAt([[30, 0, 20], [-30, 0, 20], [0, 30, -20], [0, -30, -20]], 5) // prettier-ignore

  test('four hollows take two planes', async () => {
    const result = await design(four, { wall: 15 })
    expect(figure(result, 'planes')).toBe(2)
    expect(result.details.provenFewest).toBe(true)
    expectSound(result, 20)
  })

  test('the order of the cuts spares a piece', async () => {
    const result = await design(four, { wall: 15, planes: [plane([0, 0, 0], [1, 0, 0]), plane([0, 0, 20], [0, 0, 1])] })
    expect(result.details.cuts).toMatchObject([{ normal: [0, 0, 1], after: null }, { normal: [1, 0, 0], after: 0 }]) // prettier-ignore
    expect(figure(result, 'pieces')).toBe(3)
  })

  test('a lattice of hollows takes three planes', async () => {
    const result = await design(ballLattice(8))
    expect(figure(result, 'planes')).toBe(3)
    expect(result.details.provenFewest).toBe(true)
    expectSound(result, 30)
  })

  test('oblique planes save a cut', async () => {
    const six = ballsAt([[42, -17, 3], [-38, -41, -30], [-44, 36, 27], [31, 43, -39], [-9, -44, 44], [-16, 20, -45]], 8, 12) // prettier-ignore
    const result = await design(six)
    expect(figure(result, 'planes')).toBe(2)
    expectSound(result, 30)
    expect(figure(await design(six, { oblique: false }), 'planes')).toBeGreaterThan(2)
  })

  test('the cover beats the greedy one', () => {
    const sets = [[0, 1, 3, 4], [0, 1, 2], [3, 4, 5]].map((members) => bitsetOf(6, members)) // prettier-ignore
    expect(fewestSets(sets)).toEqual({ chosen: [1, 2], proven: true })
  })

  test('asking about few elements at a time finds the exact cover', () => {
    const random = seededRandom(9)
    for (let trial = 0; trial < 30; trial++) {
      const sets = Array.from({ length: 25 }, (_, s) => bitsetOf(40, [...Array(40).keys()].filter((e) => e % 25 === s || random() < 0.3))) // prettier-ignore
      const { chosen, proven } = fewestSets(sets, 8)
      expect([chosen.length, proven]).toEqual([cheapestCover({ elementCount: 40, sets }).cost, true])
    }
  })

  test('a sealed hollow and a spent time limit are refused with their reasons', async () => {
    expect((await design(brick.subtract(Manifold.cube(5, true)))).reason).toMatch(/sealed hollow/)
    expect((await design(brick, { timeLimit: 1e-6 })).reason).toMatch(/time limit/)
  })
})

describe('by features', () => {
  const byFeatures = (shape, choices) => design(shape, { strategy: 'features', ...choices })
  const purposesOf = ({ details }) => details.cuts.map(({ purpose }) => purpose)
  function expectMillable(result, size = 10) {
    expectSound(result, size)
    for (const piece of piecesOf(result)) expect(badCorners(piece, 2, 0.02)).toEqual([])
  }

  test.each(VARIANTS.slice(0, 2))('a spool takes three pieces: $name', async ({ meshOf, size }) => {
    const result = await byFeatures(meshOf(spool), { wall: 10 * size })
    expect(purposesOf(result)).toEqual(['feature', 'feature'])
    expect(figure(result, 'pieces')).toBe(3)
    const cavity = piecesOf(result).reduce((rest, piece) => rest - volumeOf(piece), volumeOf(result.whole))
    // 48 facets hold 0.3% less than the circle.
    expectNear(cavity, 10_000 * Math.PI * 0.99715 * size ** 3, 1e-4)
    expectMillable(result, 15 * size)
  })

  test.each(VARIANTS)('the two narrow steps of a tower merge: $name', async ({ meshOf, size }) => {
    const result = await byFeatures(meshOf(tower), { wall: 10 * size })
    expect(purposesOf(result)).toEqual(['feature', 'feature'])
    expect(figure(result, 'pieces')).toBe(2)
    expectMillable(result, 15 * size)
  })

  test.each(VARIANTS)('a box takes two plates and a frame: $name', async ({ meshOf, size }) => {
    const result = await byFeatures(meshOf(brick), { wall: 10 * size })
    expect(purposesOf(result)).toEqual(['access', 'corner'])
    expect(figure(result, 'pieces')).toBe(3)
    expectMillable(result, 10 * size)
  })

  describe('the corner rule', () => {
    const block = box([0, 60], [0, 40], [0, 30])
    const cornersOf = (solid) => badCorners(toMesh(solid), 2, 0.02)
    const votesOf = (solid) => tallyOf(cornersOf(solid)).map(({ votes }) => votes)
    const leftByOneCut = (solid) =>
      scoped((own) =>
        new Saw(own, 0.02)
          .cut({ solid, mesh: toMesh(solid) }, tallyOf(cornersOf(solid))[0].face)
          .map((side) => cornersOf(side.solid).length),
      )
    const grooved = (degrees) => {
      const half = 11 * Math.tan((degrees * Math.PI) / 360)
      return block.subtract(Manifold.hull([-1, 41].flatMap((y) => [[30, y, 20], [30 - half, y, 31], [30 + half, y, 31]]))) // prettier-ignore
    }

    test('a pocket votes for its floor', () => {
      expect(votesOf(block.subtract(box([10, 50], [5, 35], [10, 31])))).toEqual([8, 3, 3, 3, 3])
    })

    test('one cut cures a notch', () => {
      const notched = block.subtract(box([20, 40], [-1, 15], [20, 31]))
      expect(cornersOf(notched)).toHaveLength(5)
      expect(votesOf(notched)).toEqual([5, 5, 2, 2])
      expect(leftByOneCut(notched)).toEqual([0, 0])
    })

    test('only an acute groove needs a cut', () => {
      expect([60, 90, 120].map((degrees) => cornersOf(grooved(degrees)).length)).toEqual([1, 0, 0])
      expect(leftByOneCut(grooved(60))).toEqual([0, 0])
    })
  })

  const drilled = spool.subtract(cylinder(3, [-1, 41]))

  test('a hole becomes an insert, which joins a neighbour if that stays accessible', async () => {
    const result = await byFeatures(drilled)
    expect(figure(result, 'pieces')).toBe(3)
    expectMillable(result, 5)
    const axis = (z) =>
      piecesOf(result).findIndex((piece) => gridOf(piece).contains(pointInto(result.frame, [0.1, 0.2, z])))
    expect(new Set([1, 20, 39].map(axis)).size).toBe(1)
  })

  test('a given tree decides the features, and is checked against the part', async () => {
    const neck = { name: 'neck', at: [6, 0, 10], direction: [0, 0, 1] }
    const bore = { operation: 'subtract', at: [0, 0, 0], direction: [0, 0, 1] }
    const tree = [{ ...neck, children: [{ at: [6, 0, 30], direction: [0, 0, 1] }] }, bore]
    const result = await byFeatures(drilled, { tree })
    // The leaf's plane is cut first.
    expect(result.details.cuts.map(({ point }) => Math.round(point[2]))).toEqual([30, 10])
    expectMillable(result, 5)
    await expect(byFeatures(drilled, { tree: [{ ...neck, at: [6, 0, 12] }] })).rejects.toThrow(/"neck" does not attach/)
    await expect(byFeatures(drilled, { tree: [{ ...neck, at: [15, 0, 10] }] })).rejects.toThrow(/not joined/)
    await expect(byFeatures(drilled, { tree: [{ ...bore, children: [neck] }] })).rejects.toThrow(/no children/)
    await expect(byFeatures(spool, { tree: [bore] })).rejects.toThrow(/no hole/)
    await expect(design(drilled, { tree })).rejects.toThrow(/strategy/)
  })
})

describe('pins and sprue', () => {
  test('pins stand at the far corners of a contact', () => {
    const spots = scoped((own) => farthestSpots(own, CrossSection.square([100, 60]), 5))
    expect(distance([...spots[0], 0], [...spots[1], 0])).toBeCloseTo(102.96, 2)
  })

  test.each(['planes', 'features'])('the joints form a tree with two pins each: %s', async (strategy) => {
    const result = await runOn(sacrificial, spool.subtract(cylinder(3, [-1, 41])), { strategy, shrinkage: 2 })
    expectSound(result, 5)
    const named = (name) => result.solids.find((solid) => solid.name === name).mesh
    expectNear(volumeOf(named('part')), (spool.volume() - cylinder(3, [0, 40]).volume()) / 0.98 ** 3, 1e-5)
    const { joints } = result.details
    const linked = new DisjointSets(figure(result, 'pieces'))
    expect(joints).toHaveLength(figure(result, 'pieces') - 1)
    for (const { pieces, pins, axis, pinLength } of joints) {
      linked.join(...pieces.map((name) => name.split('-')[1] - 1))
      expect(distance(...pins)).toBeGreaterThan(40)
      for (const pin of pins) {
        const holds = (name, way) =>
          gridOf(named(name)).contains(pointInto(result.frame, along(pin, axis, way * (pinLength / 2 + 0.5))))
        expect([holds(pieces[0], -1), holds(pieces[1], 1)]).toEqual([true, true])
      }
    }
    expect(linked.groups()).toHaveLength(1)
    expect(toSolid(named('pin-holes')).minGap(toSolid(named('part')), 5)).toBeGreaterThan(1)
    const sprue = toSolid(named('sprue'))
    expect(sprue.minGap(toSolid(named('part')), 1)).toBeLessThan(1e-4)
    expect(sprue.minGap(toSolid(result.whole).scale(2).subtract(toSolid(result.whole)), 1)).toBeLessThan(1e-4)
  })

  test('the sprue goes into the piece that is asked for', async () => {
    for (const spruePiece of [1, 2]) {
      const result = await runOn(sacrificial, tower, { strategy: 'features', spruePiece })
      const { up, gates } = result.details
      const inlet = pointInto(result.frame, along(along(gates[0].at, up, 3), [1, 0, 0], gates[0].diameter))
      expect(gridOf(piecesOf(result)[spruePiece - 1]).contains(inlet)).toBe(true)
    }
    await expect(runOn(sacrificial, brick, { spruePiece: 3 })).rejects.toThrow(/no piece 3/)
  })
})

test('a refused part is offered a melt-away mold, which the engine then designs', async () => {
  const { run } = operations
  const part = partOf(
    toMesh(brick.subtract(box([-5, 5], [-16, 16], [-5, 5])).subtract(box([-21, 21], [-3, 3], [-3, 3]))),
  )
  const { result } = await run(
    { method: 'mold', part, choices: { kind: 'two-piece', pull: [0, 0, 1], shrinkage: 1 } },
    inlineJob,
  )
  expect(result.details.alternatives[0].label).toMatch(/melt-away/)
  const [{ method, parameters }] = result.details.alternatives
  const offered = (await run({ method, part, choices: parameters }, inlineJob)).result
  expect(offered).toMatchObject({ status: 'ok', sacrificial: true, verification: { faults: [] } })
  expect(offered.frame.scale).toBeCloseTo(1 / 0.99)
})
