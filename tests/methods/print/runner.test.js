import { describe, expect, test } from 'vitest'
import { InputError } from '../../../src-worker/errors'
import { directionOutOf } from '../../../src-worker/geometry/frame'
import { degrees, radians } from '../../../src-worker/geometry/scalar'
import { meanOf } from '../../../src-worker/geometry/triangle'
import { angleBetween, dot, length, sub, vectorAt, Z } from '../../../src-worker/geometry/vec3'
import { facetsOf } from '../../../src-worker/mesh/measure'
import { cornersOf, joinedMeshes, meshInto, subMesh, triangleCount } from '../../../src-worker/mesh/mesh'
import { enclosedBy } from '../../../src-worker/mesh/section'
import { altitudeOf } from '../../../src-worker/mesh/stitch'
import { aimAt } from '../../../src-worker/methods/print/runner/aim'
import { ChannelFinder } from '../../../src-worker/methods/print/runner/channels'
import { runner } from '../../../src-worker/methods/print/runner/method'
import { PlanGrid } from '../../../src-worker/spatial/plan-grid'
import { expectNear, expectTiling, figure, runOn } from '../mill/milling-helpers'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { limb, wye } from './branches-shapes'
import { csvOf, expectVector, footing, highest, lowest, onTable, planeOf } from './runner-helpers'
import { bend, boredBlock, elbow, elbowBar, helixColumn, helixCore } from './runner-shapes'

const run = (shape, choices) => runOn(runner, shape, { layer: 2, ...choices })
const trianglesWhere = (mesh, accepts) =>
  [...Array(triangleCount(mesh)).keys()].filter((t) => accepts(meanOf(cornersOf(mesh, t))))

/** Checks the blocks' order and footing. Returns the lean of the wall, which it knows from `core`, the air inside. */
function judged(result, core, limit = 20) {
  expectTiling(result)
  const air = new PlanGrid(meshInto(result.frame, core.positions ? core : toMesh(core)))
  const foot = result.whole.positions.filter((_, i, p) => p[i - (i % 3) + 2] < 1e-3)
  const earlier = []
  let [tilt, area, wall] = [0, 0, 0]
  for (const block of result.details.blocks) {
    const mesh = joinedMeshes(block.solids.map((name) => result.solids.find((solid) => solid.name === name).mesh))
    expect(lowest(mesh, block)).toBeGreaterThan(-1e-3)
    for (const other of earlier) expect(highest(other, block)).toBeLessThan(1e-3)
    if (earlier.length) {
      const { area, bare } = footing(mesh, earlier, block)
      expect(bare).toBeLessThan(0.01 * area)
      expect(highest({ positions: foot }, block)).toBeLessThan(0)
    }
    const { normals, areas } = facetsOf(mesh)
    areas.forEach((size, t) => {
      const corners = cornersOf(mesh, t)
      if (altitudeOf(corners) < 5e-3 || !air.surfaceWithin(meanOf(corners), 2e-4)) return
      const lean = degrees(Math.asin(-dot(vectorAt(normals, t), block.normal)))
      tilt = Math.max(tilt, lean)
      wall += size
      if (lean > limit + 0.06) area += size
    })
    earlier.push(mesh)
  }
  expect(wall).toBeGreaterThan(0.9 * result.details.channels[0].area)
  return { tilt, area }
}

function expectFree(result, core, limit = 20) {
  const { tilt, area } = judged(result, core, limit)
  expect(area).toBe(0)
  expect(figure(result, 'wallOverhang')).toBe(0)
  expect(figure(result, 'wallTilt')).toBeCloseTo(tilt, 1)
}

describe('a straight bore', () => {
  test.each([0, 10])('leaning %i° needs no plane', async (lean) => {
    const result = await run(boredBlock(lean), { up: Z })
    expect(result.solids).toHaveLength(1)
    expect(figure(result, 'wallTilt')).toBeCloseTo(lean, 1)
    expectFree(result, cylinder(5, [-10, 70]).rotate([0, lean, 0]))
  })

  test('leaning 30° is refused where it begins, unless what is left may be reported', async () => {
    for (const up of [Z, undefined]) {
      const refused = await run(boredBlock(30), { up })
      expect(refused.status).toBe('infeasible')
      expect(refused.reason).toMatch(/leans too far where it begins/)
    }
    const result = await run(boredBlock(30), { up: Z, shortfall: 'report' })
    expect(result.warnings[0].message).toMatch(/NOT free of support/)
    expect(result.caveat).toBe('The channel still needs support')
    expectNear(figure(result, 'wallOverhang'), judged(result, cylinder(5, [-10, 70]).rotate([0, 30, 0])).area, 0.02)
  })
})

test.each([
  [1 / 8, 28],
  [1 / 16, 57],
])('at relaxation %f a 30° lean is found in %i updates', (relaxation, updates) => {
  const wall = toMesh(cylinder(5, [-100, 100]).rotate([0, 30, 0]))
  const aim = aimAt(wall, { point: [0, 5, 0], normal: Z }, { probe: 0.01, relaxation, alignment: 0.9999 })
  expect(aim.updates).toBe(updates)
  expect(degrees(angleBetween(aim.normal, [0.5, 0, Math.sqrt(0.75)]))).toBeLessThan(0.811)
})

test('a profile that runs out of a mouth has no centre, and gives no aim', () => {
  const tube = toMesh(cylinder(5, [0, 20]).rotate([0, 30, 0]))
  const { normals } = facetsOf(tube)
  const wall = subMesh(
    tube,
    [...Array(triangleCount(tube)).keys()].filter((t) => Math.abs(normals[3 * t + 2]) < 0.6),
  )
  expect(
    aimAt(wall, { point: [0, 5, 0], normal: Z }, { probe: 0.01, relaxation: 0.1, alignment: 0.9999 }),
  ).toBeUndefined()
})

test('the centroid of an L is that of its area, from any first vertex', () => {
  const points = [[0, 0, 0], [20, 0, 0], [20, 10, 0], [10, 10, 0], [10, 20, 0], [0, 20, 0]] // prettier-ignore
  points.forEach((_, i) => {
    const { area, centroid } = enclosedBy([...points.slice(i), ...points.slice(0, i)], Z)
    expect(area).toBeCloseTo(300, 9)
    expectVector(centroid, [25 / 3, 25 / 3, 0], 9)
  })
})

describe('an elbow', () => {
  test('takes four radial planes, each just under 20° on from the last', async () => {
    const result = await run(elbow(), { step: 0.25, relaxation: 1 / 16, alignment: 0.99999 })
    expectFree(result, elbowBar(5, 11))
    const [, ...planes] = result.details.blocks
    expect(result.solids).toHaveLength(5)
    const centre = sub([30, 0, 10], result.frame.origin)
    planes.forEach(({ point, normal, mc, fc, a }, i) => {
      expect(Math.abs(a - 19 * (i + 1))).toBeLessThan(2.5)
      expect(a - (planes[i - 1]?.a ?? 0)).toBeLessThan(20)
      expect(Math.abs(dot(sub(centre, point), normal))).toBeLessThan(0.5)
      expect(mc).toBeGreaterThan(-0.03)
      expect(fc).toBeGreaterThan(-Math.sin(radians(20)))
    })
  })

  test.each([
    [3, 0.1],
    [4, 8],
  ])('is planned alike in pose %i at %f times the size', async (seed, size) => {
    const pose = { ...randomPose(seed, 300), scale: 1 / size }
    const [part, core] = [elbow(16), elbowBar(5, 11, 16)].map((solid) => posed(toMesh(solid), pose))
    const result = await run(part, { layer: 2 * size })
    expect(result.solids).toHaveLength(5)
    expect(figure(result, 'wallOverhang')).toBe(0)
    if (size > 1) expectFree(result, core)
    expectNear(figure(result, 'bore'), 10 * size, 0.03)
    // It may stand on either end.
    const ends = [Z, [-1, 0, 0]].map((d) => dot(directionOutOf(pose, d), result.details.up))
    expect(Math.max(...ends)).toBeCloseTo(1, 6)
  })

  test('has flat layers whose table angles level them, and whose areas add up to its volume', async () => {
    const result = await run(elbow(16), { layer: 0.25 })
    const rows = csvOf(result, 'layers.csv')
    expect(rows).toHaveLength(figure(result, 'layers'))
    for (const row of rows) expectVector(onTable(row, planeOf(row).normal), Z, 4)
    const volume = rows.reduce((sum, row) => sum + row.area_mm2 * row.thickest_mm, 0)
    expectNear(volume, elbow(16).volume(), 0.025)
  })

  test('is refused when it may have too few planes', async () => {
    expect((await run(elbow(16), { maxPlanes: 2 })).reason).toMatch(/more than 2 planes/)
  })
})

test('a helical bore in a column is freed, though its planes cross inside the metal', async () => {
  const result = await run(helixColumn(), { overhangAngle: 19.88, step: 0.7 })
  expectFree(result, helixCore(), 19.88)
  expect(result.solids.length).toBeGreaterThan(10)
  expect(result.solids.length).toBeLessThanOrEqual(16)
  expect(figure(result, 'uprightWallOverhang')).toBeGreaterThan(1000)
  expect(figure(result, 'outerOverhang')).toBeGreaterThan(1000)
  expect(result.warnings.map(({ message }) => message).join()).toMatch(/outer surface overhangs/)
})

describe('what cannot be freed', () => {
  test('a square corner is refused', async () => {
    const core = Manifold.union([cylinder(4, [-1, 24]), cylinder(4, [0, 30]).rotate([0, 90, 0]).translate([0, 0, 20])])
    const result = await run(box([-10, 25], [-10, 10], [0, 32]).subtract(core), { up: Z })
    expect(result.reason).toMatch(/too sharply|open/)
    expect(result.solids.map(({ role }) => role)).toEqual(['part'])
  })

  test('a bend just over a wide bottom face is refused, as its plane would cut that face', async () => {
    const core = Manifold.union([bend(20, 4, 90, 16), cylinder(4, [-1, 0.01], 4, 16)])
    const result = await run(box([-10, 19.9], [-10, 10], [0, 30]).add(box([0, 400], [-10, 10], [0, 1])).subtract(core), { up: Z }) // prettier-ignore
    expect(result.reason).toMatch(/bottom face/)
  })

  test('a U is refused, as its later planes take in its first leg', async () => {
    const tube = (radius, past) =>
      bend(15, radius, 170 + past, 16).add(cylinder(radius, [-60 - past, 0.01], radius, 16))
    const result = await run(tube(7, 0).subtract(tube(4, 2)), { up: Z })
    expect(result.status).toBe('infeasible')
  })

  test('a fork gets blocks, and the wall that still leans is reported as it is', async () => {
    const shape = wye().subtract(wye(3.5, 41))
    const result = await run(shape)
    const { area } = judged(result, wye(3.5, 41))
    expectNear(figure(result, 'wallOverhang'), area, 0.05)
    expect(area).toBeLessThan(0.1 * figure(result, 'uprightWallOverhang'))
    expect(result.warnings[0].message).toMatch(/NOT free of support/)
    expect((await run(shape, { shortfall: 'refuse' })).status).toBe('infeasible')
  })
})

describe('choosing the channel', () => {
  const twoBores = toMesh(
    Manifold.difference([box([-30, 30], [-10, 10], [0, 40]), ...[[5, -15], [3, 15]].map(([r, x]) => cylinder(r, [-1, 41]).translate([x, 0, 0]))]), // prettier-ignore
  )
  const [wide, narrow] = [[5, -15], [3, 15]].map(([r, x]) => trianglesWhere(twoBores, (p) => length([p[0] - x, p[1], 0]) < r && p[2] > 1 && p[2] < 39)) // prettier-ignore

  test('finds exactly the walls of two bores, the larger first', () => {
    const found = new ChannelFinder(twoBores).channels
    expect(found.map(({ triangles }) => triangles.toSorted((a, b) => a - b))).toEqual([wide, narrow])
    expect(found.map(({ mouths }) => mouths)).toEqual([2, 2])
  })

  test('plans one, by rank or from one picked triangle, and warns of the other', async () => {
    for (const choices of [
      { channel: 2 },
      { channelTriangles: [narrow[0]] },
      { channelTriangles: narrow, grow: false },
    ]) {
      const result = await run(twoBores, choices)
      expectNear(figure(result, 'bore'), 6, 0.01)
      expect(result.warnings[0].message).toMatch(/Other channels/)
    }
  })

  test('refuses two that are both picked', async () => {
    const result = await run(twoBores, { channelTriangles: [wide[0], narrow[0]] })
    expect(result.reason).toMatch(/2 separate channels/)
  })

  test('takes the floor of a blind bore, and no groove, dimple or solid limb', async () => {
    const block = box([-10, 10], [-10, 10], [0, 30])
    const [blind] = new ChannelFinder(toMesh(block.subtract(cylinder(3, [5, 31])))).channels
    expect(blind.mouths).toBe(1)
    expectNear(blind.area, 2 * Math.PI * 3 * 25 + 9 * Math.PI, 0.01)
    for (const shape of [
      block.subtract(box([-1, 1], [-11, 11], [5, 31])),
      block.subtract(cylinder(6, [27, 31])),
      limb(0),
    ])
      expect((await run(shape)).reason).toMatch(/no inner channel/)
  })

  test('names a channel, a triangle or a layer that cannot be', async () => {
    await expect(run(twoBores, { channel: 3 })).rejects.toThrow(/no channel 3: the part has 2/)
    await expect(run(twoBores, { channelTriangles: [1e6] })).rejects.toThrow(InputError)
    await expect(run(posed(twoBores, { ...randomPose(1), scale: 0.1 }), { layer: 0.005 })).rejects.toThrow(/too thin/)
  })
})
