import { expect, it } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { volumeOf } from '../../src-worker/mesh/measure'
import { scoped, toSolid } from '../../src-worker/solid/manifold'
import { levelGround, shadowSolid } from '../../src-worker/solid/shadow-solid'
import { PlanGrid } from '../../src-worker/spatial/plan-grid'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../shapes/build'

it('fills the space under a roof', () => {
  const table = toMesh(box([0, 4], [0, 4], [0, 8]).add(box([0, 16], [0, 4], [8, 10])))
  const solid = shadowSolid(table, levelGround(table, -1, 2), -3, 1e-3)
  expect(volumeOf(solid)).toBeCloseTo(20 * 8 * 2 + 16 * 4 * 11, 6)
})

it.each([1, 2, 3, 4])('is a manifold whose top is what rays from above meet, in pose %i', (seed) => {
  const ring = cylinder(10, [0, 6]).subtract(cylinder(7, [-1, 7]))
  const shape = Manifold.union([
    ring,
    ring.rotate([90, 0, 0]).translate([9, 3, 3]),
    Manifold.sphere(4, 24).translate([-9, 0, 8]),
  ])
  const mesh = posed(toMesh(shape), randomPose(seed))
  const solid = shadowSolid(mesh, levelGround(mesh, -30, 2), -31, 1e-4)
  expect(scoped((own) => own(toSolid(solid)).status())).toBe('NoError')

  const [wanted, built, random] = [new PlanGrid(mesh), new PlanGrid(solid), seededRandom(seed)]
  const { min, max } = wanted.bounds
  for (let i = 0; i < 2000; i++) {
    const [x, y] = [0, 1].map((k) => min[k] + random() * (max[k] - min[k]))
    const crossings = built.crossingsAt(x, y)
    expect(crossings).toHaveLength(2)
    expect(crossings[1].z).toBeCloseTo(wanted.crossingsAt(x, y).at(-1)?.z ?? -30, 1)
  }
})
