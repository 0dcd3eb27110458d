import { beforeAll, describe, expect, it } from 'vitest'
import { boundsOf } from '../../../src-worker/geometry/box'
import { directionInto, directionOutOf } from '../../../src-worker/geometry/frame'
import { along, distance, dot } from '../../../src-worker/geometry/vec3'
import { volumeOf } from '../../../src-worker/mesh/measure'
import { airTrapFinder } from '../../../src-worker/design/feed/air-traps'
import { toSolid } from '../../../src-worker/solid/manifold'
import { gridOf } from '../../../src-worker/spatial/plan-grid'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { arch, cup, fork, moldOf, tray, windowed } from './molds'

const cast = (shape, choices) => moldOf(shape, { preset: 'cast', ...choices })

/** Each tip is touched by a channel that reaches the top of the mold as it is poured. */
function expectOpen(mold, tips) {
  const up = directionInto(mold.frame, mold.feed.pourUp)
  const topOf = ({ positions }) => Math.max(...Object.values(boundsOf(positions)).map((corner) => dot(corner, up)))
  const channels = ['funnel', 'vents'].filter(mold.meshOf).flatMap(mold.bodies)
  for (const channel of channels.filter((body) => volumeOf(body) > 0.01))
    expect(topOf(channel)).toBeCloseTo(topOf(mold.whole), 3)
  const mouths = ['sprue', 'funnel', 'vents'].filter(mold.meshOf).map((name) => toSolid(mold.meshOf(name)))
  for (const tip of tips) {
    const probe = Manifold.cube(7, true).translate(along(mold.into(tip), up, -3.49))
    expect(Math.min(...mouths.map((mouth) => mouth.minGap(probe, 10))), `${tip}`).toBeLessThan(0.05)
  }
  expect(mold.said).not.toMatch(/No vent|No funnel/)
}

describe('air traps', () => {
  const countOf = (shape, up) => airTrapFinder(toMesh(shape))(up).length

  it('are the high points of the part, in any pose', () => {
    const pose = randomPose(5, 100)
    const trapsFor = airTrapFinder(posed(toMesh(fork()), pose))
    const ups = [
      [0, 1, 0],
      [0, -1, 0],
      [0, 0, 1],
      [1, 0, 0],
    ]
    expect(ups.map((up) => trapsFor(directionOutOf(pose, up)).length)).toEqual([2, 1, 1, 1])
  })

  it('leave out the top of a blind hole, and a pimple', () => {
    expect(countOf(cup(), [0, 0, 1])).toBe(1)
    const withPimple = (height) => fork().add(box([-2, 2], [4, 8 + height], [1, 5]))
    expect([0.1, 1].map((height) => countOf(withPimple(height), [0, 1, 0]))).toEqual([2, 3])
  })
})

describe('a U poured prongs up', () => {
  let mold
  beforeAll(async () => (mold = await cast(fork(), { pourUp: [0, 1, 0] })), 60_000)

  it('has each tip fed or vented, by channels that come out', () => {
    expect(mold.figure('airTraps')).toBe(2)
    expectOpen(mold, [
      [-16, 40, 3],
      [16, 30, 3],
    ])
    expect(distance(mold.feed.gates[0], mold.into([-16, 40, 0]))).toBeLessThan(1)
    expect(['funnel', 'vents'].flatMap(mold.locks)).toEqual([])
    expect(mold.gap('funnel', 'vents')).toBeGreaterThan(0.5)
  })

  it('keeps bolts, keys and pry slots away from the cavity and its channels', () => {
    expect(['bolt-holes', 'key-clearance', 'pry-slots'].map((name) => mold.bodies(name).length)).toEqual([4, 3, 2])
    expect(mold.gap('bolt-holes', 'part')).toBeGreaterThanOrEqual(3)
    for (const name of ['bolt-holes', 'key-clearance', 'pry-slots'])
      for (const other of ['part', 'funnel', 'vents']) expect(mold.gap(name, other)).toBeGreaterThan(0.9)
  })

  it('is turned over when the choice is free', async () => {
    const free = await cast(fork())
    expect(free.figure('airTraps')).toBe(1)
    expect(free.feed.pourUp[2]).toBeCloseTo(0)
  })
})

describe('other poured molds', { timeout: 60_000 }, () => {
  it.each([
    [0.5, 0, 0.15],
    [3, 11, 0.15],
    [1, 0, 0.3],
  ])('at scale %d and shrinkage %d, keep a key clearance of %d mm', async (size, shrinkage, keyClearance) => {
    const mold = await cast(tray().scale(size), { shrinkage, keyClearance })
    for (const { at, diameter } of mold.feed.keys) {
      const above = box([-diameter, diameter], [-diameter, diameter], [0.5, diameter]).translate(at)
      const key = toSolid(mold.meshOf('core'))
        .intersect(above)
        .decompose()
        .find((body) => body.boundingBox().min[0] < at[0] && body.boundingBox().max[0] > at[0])
      expect(key.volume()).toBeGreaterThan(diameter ** 3 / 20)
      expect(key.minGap(toSolid(mold.meshOf('cavity')), 1)).toBeCloseTo(keyClearance, 2)
    }
    expect(mold.feed.bolts[0].diameter).toBe(4.5)
  })

  it('bores to the tips of prongs that stand along the pull', async () => {
    const mold = await cast(fork().rotate([90, 0, 0]), { pourUp: [0, 0, 1] })
    expectOpen(mold, [
      [-16, -3, 40],
      [16, -3, 30],
    ])
    expect(['sprue', 'vents'].flatMap(mold.locks)).toEqual([])
    expect(mold.gap('sprue', 'funnel')).toBeLessThan(1e-4)
    expect(mold.said).toMatch(/twist its slug off/)
  })

  it('names a trap that no vent can reach', async () => {
    const frame = box([-20, 20], [0, 40], [0, 5]).subtract(box([-14, 14], [6, 34], [-1, 6]))
    const mold = await cast(frame.add(box([-3, 3], [3, 20], [0, 5])), { pourUp: [0, 1, 0] })
    const { at } = mold.warnings.find(({ message }) => /No vent reaches/.test(message))
    expect(distance(at, mold.into([0, 20, 2.5]))).toBeLessThan(4)
  })

  it('follows a free-form parting surface', async () => {
    const mold = await cast(arch(), { parting: 'free-form', pourUp: [0, 1, 0] })
    expect(mold.gap('funnel', 'part')).toBeLessThan(1e-4)
    expect(['funnel', 'vents'].flatMap(mold.locks)).toEqual([])
    expect(mold.figure('keys')).toBe(3)
  })

  it('makes a shell of even thickness, with a bolted flange', async () => {
    const mold = await cast(cup(), { construction: 'shell', shellThickness: 3 })
    const spans = (name, [x, y]) =>
      gridOf(mold.meshOf(name))
        .crossingsAt(x, y)
        .map(({ z }) => Math.round(10 * z) / 10)
    expect(spans('cavity', [1, 2])).toEqual([25, 28])
    expect(spans('core', [1, 2])).toEqual([20, 23])
    const [x, y] = mold.feed.bolts[0].at
    const rim = [x + 2.6 * Math.sign(x), y + 2.6 * Math.sign(y)]
    expect([...spans('core', rim), ...spans('cavity', rim)].map(Math.abs)).toEqual([3, 0, 0, 3])
    expect(mold.gap('bolt-holes', 'part')).toBeGreaterThanOrEqual(3 + 2)
    expect(mold.bodies('funnel').every((body) => volumeOf(body) > 0)).toBe(true)
    const [length, width, height] = mold.details.block
    expect(mold.volume('cavity') + mold.volume('core')).toBeLessThan(0.25 * length * width * height)
  })

  it.each(['block', 'shell'])('spares the slide of a %s', async (construction) => {
    const mold = await cast(windowed(), { construction })
    for (const { name } of mold.solids.filter(({ role }) => role === 'void'))
      expect(mold.gap(name, 'slide-1'), name).toBeGreaterThan(0.8)
    expect(mold.said).toMatch(/Only the two halves are keyed/)
  })

  it('pours a part too small for the usual sprue', async () => {
    const mold = await cast(cylinder(2.5, [0, 3], 2.2), { boltDiameter: 0 })
    expect(mold.meshOf('bolt-holes')).toBeUndefined()
    expect(mold.figure('sprueDiameter')).toBeLessThan(1.5)
  })
})
