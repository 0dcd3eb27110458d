import { expect, it } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { volumeOf } from '../../src-worker/mesh/measure'
import { meshOf } from '../../src-worker/mesh/mesh'
import { firstEqualTriples } from '../../src-worker/mesh/repair/weld'
import { scoped, toSolid } from '../../src-worker/solid/manifold'
import { levelGround, shadowSolid } from '../../src-worker/solid/shadow-solid'
import { splitBySheet } from '../../src-worker/solid/sheet-split'
import { box, cylinder, Manifold, toMesh } from '../shapes/build'

/** A height field of `cells` × `cells` squares over ± `reach`. */
function sheetOf(reach, cells, heightAt) {
  const [positions, triangles] = [[], []]
  for (let i = 0, v = 0; i <= cells; i++) {
    for (let j = 0; j <= cells; j++, v++) {
      const [x, y] = [i, j].map((k) => reach * ((2 * k) / cells - 1))
      positions.push(x, y, heightAt(x, y))
      if (i < cells && j < cells) triangles.push(v, v + cells + 1, v + cells + 2, v, v + cells + 2, v + 1)
    }
  }
  return meshOf(positions, triangles)
}

function expectSound(mesh) {
  expect(scoped((own) => own(toSolid(mesh)).status())).toBe('NoError')
  expect(firstEqualTriples(mesh.positions).every((first, v) => first === v)).toBe(true)
  expect(mesh.positions.map(Math.fround)).toEqual(mesh.positions)
}

it('splits a tube on a level sheet, whose own vertices leave no trace', () => {
  const tube = toMesh(cylinder(10, [0, 8]).subtract(cylinder(6, [-1, 9])))
  const [coarse, fine] = [1, 9].map((cells) =>
    splitBySheet(
      tube,
      sheetOf(15, cells, () => 2),
    ),
  )
  fine.forEach(expectSound)
  expect(volumeOf(fine[0]) / volumeOf(tube)).toBeCloseTo(0.75, 6)
  expect(volumeOf(fine[1]) / volumeOf(tube)).toBeCloseTo(0.25, 6)
  expect(fine[0].triangles.length).toBe(coarse[0].triangles.length)
})

it('follows edges that lie in the sheet without cutting a triangle', () => {
  const ball = toMesh(Manifold.sphere(10, 32))
  const halves = splitBySheet(
    ball,
    sheetOf(15, 2, () => 0),
  )
  halves.forEach(expectSound)
  expect(halves[0].positions.length + halves[1].positions.length).toBe(ball.positions.length + 3 * 32)
  expect(volumeOf(halves[0]) / volumeOf(ball)).toBeCloseTo(0.5, 6)
})

it('makes a hole in a triangle that a peak of the sheet passes through', () => {
  const slab = toMesh(box([-10, 10], [-10, 10], [0, 4]))
  const sheet = sheetOf(12, 12, (x, y) => (Math.hypot(x - 6, y) < 0.1 ? 6 : 2))
  const halves = splitBySheet(slab, sheet)
  halves.forEach(expectSound)
  // The peak is a pyramid on six triangles of area 2, and its upper half, an eighth, is in the air.
  expect(volumeOf(halves[1])).toBeCloseTo(800 + 16 * (7 / 8), 3)
})

it.each([1, 2, 3, 4, 5, 6])('agrees with a boolean on a rough sheet, seed %i', (seed) => {
  const random = seededRandom(seed)
  const size = 0.1 * 1000 ** random()
  const shape = box([-9, 9], [-7, 7], [-8, 8]).subtract(Manifold.sphere(5, 20))
  const solid = toMesh(shape.rotate([20 * random(), 20 * random(), 90 * random()]).scale(size))
  const sheet = sheetOf(20 * size, 12, () => size * (random() < 0.5 ? 1 : 4 * random() - 2))
  const halves = splitBySheet(solid, sheet)
  halves.forEach(expectSound)
  const under = shadowSolid(sheet, levelGround(sheet, -30 * size, size), -31 * size, 1e-5 * size)
  const wanted = scoped((own) => own(own(toSolid(solid)).intersect(own(toSolid(under)))).volume())
  expect(volumeOf(halves[1]) / wanted).toBeCloseTo(1, 4)
  expect((volumeOf(halves[0]) + volumeOf(halves[1])) / volumeOf(solid)).toBeCloseTo(1, 6)
})

it('declines a sheet that misses the solid, ends in it, or leaves three bodies', () => {
  const arch = toMesh(box([-9, 9], [-3, 3], [0, 8]).subtract(box([-5, 5], [-4, 4], [-1, 5])))
  const split = (reach, level) =>
    splitBySheet(
      arch,
      sheetOf(reach, 3, () => level),
    )
  expect(split(12, 6)).toHaveLength(2)
  expect([split(12, 9), split(7, 6), split(12, 2)]).toEqual([undefined, undefined, undefined])
})
