import { describe, expect, it } from 'vitest'
import { InputError } from '../../../src-worker/errors'
import { directionOutOf, pointOutOf } from '../../../src-worker/geometry/frame'
import { distance, dot, vectorAt } from '../../../src-worker/geometry/vec3'
import { facetsOf, volumeOf } from '../../../src-worker/mesh/measure'
import { cornersOf } from '../../../src-worker/mesh/mesh'
import { gridOf } from '../../../src-worker/spatial/plan-grid'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { curvesOfKind, expectOpens, expectVolume, figure, meshNamed, molded, volumeNamed } from './mold-helpers'

const UP = [0, 0, 1]
const cup = () => cylinder(20, [0, 30]).subtract(cylinder(18, [2, 31]))
const spool = () => Manifold.union([cylinder(15, [0, 3]), cylinder(6, [0, 24]), cylinder(15, [21, 24])])
const plain = () => box([-10, 10], [-10, 10], [0, 10])
const BRIDGE = toMesh(box([-20, 20], [-10, 10], [0, 20]).subtract(box([-10, 10], [-11, 11], [-1, 5])))

/** The triangles whose normal and centre pass the test. */
function trianglesWhere(mesh, test) {
  const { normals, areas } = facetsOf(mesh)
  const centre = (t) => [0, 1, 2].map((k) => cornersOf(mesh, t).reduce((sum, p) => sum + p[k] / 3, 0))
  return [...areas.keys()].filter((t) => test(vectorAt(normals, t), centre(t)))
}

describe.each([1, 2, 3])('in pose %i, far from the origin', (seed) => {
  const pose = randomPose(seed, 10000)

  it('a cup takes two pieces, and the core forms its inside', async () => {
    const result = await molded(cup(), {}, pose)
    expectOpens(result, 2)
    expect(dot(result.details.pull, directionOutOf(pose, UP))).toBeCloseTo(-1, 9)
    expect(result.details.parting).toBe('flat')
    // The upright outer wall goes to the cavity, so the line is the rim's outer edge.
    expect(result.details.partingLevel).toBeCloseTo(0, 2)
    expect(figure(result, 'projectedArea') / cylinder(20, [0, 1]).volume()).toBeCloseTo(1, 2)
  })

  it('a spool takes two pieces, parted through its axis', async () => {
    const result = await molded(spool(), {}, pose)
    expectOpens(result, 2)
    expect(dot(result.details.pull, directionOutOf(pose, UP))).toBeCloseTo(0, 6)
    expect(result.details.parting).toBe('flat')
  })

  it("the result's frame leads back to the file", async () => {
    const result = await molded(cup(), { shrinkage: 2 }, pose)
    const original = posed(toMesh(cup()), pose)
    expect(volumeNamed(result, 'part') / volumeOf(original)).toBeCloseTo(1 / 0.98 ** 3, 5)
    const back = pointOutOf(result.frame, vectorAt(meshNamed(result, 'part').positions, 5))
    expect(distance(back, vectorAt(original.positions, 5))).toBeLessThan(1e-4)
  })
})

it.each([0.05, 30])('molds a cup scaled by %d', async (factor) => {
  expectOpens(await molded(cup().scale(factor), {}, randomPose(4)), 2)
})

it('takes the shrinkage from the material', async () => {
  const result = await molded(plain(), { shrinkage: undefined, material: 'pp' })
  expect(volumeNamed(result, 'part')).toBeCloseTo(4000 / 0.984 ** 3, 1)
})

describe('a ring with a wavy rim and windows', () => {
  const ring = cylinder(30, [0, 3], 30, 96)
    .subtract(cylinder(12, [-1, 4]))
    .refineToLength(3)
  const windows = [0, 90, 180, 270].map((turn) => box([17, 24], [-3, 3], [-9, 9]).rotate([0, 0, turn]))
  const wavy = ring.warp(
    (p) => (p[2] += 4 * Math.sin(3 * Math.atan2(p[1], p[0])) * ((Math.hypot(p[0], p[1]) - 12) / 18)),
  )
  const part = Manifold.difference([wavy, ...windows])

  it.each(['auto', 'flat', 'stepped', 'free-form'])(
    'has one outer loop and a shut-off per opening, parted %s',
    async (parting) => {
      const result = await molded(part, { pull: UP, parting }, randomPose(5))
      expectOpens(result, 2)
      expect(result.details.parting).toBe(parting === 'auto' ? 'free-form' : parting)
      expect(curvesOfKind(result, 'parting-line')).toHaveLength(1)
      expect(curvesOfKind(result, 'shut-off')).toHaveLength(windows.length + 1)
    },
  )
})

describe('parting surfaces', () => {
  const BLOCK = { pull: UP, block: [60, 60, 40] }

  it('parts a box on the plane of its base', async () => {
    const result = await molded(plain(), BLOCK, randomPose(6))
    expectOpens(result, 2)
    expectVolume(volumeNamed(result, 'cavity'), 86000)
    expectVolume(volumeNamed(result, 'core'), 54000)
  })

  it('shuts a through hole off at its top', async () => {
    const result = await molded(plain().subtract(box([-5, 5], [-5, 5], [-1, 11])), BLOCK, randomPose(7))
    expectOpens(result, 2)
    expectVolume(volumeNamed(result, 'cavity'), 86000)
    expectVolume(volumeNamed(result, 'core'), 55000)
    for (const [, , z] of curvesOfKind(result, 'shut-off')[0].points) expect(z).toBeCloseTo(10, 2)
  })

  // With its outer walls given to the cavity, a bridge can no longer be parted at the height of its channel's roof.
  const cavityTriangles = trianglesWhere(BRIDGE, (n, p) => n[2] > 0.5 || Math.abs(n[1]) > 0.5 || Math.abs(p[0]) > 19)
  const BRIDGED = { pull: UP, block: [80, 60, 40], cavityTriangles }

  it('parts a bridge on one plane, half way up its legs', async () => {
    const result = await molded(BRIDGE, { pull: UP })
    expectOpens(result, 2)
    expect(result.details.parting).toBe('flat')
    expect(result.details.partingLevel).toBeCloseTo(5, 2)
  })

  it("closes a bridge's channel with upright walls when the surface must be flat", async () => {
    const result = await molded(BRIDGE, { ...BRIDGED, parting: 'flat', partingLevel: 0 })
    expectOpens(result, 2)
    expectVolume(volumeNamed(result, 'cavity'), 128000)
    expectVolume(volumeNamed(result, 'core'), 50000)
  })

  it('otherwise leaves the channel with a land, and steps down farther out', async () => {
    const result = await molded(BRIDGE, { ...BRIDGED, land: 4, partingLevel: 0 })
    expectOpens(result, 2)
    expect(result.details.parting).toBe('stepped')
    const top = (x, y) => gridOf(meshNamed(result, 'core')).crossingsAt(x, y).at(-1).z
    for (const x of [-9.5, 0, 9.5]) expect(top(x, 13.8)).toBeCloseTo(5, 2)
    for (const [x, y] of [
      [0, 16],
      [10.5, 12],
      [0, 29],
    ])
      expect(top(x, y)).toBeCloseTo(0, 2)
  })

  it('drops no wall beside a round face, even when asked for one plane', async () => {
    const boss = cylinder(4, [0, 18]).rotate([0, 90, 0]).translate([0, 0, 10])
    const result = await molded(box([-10, 10], [-10, 10], [0, 20]).add(boss), {
      pull: UP,
      parting: 'flat',
      partingLevel: 0,
    })
    expectOpens(result, 2)
    expect(result.details.parting).toBe('stepped')
    expect(result.warnings.some(({ message }) => /feather/.test(message))).toBe(true)
  })

  it('uses two levels when the cavity is given only the top and one side', async () => {
    const mesh = toMesh(plain())
    const cavityTriangles = trianglesWhere(mesh, (n) => n[0] > 0.5 || n[2] > 0.5)
    const coreTriangles = trianglesWhere(mesh, (n) => n[0] < 0.5 && n[2] < 0.5)
    const result = await molded(mesh, { ...BLOCK, cavityTriangles, coreTriangles })
    expectOpens(result, 2)
    const { classes, legend } = result.colourings[0]
    expect([...classes.keys()].filter((t) => legend[classes[t]].label === 'cavity')).toEqual(cavityTriangles)
    expectVolume(volumeNamed(result, 'cavity') + volumeNamed(result, 'core'), 140000)
  })

  it('follows a sloping line that the designer drew across upright walls', async () => {
    // The middle ring of vertices lies on z = 10 + x / 4.
    const square = [
      [-10, -10],
      [10, -10],
      [10, 10],
      [-10, 10],
    ]
    const mesh = toMesh(Manifold.extrude([square], 20, 1).warp((p) => (p[2] += p[2] === 10 ? p[0] / 4 : 0)))
    const above = (_, [x, , z]) => z > 10 + x / 4
    const sides = {
      cavityTriangles: trianglesWhere(mesh, above),
      coreTriangles: trianglesWhere(mesh, (n, p) => !above(n, p)),
    }
    const result = await molded(mesh, { ...BLOCK, ...sides })
    expectOpens(result, 2)
    for (const p of result.curves[0].points.map((point) => pointOutOf(result.frame, point)))
      expect(p[2]).toBeCloseTo(10 + p[0] / 4, 1)
  })

  it('shuts off a side window where core and cavity pass each other', async () => {
    const hook = Manifold.union([
      box([0, 20], [0, 20], [0, 2]),
      box([18, 20], [0, 20], [0, 10]),
      box([14, 20], [6, 14], [8, 10]),
    ])
    expectOpens(
      await molded(hook.subtract(box([14, 18], [6, 14], [-1, 3])), { pull: UP, kind: 'two-piece' }, randomPose(8)),
      2,
    )
  })
})

describe('refusals', () => {
  const pocketed = (depth) => plain().subtract(box([10 - depth, 11], [-3, 3], [3, 7]))

  it('shows the undercut that two halves cannot release, and offers a fill', async () => {
    const result = await molded(pocketed(2), { pull: UP, kind: 'two-piece' })
    expect(result.status).toBe('infeasible')
    expect(figure(result, 'undercutArea')).toBeCloseTo(2 * 12 + 2 * 8 + 24, 3)
    expect(figure(result, 'fillVolume')).toBeCloseTo(48, 1)
    expect(pointOutOf(result.frame, result.warnings[0].at)[0]).toBeGreaterThan(8)

    const remedy = result.details.remedies.find(({ parameters }) => parameters.undercuts)
    const filled = await molded(pocketed(2), { pull: UP, kind: 'two-piece', ...remedy.parameters })
    expectOpens(filled, 2)
    expect(volumeNamed(filled, 'part')).toBeCloseTo(4000, 1)
    expect(filled.warnings[0].message).toMatch(/filled/)
  })

  it('spends no slide on noise, and says when it fills it', async () => {
    const slight = await molded(pocketed(0.003), { pull: UP })
    expectOpens(slight, 2)
    expect(figure(slight, 'fillVolume')).toBeUndefined()
    const dent = await molded(pocketed(0.015), { pull: UP })
    expectOpens(dent, 2)
    // A fill stays 0.09 of a tolerance short of the wall.
    expect(figure(dent, 'fillVolume')).toBeCloseTo(24 * (0.015 - 0.0009), 2)
    expectOpens(await molded(pocketed(0.09), { pull: UP, kind: 'two-piece' }), 2)
    expect((await molded(pocketed(0.11), { pull: UP, kind: 'two-piece' })).status).toBe('infeasible')
  })

  it('shows where a reassigned face would lock the mold', async () => {
    const mesh = toMesh(plain())
    const result = await molded(mesh, { pull: UP, coreTriangles: trianglesWhere(mesh, (n) => n[2] > 0.5) })
    expect(result.reason).toMatch(/given to the core would lock it/)
    expect(result.warnings[0].at[2]).toBeCloseTo(10, 6)
  })

  it('refuses a sealed hollow', async () => {
    expect((await molded(plain().subtract(box([-3, 3], [-3, 3], [3, 7])))).reason).toMatch(/sealed hollow/)
  })

  it('names a block that is too small, and a triangle that does not exist', async () => {
    await expect(molded(plain(), { pull: UP, block: [20, 60, 40] })).rejects.toThrow(InputError)
    await expect(molded(plain(), { cavityTriangles: [12] })).rejects.toThrow(/Triangle 12/)
  })
})
