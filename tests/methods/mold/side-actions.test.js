import { describe, expect, it } from 'vitest'
import { boundsOf, boxSize } from '../../../src-worker/geometry/box'
import { directionOutOf, IDENTITY, pointInto } from '../../../src-worker/geometry/frame'
import { radians } from '../../../src-worker/geometry/scalar'
import { dot, unit } from '../../../src-worker/geometry/vec3'
import { gridOf } from '../../../src-worker/spatial/plan-grid'
import { box, cylinder, Manifold, randomPose } from '../../shapes/build'
import { expectOpens, figure, meshNamed, molded, piecesOf } from './mold-helpers'

const UP = [0, 0, 1]
/** The costs of Banerjee's thesis. */
const THESIS = { pull: UP, machiningCost: 200, actionCost: 5000, coreActionCost: 10000, cycleCost: 18.227 }
const pocketed = () => box([0, 40], [0, 40], [0, 20]).subtract(box([34, 41], [15, 25], [6, 14]))

/** The actions' depths, each allowed half a millimetre either way, as the thesis allows. */
function expectDepths({ details }, depths) {
  expect(details.actions).toHaveLength(depths.length)
  details.actions
    .map(({ depth }) => depth)
    .sort((a, b) => a - b)
    .forEach((depth, i) => expect(Math.abs(depth - depths[i])).toBeLessThan(0.5))
}

const holder = (result, pose, p) =>
  result.solids.find(({ mesh }) => gridOf(mesh).contains(pointInto(result.frame, directionOutOf(pose, p)))).name

describe.each([1, 2])('the cost model, in pose %i', (seed) => {
  const pose = randomPose(seed)

  it('gives a blind pocket one slide, and a plain block none', async () => {
    const result = await molded(pocketed(), THESIS, pose)
    expectOpens(result, 3)
    const [{ direction, depth, stroke, cost, anglePinLength, openingTravel }] = result.details.actions
    expect(dot(direction, directionOutOf(pose, [1, 0, 0]))).toBeCloseTo(1, 9)
    expect(depth).toBeCloseTo(6, 1)
    expect(cost / 12309.36).toBeCloseTo(1, 1)
    expect(stroke).toBeCloseTo(depth + 5, 9)
    expect(anglePinLength * Math.sin(radians(20))).toBeCloseTo(stroke, 9)
    expect(openingTravel * Math.tan(radians(20))).toBeCloseTo(stroke, 9)
    expect(result.details.provenBest).toBe(true)
    expect(holder(result, pose, [34.1, 15.1, 6.1])).toBe('slide-1')
    expect((await molded(box([0, 40], [0, 40], [0, 20]), THESIS, pose)).details.actions).toEqual([])
  })

  it('splits a through hole between two slides only while that is cheaper', async () => {
    const pierced = box([0, 20], [0, 40], [0, 20]).subtract(box([-1, 21], [15, 25], [6, 14]))
    const split = await molded(pierced, THESIS, pose)
    expectOpens(split, 4)
    expectDepths(split, [10, 10])
    const single = await molded(pierced, { ...THESIS, machiningCost: 20, actionCost: 50000 }, pose)
    expectOpens(single, 3)
    expectDepths(single, [20])
  })

  it('retracts into a channel only where there is room', async () => {
    const channelled = (gap) =>
      Manifold.difference([
        box([0, 30 + gap], [0, 40], [0, 24]),
        box([20, 20 + gap], [-1, 41], [4, 25]),
        box([14, 21], [15, 25], [10, 18]),
      ])
    // A lifter's rod finds no room in either, and a loose insert only in the wider one.
    const [{ parameters }] = (await molded(channelled(8), { ...THESIS, kind: 'slides' }, pose)).details.remedies.filter(
      (remedy) => remedy.parameters.treatments,
    )
    const roomy = await molded(channelled(8), { ...THESIS, kind: 'slides', ...parameters }, pose)
    expectOpens(roomy, 3)
    expectDepths(roomy, [6])
    expect(roomy.details.actions[0].kind).toBe('insert')
    const tight = await molded(channelled(4), { ...THESIS, kind: 'slides' }, pose)
    expect(tight.reason).toMatch(/cannot be reached/)
    expect(tight.reason).not.toMatch(/inserts/)
  })

  it('frees a groove all round with two diagonal slides, or four when stroke is dear', async () => {
    const grooved = Manifold.union([
      box([-20, 20], [-20, 20], [0, 5]),
      box([-15, 15], [-15, 15], [0, 20]),
      box([-20, 20], [-20, 20], [15, 20]),
    ])
    const diagonal = await molded(grooved, THESIS, pose)
    expectOpens(diagonal, 4)
    expectDepths(diagonal, [Math.hypot(5, 5), Math.hypot(5, 5)])
    expect(dot(...diagonal.details.actions.map(({ direction }) => direction))).toBeCloseTo(-1, 9)
    const axial = await molded(grooved, { ...THESIS, strokeExponent: 3 }, pose)
    expectOpens(axial, 6)
    expectDepths(axial, [5, 5, 5, 5])
  })

  it('refuses a hooked pocket, and marks the branch', async () => {
    const result = await molded(pocketed().subtract(box([34, 36], [24, 30], [6, 14])), { pull: UP }, pose)
    expect(result.status).toBe('infeasible')
    expect(result.colourings[0].classes).toContain(2)
    expect(result.details.remedies.map(({ parameters }) => parameters)).toContainEqual({ undercuts: 'fill' })
  })
})

describe('slides', () => {
  const sideHole = (z, y = 0) => cylinder(3, [10, 30]).rotate([0, 90, 0]).translate([0, y, z])

  it.each([1, 2, 3, 4, 5])('a cup with a side hole takes three pieces in pose %i, and a round pin', async (seed) => {
    const cup = Manifold.difference([cylinder(20, [0, 30]), cylinder(18, [2, 31]), sideHole(15)])
    const result = await molded(cup, {}, randomPose(seed, 1000))
    expectOpens(result, 3)
    expect(result.details.actions[0].kind).toBe('pin')
  })

  it('undercuts on one side share a slide, which reaches the outside of the block', async () => {
    const result = await molded(
      Manifold.difference([box([-20, 20], [-20, 20], [0, 30]), sideHole(8, -10), sideHole(22, 10)]),
      { pull: UP },
    )
    expectOpens(result, 3)
    const [slide, block] = [meshNamed(result, 'slide-1'), result.whole].map(({ positions }) => boundsOf(positions))
    const reaches = [0, 1].some((k) => slide.max[k] === block.max[k] || slide.min[k] === block.min[k])
    expect(reaches).toBe(true)
  })

  it('an oblique hole gets an inclined slide along its axis', async () => {
    const axis = [Math.cos(radians(25)), 0, Math.sin(radians(25))]
    const hole = cylinder(3, [-10, 10]).rotate([0, 65, 0]).translate([20, 0, 16])
    const pose = randomPose(6)
    const result = await molded(box([-20, 20], [-20, 20], [0, 30]).subtract(hole), { pull: UP }, pose)
    expectOpens(result, 3)
    expect(dot(result.details.actions[0].direction, directionOutOf(pose, axis))).toBeCloseTo(1, 6)
  })

  it('a round groove gets a split cavity that meets on the axis', async () => {
    const bobbin = Manifold.union([cylinder(15, [0, 3]), cylinder(8, [0, 24]), cylinder(15, [21, 24])]).subtract(
      cylinder(5, [-1, 25]),
    )
    const result = await molded(bobbin, { pull: UP }, randomPose(7))
    expectOpens(result, 4)
    const [first, second] = ['slide-1', 'slide-2'].map((name) => boxSize(boundsOf(meshNamed(result, name).positions)))
    for (const k of [0, 1]) expect(first[k]).toBeCloseTo(second[k], 1)
  })

  it('the main pull is the one that gives the cheapest mold', async () => {
    // Along x the two side holes are free, but the deep pocket would take a slide as large as the part.
    const tray = Manifold.difference([
      box([-20, 20], [-30, 30], [0, 25]),
      box([-18, 18], [-28, 28], [2, 26]),
      sideHole(12, -10),
      sideHole(12, 10),
    ])
    const result = await molded(tray)
    expectOpens(result, 3)
    expect(Math.abs(result.details.pull[2])).toBeCloseTo(1, 9)
  })

  it('a shallow mark is filled if the designer accepts that, and a deep pocket still gets its slide', async () => {
    const marked = pocketed().subtract(box([-1, 0.2], [15, 25], [6, 14]))
    expectOpens(await molded(marked, { pull: UP }), 4)
    const result = await molded(marked, { pull: UP, fillDepth: 0.4 })
    expectOpens(result, 3)
    expect(figure(result, 'fillVolume')).toBeCloseTo(16, 0)
    expect(figure(result, 'fillDepth')).toBeCloseTo(0.2, 1)
  })

  it("the designer's slides are used, and refused where they do not reach", async () => {
    const notched = box([0, 40], [0, 40], [0, 20]).subtract(box([34, 41], [34, 41], [6, 14]))
    const aimed = await molded(notched, { pull: UP, slides: [{ direction: [1, 2, 0] }] })
    expectOpens(aimed, 3)
    expect(dot(aimed.details.actions[0].direction, unit([1, 2, 0]))).toBeCloseTo(1, 9)
    expect((await molded(pocketed(), { pull: UP, slides: [{ direction: [0, 1, 0] }] })).reason).toMatch(/given slides/)
  })
})

describe('inside the core', () => {
  const hooked = () =>
    Manifold.union([
      box([-30, 30], [-20, 20], [0, 20]).subtract(box([-28, 28], [-18, 18], [-1, 18])),
      box([26.5, 29], [-4, 4], [3, 5]),
      box([-29, -26.5], [-4, 4], [3, 5]),
    ])

  it.each([1, 2])('snap hooks get a lifter each, in pose %i', async (seed) => {
    const pose = randomPose(seed)
    const result = await molded(hooked(), {}, pose)
    expectOpens(result, 4)
    expect(piecesOf(result).map(({ role }) => role)).toEqual(['cavity', 'core', 'lifter', 'lifter'])
    for (const { depth, stroke, angle, openingTravel } of result.details.actions) {
      expect(depth).toBeCloseTo(1.5, 1)
      expect(stroke).toBeGreaterThan(depth)
      expect(openingTravel * Math.tan(radians(angle))).toBeCloseTo(stroke, 9)
    }
    expect(holder(result, pose, [27.5, 0, 12])).toMatch(/^lifter/)
  })
})

describe('as a toolmaker would want them', () => {
  it('gives a small pocket at the end of a long reach a stout head', async () => {
    const long = Manifold.union([box([0, 100], [0, 30], [0, 3]), box([0, 6], [0, 30], [0, 30])])
    const result = await molded(long.subtract(box([4, 7], [14, 16], [18, 20])), {
      pull: UP,
      slides: [{ direction: [1, 0, 0] }],
    })
    expectOpens(result, 3)
    for (const p of [
      [50, 19.5, 19],
      [50, 10.5, 19],
      [50, 15, 23.5],
    ])
      expect(holder(result, IDENTITY, p)).toBe('slide-1')
  })

  it('gives radial engraving one slide, and fills its corners under a caveat unless they are accepted', async () => {
    const stroke = (turn) => box([9.2, 11], [-0.5, 0.5], [3, 9]).rotate([0, 0, turn])
    const engraved = Manifold.difference([
      cylinder(10, [0, 12], 10, 64),
      Manifold.union([-24, -12, 0, 12, 24].map(stroke)).add(
        cylinder(11, [5.5, 6.5])
          .subtract(cylinder(9.2, [0, 12], 9.2, 64))
          .intersect(box([0, 11], [-4, 4], [0, 12])),
      ),
    ])
    const unasked = await molded(engraved, { pull: UP })
    expectOpens(unasked, 3)
    expect(unasked.caveat).toMatch(/Corners of the part are filled/)
    // The outermost strokes lean 24° from the slide over their depth of 0.8 mm.
    expect(figure(unasked, 'fillDepth')).toBeGreaterThan(0.15)
    expect(figure(unasked, 'fillDepth')).toBeLessThan(0.8 * Math.tan(radians(24)))
    const accepted = await molded(engraved, { pull: UP, fillDepth: 0.4 })
    expectOpens(accepted)
    expect(accepted.caveat ?? '').not.toMatch(/filled/)
  })
})

describe('puzzle molds', () => {
  it('a cube with a pocket in every face takes six pieces', async () => {
    const pocket = box([-5, 5], [-5, 5], [15, 21])
    const turns = [
      [0, 0, 0],
      [180, 0, 0],
      [90, 0, 0],
      [-90, 0, 0],
      [0, 90, 0],
      [0, -90, 0],
    ]
    const dice = Manifold.difference([
      box([-20, 20], [-20, 20], [-20, 20]),
      ...turns.map((turn) => pocket.rotate(turn)),
    ])
    const result = await molded(dice, { kind: 'puzzle' }, randomPose(1))
    expectOpens(result, 6)
    expect(result.details.kind).toBe('puzzle')
    expect(result.steps.every(({ distance }) => distance === undefined)).toBe(true)
  })

  it('a cluster of balls comes apart in few pieces', async () => {
    const corners = [
      [1, 1, 1],
      [1, -1, -1],
      [-1, 1, -1],
      [-1, -1, 1],
      [0, 0, 0],
    ]
    const result = await molded(
      Manifold.union(corners.map((p) => Manifold.sphere(10, 24).translate(p.map((x) => 8 * x)))),
      {},
      randomPose(2),
    )
    expectOpens(result)
    expect(piecesOf(result).length).toBeLessThanOrEqual(6)
  })
})
