import { describe, expect, test } from 'vitest'
import { InputError } from '../../../../src-worker/errors'
import { inlineJob } from '../../../../src-worker/job'
import { seededRandom } from '../../../../src-worker/geometry/scalar'
import { DEFAULT_LIBRARY } from '../../../../src-worker/methods/mill/rough/library/default'
import { readLibrary } from '../../../../src-worker/methods/mill/rough/library/read'
import { planOf } from '../../../../src-worker/methods/mill/rough/plan'
import { reachOf } from '../../../../src-worker/methods/mill/rough/reach'
import { Regions } from '../../../../src-worker/methods/mill/rough/regions'
import { roughSchema } from '../../../../src-worker/methods/mill/rough/schema'
import { bestSequence, scorerOf } from '../../../../src-worker/methods/mill/rough/sequence'
import { setupOf } from '../../../../src-worker/methods/mill/rough/setup'
import { slabsOf } from '../../../../src-worker/methods/mill/rough/slabs'
import { scoped } from '../../../../src-worker/solid/manifold'
import { box, CrossSection, Manifold, toMesh } from '../../../shapes/build'
import { cavity, exact, figure, pocket, run, tool, toolsUsed } from './cases'
import { movesOf, replay, textOf } from './simulate'

/** The paths keep up to the tolerance off each wall, so an area may fall short by that times its perimeter. */
function expectArea(actual, expected, perimeter = 200) {
  expect(Math.abs(actual - expected)).toBeLessThan(0.005 * perimeter)
}
const reachBy = (result, number) => result.details.tools.find((other) => other.number === number).reach

describe('reach', () => {
  test('a pocket loses its corners, and a cutter wider than it reaches nothing', async () => {
    const result = await run(pocket(10), exact([tool(10), tool(20), tool(50)], { changeTime: 0 }))
    expectArea(reachBy(result, 10)[0], 2378.54)
    expectArea(reachBy(result, 20)[0], 2314.16)
    expectArea(reachBy(result, 50)[0], 0, 0.01)
    expect(toolsUsed(result)).toEqual([20, 10])
    expectArea(result.details.operations[1].areas[0], 64.38, 80)
  })

  test('a holder confines the cutter below the depth at which it meets the top', async () => {
    const short = tool(10, { fluteLength: 20, depthOfCut: 10, stickout: 20, holderDiameter: 30 })
    const mesh = pocket(30)
    const result = await run(mesh, exact([short], { stairHeight: 15 }))
    expect(result.details.slabs.slice(0, 3).map(({ floor }) => floor)).toEqual([-10, -20, -30])
    ;[2378.54, 2378.54, 778.54].forEach((area, i) => expectArea(reachBy(result, 10)[i], area))
    expectArea(figure(result, 'removedVolume'), 55356.2, 200 * 30)
    expect(replay(result, mesh, { cell: 0.5, film: 0.005 }).faults).toEqual({})
  })

  test('a spindle confines it too', async () => {
    const sizes = { fluteLength: 10, depthOfCut: 10, stickout: 10, holderDiameter: 10, holderLength: 10 }
    const result = await run(pocket(30), exact([tool(10, { ...sizes, spindleDiameter: 30 })]))
    expectArea(reachBy(result, 10)[2], 778.54)
  })

  test('an opening shades the chamber under it', async () => {
    const hollow = box([-10, 10], [-10, 10], [-11, 1]).add(box([-20, 20], [-20, 20], [-20, -10]))
    const result = await run(toMesh(box([-30, 30], [-30, 30], [-30, 0]).subtract(hollow)), exact([tool(10)]))
    for (const i of [0, 1]) expectArea(reachBy(result, 10)[i], 378.54, 80)
    expectArea(result.details.slabs[1].left, 1221.46, 80)
  })

  test('a bulge between two slices keeps the axis away', async () => {
    const tray = box([-40, 40], [-40, 40], [-5, 16]).subtract(box([-35, 35], [-35, 35], [0, 17]))
    const mesh = toMesh(tray.add(Manifold.sphere(10, 128).translate([0, 0, 8]).trimByPlane([0, 0, -1], -16)))
    const result = await run(mesh, exact([tool(10)], { stairHeight: 16 }))
    expect(result.details.slabs[0]).toMatchObject({ top: 0, floor: -16 })
    const moves = movesOf(textOf(result, result.details.program), 'linuxcnc').filter(({ to }) => to[2] < 0)
    const nearest = Math.min(...moves.map(({ to }) => Math.hypot(to[0], to[1])))
    expect(nearest).toBeGreaterThan(14.997)
    expect(nearest).toBeLessThan(15.005)
  })

  test('a slot as wide as the cutter is refused, and one a little wider is cut', async () => {
    const slot = (width) => toMesh(box([-30, 30], [-20, 20], [-10, 0]).subtract(box([-20, 20], [0, width], [-5, 1])))
    expect(await run(slot(10), exact([tool(10)]))).toMatchObject({ status: 'infeasible', files: [] })
    expectArea(figure(await run(slot(10.02), exact([tool(10)])), 'removedVolume') / 5, 400.8 - 21.46, 100)
  })

  test('each centre region lies inside the one above it', () => {
    const parameters = roughSchema.parse({})
    const { cutters } = readLibrary(DEFAULT_LIBRARY)
    scoped((own) => {
      const regions = new Regions(own, 0.0125)
      const slabs = slabsOf(setupOf(cavity(), parameters), cutters, parameters, regions)
      expect(slabs.length).toBeGreaterThan(20)
      for (const cutter of cutters) {
        const { barred } = reachOf(cutter, slabs, own(CrossSection.square([50, 40], true)), parameters, regions)
        for (let i = 1; i < barred.length; i++)
          expect(regions.minus(barred[i - 1], regions.grown(barred[i], 0.05)).area()).toBe(0)
      }
    })
  })
})

describe('sequence', () => {
  // A feed of 2.5 at a stepover of 0.4 D clears D of area a minute: K = 1.
  const slow = [tool(10, { feed: 2.5 }), tool(20, { feed: 2.5 })]

  test('two cutters are kept on the pocket just while a change costs less than 115.71', async () => {
    const parameters = roughSchema.parse(exact(slow, { changeTime: 0 }))
    const { cutters } = readLibrary(parameters.library)
    const score = scorerOf(planOf(setupOf(pocket(10), parameters), cutters, parameters, inlineJob).problem)
    expect(score([0, 1]).time).toBeCloseTo(122.15, 1)
    expect(Math.abs(score([1]).time - 237.85)).toBeLessThan(0.1)
    expect(toolsUsed(await run(pocket(10), exact(slow, { changeTime: 60 * 115.6 })))).toEqual([20, 10])
    expect(toolsUsed(await run(pocket(10), exact(slow, { changeTime: 60 * 115.8 })))).toEqual([10])
  })

  test('the fewest changes may take longer', async () => {
    expect(toolsUsed(await run(pocket(10), exact(slow, { objective: 'changes' })))).toEqual([10])
  })

  const slabBySlab = (count) => Array.from({ length: count }, (_, i) => ({ first: i, last: i, passes: 1 }))

  test("the thesis's middle cutter is dropped at T = 3/R", () => {
    const problem = (changeTime) => ({
      patches: [
        { area: 21, depths: [3, 3, 3] },
        { area: 1.5, depths: [0, 3, 3] },
        { area: 1, depths: [0, 0, 3] },
      ],
      levels: [0, 1, 2, 3],
      cutters: [1, 0.75, 0.5].map((rate) => ({ rate, tiers: slabBySlab(3) })),
      changeTime,
    })
    expect(bestSequence(problem(2.99), 'time', 0)).toMatchObject({
      sequence: [0, 1, 2],
      time: expect.closeTo(75 + 5.98),
    })
    expect(bestSequence(problem(3.01), 'time', 0)).toMatchObject({ sequence: [0, 2], time: expect.closeTo(78 + 3.01) })
  })

  test('pruning never lengthens the time or enlarges the leftover, in small libraries or large', () => {
    const random = seededRandom(6)
    for (const count of [2, 4, 6, 9, 13, 20]) {
      const cutters = Array.from({ length: count }, (_, j) => ({ rate: count - j, tiers: slabBySlab(4) }))
      const patches = Array.from({ length: 8 }, () => ({
        area: 1 + 20 * random(),
        depths: cutters.map(() => Math.floor(5 * random())),
      }))
      const problem = { patches, cutters, levels: [0, 1, 2, 3, 4], changeTime: 5 * random() }
      const [all, best] = [scorerOf(problem)([...cutters.keys()]), bestSequence(problem, 'time', 0)]
      expect(best.time).toBeLessThanOrEqual(all.time)
      expect(best.volume).toBeCloseTo(all.volume, 9)
      if (count > 8) expect(best.sequence.length).toBeLessThan(count)
    }
  })

  test('a short cutter does not take over what only a long one reaches', async () => {
    const short = tool(10, { fluteLength: 20, depthOfCut: 10, stickout: 20, holderDiameter: 30 })
    expect(toolsUsed(await run(pocket(30), exact([short, tool(20)], { changeTime: 1e6 })))).toEqual([20, 10])
  })

  test('of two cutters that do the same, the stiffer is used', async () => {
    const limber = tool(10, { number: 1, stickout: 120 })
    expect(toolsUsed(await run(pocket(10), exact([limber, tool(10)])))).toEqual([10])
  })
})

test.each([
  [{ tools: [99] }, /no flat end mill numbered 99/],
  [{ stairHeight: 0.01 }, /over 500 slabs/],
  [{ library: JSON.stringify([tool(0.25, { number: 1 })]) }, /only 0.25 mm wide: check its unit/],
  [{ library: JSON.stringify(Array.from({ length: 25 }, (_, i) => tool(i + 1))) }, /list up to 24/],
])('refusal %#', async (choices, message) => {
  const error = await run(pocket(10), choices).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(InputError)
  expect(error.message).toMatch(message)
})
