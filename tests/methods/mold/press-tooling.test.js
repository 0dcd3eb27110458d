// One decision for each undercut, as a toolmaker would make it.
import { createHash } from 'node:crypto'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { forgetPlans } from '../../../src-worker/design/memory'
import { boundsOf } from '../../../src-worker/geometry/box'
import { directionOutOf, pointInto, pointOutOf } from '../../../src-worker/geometry/frame'
import { radians } from '../../../src-worker/geometry/scalar'
import { meanOf } from '../../../src-worker/geometry/triangle'
import { along, angleBetween, distance, dot, vectorAt } from '../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../src-worker/job'
import { areaOf, facetsOf, volumeOf } from '../../../src-worker/mesh/measure'
import { cornersOf, vertexCount } from '../../../src-worker/mesh/mesh'
import { partOf } from '../../../src-worker/mesh/part'
import { mold } from '../../../src-worker/methods/mold/method'
import { gridOf } from '../../../src-worker/spatial/plan-grid'
import { box, CrossSection, cylinder, Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { expectOpens, figure, meshNamed, molded, piecesOf } from './mold-helpers'
import {
  beadedCap,
  branchedPipe,
  draftedShell,
  hook,
  lipped,
  onBothWalls,
  openBox,
  randomEnclosure,
} from './molded-shapes'

const UP = [0, 0, 1]
const treatmentsOf = ({ details }) => details.undercuts.map(({ treatment }) => treatment)
const rolesOf = (result) => piecesOf(result).map(({ role }) => role)
const hooked = () => Manifold.union([openBox(), ...onBothWalls(hook())])
const windowed = () => openBox().subtract(box([27, 31], [-5, 5], [6, 12]))

function expectPressReady(result, count) {
  expectOpens(result, count)
  expect(result.verification.findings).toEqual([])
  expect(result.caveat).toBeUndefined()
}

/** The area on which cavity and core meet within `degrees` of upright. */
function steepJoint(result, degrees) {
  const [core, cavity] = ['core', 'cavity'].map((name) => meshNamed(result, name))
  const { normals, areas } = facetsOf(core)
  return areas.reduce((sum, area, t) => {
    const normal = vectorAt(normals, t)
    const isJoint = gridOf(cavity).contains(along(meanOf(cornersOf(core, t)), normal, 0.002))
    return sum + (isJoint && Math.abs(normal[2]) < Math.sin(radians(degrees)) ? area : 0)
  }, 0)
}

describe.each([1, 2])('in pose %i', (seed) => {
  const pose = randomPose(seed, 100)
  const alongPull = ({ details }) => dot(details.pull, directionOutOf(pose, UP))

  it('six like hooks get six congruent lifters, which pass through the core along their rods', async () => {
    const result = await molded(hooked(), {}, pose)
    expectPressReady(result, 8)
    expect(alongPull(result)).toBeCloseTo(1, 6)
    expect(rolesOf(result).slice(2)).toEqual(Array(6).fill('lifter'))
    expect(new Set(result.details.undercuts.map(({ group }) => group)).size).toBe(1)
    const [first, ...others] = piecesOf(result).slice(2)
    for (const { mesh } of others) {
      expect(volumeOf(mesh) / volumeOf(first.mesh)).toBeCloseTo(1, 3)
      expect(areaOf(mesh) / areaOf(first.mesh)).toBeCloseTo(1, 2)
      expect(boundsOf(mesh.positions).min[2]).toBeCloseTo(boundsOf(result.whole.positions).min[2], 4)
    }
    expect(result.steps.filter(({ simultaneous }) => simultaneous)).toHaveLength(6)
    for (const { angle } of result.details.actions) expect(angle).toBeLessThanOrEqual(12)
  })

  it('with a window under each hook, two halves shut off at 3° or more', async () => {
    // Hooks that stand on the ceiling, as snaps do, each over a window that is 1.5 mm larger than its lip.
    const snap = box([-3, 3], [10, 11.5], [8, 19]).add(box([-3, 3], [11, 13], [8, 10]))
    const windows = onBothWalls(box([-4.5, 4.5], [11.5, 14.5], [17, 21]))
    const result = await molded(
      Manifold.union([Manifold.difference([openBox(), ...windows]), ...onBothWalls(snap)]),
      {},
      pose,
    )
    expectPressReady(result, 2)
    expect(figure(result, 'shutOffs')).toBe(6)
    // The line climbs each stem's two upright edges, 8 mm high, beside which no surface can lean. All else does.
    expect(steepJoint(result, 2.95)).toBeLessThan(12 * 0.02 * 10 ** 2)
    expect(steepJoint(result, 30)).toBeGreaterThan(6 * 6 * 8)
  })

  it('a 0.04 mm lip is one listed flaw, and a square 0.5 mm lip in polystyrene takes a lifter', async () => {
    const flawed = await molded(lipped(0.04), {}, pose)
    expectPressReady(flawed, 2)
    expect(treatmentsOf(flawed)).toEqual(['flaw'])
    expect(figure(flawed, 'fillDepth')).toBeCloseTo(0.04, 2)
    expect(flawed.warnings.filter(({ message }) => /is a flaw.*0\.0\d+ mm/.test(message))).toHaveLength(1)
    const lifted = await molded(lipped(0.5), { material: 'ps' }, pose)
    expectPressReady(lifted, 3)
    expect(treatmentsOf(lifted)).toEqual(['lifter'])
    expect(figure(lifted, 'fillDepth')).toBeUndefined()
  })

  it('a ramped bead of Ø27 over Ø28 is stripped in polypropylene, and not in ABS or plaster', async () => {
    const stripped = await molded(beadedCap(), { material: 'pp' }, pose)
    expectPressReady(stripped, 2)
    expect(stripped.steps.flatMap(({ flex }) => flex ?? [])).toEqual([0.5])
    expect(stripped.details.undercuts).toMatchObject([{ treatment: 'bump-off', strain: expect.closeTo(3.7, 1) }])
    expect(stripped.warnings.some(({ message }) => /bump-off.*0\.5 mm.*3\.7%/.test(message))).toBe(true)
    for (const material of ['abs', 'plaster']) {
      const refused = await molded(beadedCap(), { material, kind: 'slides' }, pose)
      expect(refused.status).toBe('infeasible')
      expect(treatmentsOf(refused)).toEqual(['unsolved'])
      expect(alongPull(refused)).toBeCloseTo(1, 6)
    }
  })

  it('a pipe with a barbed branch parts on the plane of both axes, with a pin for each bore', async () => {
    const result = await molded(branchedPipe(), {}, pose)
    expectOpens(result)
    // The branch's pin ends on the main one in a saddle, whose rim is the only thin steel.
    for (const { rule, solid } of result.verification.findings) expect([rule, solid]).toEqual(['thin-steel', 'slide-2'])
    expect(Math.abs(alongPull(result))).toBeCloseTo(1, 6)
    expect(result.details.parting).toBe('flat')
    const { actions } = result.details
    expect(actions.every(({ kind, cells }) => kind === 'pin' && cells.every(({ cylinder }) => cylinder))).toBe(true)
    const alongAxis = (axis) =>
      actions.filter(({ direction }) => Math.abs(dot(direction, directionOutOf(pose, axis))) > 0.99999)
    expect(alongAxis([0.5, Math.sqrt(0.75), 0])).toHaveLength(1)
    expect(alongAxis([1, 0, 0])).toHaveLength(actions.length - 1)
    expect(actions.length).toBeLessThanOrEqual(3)
  })

  it('a side window keeps its slide in the plan, and a pocket that nothing reaches is alone unsolved', async () => {
    // A blind passage in a thick corner, which turns twice.
    const passage = Manifold.union([box([-24, -22], [-12, -10], [-1, 8]), box([-27, -22], [-12, -10], [6, 8]), box([-27, -25], [-16, -10], [6, 8])]) // prettier-ignore
    const part = windowed()
      .add(box([-29, -19], [-19, -8], [0, 19]))
      .subtract(passage)
    const result = await molded(part, {}, pose)
    expect(result.status).toBe('infeasible')
    expect(alongPull(result)).toBeCloseTo(1, 6)
    expect(treatmentsOf(result).sort()).toEqual(['slide', 'unsolved'])
    expect(result.warnings).toHaveLength(1)
    expect(distance(pointInto(pose, pointOutOf(result.frame, result.warnings[0].at)), [-26, -13, 7])).toBeLessThan(3)

    // The one remedy was tried, and so it works.
    const [{ parameters }] = result.details.remedies
    const cured = await mold.run(
      partOf(posed(toMesh(part), pose)),
      mold.schema.parse({ shrinkage: 0, ...parameters }),
      inlineJob,
    )
    expect(rolesOf(cured)).toEqual(['cavity', 'core', 'slide'])
    expect(figure(cured, 'fillVolume')).toBeCloseTo(3 * 2 * 2 + 4 * 2 * 2, 0)
  })
})

it.each([11, 12, 16, 18, 20, 26, 62])(
  'enclosure %i, which is moldable by construction, gets a mold for a press',
  async (seed) => {
    const { solid, features } = randomEnclosure(seed)
    const pose = randomPose(seed, 100)
    const result = await molded(solid, {}, pose)
    expectPressReady(result)
    expect(dot(result.details.pull, directionOutOf(pose, UP))).toBeCloseTo(1, 6)
    const inside = features.filter((feature) => ['hook', 'snap', 'socket'].includes(feature))
    expect(treatmentsOf(result).filter((treatment) => treatment === 'lifter')).toHaveLength(inside.length)
  },
)

describe('repeatability', () => {
  afterEach(() => vi.restoreAllMocks())

  async function digestOf(solid, job) {
    forgetPlans()
    const { solids, ...rest } = await mold.run(
      partOf(posed(toMesh(solid), randomPose(3))),
      mold.schema.parse({ material: 'pp' }),
      job,
    )
    const hash = createHash('sha1').update(JSON.stringify([rest.steps, rest.details, rest.figures, rest.warnings]))
    for (const { mesh } of solids) hash.update(mesh.positions).update(mesh.triangles)
    return hash.digest('hex')
  }

  it.each([hooked, branchedPipe, beadedCap])(
    'gives the same bytes on two threads and on a slow machine',
    async (build) => {
      const quiet = await digestOf(build(), inlineJob)
      let now = 0
      vi.spyOn(performance, 'now').mockImplementation(() => (now += 1e6))
      expect(await digestOf(build(), { ...inlineJob, threads: 2 })).toBe(quiet)
    },
  )

  it('begins no hand mold after the time limit', async () => {
    const stages = []
    let now = 0
    vi.spyOn(performance, 'now').mockImplementation(() => (now += 1e4))
    const job = { ...inlineJob, progress: (stage) => stages.push(stage) }
    const result = await mold.run(partOf(toMesh(beadedCap())), mold.schema.parse({ timeLimit: 1 }), job)
    expect(result.status).toBe('infeasible')
    expect(stages).not.toContain('Looking at the part from all sides')
  })

  it('does not plan again for another block or preset, and gives what a fresh plan gives', async () => {
    const run = async (choices) => {
      const stages = new Set()
      const job = { ...inlineJob, progress: (stage) => stages.add(stage) }
      const result = await mold.run(partOf(toMesh(windowed())), mold.schema.parse(choices), job)
      return { stages, volumes: result.solids.map(({ mesh }) => volumeOf(mesh)) }
    }
    forgetPlans()
    expect((await run({})).stages).toContain('Planning side actions')
    const edited = await run({ wall: 17 })
    expect(edited.stages).not.toContain('Planning side actions')
    expect((await run({ preset: 'injection' })).stages).not.toContain('Planning side actions')
    expect((await run({ material: 'pc-abs' })).stages).toContain('Planning side actions')
    forgetPlans()
    expect((await run({ wall: 17 })).volumes).toEqual(edited.volumes)
  })
})

describe("the designer's choices", () => {
  const withOneHook = () => openBox().add(hook())
  const AT_HOOK = [0, 17.2, 10]

  it('turn a lifter into a hand insert, which is no longer fit for a press', async () => {
    const result = await molded(withOneHook(), { pull: UP, treatments: [{ at: AT_HOOK, treatment: 'insert' }] })
    expectOpens(result, 3)
    expect(result.details.undercuts).toMatchObject([{ treatment: 'insert', isChosen: true, actions: ['insert-1'] }])
    expect(result.verification.findings.map(({ rule }) => rule)).toEqual(['drive'])
    expect(result.caveat).toBeDefined()
  })

  it('set a width, by a point or by the triangles that the result lists', async () => {
    const [{ triangles, width }] = (await molded(withOneHook(), { pull: UP })).details.undercuts
    expect(width).toBeLessThan(10)
    for (const name of [{ at: AT_HOOK }, { triangles }]) {
      const result = await molded(withOneHook(), { pull: UP, treatments: [{ ...name, width: 14 }] })
      expectPressReady(result, 3)
      const { min, max } = boundsOf(meshNamed(result, 'lifter-1').positions)
      expect(max[0] - min[0]).toBeCloseTo(14, 3)
    }
  })

  it('aim a slide, and are refused by name where that cannot work', async () => {
    const notched = box([0, 40], [0, 40], [0, 20]).subtract(box([34, 41], [34, 41], [6, 14]))
    const aimed = await molded(notched, { pull: UP, treatments: [{ at: [37, 37, 10], direction: [0, 1, 0] }] })
    expectPressReady(aimed, 3)
    expect(aimed.details.actions[0].direction[1]).toBeCloseTo(1, 9)
    const wrong = await molded(notched, { pull: UP, treatments: [{ at: [37, 37, 10], direction: [0, -1, 0] }] })
    expect(wrong.warnings[0].message).toMatch(/chosen direction cannot free it/)
  })

  it('force a bump-off only under a caveat, and never in a rigid casting', async () => {
    const treatments = [{ at: [13.8, 0, 8], treatment: 'bump-off' }]
    const risky = await molded(beadedCap(), { pull: UP, treatments })
    expectOpens(risky, 2)
    expect(risky.caveat).toMatch(/may tear/)
    expect((await molded(beadedCap(), { pull: UP, treatments, material: 'plaster' })).status).toBe('infeasible')
  })

  it('say so when they name no undercut', async () => {
    const result = await molded(withOneHook(), { pull: UP, treatments: [{ at: [0, -19, 10], treatment: 'flaw' }] })
    expect(treatmentsOf(result)).toEqual(['lifter'])
    expect(result.warnings.some(({ message }) => /names no undercut/.test(message))).toBe(true)
  })
})

describe('bodies', () => {
  it('a slide high on a wall is open from above, and stays with the core', async () => {
    const result = await molded(draftedShell().subtract(box([26, 31], [-5, 5], [10, 14])), {}, randomPose(4))
    expectPressReady(result, 3)
    expect(result.details.actions[0].half).toBe('core')
    const slide = meshNamed(result, 'slide-1')
    const { min } = boundsOf(slide.positions)
    expect(min[2]).toBeLessThan(result.details.partingLevel - 0.5)
  })

  it.each([windowed, hooked, branchedPipe])('lie within their listed planes and cylinders', async (build) => {
    const result = await molded(build(), {}, randomPose(5))
    const holds = ({ planes, cylinder }, p) => {
      const off = cylinder && p.map((x, k) => x - cylinder.point[k])
      const radius = off && Math.sqrt(Math.max(0, dot(off, off) - dot(off, cylinder.axis) ** 2))
      return (
        planes.every(({ normal, offset }) => dot(normal, p) <= offset + 1e-3) && !(radius > cylinder?.radius + 1e-3)
      )
    }
    expect(result.details.actions.length).toBeGreaterThan(0)
    for (const { name, cells } of result.details.actions) {
      const mesh = meshNamed(result, name)
      expect(cells.length).toBeLessThanOrEqual(4)
      for (let v = 0; v < vertexCount(mesh); v++)
        expect(cells.some((cell) => holds(cell, vectorAt(mesh.positions, v)))).toBe(true)
    }
  })

  it('holes that face each other across a notch in the outside get lifters in the cavity', async () => {
    const holes = cylinder(1, [-13, 13]).rotate([0, 90, 0]).translate([0, 16, 7])
    const part = Manifold.difference([box([-25, 25], [-20, 20], [0, 10]), box([-10, 10], [12, 21], [3, 11]), box([-23, 23], [-18, 8], [-1, 8]), holes]) // prettier-ignore
    const result = await molded(part, { pull: UP }, randomPose(6))
    expectPressReady(result, 4)
    expect(result.details.actions).toMatchObject(Array(2).fill({ kind: 'lifter', half: 'cavity' }))
  })

  it('like lugs round a collar get like slides, each straight at its lug', async () => {
    const lug = cylinder(21.5, [2, 4], 21.5, 120).intersect(Manifold.extrude([[[0, 0], [30, -4.5], [30, 4.5]]], 10)) // prettier-ignore
    const lugs = [0, 1, 2, 3, 4].map((k) => lug.rotate([0, 0, 72 * k]))
    const collar = Manifold.union([cylinder(20, [0, 20], 20, 120), cylinder(24, [9, 12], 24, 120), ...lugs])
    const result = await molded(collar.subtract(cylinder(18, [-1, 18])), {}, randomPose(7))
    expectOpens(result, 7)
    for (const { direction } of result.details.actions)
      expect(result.details.actions.filter((other) => Math.abs(angleBetween(direction, other.direction) - radians(72)) < radians(1))).toHaveLength(2) // prettier-ignore
  })

  it('a soft cap is stripped over a square lip', async () => {
    const cap = Manifold.difference([cylinder(18, [0, 11]), cylinder(16.5, [1.5, 9.5]), cylinder(14, [-1, 5])])
    const result = await molded(cap, { material: 'silicone' }, randomPose(8))
    expectPressReady(result, 2)
    expect(figure(result, 'flex')).toBeCloseTo(2.5, 1)
    expect((await molded(cap, { material: 'pp', kind: 'slides' })).status).toBe('infeasible')
  })
})

describe('what the part allows', () => {
  it('warns where a window is no larger than its hook, so that the shut-off cannot lean', async () => {
    const plate = box([-20, 20], [-15, 15], [0, 2]).subtract(box([0, 2], [-3, 3], [-1, 3]))
    const snap = box([-1.5, 0], [-3, 3], [1, 12]).add(box([-1, 2], [-3, 3], [9, 12]))
    const result = await molded(plate.add(snap), { pull: UP })
    expectOpens(result, 2)
    const area = steepJoint(result, 0.9)
    expect(area / ((6 + 2 * 2) * 7)).toBeCloseTo(1, 1)
    const { message } = result.warnings.find(({ message }) => /leans less than 3°/.test(message))
    expect(Number(message.match(/[\d.]+/)[0]) / area).toBeCloseTo(1, 0)
  })

  it('parts a coarsely meshed round thread on one plane, and fills only what is as shallow as a flaw', async () => {
    const thread = Manifold.extrude(CrossSection.circle(9.4, 24).translate([0.6, 0]), 9, 54, 1080)
    const result = await molded(thread.add(cylinder(13, [-3, 0.01], 13, 24)))
    expectOpens(result, 2)
    expect(result.details.parting).toBe('flat')
    expect(figure(result, 'fillDepth')).toBeLessThan(0.15)
  })
})
