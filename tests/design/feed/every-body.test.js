// Every body is fed, by a gate in the right place, or the result says that it is not.
import { describe, expect, it } from 'vitest'
import { directionOutOf, pointOutOf } from '../../../src-worker/geometry/frame'
import { volumeOf } from '../../../src-worker/mesh/measure'
import { joinedMeshes } from '../../../src-worker/mesh/mesh'
import { toSolid } from '../../../src-worker/solid/manifold'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { moldOf, tray } from './molds'

const stud = (x, y, radius = 8, height = 6) => cylinder(radius, [0, height], radius - 0.5, 24).translate(x, y, 0)
const together = (shapes) => joinedMeshes(shapes.map(toMesh))

/** The bodies that no chain of touching channels joins to the way in. */
function dryBodies(mold, inlet) {
  const solidsOf = (names) =>
    names
      .filter(mold.meshOf)
      .flatMap(mold.bodies)
      .filter((mesh) => volumeOf(mesh) > 0)
      .map(toSolid)
  const wet = new Set(solidsOf([inlet]))
  const channels = solidsOf(['sprue', 'cold-well', 'runner', 'gate'])
  for (const from of wet) for (const to of channels) if (!wet.has(to) && from.minGap(to, 1) < 1e-3) wet.add(to)
  return solidsOf(['part']).filter((body) => [...wet].every((channel) => channel.minGap(body, 1) > 1e-3))
}

const FAMILIES = {
  'two apart': () => [stud(-15, 0), stud(15, 0, 7, 8)],
  'two close together': () => [box([-21, -1], [-8, 8], [0, 4]), box([1, 15], [-6, 6], [0, 3])],
  'four in a row': () => [0, 1, 2, 3].map((i) => stud(22 * i, 0, 8 - i)),
  'a large and a small one': () => [tray(), stud(0, 34, 5, 4)],
  'one within a ring': () => [cylinder(40, [0, 4], 39.5).subtract(cylinder(32, [-1, 5], 33)), stud(0, 0)],
}

describe.each(Object.keys(FAMILIES))('of %s', { timeout: 120_000 }, (name) => {
  it.each([
    ['injection', 'sprue'],
    ['cast', 'funnel'],
  ])('each body is fed for %s', async (preset, inlet) => {
    const shapes = FAMILIES[name]()
    const mold = await moldOf(together(shapes), { preset })
    expect(dryBodies(mold, inlet)).toEqual([])
    expect(mold.feed.gates).toHaveLength(shapes.length)
    expect(mold.caveat).toBeUndefined()
    expect(mold.figure('vents')).toBeGreaterThanOrEqual(shapes.length)
    if (preset === 'injection') expect(mold.bodies('sprue')).toHaveLength(1)
  })
})

describe('several bodies', { timeout: 120_000 }, () => {
  it('are fed in each cavity, in any pose', async () => {
    const pose = randomPose(4, 100)
    const choices = { preset: 'injection', cavities: 2, pull: directionOutOf(pose, [0, 0, 1]) }
    const mold = await moldOf(posed(together(FAMILIES['two apart']()), pose), choices)
    expect([mold.bodies('part').length, mold.feed.gates.length, dryBodies(mold, 'sprue')]).toEqual([4, 4, []])
  })

  it('leave a caveat and a place where one is walled in', async () => {
    const ring = cylinder(20, [0, 4], 19.5).subtract(cylinder(11, [-1, 5], 11.5))
    const mold = await moldOf(together([ring, stud(0, 0)]), { preset: 'injection' })
    expect([dryBodies(mold, 'sprue').length, mold.caveat]).toEqual([1, 'Not every body is fed'])
    expect(Math.hypot(...pointOutOf(mold.frame, mold.warnings[0].at).slice(0, 2))).toBeLessThan(0.01)
  })
})

it.each(['injection', 'cast'])('a mold with no room for a feed has a caveat: %s', async (preset) => {
  const mold = await moldOf(cylinder(1.2, [0, 1], 1), { preset, wall: 2 })
  expect(mold.feed.gates ?? []).toEqual([])
  expect(mold.caveat).toMatch(/^The mold has no feed/)
})

describe('the automatic gate', { timeout: 120_000 }, () => {
  /** Open below, with drafted walls. */
  function pan(length, width, height, wall) {
    const frustum = (inset, z0, z1) =>
      Manifold.hull(
        [z0, z1].flatMap((z) =>
          [-1, 1].flatMap((x) =>
            [-1, 1].map((y) => [x * (length / 2 - inset - z / 30), y * (width / 2 - inset - z / 30), z]),
          ),
        ),
      )
    return frustum(0, 0, height).subtract(frustum(wall, -1, height - wall))
  }

  it.each([
    ['a deep tray, beside which no sprue has room', pan(1200, 800, 300, 3), 'direct'],
    ['a wide thin lid', pan(300, 200, 10, 1.5), 'direct'],
    ['a long strip, whose flow it would not shorten', box([-150, 150], [-8, 8], [0, 2]), 'edge'],
  ])('of %s', async (_, shape, gate) => {
    const mold = await moldOf(shape, { preset: 'injection' })
    expect([mold.figure('gate'), dryBodies(mold, 'sprue')]).toEqual([gate, []])
  })

  it('is direct where no edge gate can be built, even if one was asked for', async () => {
    const mold = await moldOf(pan(1200, 800, 300, 3), { preset: 'injection', gate: 'edge' })
    expect([mold.figure('gate'), mold.said]).toEqual(['direct', expect.stringMatching(/No edge gate fits/)])
  })

  /** A box from x = 1 to 51 and a lid from −31 to −1, joined by a web 0.3 mm thick. */
  const hinged = (webWidth) =>
    Manifold.union([
      pan(50, 30, 10, 1.5).translate(26, 0, 0),
      pan(30, 30, 4, 1.5).translate(-16, 0, 0),
      box([-2, 2], [-webWidth / 2, webWidth / 2], [0, 0.3]),
    ])

  it.each([
    [28, 0],
    [16, 7],
  ])('of a living hinge %i mm wide is across from it, on the larger side (pose %i)', async (webWidth, seed) => {
    const pose = randomPose(seed, 50)
    const mesh = toMesh(hinged(webWidth))
    const mold = await moldOf(seed ? posed(mesh, pose) : mesh, {
      preset: 'injection',
      pull: seed ? directionOutOf(pose, [0, 0, 1]) : [0, 0, 1],
    })
    const wanted = mold.into(seed ? pointOutOf(pose, [51, 0, 0]) : [51, 0, 0])
    expect(Math.hypot(...wanted.map((x, k) => x - mold.feed.gates[0][k]))).toBeLessThan(8)
  })

  it('that is direct on a hinged part stands on the larger side', async () => {
    const mold = await moldOf(hinged(28), { preset: 'injection', gate: 'direct' })
    expect(pointOutOf(mold.frame, mold.feed.gates[0])[0]).toBeCloseTo(26, -1)
  })
})
