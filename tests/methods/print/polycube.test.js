import { describe, expect, it } from 'vitest'
import { InputError } from '../../../src-worker/errors'
import { directionOutOf, pointOutOf } from '../../../src-worker/geometry/frame'
import { seededRandom } from '../../../src-worker/geometry/scalar'
import { dot, unit, vectorAt } from '../../../src-worker/geometry/vec3'
import { volumeOf } from '../../../src-worker/mesh/measure'
import { movedMesh, triangleCount, vertexCount } from '../../../src-worker/mesh/mesh'
import { polycube } from '../../../src-worker/methods/print/polycube/method'
import { turningOf } from '../../../src-worker/methods/print/polycube/rotary'
import { verified } from '../../../src-worker/result/verify'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { figure, judge, run, split } from './polycube-judge'

const slab = (x, y) => box(x, y, [0, 10])
const L = toMesh(slab([0, 30], [0, 30]).subtract(slab([10, 30], [10, 30])))
const U = toMesh(slab([0, 30], [0, 30]).subtract(slab([10, 20], [10, 30])))
const PLATE = toMesh(
  Manifold.difference([slab([0, 70], [0, 30]), ...[10, 30, 50].map((x) => slab([x, x + 10], [10, 20]))]),
)
const BAR = toMesh(box([0, 100], [0, 40], [0, 40]))

const volumes = ({ solids }, scale = 1) => solids.map(({ mesh }) => Math.round((10 * volumeOf(mesh)) / scale ** 3) / 10)
const messages = ({ warnings }) => warnings.map(({ message }) => message).join(' ')
const verticesOf = (mesh) => Array.from({ length: vertexCount(mesh) }, (_, v) => vectorAt(mesh.positions, v))
const limb = (from, to, radius) => Manifold.hull([from, to].map((at) => Manifold.sphere(radius, 20).translate(at)))

describe('polycube, on shapes that are polycubes', () => {
  it('cuts an L along both planes of its concave edge', async () => {
    const result = await split(L)
    expect(volumes(result)).toEqual([2000, 2000, 1000])
    expect(result.details.joints.map(({ area }) => Math.round(area))).toEqual([100, 100])
    expect(['boxes', 'corners'].map((key) => figure(result, key))).toEqual([3, 12])
    expect(figure(result, 'mapFit')).toBeCloseTo(100, 6)
    for (const piece of result.details.pieces)
      expect(piece).toMatchObject({ supportShare: 0, threeAxisShare: 0, threeAxisMillable: true, fourAxisShare: 0 })
    expect(result.warnings).toEqual([])
  })

  it.each([
    [1, 0.1],
    [2, 1],
    [3, 30],
  ])('keeps the arms of a U apart, in pose %i at scale %d', async (seed, scale) => {
    const mesh = posed(
      movedMesh(U, (p) => p.map((x) => x * scale)),
      randomPose(seed, 20 * scale),
    )
    const result = await split({ ...mesh, positions: mesh.positions.map(Math.fround) })
    expect(volumes(result, scale)).toEqual([2000, 2000, 1000, 1000, 1000])
  })

  it('makes 18 cubes of a plate with three holes, and joins them when fewer are allowed', async () => {
    const all = await split(PLATE, { compactness: 2 })
    expect(volumes(all)).toEqual(Array(18).fill(1000))
    expect(all.details.joints).toHaveLength(20)
    expect(all.details.polycube.keepsGenus).toBe(true)
    const few = await split(PLATE, { maxPieces: 8 })
    expect(few.solids.length).toBeLessThanOrEqual(8)
    expect(few.details.pieces.flatMap(({ boxes }) => boxes)).toHaveLength(18)
    expect(messages(few)).toMatch(/18 boxes are joined into \d pieces, as at most 8/)
  })

  it('carries the planes through a supplied map to a sheared L', async () => {
    const pose = randomPose(5, 40)
    const sheared = posed(
      movedMesh(L, ([x, y, z]) => [x + 0.3 * y, y, z]),
      pose,
    )
    const map = verticesOf(sheared).map((vertex, v) => [vertex, vectorAt(L.positions, v)])
    const result = await split(sheared, { map: map.toReversed() })
    expect(volumes(result)).toEqual([2000, 2000, 1000])
    for (const normal of [unit([1, -0.3, 0]), [0, 1, 0]].map((n) => directionOutOf(pose, n))) {
      const plane = result.details.planes.find((it) => Math.abs(dot(it.normal, normal)) > 1 - 1e-9)
      expect(dot(plane.normal, pointOutOf(pose, [13, 10, 0]))).toBeCloseTo(plane.offset, 5)
    }
    await expect(run(sheared, { map: map.slice(1) })).rejects.toThrow(/no entry for the vertex/)
    await expect(run(sheared, { map: map.map(([vertex]) => [vertex, vertex]) })).rejects.toThrow(/not a polycube/)
  })

  it('leaves a box whole, unless the chamber is too small', async () => {
    const whole = await split(BAR)
    expect(volumes(whole)).toEqual([160_000])
    expect(whole.details.pieces[0].basePlane).toBeNull()
    expect(messages(whole)).toMatch(/Without a cut face/)
    const halves = await split(BAR, { chamber: [60, 60, 60] })
    expect(halves.details.pieces.map(({ size }) => size.map((x) => +x.toFixed(4)))).toEqual([
      [40, 40, 50],
      [40, 40, 50],
    ])
    expect((await split(BAR, { chamber: [41, 41, 35] })).solids).toHaveLength(3)
    expect((await split(BAR, { chamber: [110, 110, 20] })).solids).toHaveLength(2)
    expect(await run(BAR, { chamber: [1, 1, 1] })).toMatchObject({
      status: 'infeasible',
      reason: expect.stringMatching(/chamber/),
    })
  })

  it('drops a small feature as the compactness rises', async () => {
    const mesh = toMesh(box([0, 40], [0, 40], [0, 20]).add(box([0, 40], [0, 6], [20, 24])))
    const [low, high] = [await split(mesh, { compactness: 1 }), await split(mesh, { compactness: 12 })]
    expect([low, high].map((result) => [figure(result, 'corners'), result.solids.length])).toEqual([
      [12, 3],
      [8, 1],
    ])
  })

  it('keeps hollows and separate bodies', async () => {
    const hollow = box([0, 30], [0, 30], [0, 30]).subtract(box([10, 20], [10, 20], [10, 20]))
    const mesh = toMesh(hollow.add(box([40, 50], [0, 10], [0, 10])))
    expect(volumes(await split(mesh, { maxPieces: 2 }))).toEqual([26_000, 1000])
    expect(volumes(await split(mesh, { maxPieces: 27 }))).toEqual(Array(27).fill(1000))
  })
})

describe('polycube, on free forms', () => {
  it('cuts slanted limbs across, on planes that are square to no axis', async () => {
    const ends = [
      [-34, 0, -45],
      [34, 0, -45],
    ]
    const legs = ends.map((end) => limb([end[0] / 2.5, 0, 0], end, 5))
    const mesh = toMesh(Manifold.union([limb([-14, 0, 4], [14, 0, 4], 13), ...legs]))
    const result = await split(mesh, {
      axes: [
        [1, 0, 0],
        [0, 0, 1],
      ],
    })
    expect(figure(result, 'mapFit')).toBeGreaterThan(90)
    expect(figure(result, 'splitSupport')).toBeLessThan(figure(result, 'wholeSupport') + 1e-9)
    const feet = [-1, 1].map((side) =>
      result.solids.findIndex(({ mesh }) =>
        verticesOf(mesh).some((p) => dot(pointOutOf(result.frame, p), [side, 0, -1]) > 80),
      ),
    )
    expect(feet[0]).not.toBe(feet[1])
    for (const foot of feet) {
      const { volume, up } = result.details.pieces[foot]
      expect(volume / (Math.PI * 25 * 40)).toBeGreaterThan(0.7)
      expect(volume / (Math.PI * 25 * 40)).toBeLessThan(1.2)
      expect(Math.abs(up[0])).toBeGreaterThan(0.15)
    }
    expect(result.colourings.map(({ name }) => name)).toEqual(['Labels', 'Polycube', 'Support'])
    for (const { mesh, classes } of result.colourings) expect(classes).toHaveLength(triangleCount(mesh))
  })

  it('keeps the hole of a ring', async () => {
    const ring = Manifold.revolve(
      [Array.from({ length: 16 }, (_, k) => [20 + 6 * Math.cos((k * Math.PI) / 8), 6 * Math.sin((k * Math.PI) / 8)])],
      40,
    )
    const result = await split(posed(toMesh(ring), randomPose(4)))
    expect(result.details.polycube.keepsGenus).toBe(true)
    expect([figure(result, 'corners'), figure(result, 'boxes')]).toEqual([16, 8])
    expect(result.details.joints.length).toBeGreaterThanOrEqual(result.solids.length)
  })

  it.each([1, 2])('gives sound pieces of random figure %i, in a chamber', async (seed) => {
    const random = seededRandom(seed)
    const point = () => [0, 1, 2].map(() => 70 * (random() - 0.5))
    const limbs = [3, 4, 5, 6].map((radius) => limb([radius, 0, 0], point(), radius))
    const result = await split(toMesh(Manifold.union([Manifold.sphere(14, 28), ...limbs])), { chamber: [30, 28, 26] })
    expect(verified(result).verification.faults).toEqual([])
  })

  it('rates a sphere, a hemisphere and a tube', async () => {
    const [ball] = (await split(toMesh(Manifold.sphere(20, 80)))).details.pieces
    expect(ball.supportShare).toBeCloseTo((1 - Math.SQRT1_2) / 2, 2)
    expect(ball.threeAxisShare).toBeCloseTo(0.5, 2)
    const halves = await split(toMesh(Manifold.sphere(20, 48)), { chamber: [41, 41, 21] })
    expect(halves.details.pieces.map((it) => [it.supportShare, it.threeAxisShare])).toEqual([
      [0, 0],
      [0, 0],
    ])

    const tube = toMesh(cylinder(10, [0, 20]).subtract(cylinder(5, [-1, 21])))
    const [turned] = (await run(tube, { maxPieces: 1, rotaryAxes: { 'piece-1': [0, 0, 2] } })).details.pieces
    expect(turned.fourAxisShare).toBeCloseTo(200 / 750, 2)
    // Turned end over end, the cutter looks down the bore.
    expect(turningOf(tube, 40, 0.0025).hidden).toBe(0)
  })
})

describe('polycube, on bad input', () => {
  it('names the cause', async () => {
    for (const choices of [
      { chamber: [10, 0, 10] },
      { compactness: 0 },
      {
        axes: [
          [1, 0, 0],
          [-2, 0, 0],
        ],
      },
    ])
      expect(polycube.schema.safeParse(choices).success).toBe(false)
    await expect(run(BAR, { rotaryAxes: { 'piece-9': [1, 0, 0] } })).rejects.toThrow(InputError)
  })

  it('has a judge that sees a moved piece, a wrong joint and a false claim', async () => {
    const result = await run(L)
    const [first, ...others] = result.solids
    const moved = { ...first, mesh: movedMesh(first.mesh, (p) => p.map((x) => x + 0.01)) }
    expect(() => judge({ ...result, solids: [moved, ...others] })).toThrow()
    expect(() => judge({ ...result, details: { ...result.details, joints: result.details.joints.slice(1) } })).toThrow()
    const pieces = result.details.pieces.map((piece) => ({ ...piece, threeAxisUp: [1, 1, 1] }))
    expect(() => judge({ ...result, details: { ...result.details, pieces } })).toThrow()
    expect(() => judge(result, [15, 15, 15])).toThrow()
  })
})
