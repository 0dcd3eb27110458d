import { beforeAll, describe, expect, it } from 'vitest'
import { boundsOf, boxCentre, boxSize } from '../../../src-worker/geometry/box'
import { directionOutOf } from '../../../src-worker/geometry/frame'
import { distance } from '../../../src-worker/geometry/vec3'
import { volumeOf } from '../../../src-worker/mesh/measure'
import { toleranceOf } from '../../../src-worker/mesh/mesh'
import { assembled, salvaged } from '../../../src-worker/design/feed/assembly'
import { turned } from '../../../src-worker/design/feed/bores'
import { flowGraphOf, flowLengths, lastToFill, longestOf } from '../../../src-worker/design/feed/flow'
import { moldSchema } from '../../../src-worker/design/schema'
import { gridOf } from '../../../src-worker/spatial/plan-grid'
import { box, cylinder, posed, randomPose, toMesh } from '../../shapes/build'
import { arch, cup, fork, moldOf, tray, windowed } from './molds'

const injection = (shape, choices) => moldOf(shape, { preset: 'injection', ...choices })
const boundsIn = (mold, name) => boundsOf(mold.meshOf(name).positions)

/** Sprue, runner, gate and part touch in a chain, and all of it comes out of the steel. */
function expectFed(mold) {
  const chain = ['sprue', 'runner', 'gate', 'part']
  chain.slice(1).forEach((name, i) => expect(mold.gap(chain[i], name), name).toBeLessThan(1e-4))
  expect(['sprue', 'cold-well', 'runner', 'gate'].flatMap(mold.locks)).toEqual([])
  expect(boundsIn(mold, 'sprue').max[2]).toBeCloseTo(boundsOf(mold.whole.positions).max[2], 4)
}

describe('flow length', () => {
  it('goes round a gap, not across it', () => {
    const graph = flowGraphOf(toMesh(fork()))
    const lengths = flowLengths(graph, [-16, 40, 3])
    // Down one prong to its inner corner, across, and up to the other's far corner.
    const exact = Math.hypot(4, 32) + 24 + Math.hypot(8, 22)
    expect(longestOf(lengths) / exact).toBeGreaterThan(0.97)
    expect(longestOf(lengths) / exact).toBeLessThan(1.07)
    expect(distance(lastToFill(graph, lengths)[0], [16, 30, 3])).toBeLessThan(6)
  })

  it('finds every dead end', () => {
    const graph = flowGraphOf(toMesh(fork()))
    const ends = lastToFill(graph, flowLengths(graph, [0, 0, 3]))
    expect(ends.map(([x, y]) => [Math.sign(x), 5 * Math.round(y / 5)])).toEqual([
      [-1, 40],
      [1, 30],
    ])
  })
})

describe('an edge-gated tray', () => {
  let mold
  beforeAll(async () => (mold = await injection(tray(), { cavityPressure: 40 })), 60_000)

  it('is fed through a gate in the middle of a long side', () => {
    expectFed(mold)
    expect(mold.figure('gate')).toBe('edge')
    expect(Math.abs(mold.feed.gates[0][0])).toBeLessThan(6)
    expect(mold.figure('gateDepth')).toBeLessThan(0.65 * 2)
    expect(mold.gap('runner', 'part')).toBeCloseTo(1, 1)
  })

  it('has a sprue that widens toward the parting surface', () => {
    const [x, y, top] = mold.feed.sprue.at
    const holds = (z) => gridOf(mold.meshOf('sprue')).contains([x + mold.feed.sprue.diameter / 2 + 0.3, y, z])
    expect([holds(top - 1), holds(5)]).toEqual([false, true])
  })

  it('vents both far corners through lands too thin for the melt', () => {
    const far = -Math.sign(mold.feed.gates[0][1]) * 20
    for (const x of [-30, 30])
      expect(Math.min(...mold.feed.vents.map(({ at }) => distance(at, [x, far, 0])))).toBeLessThan(8)
    for (const { at } of mold.feed.vents) {
      const beside = at.map((value, k) => (k < 2 && Math.abs(value) > [29.9, 19.9][k] ? value * 1.02 : value))
      const [floor, roof] = gridOf(mold.meshOf('vents')).crossingsAt(beside[0], beside[1])
      expect(roof.z - floor.z).toBeCloseTo(0.03, 2)
    }
    const block = boundsOf(mold.whole.positions)
    for (const body of mold.bodies('vents')) {
      const { min, max } = boundsOf(body.positions)
      expect([0, 1].some((k) => min[k] === block.min[k] || max[k] === block.max[k])).toBe(true)
    }
    expect(mold.gap('vents', 'runner')).toBeGreaterThan(1)
  })

  it('has ejectors under the floor in every quarter, clear of the walls', () => {
    const { ejectors } = mold.feed
    expect(new Set(ejectors.map(({ at: [x, y] }) => `${x > 0} ${y > 0}`)).size).toBe(4)
    for (const { at, diameter } of ejectors) {
      expect(at[2]).toBeCloseTo(10, 3)
      expect(Math.min(28 - Math.abs(at[0]), 18 - Math.abs(at[1])) - diameter / 2).toBeGreaterThanOrEqual(0.8)
    }
    const length = 10 - boundsOf(mold.whole.positions).min[2]
    const expected = (ejectors.length * length * Math.PI * ejectors[0].diameter ** 2) / 4
    expect(mold.volume('ejector-holes') / expected).toBeCloseTo(1, 1)
  })

  it('has four guide pins that fit only one way round', () => {
    const pins = mold.feed.guidePins.map(({ at }) => at)
    expect(pins).toHaveLength(4)
    expect(pins.some(([x, y, z]) => pins.every((other) => distance(other, [-x, -y, z]) > 1))).toBe(true)
    expect(mold.gap('guide-pin-holes', 'part')).toBeGreaterThanOrEqual(4)
  })

  it('gives the shot and the clamp force', () => {
    const feed = ['sprue', 'cold-well', 'runner', 'gate'].reduce((sum, name) => sum + mold.volume(name), 0)
    expect(mold.figure('shotVolume')).toBeCloseTo(60 * 40 * 12 - 56 * 36 * 10 + feed, 1)
    expect(mold.figure('shotArea') - 60 * 40).toBeGreaterThan(20)
    expect(mold.figure('shotArea') - 60 * 40).toBeLessThan(80)
    expect(mold.figure('clampForce')).toBeCloseTo(mold.figure('shotArea') * 0.04 * 1.15, 6)
  })
})

describe('other injection molds', { timeout: 60_000 }, () => {
  it('feeds a cup at its centre and vents its rim all round', async () => {
    const mold = await injection(cup())
    expect(mold.meshOf('runner')).toBeUndefined()
    expect(distance(mold.feed.gates[0], [0, 0, 25])).toBeLessThan(0.01)
    expect(mold.locks('sprue')).toEqual([])
    expect(new Set(mold.feed.vents.map(({ at: [x, y] }) => `${x > 0} ${y > 0}`)).size).toBe(4)
  })

  it('vents the end of a tall tube at its shut-off', async () => {
    const tube = cylinder(15, [0, 2])
      .add(cylinder(5, [0, 40], 4.5))
      .subtract(cylinder(4, [-1, 41], 3.6))
    const mold = await injection(tube, { gate: 'edge' })
    expect(mold.feed.vents[0].kind).toBe('shut-off')
    expect(mold.feed.vents[0].at[2]).toBeCloseTo(40, 1)
    expect(mold.gap('vents', 'vent-holes')).toBeLessThan(1e-4)
    expect(mold.gap('vent-holes', 'part')).toBeGreaterThan(0.7)
  })

  it('vents the top of a blind post with a pin', async () => {
    const mold = await injection(box([-15, 15], [-15, 15], [0, 2]).add(cylinder(3, [0, 40], 2.5)), { gate: 'edge' })
    expect(mold.feed.vents[0].kind).toBe('pin')
    expect(mold.feed.vents[0].at[2]).toBeCloseTo(40, 3)
  })

  it.each([2, 4])('balances %i unmirrored cavities on one sprue', async (cavities) => {
    const mold = await injection(fork(), { cavities })
    expectFed(mold)
    const parts = mold.bodies('part')
    expect(parts.map((part) => Math.round(volumeOf(part)))).toEqual(Array(cavities).fill(fork().volume()))
    expect(mold.bodies('gate')).toHaveLength(cavities)
    expect(mold.verification.tolerance).toBe(toleranceOf(mold.meshOf('part')))
    // Each cavity is the first or its half turn, with the gate in the same place on it.
    const arms = parts.map((part, i) => {
      const centre = boxCentre(boundsOf(part.positions))
      const tip = [part.positions[0] - centre[0], part.positions[1] - centre[1]]
      const gate = [0, 1].map((k) => mold.feed.gates[i][k] - centre[k])
      return tip[0] * gate[1] - tip[1] * gate[0]
    })
    for (const arm of arms) expect(arm).toBeCloseTo(arms[0], 2)
    expect(distance(mold.feed.sprue.at, boxCentre(boundsOf(mold.whole.positions)))).toBeCloseTo(
      boxSize(boundsOf(mold.whole.positions))[2] / 2,
    )
  })

  it.each([
    ['stepped', 1],
    ['free-form', 1],
    ['free-form', 2],
  ])('follows a %s parting surface with %i cavities', async (parting, cavities) => {
    const mold = await injection(arch(), { parting, cavities, gate: 'edge' })
    expect([mold.details.parting, mold.figure('cavities')]).toEqual([parting, cavities])
    expectFed(mold)
    expect(mold.bodies('runner')).toHaveLength(cavities)
    expect(mold.figure('vents')).toBeGreaterThanOrEqual(2 * cavities)
  })

  it('copies a slide and cuts nothing from it', async () => {
    const mold = await injection(windowed(), { cavities: 2 })
    expectFed(mold)
    expect(mold.volume('slide-1-b')).toBeCloseTo(mold.volume('slide-1'), 1)
    for (const { name } of mold.solids.filter(({ role }) => role === 'void'))
      expect(mold.gap(name, 'slide-1'), name).toBeGreaterThan(0.8)
  })

  it('builds fewer cavities where slides would meet, and says so', async () => {
    const pocketed = box([-15, 15], [-10, 10], [0, 10])
      .subtract(box([12, 16], [-3, 3], [3, 7]))
      .subtract(box([-16, -12], [-3, 3], [3, 7]))
    const mold = await injection(pocketed, { cavities: 4 })
    expect(mold.figure('cavities')).toBe(2)
    expect(mold.said).toMatch(/2 of the 4 cavities.*side actions/)
  })

  it('keeps a block that the designer has sized, and says what does not fit', async () => {
    const mold = await injection(tray(), { wall: 4, gate: 'edge' })
    expect(boxSize(boundsOf(mold.whole.positions))).toEqual([68, 48, 20])
    expect(mold.said).toMatch(/No edge gate fits/)
    expect(mold.said).toMatch(/no room for guide pins/)
  })

  it('feeds a part in any pose', async () => {
    const pose = randomPose(3, 200)
    const mold = await injection(posed(toMesh(tray().scale(2.5)), pose), {
      pull: directionOutOf(pose, [0, 0, 1]),
      material: 'pp',
      shrinkage: undefined,
    })
    expectFed(mold)
    expect(mold.figure('ventDepth')).toBe(0.015)
  })
})

describe('the presets', { timeout: 60_000 }, () => {
  it('leave the bare mold bare, and refuse three cavities', async () => {
    const mold = await moldOf(tray(), { cavities: 4 })
    expect(mold.solids.map(({ name }) => name)).toEqual(['part', 'cavity', 'core'])
    expect(mold.feed).toBeUndefined()
    expect(() => moldSchema.parse({ cavities: 3 })).toThrow(/1, 2 or 4/)
  })

  it('leave out a sprue that would lock, and keep the rest', async () => {
    const bare = await moldOf(tray(), {})
    const sprue = (bottom, top) => {
      const tool = turned(
        [0, 0],
        [
          [11, bottom],
          [23, top],
        ],
      )
      return { label: 'sprue', cuts: [{ name: 'sprue', sets: true, cavity: [tool] }] }
    }
    expect(assembled(bare, [sprue(2, 1.5)]).verification.faults).toEqual([])
    expect(assembled(bare, [sprue(1.5, 2)]).verification.faults[0].message).toMatch(/cavity hits sprue/)
    const hole = {
      label: 'hole',
      cuts: [
        {
          name: 'hole',
          core: [
            turned(
              [0, 0],
              [
                [-11, 1],
                [10.5, 1],
              ],
            ),
          ],
        },
      ],
    }
    const { solids, features, verification } = salvaged(bare, [sprue(1.5, 2), hole])
    expect(solids.map(({ name }) => name)).toEqual(['part', 'cavity', 'core', 'hole'])
    expect(features[0].warnings[0].message).toMatch(/sprue had to be left out/)
    expect(verification.faults).toEqual([])
  })
})
