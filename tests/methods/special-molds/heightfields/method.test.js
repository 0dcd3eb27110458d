import { describe, expect, it } from 'vitest'
import { directionInto, directionOutOf, frameAlong, IDENTITY, pointInto } from '../../../../src-worker/geometry/frame'
import { meanOf } from '../../../../src-worker/geometry/triangle'
import { along, dot, vectorAt } from '../../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../../src-worker/job'
import { facetsOf, volumeOf } from '../../../../src-worker/mesh/measure'
import { cornersOf, meshInto, triangleCount } from '../../../../src-worker/mesh/mesh'
import { partOf } from '../../../../src-worker/mesh/part'
import { selfCrossings } from '../../../../src-worker/mesh/repair/crossings'
import { heightfields } from '../../../../src-worker/methods/special-molds/heightfields/method'
import { isPiece } from '../../../../src-worker/result/result'
import { toSolid } from '../../../../src-worker/solid/manifold'
import { gridOf } from '../../../../src-worker/spatial/plan-grid'
import { box, CrossSection, Manifold, posed, randomPose, toMesh } from '../../../shapes/build'

const run = (solid, parameters = {}, pose = IDENTITY) =>
  heightfields.run(
    partOf(posed(toMesh(solid), pose)),
    heightfields.schema.parse({ shrinkage: 0, ...parameters }),
    inlineJob,
  )
const figure = (result, key) => result.figures.find((one) => one.key === key).value
const piecesOf = (result) => result.solids.filter(isPiece)
const trianglesWhere = (solid, test) => {
  const mesh = toMesh(solid)
  return [...Array(triangleCount(mesh)).keys()].filter((t) => cornersOf(mesh, t).every(test))
}
const holderOf = (result, p) => result.solids.find(({ mesh }) => gridOf(mesh).contains(pointInto(result.frame, p))).name

/** From the output meshes alone, by booleans and areas, and not by the product's verifier. */
function expectSound(result) {
  expect(result.reason).toBeUndefined()
  const { tolerance } = result.verification
  const molded = result.solids[0].mesh
  const total = result.solids.reduce((sum, { mesh }) => sum + volumeOf(mesh), 0)
  expect(total / volumeOf(result.whole)).toBeCloseTo(1, 4)
  expect(selfCrossings(molded, tolerance)).toEqual([])

  const present = new Map(
    result.solids.filter(({ role }) => role !== 'void').map(({ name, mesh }) => [name, toSolid(mesh)]),
  )
  for (const {
    move: [name],
    direction,
  } of result.steps.slice(0, -1)) {
    // prettier-ignore
    const { mesh } = result.solids.find((solid) => solid.name === name)
    // The piece's patch is a height field: it faces one way, and its area in plan is that of its outline.
    const local = meshInto(frameAlong(direction), mesh)
    const { normals, areas } = facetsOf(mesh)
    const patch = [...areas.keys()].filter((t) =>
      gridOf(molded).contains(along(meanOf(cornersOf(mesh, t)), vectorAt(normals, t), tolerance / 2)),
    )
    const plans = patch.map((t) => -areas[t] * dot(vectorAt(normals, t), direction))
    const [facing, away] = [1, -1].map((sign) => plans.reduce((sum, area) => sum + Math.max(0, sign * area), 0))
    const outline = new CrossSection(
      patch.map((t) =>
        cornersOf(local, t)
          .map(([x, y]) => [x, y])
          .reverse(),
      ),
      'Positive',
    )
    const slack = tolerance * figure(result, 'seamLength')
    expect(away).toBeLessThan(slack)
    expect(Math.abs(outline.area() - facing)).toBeLessThan(slack)

    const mover = present.get(name)
    present.delete(name)
    for (const travel of [50, 500].map((count) => count * tolerance)) {
      const moved = mover.translate(direction.map((d) => d * travel))
      for (const still of present.values()) {
        const overlap = moved.intersect(still)
        expect(overlap.volume()).toBeLessThanOrEqual((overlap.surfaceArea() * tolerance) / 2 + 1e-9)
      }
    }
  }
  expect([...present.keys()]).toEqual(['part'])
}

const cube = (side) => box([0, side], [0, side], [0, side])
/** The pocket is a tenth of the side deep, a fifth wide and a tenth high, so its ceiling is 0.02 of a face. */
const pocketed = () => cube(50).subtract(box([45, 51], [20, 30], [22.5, 27.5]))
const UP = [0, 0, 1]

describe('shapes with no undercut', () => {
  it('a sphere with an edge loop on its equator takes two opposite pieces and a great circle, unchanged', async () => {
    const result = await run(
      CrossSection.circle(20, 48).revolve(48),
      { deviation: 0 },
      { ...IDENTITY, origin: [70, -30, 5] },
    )
    expectSound(result)
    const [cavity, core] = result.details.pieces
    expect([piecesOf(result).length, dot(cavity.direction, core.direction)]).toEqual([2, expect.closeTo(-1, 9)])
    expect(figure(result, 'seamLength') / (2 * Math.PI * 20)).toBeCloseTo(1, 1.5)
    expect(figure(result, 'deviation')).toBeLessThan(result.verification.tolerance)
  })

  it('a torus opens along its axis, on both equators', async () => {
    const pose = randomPose(2)
    const result = await run(CrossSection.circle(10, 32).translate([30, 0]).revolve(64), { deviation: 0 }, pose)
    expectSound(result)
    expect(piecesOf(result)).toHaveLength(2)
    expect(Math.abs(directionInto(pose, result.details.pull)[2])).toBeCloseTo(1, 6)
    expect(figure(result, 'seamLength') / 377).toBeCloseTo(1, 2)
  })

  it.each([
    [0, 4],
    [5, 6],
  ])('a cube with %i° of draft has a seam of %i sides', async (draft, sides) => {
    const result = await run(cube(300), { deviation: 0, draft }, randomPose(3))
    expectSound(result)
    expect(piecesOf(result)).toHaveLength(2)
    expect(figure(result, 'seamLength') / 300).toBeCloseTo(sides, 1)
  })

  it('a thin rod takes two pieces, never one', async () => {
    const result = await run(box([0, 20], [0, 2], [0, 2]), { deviation: 2.5 })
    expectSound(result)
    expect(piecesOf(result)).toHaveLength(2)
  })
})

describe('a cube with a pocket', () => {
  it('opens along the pocket, unchanged', async () => {
    const pose = randomPose(4)
    const result = await run(pocketed(), { deviation: 0 }, pose)
    expectSound(result)
    expect(piecesOf(result)).toHaveLength(2)
    expect(Math.abs(dot(result.details.pull, directionOutOf(pose, [1, 0, 0])))).toBeCloseTo(1, 6)
    expect(figure(result, 'volumeChange')).toBeCloseTo(0, 1)
  })

  const across = { pull: UP, mostPieces: 2, deviation: 10 }

  it.each([{ island: 0.01 }, { deviation: 2 }])('across the pocket, is refused with %o', async (limit) => {
    const result = await run(pocketed(), { ...across, ...limit })
    expect([result.status, result.reason]).toEqual(['infeasible', expect.stringMatching(/takes 3 pieces/)])
  })

  it('across the pocket, is filled by just the pocket, whose depth is the deviation', async () => {
    const result = await run(pocketed(), { ...across, undercuts: 'fill' })
    expectSound(result)
    expect(piecesOf(result)).toHaveLength(2)
    expect(figure(result, 'volumeChange') / 250).toBeCloseTo(1, 1.5)
    expect(figure(result, 'deviation')).toBeCloseTo(5, 1)
  })

  it('across the pocket, loses it by bending too', async () => {
    const result = await run(pocketed(), across)
    expectSound(result)
    expect(piecesOf(result)).toHaveLength(2)
    expect(figure(result, 'deviation')).toBeLessThan(5)
  })

  it('keeps a pocket that is painted no-deform, with a third piece', async () => {
    const noDeformTriangles = trianglesWhere(pocketed(), ([x, y]) => x >= 45 && y >= 20 && y <= 30)
    const result = await run(pocketed(), { pull: UP, deviation: 10, noDeformTriangles })
    expectSound(result)
    expect(holderOf(result, [45.1, 20.1, 22.6])).toBe('piece-1')
    expect(figure(result, 'deviation')).toBeLessThan(result.verification.tolerance)
  })
})

describe('a sculpture', () => {
  const bumpy = (size) =>
    Manifold.sphere(1, 64).warp((p) => {
      const radius = size * (1 + 0.05 * Math.sin(9 * p[0]) * Math.sin(9 * p[1] + 1) * Math.sin(9 * p[2] + 2))
      for (let k = 0; k < 3; k++) p[k] *= radius
    })

  it.each([15, 400])('of radius %i loses its small undercuts within the bound, as measured afresh', async (size) => {
    const pose = randomPose(size, size)
    const result = await run(bumpy(size), { shrinkage: 2, mostPieces: 2, deviation: 0.04 * size }, pose)
    expectSound(result)
    const original = meshInto(result.frame, posed(toMesh(bumpy(size)), pose))
    const molded = result.solids[0].mesh
    const reported = figure(result, 'deviation') * result.frame.scale
    const isWithin = (from, to, gap) =>
      Array.from({ length: from.positions.length / 3 }).every((_, v) =>
        gridOf(to).surfaceWithin(vectorAt(from.positions, v), gap),
      )
    expect(figure(result, 'deviation')).toBeLessThanOrEqual(0.04 * size)
    expect(isWithin(original, molded, 1.01 * reported) && isWithin(molded, original, 1.01 * reported)).toBe(true)
    expect(isWithin(original, molded, 0.7 * reported) && isWithin(molded, original, 0.7 * reported)).toBe(false)
  })

  it('moves its seam off a painted area', async () => {
    const ball = Manifold.sphere(20, 48)
    const noSeamTriangles = trianglesWhere(ball, ([x]) => x > 16)
    const result = await run(ball, { pull: UP, noSeamTriangles })
    expectSound(result)
    expect(holderOf(result, [18.5, 0, 8.5])).toBe(holderOf(result, [18.5, 0, -8.5]))
  })

  it('is refused if it may have no seam at all', async () => {
    const ball = Manifold.sphere(20, 24)
    const result = await run(ball, { noSeamTriangles: trianglesWhere(ball, () => true) })
    expect([result.status, result.reason]).toEqual(['infeasible', expect.stringMatching(/painted/)])
    expect(result.warnings[0].at).toHaveLength(3)
  })
})

it('refuses a bottle whose inside no straight line reaches, and names bad input', async () => {
  const bottle = Manifold.difference([Manifold.sphere(20, 24), Manifold.sphere(17, 24), box([-2, 2], [-2, 2], [0, 30])])
  expect((await run(bottle)).status).toBe('infeasible')
  await expect(run(cube(10), { noSeamTriangles: [12] })).rejects.toThrow(/Triangle 12 .* only 12/)
  await expect(run(cube(10), { deviation: 0.001 })).rejects.toThrow(/under the tolerance/)
})
