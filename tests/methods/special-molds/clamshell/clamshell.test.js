import { describe, expect, it } from 'vitest'
import { IDENTITY, pointInto } from '../../../../src-worker/geometry/frame'
import { inlineJob } from '../../../../src-worker/job'
import { loopLength } from '../../../../src-worker/mesh/loops'
import { partOf } from '../../../../src-worker/mesh/part'
import { clamshell } from '../../../../src-worker/methods/special-molds/clamshell/method'
import { testHinge } from '../../../../src-worker/methods/special-molds/clamshell/verdict'
import { verificationOf } from '../../../../src-worker/result/verify'
import { toSolid } from '../../../../src-worker/solid/manifold'
import { box, cylinder, Manifold, posed, toMesh } from '../../../shapes/build'
import { CUBE, ELL, hingeAt, OCTAHEDRON, POSES, prism, TWO_STUDS } from './shapes'

const run = (solid, choices, pose = IDENTITY) =>
  clamshell.run(partOf(posed(toMesh(solid), pose)), clamshell.schema.parse({ shrinkage: 0, ...choices }), inlineJob)

function about(solid, x, y, choices, pose = IDENTITY) {
  const { point, axis } = hingeAt(pose, x, y)
  return run(solid, { hinge: point, axis, ...choices }, pose)
}

function expectOpens(result) {
  expect(result.reason).toBeUndefined()
  expect(result.verification.faults).toEqual([])
  expect(result.steps[0]).toMatchObject({ move: ['cavity'], hinge: [0, 0, 0] })
  expect(result.steps.at(-1).move).toEqual(['part'])
}

describe.each(POSES)('a hinged mold, %s', (_, pose) => {
  it("parts an octahedron on the square in the hinge's plane", async () => {
    const result = await about(OCTAHEDRON, 3, 0, {}, pose)
    expectOpens(result)
    expect(result.curves).toHaveLength(1)
    expect(loopLength(result.curves[0].points)).toBeCloseTo(40 * Math.SQRT2, 1)
    for (const [, , z] of result.curves[0].points) expect(Math.abs(z)).toBeLessThan(0.01)
    expect(Math.hypot(...pointInto(result.frame, hingeAt(pose, 3, 0).point).slice(1))).toBeLessThan(1e-6)
  })

  it('is built for an L', async () => expectOpens(await about(ELL, 5, -3, {}, pose)))

  it('is found for a cube, and its other hinges work too', async () => {
    const result = await run(CUBE, { release: 'swing' }, pose)
    expectOpens(result)
    const { hinge, otherHinges } = result.details
    expect(otherHinges.length).toBeGreaterThan(3)
    for (const each of [hinge, ...otherHinges]) expect(testHinge(posed(toMesh(CUBE), pose), each).castable).toBe(true)
  })
})

it('turns out a part that is bent about the hinge', async () => {
  const onArc = (radius, degrees) => [
    radius * Math.cos((degrees * Math.PI) / 180),
    radius * Math.sin((degrees * Math.PI) / 180),
  ]
  const angles = [-24, -16, -8, 0, 8, 16, 24]
  const horn = prism([
    ...angles.map((a) => onArc(3.4 - Math.abs(a) / 120, a)),
    ...angles.toReversed().map((a) => onArc(2.6 + Math.abs(a) / 120, a)),
  ])
  const result = await about(horn, 0, 0)
  expectOpens(result)
  expect(result.details.release).toBe('swing')
  expect(result.steps[1]).toMatchObject({ move: ['part'], hinge: [0, 0, 0] })
  expect(verificationOf({ ...result, steps: [result.steps[0], result.steps[2]] }).faults[0].message).toMatch(
    /part hits core/,
  )
  expect((await about(horn, 0, 0, { release: 'straight' })).reason).toMatch(/cannot be taken out/)
})

it('lifts an upright cup straight out, though only one half can swing', async () => {
  const cup = cylinder(10, [0, 4], 7, 12).subtract(cylinder(5, [-1, 2], 5, 12))
  const result = await run(cup, {})
  expectOpens(result)
  expect(result.details).toMatchObject({ castable: false, release: 'straight' })
  expect((await run(cup, { release: 'swing', axis: [1, 0, 0] })).reason).toMatch(/No hinge was found.*may still exist/)
})

it('keeps the clearance and the bore that were asked for, whatever the shrinkage', async () => {
  const result = await about(OCTAHEDRON, 3, 0, { pinDiameter: 4, clearance: 0.4, shrinkage: 10 })
  expectOpens(result)
  const [part, cavity, core] = result.solids.map(({ mesh }) => toSolid(mesh))
  expect(part.volume()).toBeCloseTo(4000 / 3 / 0.9 ** 3, 1)
  const rod = (radius) => cylinder(radius, [-99, 99], radius, 96).rotate([0, 90, 0])
  const steel = Manifold.union(cavity, core)
  expect(steel.intersect(rod(2.19)).volume()).toBe(0)
  expect(steel.intersect(rod(2.25)).volume()).toBeGreaterThan(0)
  // Behind the block there are only knuckles and webs.
  const behind = (half) => half.intersect(box([-99, 99], [-99, -0.01], [-99, 99]))
  expect(behind(cavity).minGap(behind(core), 1)).toBeCloseTo(0.4, 3)
  expect(cavity.intersect(rod(5.1)).minGap(core, 1)).toBeCloseTo(0.4, 2)
  expect([cavity, core].map((half) => behind(half).decompose().length)).toEqual([1, 2])
})

it('refuses with the cause', async () => {
  expect((await about(CUBE, 3, 0, { release: 'swing' })).reason).toMatch(/behind a face.*1\.2 mm deep/)
  expect((await about(CUBE, 0, 0)).reason).toMatch(/runs through the part/)
  expect((await about(OCTAHEDRON, 1.3, 0)).reason).toMatch(/knuckles need 6\.5 mm/)
  const studs = await about(TWO_STUDS, 20, 0, { release: 'swing' })
  expect(studs).toMatchObject({ status: 'infeasible', solids: [], details: { block: { kind: 'walls' } } })
  await expect(run(CUBE, { hinge: [30, 30, 0] })).rejects.toThrow(/needs a hinge direction/)
})
