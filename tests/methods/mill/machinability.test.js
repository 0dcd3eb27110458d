import { describe, expect, test } from 'vitest'
import { InputError } from '../../../src-worker/errors'
import { directionInto } from '../../../src-worker/geometry/frame'
import { meanOf } from '../../../src-worker/geometry/triangle'
import { along, dot, unit, vectorAt } from '../../../src-worker/geometry/vec3'
import { facetsOf } from '../../../src-worker/mesh/measure'
import { cornersOf, meshOutOf } from '../../../src-worker/mesh/mesh'
import { machinability } from '../../../src-worker/methods/mill/machinability/method'
import { box, cylinder, Manifold, toMesh } from '../../shapes/build'
import { VARIANTS } from '../../shapes/variants'
import { expectNear, figure, runOn } from './milling-helpers'

const check = (shape, choices) => runOn(machinability, shape, choices)
const directionsOf = ({ details }) => details.setups.map(({ direction }) => direction)
const removedBy = ({ details }) => details.setups.reduce((sum, { volume }) => sum + volume, 0)
const hasDirection = (result, wanted) => directionsOf(result).some((d) => dot(d, unit(wanted)) > 1 - 1e-6)

const pocket = box([0, 40], [0, 40], [0, 20]).subtract(box([10, 30], [10, 30], [10, 21]))
const elbow = Manifold.difference([
  box([0, 40], [0, 20], [0, 40]),
  box([10, 20], [5, 15], [10, 41]),
  box([10, 41], [5, 15], [10, 20]),
])
const slanted = box([0, 60], [0, 30], [0, 20]).subtract(
  box([20, 40], [10, 20], [10, 21]).warp((p) => (p[0] += p[2] - 20)),
)
const hollow = box([0, 30], [0, 30], [0, 30]).subtract(box([10, 20], [10, 20], [10, 20]))

/** The centres and areas of a colouring's triangles of one class, in the file's frame. */
function painted(result, name, label) {
  const { mesh, classes, legend } = result.colourings.find((one) => one.name === name)
  const inFile = meshOutOf(result.frame, mesh)
  return [...facetsOf(mesh).areas]
    .map((area, t) => ({ area, at: meanOf(cornersOf(inFile, t)), label: legend[classes[t]].label }))
    .filter((patch) => patch.label.startsWith(label))
}
const areaOf = (patches) => patches.reduce((sum, { area }) => sum + area, 0)

describe.each(VARIANTS.slice(1))('$name', ({ meshOf, turned, size }) => {
  test('a pocket takes one setup', async () => {
    const result = await check(meshOf(pocket))
    expect(result.details).toMatchObject({ machinable: true, provenFewest: true, setups: [{}] })
    expect(hasDirection(result, turned([0, 0, 1]))).toBe(true)
    expectNear(removedBy(result), 4000 * size ** 3, 0.005)
  })

  test("a slanted pocket's own direction is found", async () => {
    const result = await check(meshOf(slanted))
    expect(result.details).toMatchObject({ machinable: true, setups: [{}] })
    expect(hasDirection(result, turned([1, 0, 1]))).toBe(true)
    expectNear(removedBy(result), 2000 * size ** 3, 0.01)
  })
})

test('extra stock all round takes a second setup from below', async () => {
  const result = await check(pocket, { allowance: 1 })
  expect(directionsOf(result).map(([, , z]) => z).sort()).toEqual([-1, 1]) // prettier-ignore
  expectNear(removedBy(result), 42 * 42 * 22 - 28_000, 0.01)
})

test("an elbow's sides are shared between two setups", async () => {
  const result = await check(elbow)
  expect(result.details).toMatchObject({ machinable: true, provenFewest: true, setups: [{}, {}] })
  expect(hasDirection(result, [0, 0, 1]) && hasDirection(result, [1, 0, 0])).toBe(true)
  expectNear(removedBy(result), 5000, 0.01)
  const onSide = (label) => areaOf(painted(result, 'Setups', label).filter(({ at }) => Math.abs(at[1] - 5) < 1e-6))
  expectNear(onSide('Setup 1'), 300, 0.005)
  expectNear(onSide('Setup 2'), 200, 0.005)
})

test('square to the stock, a slanted pocket keeps a wedge', async () => {
  const result = await check(slanted, { approach: 'square' })
  expect(result.details.machinable).toBe(false)
  expectNear(figure(result, 'unreachableArea'), 341.42, 0.005)
  expectNear(figure(result, 'restVolume'), 500, 0.03)
  expect(result.details.faces).toEqual({ reachable: 7, partlyReachable: 3, hidden: 1 })
  const helped = await check(slanted, { approach: 'square', directions: [[1, 0, 1]] })
  expect(helped.details).toMatchObject({ machinable: true, setups: [{}] })
})

test('a sealed void is out of reach', async () => {
  const result = await check(hollow)
  expect(result.details).toMatchObject({ machinable: false, setups: [] })
  expect(figure(result, 'unreachableArea')).toBeCloseTo(600)
  expect(figure(result, 'restVolume')).toBeCloseTo(1000)
})

test('a hull as the stock leaves only the hollows to cut', async () => {
  const wedge = Manifold.hull([box([0, 40], [0, 20], [0, 1]), box([0, 1], [0, 20], [0, 30])])
  expect((await check(wedge, { stock: 'hull' })).details.setups).toEqual([])
  expect((await check(wedge)).details.setups).toHaveLength(1)
})

test('a limit on the setups keeps the best, and says so', async () => {
  const result = await check(elbow, { maxSetups: 1, approach: 'square' })
  expect(result.details).toMatchObject({ machinable: false, provenFewest: false })
  expect(result.warnings.some(({ message }) => /More than 1/.test(message))).toBe(true)
})

describe('cutters', () => {
  const drilled = box([-20, 20], [-20, 20], [0, 40]).subtract(cylinder(4, [10, 41]))
  const wall = 2 * Math.PI * 4

  test('a hole 30 deep takes more than 25 of flutes, and of overall length', async () => {
    const short = await check(drilled, { cuttingLength: 25, overallLength: 60 })
    expect(short.details.machinable).toBe(true)
    expect(figure(short, 'longerCutterArea')).toBeGreaterThan(0.95 * 5 * wall)
    expect(Math.max(...painted(short, 'Tools', 'Needs a longer').map(({ at }) => at[2]))).toBeLessThan(15.2)
    const long = await check(drilled, { cuttingLength: 35, overallLength: 60 })
    expectNear(figure(long, 'cutterArea'), 30 * wall + 16 * Math.PI, 0.005)
    expect(figure(long, 'longerCutterArea')).toBe(0)
  })

  test('the holder strikes a tall neighbour that the shank clears', async () => {
    const step = box([0, 60], [0, 20], [0, 50]).subtract(box([10, 61], [-1, 21], [10, 51]))
    const choices = { cutterDiameter: 2, cuttingLength: 30, overallLength: 30, approach: 'square', maxSetups: 1 }
    const floorArea = async (holderDiameter) => {
      const result = await check(
        step
          .add(box([59, 60], [0, 20], [0, 12]))
          .add(box([0, 60], [0, 1], [0, 12]))
          .add(box([0, 60], [19, 20], [0, 12])),
        { ...choices, holderDiameter },
      )
      return areaOf(painted(result, 'Tools', 'Needs a longer').filter(({ at }) => Math.abs(at[2] - 10) < 1e-6))
    }
    expectNear((await floorArea(40)) - (await floorArea(20)), 10 * 18, 0.08)
  })

  test('a square pocket needs a smaller cutter in its corners, and EDM in their last bit', async () => {
    const result = await check(pocket, { cutterDiameter: 10, smallestCutter: 4 })
    // Eight strips of wall and four patches of floor lie beyond a cutter of radius r, less what it may cut in.
    const beyond = (r) => 8 * 10 * 0.965 * r + (4 - Math.PI) * r * r
    expectNear(figure(result, 'edmArea'), beyond(2), 0.12)
    expectNear(figure(result, 'edmArea') + figure(result, 'smallerCutterArea'), beyond(5), 0.05)
  })

  test("a ball nose forms a bowl, and corners of the cutter's radius pass", async () => {
    const bowl = box([-20, 20], [-20, 20], [-20, 0]).subtract(Manifold.sphere(8, 48))
    expect(figure(await check(bowl, { cutterDiameter: 12 }), 'smallerCutterArea')).toBe(0)
    const small = box([-5, 5], [-5, 5], [-5, 0]).subtract(Manifold.sphere(2, 16))
    // A cutter wider than the bowl touches only its rim, within a few tolerances of the top.
    const touched = painted(await check(small, { cutterDiameter: 5 }), 'Tools', 'Formed')
    expect(touched.filter(({ at }) => at[2] < -0.05)).toEqual([])
    const rounded = Manifold.hull([[5, 5], [5, -5], [-5, 5], [-5, -5]].map((at) => cylinder(4, [-10, 1]).translate([...at, 0]))) // prettier-ignore
    const result = await check(box([-20, 20], [-20, 20], [-20, 0]).subtract(rounded), { cutterDiameter: 8 })
    expect(figure(result, 'smallerCutterArea') + figure(result, 'edmArea')).toBe(0)
  })

  test('a step lower than the tolerance asks for no small tool', async () => {
    const scratched = pocket.subtract(box([15, 15.5], [15, 25], [9.995, 11]))
    const result = await check(scratched, { cutterDiameter: 2, smallestCutter: 2 })
    expect(painted(result, 'Tools', 'Needs').filter(({ at }) => Math.hypot(at[0] - 20, at[1] - 20) < 8)).toEqual([])
  })

  test('flutes longer than the cutter are refused', () =>
    expect(check(pocket, { cuttingLength: 60 })).rejects.toThrow(InputError))
})

describe('by booleans', () => {
  /** The solid swept against `d`: what that setup cannot reach. */
  function shadowOf(solid, d) {
    const mesh = toMesh(solid)
    const { normals } = facetsOf(mesh)
    const lit = [...Array(normals.length / 3).keys()].filter((t) => dot(vectorAt(normals, t), d) > 1e-6)
    return Manifold.union(lit.map((t) => Manifold.hull(cornersOf(mesh, t).flatMap((p) => [p, along(p, d, -200)]))))
  }

  test.each([
    ['pocket', pocket, 0],
    ['elbow', elbow, 0],
    ['slanted pocket', slanted, 500],
    ['hollow cube', hollow, 1000],
  ])('the %s loses what is reported, and needs every setup', async (_, solid, rest) => {
    const result = await check(solid, { approach: 'square' })
    const left = (directions) => directions.reduce((stock, d) => stock.intersect(shadowOf(solid, d)), solid.hull())
    const directions = directionsOf(result)
    const stock = solid.hull().volume()
    expect(solid.subtract(left(directions)).volume()).toBeLessThan(0.1)
    expect(left(directions).volume() - solid.volume()).toBeCloseTo(rest, 0)
    expect(Math.abs(stock - solid.volume() - removedBy(result) - rest)).toBeLessThan(1e-3 * stock)
    for (const d of directions)
      expect(left(directions.filter((other) => other !== d)).volume()).toBeGreaterThan(solid.volume() + rest + 100)
  })
})

test("a setup's depth map gives the pocket's floor", async () => {
  const result = await check(pocket)
  expect(directionInto(result.frame, directionsOf(result)[0])).toEqual([0, 0, 1])
  const rows = new TextDecoder().decode(result.files[0].bytes).trim().split('\n').slice(1)
  expect(rows).toHaveLength(6400)
  const wrong = rows
    .map((row) => row.split(',').map(Number))
    .filter(
      ([x, y, depth]) =>
        Math.abs(Math.max(Math.abs(x), Math.abs(y)) - 10) > 1e-3 &&
        depth !== (Math.max(Math.abs(x), Math.abs(y)) < 10 ? 10 : 0),
    )
  expect(wrong).toEqual([])
})
