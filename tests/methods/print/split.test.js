import { describe, expect, test } from 'vitest'
import { importPart } from '../../../src-worker/formats/import'
import { boundsOf, boxSize } from '../../../src-worker/geometry/box'
import { directionInto, frameAlong } from '../../../src-worker/geometry/frame'
import { dot, Z } from '../../../src-worker/geometry/vec3'
import { volumeOf } from '../../../src-worker/mesh/measure'
import { meshInto } from '../../../src-worker/mesh/mesh'
import { supportRule } from '../../../src-worker/fabrication/printing/support'
import { costCurve } from '../../../src-worker/methods/print/split/costs'
import { split } from '../../../src-worker/methods/print/split/method'
import { Planes } from '../../../src-worker/methods/print/split/planes'
import { verificationOf } from '../../../src-worker/result/verify'
import { toSolid } from '../../../src-worker/solid/manifold'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { VARIANTS } from '../../shapes/variants'
import { expectWithin, run, supportByRays } from './orient-helpers'
import { cube, sealedCavity, tangle } from './orient-shapes'

/** With no overhang tolerated, as in the paper. */
const strict = (subject, choices) => run(split, subject, { overhangAngle: 0, ...choices })
const planesOf = (mesh, objective, angle = 0) =>
  new Planes(mesh, {
    rule: supportRule(angle, 0.01),
    objective,
    maxPieces: Infinity,
    thickness: 0.4,
    room: [Infinity, Infinity, Infinity],
  })
const piecesOf = ({ solids }) => solids.filter(({ role }) => role === 'piece')
const textOf = ({ files }, file) => new TextDecoder().decode(files.find(({ name }) => name === file).bytes)

const tetrahedron = () =>
  Manifold.hull([
    [0, 0, -1],
    [1, 0, 0],
    [0, 1, 1],
    [0, -1, 1],
  ])
const octahedron = () => Manifold.sphere(10, 4)
const ventedCube = () =>
  cube(0, 20)
    .subtract(cube(1, 19))
    .subtract(box([8, 12], [8, 12], [18, 21]))
function gantry() {
  const leg = box([5, 10], [0, 10], [0, 25]).add(box([5, 30], [0, 10], [10, 12]))
  return Manifold.union([box([-10, 10], [0, 10], [20, 25]), leg, leg.mirror([1, 0, 0])])
}

describe.each(VARIANTS)('$name', ({ meshOf, turned, size }) => {
  const base = dot(meshOf(Manifold.tetrahedron().scale(1e-12)).positions.slice(0, 3), turned(Z))
  /** The figures in the solid's own frame and size. */
  async function cut(solid, { height, minThickness = 0.4, ...choices } = {}) {
    const { of, warnings, status } = await strict(meshOf(solid), {
      direction: turned(Z),
      height: height === undefined ? undefined : base + size * height,
      minThickness: size * minThickness,
      ...choices,
    })
    const [volume, whole] = [of.supportVolume, of.supportVolumeWhole].map((x) => x / size ** 3)
    const [contact, wholeContact] = [of.contactArea, of.contactAreaWhole].map((x) => x / size ** 2)
    return {
      status,
      height: (of.height - base) / size,
      pieces: of.pieces,
      volume,
      whole,
      contact,
      wholeContact,
      warnings,
    }
  }
  const near = (values, digits = 2, status = 'ok') => ({
    status,
    ...Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, digits)])),
  })

  test('the best plane of a tetrahedron lies between its corners, and depends on the objective', async () => {
    // At 2 mm, the solid's own edges are feather edges to the verifier.
    const status = size > 10 ? 'ok' : 'infeasible'
    const [steep, shallow] = [Math.SQRT2, Math.sqrt(6) / 2]
    expect(await cut(tetrahedron(), { objective: 'contact' })).toMatchObject(
      near({ height: shallow / (steep + shallow), contact: (steep * shallow) / (steep + shallow) }, 5, status),
    )
    const height = Math.SQRT2 - 1
    expect(await cut(tetrahedron())).toMatchObject(
      near({ height, volume: height ** 3 / 3 + (1 - height) ** 3 / 6, whole: 1 }, 5, status),
    )
    const { curve, low } = planesOf(meshInto(frameAlong(turned(Z)), meshOf(tetrahedron())), 'contact')
    expect(curve.at(low + size) / size ** 2).toBeCloseTo(shallow, 5)
  })

  test.each(['volume', 'contact'])('an octahedron becomes two pyramids, by %s', async (objective) => {
    expect(await cut(octahedron(), { objective })).toMatchObject(
      near({ height: 0, pieces: 2, volume: 0, contact: 0, whole: 4000 / 3, wholeContact: 200 * Math.sqrt(3) }),
    )
  })

  test('a sealed cavity is always filled, but one of its faces can lie on the platform', async () => {
    expect(await cut(sealedCavity())).toMatchObject(near({ pieces: 1, volume: 1000, contact: 600 }))
    const best = await cut(sealedCavity(), { objective: 'contact' })
    expect({ ...best, off: Math.abs(best.height - 10) }).toMatchObject(
      near({ off: 5, pieces: 2, volume: 1000, contact: 500 }),
    )
    expect(await cut(sealedCavity(), { height: 10 })).toMatchObject(near({ pieces: 2, volume: 1000, contact: 600 }))
  })

  test('a vented cube gains nothing, and the result says so', async () => {
    const best = await cut(ventedCube())
    expect(best).toMatchObject(near({ height: 0, pieces: 1, volume: 5544, whole: 5544 }))
    expect(best.warnings[0].message).toMatch(/no cut/)
    expect(await cut(ventedCube(), { height: 1 })).toMatchObject(near({ volume: 5544 }))
    expect(await cut(ventedCube(), { height: 11 })).toMatchObject(near({ volume: 5544 + 160 }))
  })

  test('a piece limit moves the plane', async () => {
    expect(await cut(gantry())).toMatchObject(near({ height: 12, pieces: 3, volume: 800, whole: 6000 }))
    expect(await cut(gantry(), { maxPieces: 2, minThickness: 0.1 })).toMatchObject(
      near({ height: 20.1, pieces: 2, volume: 3240 }),
    )
    const whole = await cut(gantry(), { maxPieces: 1 })
    expect(whole).toMatchObject(near({ height: 25, pieces: 1, volume: 5200 }))
    expect(whole.warnings[0].message).toMatch(/upside down/)
  })
})

describe.each([
  [1, 0, 'volume', undefined],
  [2, 0, 'contact', 2],
  [3, 45, 'volume', 2],
  [4, 45, 'contact', undefined],
  [5, 30, 'material', 3],
])('tangle %i at %i°, by %s', (seed, overhangAngle, objective, maxPieces) => {
  const mesh = tangle(seed)
  const planes = planesOf(mesh, objective, overhangAngle)
  const heights = Array.from({ length: 40 }, (_, i) => planes.low + ((planes.high - planes.low) * (i + 0.37)) / 40)
  const bodiesAt = (height) =>
    toSolid(mesh)
      .splitByPlane(Z, height)
      .flatMap((side) => side.decompose())
      .filter((body) => body.volume() > 0).length

  test('rays on the standing pieces give the costs, and no other allowed plane is cheaper', async () => {
    const result = await run(split, mesh, { overhangAngle, objective, maxPieces })
    const pieces = piecesOf(result)
    const rays = pieces.map((piece, i) => {
      const up = directionInto(result.frame, result.details.pieces[i].direction)
      return supportByRays(meshInto(frameAlong(up), piece.mesh), overhangAngle)
    })
    expectWithin(
      rays.reduce((sum, { volume }) => sum + volume, 0),
      result.of.supportVolume,
      0.01,
    )
    expectWithin(
      rays.reduce((sum, { contact }) => sum + contact, 0),
      result.of.contactArea,
      0.02,
    )
    expectWithin(
      pieces.reduce((sum, piece) => sum + volumeOf(piece.mesh), 0),
      volumeOf(mesh),
      1e-4,
    )
    expect(pieces.length).toBeLessThanOrEqual(maxPieces ?? Infinity)
    const allowed = heights.filter(
      (h) => !planes.count.leavesChip(h) && planes.count.firmlyAt(h) <= (maxPieces ?? Infinity),
    )
    expect(allowed.length).toBeGreaterThan(3)
    for (const h of allowed)
      expect(planes.costsAt(h)[objective]).toBeGreaterThanOrEqual(result.details.costs.split[objective])
  })

  test('the curve is the direct sum, and the count is that of real cuts', () => {
    for (const h of heights) expect(planes.curve.at(h)).toBeCloseTo(planes.costsAt(h)[objective], 6)
    expect(heights.map((h) => planes.count.at(h))).toEqual(heights.map(bodiesAt))
  })

  test('with no overhang tolerated, the volume is convex in the height', () => {
    const { curve } = planesOf(mesh, 'volume')
    const costs = heights.map(curve.at)
    for (let i = 2; i < costs.length; i++) expect(costs[i] - 2 * costs[i - 1] + costs[i - 2]).toBeGreaterThan(-1e-6)
  })
})

test("a cup's two skins, and a ball in a hollow, are counted as the bodies that they are", () => {
  const cup = cylinder(15, [0, 30]).subtract(cylinder(13, [2, 31], 14))
  expect([1, 2, 15].map(planesOf(toMesh(cup), 'volume').count.at)).toEqual([2, 2, 2])
  const rattle = sealedCavity().add(Manifold.sphere(3, 8).translate([10, 10, 10]))
  expect([0, 6, 10, 20].map(planesOf(toMesh(rattle), 'volume').count.at)).toEqual([2, 3, 4, 2])
})

test('a nearly flat facet leaves no trace on the curve beyond it', () => {
  const positions = new Float64Array([0, 0, 500, 0, 900, 500 + 1e-9, 900, 0, 500 + 3e-9])
  const sides = [{ sense: 1, mesh: { positions, triangles: new Uint32Array([0, 1, 2]) } }]
  const curve = costCurve(sides, 'contact', [-1000, 1000])
  expect([curve.at(-900), curve.at(900)]).toEqual([expect.closeTo(405_000, 6), 0])
})

test('a part that prints whole, but only on its tip, is cut at its widest', async () => {
  expect((await run(split, octahedron())).of).toMatchObject({ pieces: 2, height: 0, supportVolumeWhole: 0 })
})

test('the search finds the plane of a turned part', async () => {
  const spool = Manifold.union([cylinder(15, [-12, -10]), cylinder(4, [-12, 12]), cylinder(15, [10, 12])])
  const cross = Manifold.union([
    box([-20, 20], [-3, 3], [-3, 3]),
    box([-3, 3], [-20, 20], [-3, 3]),
    box([-3, 3], [-3, 3], [-20, 20]),
  ])
  for (const solid of [spool, cross]) {
    const mesh = posed(toMesh(solid), randomPose(3, 50))
    const [fixed, searched] = [await strict(mesh), await strict(mesh, { searchDirection: true })]
    expect(searched.of.supportVolume).toBeLessThan(1e-3 * fixed.of.supportVolume)
    expect(searched.of.pieces).toBe(2)
  }
})

describe('a build volume', () => {
  async function expectFit(result, room) {
    expect(result.status).toBe('ok')
    for (const { name, bytes } of result.files.filter((file) => file.name.endsWith('.stl'))) {
      const bounds = boundsOf((await importPart(bytes, name)).part.mesh.positions)
      expect(bounds.min[2]).toBeCloseTo(0, 4)
      boxSize(bounds).forEach((size, k) => expect(size).toBeLessThanOrEqual(room[k] + 1e-3))
    }
  }

  test('moves the plane, where one cut is enough', async () => {
    const result = await strict(gantry(), { buildVolume: [100, 100, 12.6] })
    expect(result.of).toMatchObject({ height: expect.closeTo(12.4, 6), supportVolume: expect.closeTo(920, 4) })
    await expectFit(result, [100, 100, 12.6])
  })

  test('is met by turning a piece on the plate before it is by cutting', async () => {
    const result = await strict(box([0, 120], [0, 5], [0, 5]), { buildVolume: [100, 100, 100] })
    expect(result.of.pieces).toBe(1)
    await expectFit(result, [100, 100, 100])
  })

  test('takes upright cuts, which add no support, and further level ones', async () => {
    const wide = await strict(gantry(), { buildVolume: [18, 12, 50] })
    expect(wide.of.pieces).toBeGreaterThan(3)
    expectWithin(wide.of.supportVolume, 800, 1e-3)
    await expectFit(wide, [18, 12, 50])
    const tall = await strict(cylinder(10, [0, 100]), { buildVolume: [30, 30, 22] })
    expect(tall.of).toMatchObject({ pieces: 5, contactArea: 0 })
    await expectFit(tall, [30, 30, 22])
  })

  test('steers the search, and is refused if the piece limit cannot be kept', async () => {
    const choices = { buildVolume: [30, 30, 60], maxPieces: 2 }
    const rod = box([0, 100], [0, 20], [0, 20])
    expect(await strict(rod, choices)).toMatchObject({
      status: 'infeasible',
      reason: expect.stringMatching(/2 pieces.*fits/),
    })
    const searched = await strict(rod, { ...choices, searchDirection: true })
    expect(searched.of.pieces).toBe(2)
    await expectFit(searched, [30, 30, 60])
    expect((await strict(rod, { buildVolume: [1, 1, 1] })).status).toBe('infeasible')
  })
})

test('dowel holes lie inside the part and in both pieces; where none fit, a warning says so', async () => {
  const ball = toMesh(Manifold.sphere(20, 32))
  const result = await strict(ball, { dowelDiameter: 4 })
  const holes = result.solids.filter(({ role }) => role === 'void')
  expect([result.of.dowels, holes.length, verificationOf(result).faults]).toEqual([2, 2, []])
  for (const { mesh } of piecesOf(result))
    expectWithin(volumeOf(mesh), volumeOf(ball) / 2 - volumeOf(holes[0].mesh), 1e-4)
  const shell = await strict(Manifold.sphere(20, 32).subtract(Manifold.sphere(19, 32)), { dowelDiameter: 4, height: 0 })
  expect([shell.of.dowels, shell.warnings[0].message]).toEqual([0, expect.stringMatching(/no room/)])
})

test('the plot and its files hold the curve, and the plate holds the pieces apart', async () => {
  const result = await strict(gantry(), { maxPieces: 2 })
  const [{ points, chosen, excluded }] = result.plots
  const away = (h, from, to) => Math.max(from - h, h - to, 0)
  for (const [h, cost] of points) expect(cost).toBeCloseTo(400 * away(h, 10, 12) + 100 * away(h, 20, 25), 6)
  expect(chosen).toEqual([expect.closeTo(20.4, 6), expect.closeTo(3360, 4)])
  expect(excluded[0]).toEqual([0, expect.closeTo(20.4, 6)])
  expect(textOf(result, 'cost.csv')).toMatch(/^height,supportVolume,pieces,allowed\r\n0,6000,1,1\r\n/)
  expect(/<polyline points="([^"]+)"/.exec(textOf(result, 'cost.svg'))[1].split(' ')).toHaveLength(points.length)
  const { part } = await importPart(result.files.find(({ name }) => name === 'plate.3mf').bytes, 'plate.3mf')
  const bodies = toSolid(part.mesh).decompose()
  expect(bodies.map((body) => body.boundingBox().min[2])).toEqual([0, 0].map((z) => expect.closeTo(z, 5)))
})

test('a height outside the part is refused', () =>
  expect(strict(gantry(), { height: 26 })).rejects.toThrow(/from 0 to 25 mm/))
