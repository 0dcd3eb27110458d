import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { exportResult } from '../../../src-worker/formats/export'
import { importPart } from '../../../src-worker/formats/import'
import { boundsOf } from '../../../src-worker/geometry/box'
import { frameAlong } from '../../../src-worker/geometry/frame'
import { hemisphereSamples } from '../../../src-worker/geometry/sphere'
import { cross, dot, length, negate, unit, vectorAt, X, Y, Z } from '../../../src-worker/geometry/vec3'
import { areaOf, facetsOf, volumeOf } from '../../../src-worker/mesh/measure'
import { meshInto } from '../../../src-worker/mesh/mesh'
import { mold } from '../../../src-worker/methods/mold/method'
import { exactContact } from '../../../src-worker/fabrication/printing/exact-contact'
import { overhangArea } from '../../../src-worker/fabrication/printing/overhang'
import { Build, supportRule } from '../../../src-worker/fabrication/printing/support'
import { areasOf, exactlyTouched, sampledTouched } from '../../../src-worker/methods/print/orient/contact'
import { leastWeight } from '../../../src-worker/methods/print/orient/least-weight'
import { orient } from '../../../src-worker/methods/print/orient/method'
import { openProject, packProject } from '../../../src-worker/project/project-file'
import { subjectOf } from '../../../src-worker/project/subject'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { VARIANTS } from '../../shapes/variants'
import { expectAlong, expectWithin, run, supportByRays } from './orient-helpers'
import { cube, sealedCavity, tangle } from './orient-shapes'

const strict = (subject, choices) => run(orient, subject, { mode: 'strict', ...choices })
const UPRIGHT = Math.sin((0.01 * Math.PI) / 180)

const brick = () => box([0, 10], [0, 20], [0, 40])
const bracket = () => box([0, 30], [0, 10], [0, 30]).subtract(box([10, 31], [-1, 11], [10, 20]))
const stack = () =>
  Manifold.union([
    box([-20, 20], [-20, 20], [0, 5]),
    box([-5, 5], [-5, 5], [0, 20]),
    box([-10, 10], [-10, 10], [15, 20]),
  ])

/** With the platform face counted. */
function contactAlong(mesh, direction, overhangAngle = 0) {
  const build = new Build(meshInto(frameAlong(direction), mesh), supportRule(overhangAngle, 0.01))
  return {
    exact: areasOf(build, exactlyTouched(build, exactContact(build), -Infinity)),
    sampled: areasOf(build, sampledTouched(build, -Infinity, { convergence: 0.01, rounds: 10 })),
  }
}

const areaWhere = ({ normals, areas }, direction, holds) =>
  areas.reduce((sum, area, t) => (holds(dot(vectorAt(normals, t), direction)) ? sum + area : sum), 0)
const backArea = (facets, direction, upright = UPRIGHT) => areaWhere(facets, direction, (side) => side < -upright)

describe.each(VARIANTS)('strict mode, $name', ({ meshOf, turned, size }) => {
  const expectArea = (area, wanted) => expect(area / size ** 2).toBeCloseTo(wanted, 3)
  function expectContact(mesh, direction, [overhangs, floors, walls]) {
    const { exact, sampled } = contactAlong(mesh, turned(unit(direction)))
    for (const [key, wanted] of Object.entries({ overhangs, floors, walls })) expectArea(exact[key], wanted)
    expectWithin(sampled.total, exact.total, 0.01)
  }

  test('a box stands on its end, and lying flat is four times worse', async () => {
    const mesh = meshOf(brick())
    const { of, details } = await strict(mesh)
    expectArea(of.lowerBound, 200)
    expect([of.ratio, details.lowerBound.exact]).toEqual([expect.closeTo(1, 6), true])
    expect(Math.abs(dot(details.direction, turned(Z)))).toBeCloseTo(1, 8)
    const flat = details.ranking.find(({ families }) => families.includes('flat'))
    expectArea(flat.contact.total, 800)
    expect(flat.ratio).toBeCloseTo(4, 6)
    expectContact(mesh, [1, 2, 3], [1400, 0, 0])
  })

  test('a C bracket has its least overhang both ways along x, but only the slot up attains the bound', async () => {
    const mesh = meshOf(bracket())
    expectContact(mesh, Z, [500, 200, 100])
    for (const direction of [Y, negate(Y)]) expectContact(mesh, direction, [700, 0, 0])
    expectContact(mesh, X, [300, 0, 0])
    expectContact(mesh, negate(X), [300, 0, 400])
    const { of, details } = await strict(mesh)
    expectArea(of.lowerBound, 300)
    expectAlong(details.direction, turned(X))
    const least = details.ranking.filter(({ families }) => families.includes('least-overhang'))
    expect(least.map(({ ratio }) => ratio)).toEqual([expect.closeTo(1, 6), expect.closeTo(7 / 3, 6)])
  })

  test("only the floor in a cap's shadow, and the post under it, touch support", () =>
    expectContact(meshOf(stack()), Z, [1900, 300, 400]))

  test('a sealed cavity makes the bound loose by two', async () => {
    const { of } = await strict(meshOf(sealedCavity()))
    expectArea(of.contactArea, 1000)
    expectArea(of.lowerBound, 500)
    expect(of.ratio).toBeCloseTo(2, 6)
  })
})

describe.each([1, 2, 3])('tangle %i', (seed) => {
  const mesh = tangle(seed)
  const facets = facetsOf(mesh)

  test('bound ≤ overhang ≤ contact ≤ surface, and the bound moves with the part', async () => {
    const { of, details } = await strict(mesh, { baseline: true })
    expect(new Set(details.ranking.flatMap(({ families }) => families)).size).toBe(5)
    expect(of.randomContactArea).toBeGreaterThan(of.lowerBound)
    const least = details.ranking.find(({ families }) => families.includes('least-overhang'))
    expect(backArea(facets, least.direction)).toBeCloseTo(of.lowerBound, 6)
    for (const d of hemisphereSamples(300).flatMap((axis) => [axis, negate(axis)]))
      expect(backArea(facets, d)).toBeGreaterThanOrEqual(of.lowerBound)
    for (const d of [Z, X, ...hemisphereSamples(3)]) {
      const [up, down] = [d, negate(d)].map((way) => contactAlong(mesh, way).exact)
      expect(up.overhangs).toBeCloseTo(backArea(facets, d), 6)
      expect(up.total).toBeGreaterThan(up.overhangs)
      expect(up.total).toBeLessThan(areaOf(mesh))
      const parallel = areaWhere(facets, d, (side) => Math.abs(side) <= UPRIGHT)
      expect(up.overhangs + down.overhangs + parallel).toBeCloseTo(areaOf(mesh), 6)
    }
    expect((await strict(posed(mesh, randomPose(seed, 500)))).of.lowerBound).toBeCloseTo(of.lowerBound, 6)
  })

  test.each([0, 45])('at %i°, sampled contact is within 1% of exact, and plain rays agree', (angle) => {
    for (const d of [Z, X, unit([1, -2, 1])]) {
      const { exact, sampled } = contactAlong(mesh, d, angle)
      expectWithin(sampled.total, exact.total, 0.01)
      const rays = supportByRays(meshInto(frameAlong(d), mesh), angle, { across: 1, isPlatformFree: false })
      expectWithin(rays.contact, exact.total, 0.02)
    }
  })
})

test.each([1, 2, 3, 4, 5, 6])(
  'the bound and the most wall are those of every pair of facets, seed %i',
  async (seed) => {
    const solid = box([-9, 9], [-8, 8], [-6, 6]).add(cylinder(5, [-14, 14], 2, 5).rotate([37 * seed, 23 * seed, 11]))
    const mesh = toMesh(solid.subtract(cylinder(3, [-20, 20], 4, 3).rotate([90 + seed, 50 * seed, 0])))
    const facets = facetsOf(mesh)
    const normals = [...facets.areas.keys()].map((t) => vectorAt(facets.normals, t))
    const crossings = normals
      .flatMap((a, i) => normals.slice(0, i).map((b) => cross(a, b)))
      .filter((d) => length(d) > 1e-3)
    const corners = crossings.map(unit).flatMap((d) => [d, negate(d)])
    // Wide enough for the float32 of the solid, and too narrow to take in a facet by chance.
    const wallAngle = 1e-3
    const upright = Math.sin((wallAngle * Math.PI) / 180)
    const { of, details } = await strict(mesh, { wallAngle })
    expect(of.lowerBound).toBeCloseTo(Math.min(...corners.map((d) => backArea(facets, d, upright))), 6)
    const wallArea = (d) => areaWhere(facets, d, (side) => Math.abs(side) <= upright)
    const { direction } = details.ranking.find(({ families }) => families.includes('most-wall-area'))
    expect(wallArea(direction)).toBeCloseTo(Math.max(...corners.map(wallArea)), 6)
  },
)

test('the search finds the least without a good guess, and owns up when it is cut short', () => {
  const { normals, areas } = facetsOf(posed(toMesh(brick()), randomPose(5)))
  const weights = { normals, away: areas, towards: new Float64Array(areas.length), upright: UPRIGHT }
  expect(leastWeight(weights, Z, { budget: 1e7 })).toMatchObject({ weight: expect.closeTo(200, 6), isProven: true })
  expect(leastWeight(weights, Z, { budget: 50 }).isProven).toBe(false)
})

test('on a convex part, contact is just the overhang', () => {
  const mesh = toMesh(Manifold.sphere(10, 16).scale([1, 2, 3]))
  for (const d of [Z, ...hemisphereSamples(4)]) {
    const { exact, sampled } = contactAlong(mesh, d)
    for (const { total } of [exact, sampled]) expect(total).toBeCloseTo(backArea(facetsOf(mesh), d), 6)
  }
})

describe('practical mode', () => {
  test.each(VARIANTS)(
    'a cup stands on its bottom, on the plate, with no bound claimed: $name',
    async ({ meshOf, turned }) => {
      const cup = cylinder(15, [0, 30]).subtract(cylinder(13, [2, 31]))
      const mesh = meshOf(cup)
      const { of, details, solids } = await run(orient, mesh)
      expectAlong(details.direction, turned(Z))
      expect([of.contactArea, of.supportVolume, of.lowerBound, details.lowerBound]).toEqual([
        0,
        0,
        undefined,
        undefined,
      ])
      expect(solids.map(({ name }) => name)).toEqual(['on-plate'])
      expect(boundsOf(solids[0].mesh.positions).min).toEqual([0, 0, 0].map((x) => expect.closeTo(x, 9)))
      expectWithin(volumeOf(solids[0].mesh), volumeOf(mesh), 1e-9)
    },
  )

  test('the overhang angle decides, and a face at the very limit is free', async () => {
    const funnel = box([-10, 10], [-10, 10], [0, 10]).warp((p) => p[2] > 5 && void (p[0] *= 2))
    const at = async (overhangAngle) => (await run(orient, funnel, { direction: Z, overhangAngle })).of
    expect((await at(45)).contactArea).toBe(0)
    const steep = await at(44)
    expect(steep.contactArea).toBeCloseTo(400 * Math.SQRT2, 6)
    expectWithin(steep.supportVolume, 2000, 0.01)
    expect(overhangArea(toMesh(funnel), Z, 44)).toBeCloseTo(400 * Math.SQRT2, 6)
    expect(overhangArea(toMesh(funnel), Z, 45)).toBe(0)
  })

  test('a given direction is measured and drawn, and the list still leads with the best', async () => {
    const { of, solids, tables, colourings } = await run(orient, stack(), { direction: Z })
    expect([of.overhangArea, of.floorArea, of.wallArea]).toEqual([300, 300, 400].map((x) => expect.closeTo(x, 3)))
    expectWithin(of.supportVolume, 3000, 0.01)
    const { min, max } = boundsOf(solids.find(({ role }) => role === 'void').mesh.positions)
    expect([min[2], max[2]]).toEqual([5, 15])
    expect(colourings[0].legend.map(({ label }) => label)).toContain('Support stands here')
    expect(tables[0].rows.filter(({ isChosen }) => isChosen).map(({ cells }) => cells[0])).toEqual(['+z'])
    for (const { choices } of tables[0].rows.slice(0, 2))
      expectAlong((await run(orient, stack(), choices)).details.direction, choices.direction)
  })

  test('a part is not balanced on a corner to spare support, unless that is asked for', async () => {
    const hollow = cube(0, 20).subtract(cube(9, 11))
    expect((await run(orient, hollow)).of.footing).toBe('a flat face')
    const { of, warnings } = await run(orient, hollow, { direction: [1, 1, 1] })
    expect([of.contactArea, warnings[0].message]).toEqual([0, expect.stringMatching(/balances/)])
  })

  test('the 3MF holds the part on the plate, without the supports', async () => {
    const result = await run(orient, stack(), { direction: [1, 0, 0] })
    const files = exportResult(result, { method: 'orient', partName: 'stack', parameters: {}, formats: ['3mf'] })
    const { part } = await importPart(files.find(({ name }) => name === 'pieces.3mf').bytes, 'pieces.3mf')
    expect(volumeOf(part.mesh)).toBeCloseTo(stack().volume(), 2)
    const { min, max } = boundsOf(part.mesh.positions)
    expect([min[2], max[2]]).toEqual([0, 40])
  })
})

describe('forming mode', () => {
  // A deep pocket below, and a shallow one above.
  const block = toMesh(
    box([0, 40], [0, 40], [0, 20])
      .subtract(cylinder(15, [-1, 12]).translate([20, 20, 0]))
      .subtract(box([15, 25], [15, 25], [18, 21])),
  )
  const shallow = [...facetsOf(block).areas.keys()].filter((t) =>
    [0, 1, 2].every((k) => vectorAt(block.positions, block.triangles[3 * t + k])[2] === 18),
  )

  test('picked faces stay free, at the price of more support', async () => {
    const [plain, kept] = [await run(orient, block), await run(orient, block, { formingTriangles: shallow })]
    expect([plain.details.mode, kept.details.mode, kept.of.formingContactArea]).toEqual(['practical', 'forming', 0])
    expect(kept.of.supportMaterial).toBeGreaterThan(plain.of.supportMaterial)
    const { of, warnings } = await run(orient, block, { formingTriangles: shallow, direction: negate(Z) })
    expect([of.formingContactArea, warnings[0].message]).toEqual([
      expect.closeTo(100, 6),
      expect.stringMatching(/100 mm²/),
    ])
  })

  test('it needs a surface that exists', async () => {
    await expect(run(orient, block, { mode: 'forming' })).rejects.toThrow(/no forming surface/)
    await expect(run(orient, block, { formingTriangles: [1e6] })).rejects.toThrow(/no triangle 1000000/)
  })

  test("a mold's piece knows its own, and the result is saved with its list", async () => {
    const project = openProject(readFileSync(new URL('../../project/format-1.moldwright', import.meta.url)), 'tray')
    const { solids, steps } = project.studies.find(({ method }) => method === mold.name).outcome.result
    let forming = 0
    for (const piece of solids.filter(({ role }) => role !== 'part' && role !== 'void').map(({ name }) => name)) {
      const subject = subjectOf(project, { method: 'orient', piece })
      const result = await run(orient, subject)
      const { mesh, classes, legend } = result.colourings[1]
      forming += facetsOf(mesh).areas.reduce(
        (sum, area, t) => sum + area * (legend[classes[t]].label === 'Forming surface'),
        0,
      )
      expect(result.details.mode).toBe('forming')
      // Where the slide meets the core, the booleans leave a ledge a thousandth of a millimetre wide.
      expect(result.of.formingContactArea).toBeLessThan(0.05)
      expect([result.of.footing, result.warnings]).toEqual(['a flat face', []])
      if (piece !== 'cavity') continue
      const { direction } = steps.find(({ move }) => move.includes(piece))
      expect((await run(orient, subject, { direction })).of.formingContactArea).toBeGreaterThan(100)
      const studies = [
        ...project.studies,
        { method: 'orient', piece, choices: {}, outcome: { result, parameters: {} } },
      ]
      expect(openProject(packProject({ ...project, studies }), 'tray').studies.at(-1).outcome.result.tables).toEqual(
        result.tables,
      )
    }
    expectWithin(forming, areaOf(solids.find(({ role }) => role === 'part').mesh), 0.05)
  })
})
