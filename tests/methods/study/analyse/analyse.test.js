import { describe, expect, it } from 'vitest'
import { directionOutOf, pointInto } from '../../../../src-worker/geometry/frame'
import { radians } from '../../../../src-worker/geometry/scalar'
import { inlineJob } from '../../../../src-worker/job'
import { areaOf } from '../../../../src-worker/mesh/measure'
import { triangleCount } from '../../../../src-worker/mesh/mesh'
import { analysePull } from '../../../../src-worker/design/pull/draft'
import { analyse } from '../../../../src-worker/methods/study/analyse/method'
import { BACKWARD, FORWARD } from '../../../../src-worker/visibility/shadows'
import { box, cylinder, Manifold } from '../../../shapes/build'
import { cube, partIn, POSES, twoPockets } from '../../../design/pull/cases'

const shelledCube = () => cube().subtract(box([2, 38], [2, 38], [-1, 38]))

/** Open at the bottom: 2° of draft, round corners, a fillet round the floor, and the floor dished. */
function filletedBox() {
  const block = (radius, top, bottom) => {
    const [sin, cos] = [Math.sin(radians(2)), Math.cos(radians(2))]
    const ring = (r, z) => cylinder(r, [z - 1e-3, z], r - 1e-3, 32)
    const fillet = [2, 20, 40, 60, 80, 90].map((a) =>
      ring(radius - 3 + 3 * Math.cos(radians(a)), top - 3 + 3 * Math.sin(radians(a))),
    )
    const foot = ring(radius - 3 + 3 * cos + ((top - 3 + 3 * sin - bottom) * sin) / cos, bottom)
    const post = Manifold.hull([foot, ...fillet])
    return Manifold.hull([-20, 20].flatMap((x) => [-12, 12].map((y) => post.translate([x, y, 0]))))
  }
  const dish = Manifold.sphere(60, 96).translate([0, 0, 79])
  return block(8, 20, -2)
    .subtract(block(6, 17, -3))
    .subtract(dish)
    .trimByPlane([0, 0, 1], 0)
}

describe.each(POSES)('the analysis of a part %s', (_, pose, size) => {
  const up = directionOutOf(pose, [0, 0, 1])
  const along = (solid, direction, draft = 1) =>
    analysePull(partIn(solid, pose).mesh, directionOutOf(pose, direction), draft)
  const run = (solid, parameters) => analyse.run(partIn(solid, pose), analyse.schema.parse(parameters), inlineJob)
  const figure = (result, key) => result.figures.find((one) => one.key === key).value

  it('flags the eight walls of a shelled cube for draft, and none as an undercut', async () => {
    const { areas, reach, classes } = along(shelledCube(), [0, 0, 1])
    expect(areas.lowDraft / size ** 2).toBeCloseTo(4 * 40 * 40 + 4 * 36 * 38, 4)
    expect(areas.undercut).toBe(0)
    expect([areas.cavity, areas.core].map((area) => Math.round(area / size ** 2))).toEqual([1600, 1600])
    // Only the core reaches the inner walls; either half reaches the outer ones.
    expect(new Set(reach.filter((_, f) => classes[f] === 2))).toEqual(new Set([BACKWARD, FORWARD | BACKWARD]))

    const result = await run(shelledCube(), {})
    result.details.pull.forEach((x, k) => expect(x).toBeCloseTo(up[k], 7))
    expect(result.warnings.map(({ message }) => /less than 1° of draft/.test(message))).toEqual([true, true])
    expect(figure(result, 'wallThickness') / size).toBeCloseTo(2, 3)
    expect(figure(result, 'drawDepth') / size).toBeCloseTo(40, 5)
    for (const { mesh, classes, values } of result.colourings) {
      expect((classes ?? values).length).toBe(triangleCount(mesh))
      expect(areaOf(mesh) / size ** 2).toBeCloseTo(15072, 3)
    }
  })

  it('flags nothing on a filleted, drafted box with a dished floor', async () => {
    const result = await run(filletedBox(), {})
    expect(result.warnings).toEqual([])
    expect(new Set(result.colourings[0].classes)).toEqual(new Set([0, 1]))
    expect(figure(result, 'leastDraft')).toBeCloseTo(2, 1)
    expect(along(filletedBox(), [0, 0, 1], 2).areas.lowDraft).toBe(0)
    expect(along(filletedBox(), [0, 0, 1], 2.2).areas.lowDraft / size ** 2).toBeGreaterThan(4000)
  })

  it("gives a cube's least draft along an axis and a diagonal", () => {
    expect(along(cube(), [0, 0, 1]).leastDraft).toBeCloseTo(0, 5)
    const diagonal = along(cube(), [1, 1, 1])
    expect(diagonal.leastDraft).toBeCloseTo(35.264, 3)
    expect(diagonal.projectedArea / size ** 2).toBeCloseTo(1600 * Math.sqrt(3), 4)
  })

  it('finds the side pocket, and counts its shadow once', async () => {
    const result = await run(twoPockets(), { pull: up })
    expect(result.details.free).toBe(false)
    expect(figure(result, 'undercutArea') / size ** 2).toBeCloseTo(500, 3)
    expect(figure(result, 'projectedArea') / size ** 2).toBeCloseTo(1600, 3)
    const [x, y, z] = pointInto(pose, result.warnings[0].at)
    expect(Math.max(Math.abs(x - 35), Math.abs(y - 20), Math.abs(z - 20))).toBeCloseTo(5, 5)
  })

  it('divides a face that is partly hidden', () => {
    const hook = box([0, 40], [0, 20], [0, 20])
      .subtract(box([5, 41], [-1, 21], [5, 15]))
      .subtract(box([20, 41], [-1, 21], [10, 21]))
    const { areas, projectedArea } = along(hook, [0, 0, 1])
    expect(areas.undercut / size ** 2).toBeCloseTo(800, 3)
    expect(projectedArea / size ** 2).toBeCloseTo(800, 3)
  })
})

it('warns of a lock too shallow to be painted', async () => {
  const grooved = cube().subtract(box([40 - 0.016, 41], [10, 30], [10, 30]))
  const { details, warnings } = await analyse.run(partIn(grooved), { pull: [0, 0, 1], draft: 0 }, inlineJob)
  expect(details.free).toBe(false)
  expect(warnings[0].message).toMatch(/undercut/)
  expect(warnings[0].at[0]).toBeCloseTo(40, 1)
})
