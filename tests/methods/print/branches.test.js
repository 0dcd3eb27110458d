import { describe, expect, test } from 'vitest'
import { directionOutOf, frameAlong } from '../../../src-worker/geometry/frame'
import { degrees, radians, seededRandom } from '../../../src-worker/geometry/scalar'
import { along, angleBetween, distance, dot, scale, sub, Z } from '../../../src-worker/geometry/vec3'
import { areaOf, volumeOf } from '../../../src-worker/mesh/measure'
import { Clusterer } from '../../../src-worker/methods/print/branches/clusters'
import { repaired } from '../../../src-worker/methods/print/branches/joint'
import { branches } from '../../../src-worker/methods/print/branches/method'
import { Judge } from '../../../src-worker/methods/print/branches/trial'
import { flatLayers } from '../../../src-worker/fabrication/multi-axis/layers'
import { stanceOf, TABLE } from '../../../src-worker/fabrication/multi-axis/stance'
import { supportOf } from '../../../src-worker/fabrication/multi-axis/support'
import { tableAngles, turnedBy } from '../../../src-worker/fabrication/multi-axis/table'
import { expectNear, expectTiling, figure, runOn } from '../mill/milling-helpers'
import { box, CrossSection, cylinder, Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { limb, wye } from './branches-shapes'
import { csvOf, expectVector, footing, highest, lowered, onTable, planeOf, seenFrom } from './runner-helpers'
import { bend } from './runner-shapes'

const run = (shape, choices) => runOn(branches, shape, { layer: 1, ...choices })
const leaning = (tilt) => [Math.sin(radians(tilt)), 0, Math.cos(radians(tilt))]
/** Of the 48-sided bars: 25π, less 0.3%. */
const SECTION = limb(0).volume() / 40

/**
 * Replays layers.csv on the finished meshes. Returns the area, seen from above, that lies further out from the layer
 * before than the overhang angle allows.
 */
function replayed(result, { overhangAngle = 45, headRadius } = {}) {
  expectTiling(result)
  const rows = csvOf(result, 'layers.csv')
  expect([...new Set(rows.map(({ piece }) => piece))]).toEqual(result.solids.map(({ name }) => name))
  const built = new Map()
  let unsupported = 0
  for (const piece of result.details.pieces) {
    const { mesh } = result.solids.find(({ name }) => name === piece.name)
    expect(piece.normal[2]).toBeGreaterThan(0)
    if (built.size) {
      const { area, bare } = footing(
        mesh,
        piece.standsOn.map((name) => built.get(name)),
        piece,
      )
      expect(bare).toBeLessThan(0.01 * area)
    }
    const own = rows.filter((row) => row.piece === piece.name)
    let [last, lastContour, volume] = [piece, undefined, 0]
    for (const row of own) {
      const plane = planeOf(row)
      expectVector(onTable(row, plane.normal), Z, 4)
      expect(onTable(row, plane.point)[2]).toBeCloseTo(row.height_mm, 2)
      const thickness = dot(sub(plane.point, last.point), plane.normal)
      const solid = seenFrom(mesh, plane)
      const contour = solid.slice(row === own.at(-1) ? -thickness / 2 : 0)
      for (const earlier of built.values()) {
        if (highest(earlier, plane) < 5e-3) continue
        expect(headRadius).toBeDefined()
        const above = seenFrom(earlier, plane).trimByPlane(Z, 5e-3).project()
        expect(above.intersect(contour.offset(headRadius, 'Round')).area()).toBe(0)
      }
      // The top of the layer before, seen along this layer's normal. None of what is printed stands above this one.
      const before = lowered(last, row === own[0] ? -1e-3 : 0)
      const [from, to] = [before, plane].map(({ point, normal }) => frameAlong(normal, undefined, point))
      const carried = (lastContour ?? seenFrom(mesh, before).slice(0)).toPolygons().map((polygon) => polygon.map(([x, y]) => {
        const p = sub(along(along(from.origin, from.x, x), from.y, y), to.origin)
        expect(dot(p, to.z)).toBeLessThan(1e-3)
        return [dot(p, to.x), dot(p, to.y)]
      })) // prettier-ignore
      const reach = row.thickest_mm * Math.tan(radians(overhangAngle)) + 2e-3
      unsupported += contour.subtract(new CrossSection(carried, 'EvenOdd').offset(reach, 'Round')).area()
      volume += contour.area() * thickness
      last = plane
      lastContour = contour
      solid.delete()
    }
    expect(highest(mesh, last)).toBeLessThan(1e-3)
    // A sum of slices misses the volume by no more than a layer times all that the section grows and shrinks.
    const areas = [0, ...own.map((row) => row.area_mm2), 0]
    const variation = areas.reduce((sum, area, i) => sum + (i && Math.abs(area - areas[i - 1])), 0)
    expect(Math.abs(volume - volumeOf(mesh))).toBeLessThan(variation * own[0].thickest_mm)
    built.set(piece.name, mesh)
  }
  if (unsupported > 0.05) expect(result.caveat).toMatch(/support is still needed/)
  // What juts out is the shadow of overhanging faces, so it cannot exceed what was reported.
  expect(unsupported).toBeLessThan(figure(result, 'overhang') + 0.05)
  return unsupported
}

/** A judge of planes on a part that stands as drawn, for the limb that holds `tip`. Points are as drawn too. */
function judgeOn(shape, tip) {
  const stance = stanceOf(toMesh(shape), Z)
  const local = (p) => sub(p, stance.frame.origin)
  const judge = new Judge(stance.mesh, { overhangAngle: 45, maxTilt: 90 }, stance, 0.8)
  const trial = (plane) => judge.trial(plane, { own: [local(tip)], pointArea: 1000, others: [] })
  return { trial, at: (point, normal) => trial({ point: local(point), normal }) }
}

describe('a symmetric Y', () => {
  test.each([1, 2, 3])('has a cluster for each limb, and both arms grow from the trunk (seed %i)', (seed) => {
    const { mesh } = stanceOf(toMesh(wye()), Z)
    const { clusters } = new Clusterer(mesh).clustered(3, seed)
    expect(clusters.map(({ parent }) => parent)).toEqual([-1, 0, 0])
    for (const { area } of clusters) expectNear(area, areaOf(mesh) / 3, 0.02)
    expect(clusters[0].centre[2]).toBeLessThan(25)
    for (const { axis } of clusters.slice(1)) expect(degrees(angleBetween(axis, Z))).toBeCloseTo(60, 0)
  })

  test('keeps the inner and outer skins of its pipes together', () => {
    const { mesh } = stanceOf(toMesh(wye().subtract(wye(3.5, 41))), Z)
    const areas = new Clusterer(mesh).clustered(6, 1).clusters.map(({ area }) => area)
    for (const area of areas) expectNear(area, areaOf(mesh) / 6, 0.15)
  })

  test('cannot be cut on the border of two clusters, and is cut clean from 2.887 out', () => {
    const arm = leaning(60)
    const { at } = judgeOn(wye(), scale(arm, 30))
    // That border holds the other arm's axis, and so halves that arm.
    const border = at([0, 0, 0], leaning(30))
    expect(border.area).toBeGreaterThan(5 * SECTION)
    expect(border.score).toBeLessThan(at(scale(arm, 2.9), arm).score)
    expect(at(scale(arm, 2.9), arm).area).toBeCloseTo(SECTION, 3)
    expect(at(scale(arm, 2.5), arm).area).toBeGreaterThan(SECTION + 0.05)
    for (const tilt of [0, 12, -25]) {
      const normal = leaning(60 + tilt)
      const { area, fault } = at(scale(arm, 8), normal)
      expect(fault).toBeUndefined()
      expect(area).toBeCloseTo(SECTION / Math.cos(radians(tilt)), 3)
      expectNear(
        wye()
          .trimByPlane(normal, 8 * dot(arm, normal))
          .volume(),
        32 * SECTION,
        1e-5,
      )
    }
  })

  test.each([3, undefined])('comes out as three pieces with clusters set to %s', async (clusters) => {
    const result = await run(wye(), { clusters })
    replayed(result)
    const [trunk, ...arms] = result.details.pieces
    expect([trunk, ...arms].map(({ standsOn }) => standsOn)).toEqual([[], ['trunk'], ['trunk']])
    for (const arm of arms) {
      expectNear(arm.volume, 37.1 * SECTION, 0.06)
      expect(csvOf(result, 'layers.csv').findLast(({ piece }) => piece === arm.name).a_deg).toBeCloseTo(60, 0)
    }
    expect(figure(result, 'overhang')).toBeLessThan(0.02 * figure(result, 'uprightOverhang'))
  })

  test('is planned alike when hollow, turned and three times the size', async () => {
    const pose = { ...randomPose(5, 200), scale: 1 / 3 }
    const result = await run(posed(toMesh(wye().subtract(wye(3.5, 41))), pose), {
      layer: 3,
      up: directionOutOf(pose, Z),
    })
    replayed(result)
    expect(result.solids).toHaveLength(3)
    expect(figure(result, 'overhang')).toBeLessThan(0.03 * figure(result, 'uprightOverhang'))
  })

  test('gets the same plan from the same seed', async () => {
    const [first, again, other] = await Promise.all([7, 7, 8].map((seed) => run(wye(), { clusters: 3, seed })))
    expect(again.details).toEqual(first.details)
    expect(again.files).toEqual(first.files)
    expect(other.details).not.toEqual(first.details)
  })
})

test.each([1, 2, 3])('a random tree gets a plan that replays, and overhangs less (seed %i)', async (seed) => {
  const random = seededRandom(seed)
  const limbs = [0, 1, 2].map((i) =>
    limb(55 + 30 * random(), 120 * i + 40 * random(), 2 + 2 * random(), 25 + 15 * random()).translate([
      0,
      0,
      25 + 20 * random(),
    ]),
  )
  const result = await run(Manifold.union([cylinder(6, [0, 50]), ...limbs]), { layer: 2 })
  replayed(result)
  expect(figure(result, 'overhang')).toBeLessThan(0.2 * figure(result, 'uprightOverhang'))
})

describe('repairing a plane', () => {
  const search = { shift: 2, turn: 5, growth: 15, attempts: 400 }
  const post = (tilt) => Manifold.union([cylinder(5, [-78, 4]), limb(tilt, 0, 5, 100)])
  function repairedFromSquare(tilt) {
    const { at, trial } = judgeOn(post(tilt), scale(leaning(tilt), 95))
    return repaired(at(scale(leaning(tilt), 60), leaning(tilt)), trial, search, seededRandom(1))
  }

  test('may tilt it 29° from square, but not 30°', () => {
    const [mended] = repairedFromSquare(119)
    expect(mended.fault).toBeUndefined()
    expect(mended.plane.normal[2]).toBeGreaterThan(0)
    expect(repairedFromSquare(120)[0].fault).toBeDefined()
  })

  test('fails on an arm that droops at 135°, as its base cannot face up', () => {
    const trials = repairedFromSquare(135)
    expect(trials.every(({ fault }) => fault === 'droops')).toBe(true)
    for (const { area } of trials) expect(area).toBeLessThan(1.15 * SECTION + 1e-3)
  })

  test('names the joint and the cause when it runs out', async () => {
    const { status, reason } = await run(wye(), { clusters: 3, maxTilt: 2 })
    expect(status).toBe('infeasible')
    expect(reason).toMatch(/Cluster 2 stays on cluster 1: .*cannot face up/)
  })
})

test('a quarter torus is one piece, whose layers turn with it', async () => {
  const result = await run(bend(30, 5, 90, 16), { layer: 0.2, clusters: 1, up: Z })
  expect(replayed(result)).toBe(0)
  expect([figure(result, 'overhang'), result.caveat]).toEqual([0, undefined])
  expect(result.details.pieces[0].skeletonLength).toBeCloseTo(15 * Math.PI, 1)
  const rows = csvOf(result, 'layers.csv')
  expect(rows).toHaveLength(236)
  // The inside of the bend is 25 sin A over the table, and the rim of a head dips by its radius times sin A.
  expectNear(figure(result, 'headRoom'), 25, 0.1)
  const full = rows.slice(0, 235)
  const section = cylinder(5, [0, 1], 5, 16).volume()
  full.forEach((row, i) => {
    expect(Math.abs(row.a_deg - 0.382 * (i + 1))).toBeLessThan(0.15)
    expect(row.c_deg).toBeCloseTo(90, 0)
    expectNear(row.area_mm2, section, 1e-3)
    if (i === 0) return
    expect(row.a_deg - rows[i - 1].a_deg).toBeCloseTo(0.382, 1)
    expect(row.thinnest_mm).toBeCloseTo(0.1667, 2)
    expect(row.thickest_mm).toBeCloseTo(0.2333, 2)
  })
  const centre = sub([30, 0, 0], result.frame.origin)
  for (const p of result.curves[0].points) expect(distance(p, centre)).toBeCloseTo(30, 1)
})

test('layers stop turning at the tilt of the table, and the overhang that follows is reported', async () => {
  const result = await run(bend(30, 5, 90, 16), { clusters: 1, up: Z, maxTilt: 30 })
  expect(figure(result, 'tableTilt')).toBeCloseTo(30, 4)
  expect(replayed(result)).toBeGreaterThan(1)
  expect(result.warnings[0].message).toMatch(/still needs support/)
})

describe('table angles', () => {
  test.each([
    [[1, 0, 1], 90],
    [[0, 1, 1], 0],
  ])('level %j with C at %i°', (d, c) => {
    const normal = scale(d, Math.SQRT1_2)
    const angles = tableAngles(normal)
    expectVector([angles.a, angles.c], [45, c], 9)
    expectVector(turnedBy(angles, normal), Z, 9)
    expectVector(onTable({ a_deg: 45, c_deg: c }, normal), Z, 9)
  })

  test('hold C when upright, and never jump a whole turn', () => {
    expect(tableAngles(Z, 37)).toEqual({ a: 0, c: 37 })
    let c = 0
    for (let turn = 10; turn <= 720; turn += 10) {
      c = tableAngles([0.6 * Math.sin(radians(turn)), 0.6 * Math.cos(radians(turn)), 0.8], c).c
      expect(c).toBeCloseTo(turn, 9)
    }
  })

  test('turn the contours about the pivot', async () => {
    const pivot = [3, -2, -50]
    const result = await run(bend(30, 5, 90, 16), { clusters: 1, up: Z, pivot, contours: true })
    const row = csvOf(result, 'layers.csv')[30]
    const centre = along(onTable(row, sub(planeOf(row).point, pivot)), pivot, 1)
    expect(row.height_mm).toBeCloseTo(centre[2], 2)
    const outline = csvOf(result, 'contours.csv').filter(({ layer }) => layer === row.layer)
    expect(outline.length).toBeGreaterThanOrEqual(16)
    for (const { x_mm, y_mm } of outline) expect(Math.hypot(x_mm - centre[0], y_mm - centre[1])).toBeCloseTo(4.95, 0.8)
  })
})

test('a neighbour above the plane blocks a branch, unless the head is small enough to pass it', async () => {
  const arm = (z, length) => limb(88, 0, 3, length).translate([0, 0, z])
  const comb = Manifold.union([box([-6, 6], [-6, 6], [0, 90]), arm(30, 50), arm(80, 50)])
  const passed = await run(comb, { up: Z, layer: 2, headRadius: 10 })
  replayed(passed, { headRadius: 10 })
  expect(figure(passed, 'overhang')).toBeLessThan(0.1 * figure(passed, 'uprightOverhang'))

  const stance = stanceOf(toMesh(comb), Z)
  const local = (p) => sub(p, stance.frame.origin)
  const faultAt = (z, headRadius) =>
    new Judge(stance.mesh, { overhangAngle: 45, maxTilt: 90, headRadius }, stance, 0.8).trial(
      { point: local([15, 0, z]), normal: leaning(88) },
      { own: [local([40, 0, z])], pointArea: 1, others: [] },
    ).fault
  expect([faultAt(30), faultAt(30, 10), faultAt(80, 50), faultAt(80, 40)]).toEqual([
    'collides',
    undefined,
    'collides',
    undefined,
  ])
  expect(faultAt(30, 35)).toBe('table')
})

test('an arm close to the table is turned only if a pedestal gives the head room', async () => {
  const shape = cylinder(6, [0, 30]).add(limb(88, 0, 3).translate([0, 0, 6]))
  const choices = { up: Z, layer: 2, headRadius: 15 }
  expect((await run(shape, choices)).reason).toMatch(/no branches/)
  const raised = await run(shape, { ...choices, pedestal: 15 })
  replayed(raised, choices)
  expect(figure(raised, 'headRoom')).toBeGreaterThan(15)
  expect(figure(raised, 'overhang')).toBeLessThan(0.1 * figure(raised, 'uprightOverhang'))
})

test('one cut through a ring frees nothing, and is not made', async () => {
  const ring = box([-30, 30], [-4, 4], [0, 60]).subtract(box([-22, 22], [-5, 5], [8, 52]))
  const stance = stanceOf(toMesh(ring), Z)
  const judge = new Judge(stance.mesh, { overhangAngle: 45, maxTilt: 90, headRadius: 2 }, stance, 0.8)
  const trial = judge.trial(
    { point: [0, 0, 56], normal: leaning(89) },
    { own: [[20, 0, 56]], pointArea: 1, others: [] },
  )
  expect(trial.fault).toBe('bottom')
  replayed(await run(ring, { up: Z, clusters: 4, layer: 2 }))
})

test('a part with nothing to gain, or of two bodies, is refused with the reason', async () => {
  expect((await run(limb(0))).reason).toMatch(/no branch to turn/)
  expect(
    (await run(box([0, 60], [0, 60], [0, 4]).subtract(box([5, 55], [5, 55], [-1, 1])), { up: Z, maxTilt: 20 })).reason,
  ).toMatch(/no branches/)
  expect((await run(limb(0).add(limb(0).translate([20, 0, 0])))).reason).toMatch(/2 separate bodies/)
})

test('support is measured on ceilings and on steep tips that begin in the air', () => {
  const spike = cylinder(2, [0, 10], 0).mirror(Z).translate([15, 0, 20])
  const mesh = toMesh(Manifold.union([box([-5, 5], [-5, 5], [0, 25]), box([0, 20], [-5, 5], [20, 25]), spike]))
  const support = supportOf({ mesh, base: TABLE, layers: flatLayers(mesh, TABLE, 1) }, mesh, 45)
  expectNear(support.area, 150 - 4 * Math.PI, 1e-3)
  expect(support.tips).toHaveLength(1)
  expectVector(support.tips[0], [15, 0, 10], 4)
})
