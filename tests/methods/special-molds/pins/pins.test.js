import { describe, expect, test } from 'vitest'
import { InputError } from '../../../../src-worker/errors'
import { pointOutOf } from '../../../../src-worker/geometry/frame'
import { radians, seededRandom } from '../../../../src-worker/geometry/scalar'
import { distanceToTriangle, meanOf } from '../../../../src-worker/geometry/triangle'
import { facetsOf, volumeOf } from '../../../../src-worker/mesh/measure'
import { cornersOf, triangleCount } from '../../../../src-worker/mesh/mesh'
import { distanceTo } from '../../../../src-worker/mesh/nearest'
import { Lattice } from '../../../../src-worker/methods/special-molds/pins/lattice'
import { pins } from '../../../../src-worker/methods/special-molds/pins/method'
import { setPins } from '../../../../src-worker/methods/special-molds/pins/setting'
import { expectNear, figure, runOn } from '../../mill/milling-helpers'
import { box, cylinder, Manifold, toMesh } from '../../../shapes/build'
import { VARIANTS } from '../../../shapes/variants'
import { expectNoCollision, expectSoundTable, pinsOf } from './judge'

const HALF_MM = { pinWidth: 0.5, axes: 'file', latticeOrigin: [0, 0, 0] }
const run = (shape, choices) => runOn(pins, shape, { ...HALF_MM, ...choices })
const forming = (result) => Object.fromEntries(result.details.walls.map(({ name, forming }) => [name, forming]))

const brick = box([0, 4], [0, 3], [0, 2])
const slab = box([0, 4], [0, 2], [0, 4])
// Turned, so that no facet lies exactly between two walls.
const ball = (radius, segments) => Manifold.sphere(radius, segments).rotate([17, 29, 41])

describe('acceptance', () => {
  test.each(VARIANTS)('a box takes 208 pins and has no error, $name', async ({ meshOf, size }) => {
    const mesh = meshOf(brick)
    const result = await runOn(pins, mesh, { pinWidth: 0.5 * size })
    expect([figure(result, 'formingPins'), figure(result, 'sealingPins'), result.details.regions]).toEqual([208, 0, 6])
    expect(figure(result, 'maxError')).toBeLessThan(1e-5 * size)
    expectNear(figure(result, 'cavityVolume'), 24 * size ** 3, 1e-9)
    expectSoundTable(result, mesh)
  })

  test('a sphere needs one sealing ring, and its error halves with the pins', async () => {
    const sphere = toMesh(ball(7, 256))
    const result = await run(sphere, { block: [18, 18, 18] })
    expect(result.reason).toBeUndefined()
    expect(result.details).toMatchObject({ regions: 6, sealingRings: 1, sealed: true })
    for (const { forming, area, rows } of result.details.walls) {
      // Facets move a few pins across the regions' borders.
      expect([Math.abs(forming - 344) <= 4, rows]).toEqual([true, 36])
      expectNear(area, (4 * Math.PI * 49) / 6, 0.01)
    }
    const all = pinsOf(result)
    const misses = all
      .filter(({ role }) => role === 'forming')
      .map(({ tip }) => Math.hypot(...pointOutOf(result.frame, tip)) - 7)
    expect(misses.filter((miss) => Math.abs(miss) > 0.003)).toHaveLength(result.details.stoppedShort)
    expect(Math.min(...misses)).toBeGreaterThan(-0.003)
    expectNoCollision(all)
    expectNear(figure(result, 'cavityVolume'), 1436.8, 0.005)
    expect(figure(result, 'maxError')).toBeCloseTo(0.29, 2)
    expect(figure(await run(sphere, { pinWidth: 0.25 }), 'maxError')).toBeCloseTo(0.144, 2)
  })

  // Which pin of two gives way turns on ties that any facets break, so this count needs the exact sphere.
  test('on the exact sphere, each wall has 344 forming pins, and 48 in all are stopped short', () => {
    const lattice = new Lattice([36, 36, 36])
    for (const pin of lattice.pins) {
      const [x, y] = [pin.row, pin.column].map((index) => (index - 17.5) / 2)
      const z = Math.sqrt(49 - x * x - y * y)
      if (z > 0) Object.assign(pin, { target: 18 - 2 * z, facing: z / 7 })
      if (z >= Math.max(Math.abs(x), Math.abs(y))) pin.sample = pin.wall
    }
    const middle = lattice.cellAt(lattice.pinAt(0, 18, 18), 18)
    const { stoppedShort, rings, cavity } = setPins(lattice, Uint8Array.of(0, 1, 2, 3, 4, 5), [middle], Infinity)
    expect(lattice.walls.map((wall) => wall.filter(({ role }) => role === 'forming').length)).toEqual(
      Array(6).fill(344),
    )
    expect([stoppedShort, rings, cavity.leak]).toEqual([48, 1, undefined])
  })

  describe('a ramp', () => {
    const lean = radians(30)
    const ramp = box([0, 6], [0, 5], [0, 9]).trimByPlane([Math.sin(lean), 0, -Math.cos(lean)], -2 * Math.cos(lean))
    const isInner = ([x, y, z]) => x > 1 && x < 5 && y > 1 && y < 4 && z > 1
    function innerErrors({ colourings: [{ mesh, values }], frame }) {
      return [...values].filter((_, t) => isInner(pointOutOf(frame, meanOf(cornersOf(mesh, t)))))
    }

    test('steps by 0.289, and each tip adds as much as it takes', async () => {
      const result = await run(ramp)
      const top = pinsOf(result).filter(({ wall, tip, role }) => wall === 'z-plus' && role === 'forming' && isInner(pointOutOf(result.frame, tip))) // prettier-ignore
      const row = top.filter(({ column }) => column === top[0].column)
      expect(row).toHaveLength(8)
      row.slice(1).forEach(({ depth }, i) => expect(row[i].depth - depth).toBeCloseTo(0.289, 2))
      const errors = innerErrors(result)
      expect(Math.max(...errors.map(Math.abs))).toBeCloseTo(0.125, 3)
      expectNear(figure(result, 'cavityVolume'), ramp.volume(), 1e-4)
      expectSoundTable(result, toMesh(ramp))
    })

    test('has no error under slanted tips', async () => {
      const result = await run(ramp, { tips: 'slanted' })
      expect(result.reason).toBeUndefined()
      const errors = innerErrors(result)
      expect(errors.length).toBeGreaterThan(90)
      expect(Math.max(...errors.map(Math.abs))).toBeLessThan(2e-4)
      const slanted = pinsOf(result).filter(({ slope }) => slope[0])
      expect(slanted).toHaveLength(10 * 8)
      for (const { slope } of slanted) expect(slope).toEqual([expect.closeTo(-Math.tan(lean), 3), 0])
    })
  })

  test("a slot's hidden floor and ceiling go to sideways pins", async () => {
    const slot = slab.subtract(box([1, 5], [-1, 3], [1.5, 2.5]))
    const result = await run(slot)
    expect(result.details).toMatchObject({ movedHiddenArea: expect.closeTo(12, 4), movedCrossedArea: 0 })
    expect(figure(result, 'cavityVolume')).toBeCloseTo(26, 9)
    expect(figure(result, 'maxError')).toBeLessThan(1e-6)
    expectSoundTable(result, toMesh(slot))
  })

  test("a notch's riser gives way to its floor", async () => {
    const notch = slab.subtract(box([1, 5], [-1, 3], [3, 5]))
    const result = await run(notch)
    expect(result.details).toMatchObject({ movedHiddenArea: 0, movedCrossedArea: expect.closeTo(2, 4) })
    expect(forming(result)).toMatchObject({ 'z-plus': 24 + 8, 'x-plus': 24 })
    expect(figure(result, 'cavityVolume')).toBeCloseTo(26, 9)
    expect(figure(result, 'maxError')).toBeLessThan(1e-6)
    expectSoundTable(result, toMesh(notch))
  })

  test('a sealed void is not moldable, unless it may be filled', async () => {
    const hollow = Manifold.cube(4, true).subtract(Manifold.cube(1, true))
    const result = await run(hollow)
    expect(result).toMatchObject({ status: 'infeasible', reason: expect.stringMatching(/^Not moldable.* 6 mm²/) })
    const { mesh, classes, legend } = result.colourings.find(({ name }) => name === 'Walls')
    const hidden = legend.findIndex(({ label }) => /Hidden/.test(label))
    expect(facetsOf(mesh).areas.reduce((sum, area, t) => sum + area * (classes[t] === hidden), 0)).toBeCloseTo(6, 4)

    const filled = await run(hollow, { fillHidden: true })
    expect([figure(filled, 'cavityVolume'), figure(filled, 'maxError')]).toEqual([64, 1.5])
    expect(filled.warnings[0].message).toMatch(/6 mm².*filled/)
  })
})

function lumpy(seed) {
  const random = seededRandom(seed)
  const turn = () => [0, 1, 2].map(() => 360 * random())
  const limb = () => cylinder(1 + random(), [0, 4 + 2 * random()], 1.2, 10).rotate(turn())
  return Manifold.union([ball(2.5, 12), limb(), limb(), limb()])
}

describe('on any shape', () => {
  test.each([1, 2, 3, 4])('the table alone gives the reported cavity, seed %i', async (seed) => {
    const mesh = toMesh(lumpy(seed))
    expectSoundTable(await run(mesh, { pinWidth: 0.8, fillHidden: true }), mesh)
  })

  test.each([5, 6, 7])('slanted tips keep the solids sound and lower the mean error, seed %i', async (seed) => {
    const [flat, slanted] = await Promise.all(
      ['flat', 'slanted'].map((tips) => run(lumpy(seed), { tips, fillHidden: true })),
    )
    expect(slanted.verification.faults).toEqual([])
    expect(figure(slanted, 'meanError')).toBeLessThan(0.95 * figure(flat, 'meanError'))
    expectNear(
      slanted.solids.reduce((sum, { mesh }) => sum + volumeOf(mesh), 0),
      volumeOf(slanted.whole),
      1e-9,
    )
  })

  test('distances agree with brute force', () => {
    const [mesh, random] = [toMesh(lumpy(9)), seededRandom(4)]
    const nearest = distanceTo(mesh)
    for (let i = 0; i < 200; i++) {
      const p = [0, 1, 2].map(() => 14 * random() - 7)
      const all = Array.from({ length: triangleCount(mesh) }, (_, t) => distanceToTriangle(p, ...cornersOf(mesh, t)))
      expect(nearest(...p)).toBeCloseTo(Math.min(...all), 9)
    }
  })
})

describe('limits', () => {
  test('a part that touches a wall leaks, and the way is shown', async () => {
    const result = await run(brick, { block: [6, 5, 2] })
    expect(result).toMatchObject({ status: 'infeasible', details: { sealed: false }, files: [] })
    expect(Math.abs(result.curves[0].points.at(-1)[2])).toBe(1)
  })

  test('pins keep within the stroke, or the part is refused', async () => {
    const mesh = toMesh(ball(3, 24))
    expectSoundTable(await run(mesh, { stroke: 3.5 }), mesh, 3.5)
    expect((await run(brick, { stroke: 0.9 })).reason).toMatch(/^208 pins must go beyond the stroke.* 1 mm/)
  })

  test('an allowed error narrows the pins, or refuses those given', async () => {
    const disc = cylinder(20, [0, 3])
    expect((await run(disc, { pinWidth: 2, maxError: 0.3 })).reason).toMatch(/more than is allowed/)
    const result = await runOn(pins, disc, { maxError: 0.3 })
    expect(figure(result, 'pinWidth')).toBeLessThan(0.8)
    expect([result.status, figure(result, 'maxError') <= 0.3]).toEqual(['ok', true])
  })

  test('a neck thinner than a pin breaks the cavity, and says so', async () => {
    const dumbbell = Manifold.union([
      box([0, 2], [0, 2], [0, 2]),
      box([1, 7], [0.9, 1.1], [0.9, 1.1]),
      box([6, 8], [0, 2], [0, 2]),
    ])
    const result = await run(dumbbell)
    expect(result.details.cavityBodies).toBe(2)
    expect(figure(result, 'maxError')).toBeCloseTo(2, 0)
    expect(result.warnings.map(({ message }) => message).join()).toMatch(/of the part lies over.*in 2 pieces/)
    expect((await run(box([0, 1], [0, 1], [0, 1]), { pinWidth: 5 })).reason).toMatch(/between the centres/)
  })

  test.each([
    [{ block: [3, 3, 3] }, /does not fit/],
    [{ block: [500, 500, 500] }, /too many/],
  ])('bad input names its cause: %j', async (choices, message) => {
    await expect(run(brick, choices)).rejects.toThrow(InputError)
    await expect(run(brick, choices)).rejects.toThrow(message)
  })
})
