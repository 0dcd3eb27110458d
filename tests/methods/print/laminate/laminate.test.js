import { describe, expect, test } from 'vitest'
import { InputError } from '../../../../src-worker/errors'
import { seededRandom } from '../../../../src-worker/geometry/scalar'
import { dot, X, Z } from '../../../../src-worker/geometry/vec3'
import { volumeOf } from '../../../../src-worker/mesh/measure'
import { arrangementOf, circlesOf } from '../../../../src-worker/methods/print/laminate/candidates'
import { laminate } from '../../../../src-worker/methods/print/laminate/method'
import { expectNear, figure, runOn } from '../../mill/milling-helpers'
import { box, CrossSection, cylinder, Manifold, toMesh } from '../../../shapes/build'
import { VARIANTS } from '../../../shapes/variants'
import {
  commonArea,
  dxfPaths,
  expectBlockFilled,
  expectCleared,
  expectUnpacks,
  fileOf,
  solidOf,
  svgPaths,
} from './judge'

const run = (shape, choices) => runOn(laminate, shape, { clearance: 0, layer: 10, up: Z, ...choices })
const near = (values, digits = 6) => values.map((x) => expect.closeTo(x, digits))

const cube = Manifold.cube(40, true)
const octahedron = Manifold.hull([[10, 0, 0], [-10, 0, 0], [0, 10, 0], [0, -10, 0], [0, 0, 10], [0, 0, -10]]) // prettier-ignore
const pocketed = cube.subtract(box([-5, 5], [-5, 5], [10, 21]))
const flanges = [box([-15, 15], [-15, 15], [-10, -5]), box([-15, 15], [-15, 15], [5, 10])]
const spool = Manifold.union([...flanges, Manifold.cube(10, true)])

/** The note's independent check, for a block that comes wholly apart. */
function expectSound(result) {
  expectBlockFilled(result)
  expect(expectUnpacks(result)).toEqual(['part'])
  expectNear(commonArea(result), figure(result, 'partingArea'), 0.005)
}

describe('acceptance', () => {
  test.each([
    ['a box', box([0, 3], [0, 4], [0, 5]), [3, 6, 12, 8]],
    ['an octahedron', octahedron, [4, 12, 24, 14]],
  ])('the candidates of %s', (_, shape, counts) => {
    for (const { meshOf } of VARIANTS) {
      const { normals, thinned } = circlesOf(meshOf(shape))
      const { vertices, arcs, cells } = arrangementOf(normals)
      expect([normals, vertices, arcs, cells].map(({ length }) => length)).toEqual(counts)
      // Each candidate sees a different set of faces.
      const views = [...vertices, ...arcs, ...cells].map(
        (d) => `${normals.map((n) => Math.sign(Math.round(1e3 * dot(n, d))) + 1)}`,
      )
      expect([new Set(views).size, thinned]).toEqual([views.length, false])
    }
  })

  test('an octahedron parts on a flat ring of 700', async () => {
    const result = await run(octahedron, { block: [30, 30, 80], pull: Z })
    expect(figure(result, 'partingArea')).toBeCloseTo(700, 3)
    expect(result.solids.map(({ name }) => name)).toEqual(['part', 'upper-half', 'lower-half'])
    for (const { mesh } of result.solids.slice(1)) expectNear(volumeOf(mesh), 35333.3, 1e-5)
    expectSound(result)

    const searched = await run(octahedron, { block: [30, 30, 80] })
    expect(figure(searched, 'partingArea')).toBeLessThan(700.001)
    expect(searched.details).toMatchObject({ candidates: 50, approximate: false })
    expectSound(searched)
  })

  const dovetail = new CrossSection([[[-8, 10], [8, 10], [2.5, 21], [-2.5, 21]]]).extrude(60).translate([0, 0, -30]).rotate([90, 0, 0]) // prettier-ignore
  test.each([
    ['a blind pocket', pocketed, 1000, 'point', 2],
    ['a through hole', cube.subtract(box([-5, 5], [-5, 5], [-21, 21])), 4000, 'axis', 2],
    ['a groove', cube.subtract(box([-5, 5], [-21, 21], [10, 21])), 4000, 'arc', 2],
    ['a dovetail', cube.subtract(dovetail), 4400, 'axis', 1],
    ['a drafted pocket', cube.subtract(cylinder(5, [10, 20.001], 7, 4)), 726.7, 'patch', 2],
  ])('the map of %s', async (_, shape, volume, map, axis) => {
    for (const { meshOf, size, turned, unturned } of VARIANTS) {
      const result = await run(meshOf(shape), { merge: false, up: undefined, pull: turned(Z), layer: 100 })
      expect(result.details.plugs).toHaveLength(1)
      const [plug] = result.details.plugs
      expectNear(plug.volume, volume * size ** 3, 2e-4)
      expect(plug.map).toBe(map)
      expect(plug.arcDegrees).toEqual(map === 'arc' ? expect.closeTo(180, 1) : undefined)
      const lean = unturned(plug.direction)[axis]
      expect(map === 'axis' ? Math.abs(lean) : lean).toBeCloseTo(1, 6)
    }
  })

  describe('a ring round a core', () => {
    test('cannot be drawn whole, and is diced if it may not be split', async () => {
      const result = await run(spool, { pull: Z, maxSplits: 0 })
      expect(result.details).toMatchObject({ hullPlugs: 1, undrawablePlugs: 1, plugs: [] })
      expectNear(result.details.dicedVolume, 8000, 1e-4)
      expect(result.caveat).toBe('Diced waste still holds the part')
      expect(result.details.cutLengths.dice).toBeGreaterThan(0)
      expect([result.sacrificial, result.warnings[0].message]).toEqual([
        true,
        expect.stringMatching(/^8000 mm³.*diced/),
      ])
      expect(expectUnpacks(result)).toEqual(['part', 'diced-1'])
    })

    test.each([
      ['by the user at x = 0', { maxSplits: 0, cuts: [{ normal: [2, 0, 0], offset: 200 }] }],
      ['automatically', {}],
    ])('comes out in two when split %s', async (_, choices) => {
      const result = await run(spool.translate([100, 0, 0]), { pull: Z, ...choices })
      const { plugs, plugCutArea } = result.details
      expect(plugs.map(({ volume }) => volume / 4000)).toEqual(near([1, 1], 3))
      expect(plugs.map(({ direction }) => (choices.cuts ? direction[0] : direction[0] + direction[1])).sort()).toEqual([
        -1, 1,
      ])
      expect(plugCutArea).toBeCloseTo(200, 1)
      expect(result.sacrificial).toBeUndefined()
      expectSound(result)
    })
  })

  test.each([
    [Z, 0, 1],
    [X, 1, 0],
  ])('a pocket joins the half that opens its way: %j', async (pull, loose, merged) => {
    const result = await run(pocketed, { block: [60, 60, 60], pull })
    expect([figure(result, 'plugs'), result.details.mergedPlugs]).toEqual([loose, merged])
    expect(solidOf(result, 'upper-half').intersect(cube).volume()).toBeCloseTo(1000 * merged, -1)
    // The halves are cut under 0.0002 mm into the cube's 9600 mm².
    const waste = result.solids.slice(1).reduce((sum, { mesh }) => sum + volumeOf(mesh), 0)
    expect(Math.abs(waste - 153000)).toBeLessThan(0.0002 * 9600)
    expectSound(result)
  })
})

describe('unpacking', () => {
  test('the judge notices a plug pulled too early', async () => {
    const result = await run(pocketed, { pull: X })
    expect(() => expectUnpacks(result, [...result.steps].reverse())).toThrow()
  })

  test('a plug behind a lip slides in before it lifts', async () => {
    const jar = cube.subtract(box([-15, 15], [-15, 15], [-15, 21])).add(box([11, 16], [-5, 5], [15, 20]))
    const result = await run(jar, { pull: Z })
    expect(result.details.plugs).toEqual([expect.objectContaining({ slide: expect.anything(), direction: near(Z) })])
    expectNear(result.details.plugs[0].volume, 4 * 10 * 30, 0.002)
    expectSound(result)
  })

  test('a sealed cavity is named, and not diced', async () => {
    const result = await run(cube.subtract(Manifold.cube(10, true)))
    expect([result.status, figure(result, 'diced')]).toEqual(['ok', 0])
    expect(result.warnings[0].message).toMatch(/sealed cavity of 1000 mm³/)
  })

  test('a hull that fills the block has no halves', async () => {
    const result = await run(pocketed, { margin: 0 })
    expect(result.solids.map(({ name }) => name)).toEqual(['part', 'plug-1'])
    expectBlockFilled(result)
  })

  test('waste that runs out to nothing on a round part is blunted', async () => {
    const beads = Manifold.union([-9, 0, 9].map((z) => Manifold.sphere(7, 48).translate([0, 0, z])))
    const result = await run(beads, { pull: Z, clearance: 0.3 })
    expect([result.verification.faults, figure(result, 'diced')]).toEqual([[], 0])
    expect(figure(result, 'plugs')).toBeLessThanOrEqual(4)
  })

  test.each([1, 2, 3, 4])('any hull parts along any pull, seed %i', async (seed) => {
    const random = seededRandom(seed)
    const vector = () => [30, 20, 12].map((side) => side * (random() - 0.5))
    const stone = Manifold.hull(Array.from({ length: 14 }, vector))
    const [given, searched] = await Promise.all([{ pull: vector() }, {}].map((choices) => run(stone, choices)))
    expectSound(given)
    expectSound(searched)
  })
})

describe('sheets', () => {
  test('efficiency is the share of the cut that is the part', async () => {
    // Layers 2 to 5 hold a square of 40. The seam runs up from its rim, as a square in layer 6.
    const result = await run(cube, { block: [60, 60, 60], pull: Z, dice: 10 })
    const { part, waste, grid } = result.details.cutLengths
    expect([part, waste]).toEqual(near([640, 160], 2))
    expect(figure(result, 'efficiency')).toBeCloseTo(80, 3)
    // With a beam, the grid lines along the part's sides fall in its kerf.
    const cleared = await run(cube, { block: [60, 60, 60], pull: Z, dice: 10, clearance: 0.2 })
    expectNear(cleared.details.cutLengths.grid, 6 * 10 * 60 - 4 * 10 * 40.2, 1e-3)
    expect(figure(result, 'gridEfficiency')).toBeCloseTo((100 * part) / (part + grid), 6)
  })

  test.each([
    { clearance: 0.3, layer: 4 },
    { clearance: 0.3, beam: 0.257, layer: 4 },
  ])('every gap is at least the clearance, and the part is whole: %j', async (choices) => {
    const round = Manifold.union([...flanges, cylinder(6, [-6, 6], 4, 16)]).subtract(cylinder(2, [-11, 11], 2, 8))
    const result = await run(round, { margin: 4, pull: Z, tilt: 12, ...choices })
    expect(figure(result, 'plugs')).toBeGreaterThan(1)
    const scraps = Array.from({ length: figure(result, 'layers') - 1 }, (_, i) => expectCleared(result, i, choices))
    expect(Math.max(...scraps)).toBeGreaterThan(3)
  })

  test('the SVG and the DXF of a layer hold the same paths, at full size', async () => {
    const result = await run(spool, { pull: Z, maxSplits: 0, layer: 5, margin: 5, clearance: 0.3 })
    expect(result.files).toHaveLength(12)
    const svg = fileOf(result, 'layer-0003.svg')
    expect(svg).toContain('width="40mm" height="40mm" viewBox="0 0 40 40"')
    const paths = svgPaths(svg)
    expect([...new Set(paths.map(({ kind }) => kind))]).toEqual(['dice', 'part', 'waste', 'border'])
    const rounded = paths.map((path) => ({ ...path, points: path.points.map((p) => near(p, 4)) }))
    expect(dxfPaths(fileOf(result, 'layer-0003.dxf'))).toEqual(rounded)
  })

  test('level faces stay glued, unless the part is tilted or they are burnt', async () => {
    const choices = { block: [60, 60, 60], layer: 1, pull: Z, clearance: 0.3 }
    const level = await run(cube, choices)
    expect(figure(level, 'gluedArea')).toBeCloseTo(2 * 1600, 0)
    expect(level.warnings[0].message).toMatch(/stay glued/)
    const burnt = await run(cube, { ...choices, burn: 1 })
    expect(burnt.warnings).toEqual([])
    expectNear(burnt.details.cutLengths.burn, 2 * 2 * 1600, 0.03)
    expect(
      figure(await run(cube, { ...choices, layer: 0.2, tilt: 45, pull: level.frame.x, block: undefined }), 'gluedArea'),
    ).toBe(0)
  })

  test.each([
    [{ block: [30, 60, 60] }, /does not fit/],
    [{ layer: 0.001 }, /thicker sheets/],
    [{ layer: 0.02, dice: 0.1 }, /too fine/],
  ])('bad input names its cause: %j', async (choices, message) => {
    await expect(run(toMesh(cube), choices)).rejects.toThrow(InputError)
    await expect(run(toMesh(cube), choices)).rejects.toThrow(message)
  })
})
