import { beforeAll, describe, expect, test } from 'vitest'
import { volumeOf } from '../../../../src-worker/mesh/measure'
import { box, cylinder, posed, randomPose, toMesh } from '../../../shapes/build'
import { cavity, core, figure, randomWork, run, toolsUsed } from './cases'
import { movesOf, replay, simulate, textOf } from './simulate'

/** Plans, replays, and holds the plan's figures against the simulation's. */
async function expectSound(mesh, choices = {}) {
  const result = await run(mesh, choices)
  const { allowance = 0.3, tolerance = 0.1, rampAngle } = choices
  const seen = replay(result, mesh, { allowance, film: tolerance, rampAngle })
  expect(seen.faults).toEqual({})
  const { stock, slabs, operations } = result.details
  const planned = slabs.reduce(
    (sum, { top, floor }, i) => sum + (top - floor) * operations.reduce((area, { areas }) => area + areas[i], 0),
    0,
  )
  expect(Math.abs(seen.removed / planned - 1)).toBeLessThan(0.01)
  const whole = stock.max.reduce((product, x, k) => product * (x - stock.min[k]), 1)
  expect(Math.abs((volumeOf(mesh) + seen.removed + figure(result, 'leftoverVolume')) / whole - 1)).toBeLessThan(0.01)
  expect(seen.minutes + 0.5 * (operations.length - 1)).toBeCloseTo(result.details.minutes, 1)
  return result
}

describe('the written program, replayed', () => {
  test.each(['contour', 'zigzag'])('a core, %s', async (pattern) => {
    const result = await expectSound(core(), { pattern })
    expect(result.details.side).toEqual([0, 0, 1])
    expect(toolsUsed(result).length).toBeGreaterThan(1)
    expect(figure(result, 'restVolume')).toBeLessThan(0.005 * figure(result, 'removedVolume'))
  })

  test.each(['contour', 'zigzag'])('a deep cavity, %s', async (pattern) => {
    const result = await expectSound(cavity(), { pattern, stepover: 45 })
    expect(result.details.side).toEqual([0, 0, -1])
    expect(figure(result, 'restVolume')).toBeLessThan(0.02 * figure(result, 'removedVolume'))
  })

  test('a turned and moved part gives the same volume', async () => {
    const pose = randomPose(3, 500)
    const sideways = { ...pose, x: [1, 0, 0], y: [0, 0, -1], z: [0, 1, 0] }
    const [upright, turned] = [await run(core()), await expectSound(posed(core(), sideways), { side: sideways.z })]
    expect(figure(turned, 'removedVolume') / figure(upright, 'removedVolume')).toBeCloseTo(1, 2)
    await expectSound(posed(core(), pose), { side: pose.z })
  })

  test('oversize stock is faced and cut to the depth given, and a cut to its underside is announced', async () => {
    const stock = { stockTop: 2, stockSides: 3, tools: [3, 4] }
    const limited = await expectSound(core(), { ...stock, depth: 9 })
    expect(limited.details.slabs.at(-1).floor).toBe(-9)
    expect(limited.details.slabs[0].left).toBeCloseTo(0)
    const mentions = ({ warnings }) => warnings.some(({ message }) => message.includes('spoilboard'))
    expect([mentions(limited), mentions(await expectSound(core(), stock))]).toEqual([false, true])
  })

  test.each([1, 2, 3, 4, 5, 6])('random work %i', async (seed) => {
    const { mesh, choices } = randomWork(seed)
    await expectSound(mesh, choices)
  })
})

describe('a good program, spoilt', () => {
  let result, mesh
  beforeAll(async () => {
    mesh = cavity()
    result = await run(mesh, { tools: [3, 5], stairHeight: 4 }, 'a) G0 Z-99 (MSG,é!?~%;\nM30')
  })

  function faultsWith({ edit = (text) => text, tools = {}, ...options }) {
    const { program } = result.details
    const files = [{ name: program, bytes: new TextEncoder().encode(edit(textOf(result, program))) }]
    const details = { ...result.details, tools: result.details.tools.map((tool) => ({ ...tool, ...tools })) }
    return Object.keys(replay({ ...result, files, details }, mesh, { allowance: 0.3, cell: 0.5, ...options }).faults)
  }
  const shifted = (axis, by) => (text) =>
    text.replace(new RegExp(` ${axis}(-?[\\d.]+)`, 'g'), (_, value) => ` ${axis}${(+value + by).toFixed(3)}`)

  test('is sound as written', () => expect(faultsWith({})).toEqual([]))

  test.each([
    ['gouge', '0.1 mm to one side', { edit: shifted('X', 0.1) }],
    ['gouge', '0.01 mm too deep', { edit: shifted('Z', -0.01) }],
    ['holder', 'less stickout', { tools: { stickout: 15 } }],
    ['shank', 'a thicker shank', { tools: { shankDiameter: 12, fluteLength: 8 } }],
    ['spindle', 'a lower spindle', { tools: { stickout: 15, holderDiameter: 6, holderLength: 2 } }],
    ['overload', 'a weaker cutter', { tools: { depthOfCut: 0.5 } }],
    ['rapid', 'rapids for feeds', { edit: (text) => text.replaceAll('G1 ', 'G0 ') }],
    ['plunge', 'a plunge for a ramp', { edit: (text) => text.replace(/G1 Z0.1 /, 'G1 Z-1 ') }],
  ])('shows the fault "%s" with %s', (fault, _, change) => expect(faultsWith(change)).toContain(fault))

  test("each tool's own file is GRBL's dialect, and together they make the whole program", () => {
    const { operations, program } = result.details
    const whole = textOf(result, program)
    expect(operations).toHaveLength(2)
    expect(operations.flatMap(({ file, tool }) => movesOf(textOf(result, file), 'grbl', tool))).toEqual(
      movesOf(whole, 'linuxcnc'),
    )
    expect(() => movesOf(whole, 'grbl')).toThrow(/Unknown word/)
  })

  test("the part's name stays in its comment", () => {
    expect(textOf(result, result.details.program).split('\n')[0]).toBe('(Roughing: a G0 Z-99 MSG e M30)')
  })

  test('the simulation sees a wall that is thinner than its cells', () => {
    const tools = [{ number: 1, diameter: 2, shankDiameter: 2, fluteLength: 9, stickout: 9, holderDiameter: 9 }]
    const work = {
      mesh: toMesh(box([0.01, 0.02], [-5, 5], [-5, 0])),
      stock: { min: [-5, -5, -5], max: [5, 5, 0] },
      tools,
    }
    const move = { from: [-3, 0, -1], to: [3, 0, -1], feed: 1, tool: 1, line: 'across' }
    expect(simulate([move], work).faults).toEqual({ gouge: 'across' })
  })
})

test('walls are climb milled: clockwise around a boss, with the spindle turning clockwise', async () => {
  const result = await run(toMesh(cylinder(10, [0, 3]).add(box([-20, 20], [-20, 20], [-3, 0]))), { tools: [3] })
  const moves = movesOf(textOf(result, result.details.program), 'linuxcnc')
  const onWall = moves.filter(
    ({ from, to, rapid }) => !rapid && from[2] === to[2] && [from, to].every(([x, y]) => Math.hypot(x, y) < 15.5),
  )
  expect(onWall.length).toBeGreaterThan(20)
  for (const { from, to } of onWall) expect(from[0] * to[1] - from[1] * to[0]).toBeLessThan(0)
})
