import { expect, it } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { areaOf, volumeOf } from '../../src-worker/mesh/measure'
import { vertexCount } from '../../src-worker/mesh/mesh'
import { firstEqualTriples } from '../../src-worker/mesh/repair/weld'
import { trimmedToBox } from '../../src-worker/solid/box-trim'
import { scoped, toSolid } from '../../src-worker/solid/manifold'
import { box, cylinder, Manifold, toMesh } from '../shapes/build'

const CUBE = { min: [-10, -10, -10], max: [10, 10, 10] }

function expectSound(mesh) {
  expect(scoped((own) => own(toSolid(mesh)).status())).toBe('NoError')
  expect(firstEqualTriples(mesh.positions).every((first, v) => first === v)).toBe(true)
  expect(mesh.positions.map(Math.fround)).toEqual(mesh.positions)
}

it('trims a plate round a bore, and leaves no trace of the triangles that fanned out to its corners', () => {
  const plate = toMesh(box([-40, 40], [-30, 30], [-25, 3]).subtract(cylinder(4, [-2, 9])))
  const trimmed = trimmedToBox(plate, CUBE)
  expectSound(trimmed)
  expect(volumeOf(trimmed)).toBeCloseTo(volumeOf(plate) - 80 * 60 * 28 + 20 * 20 * 13, 6)
  expect(vertexCount(trimmed)).toBe(vertexCount(plate))
})

it('closes a side that a tunnel passes through', () => {
  const bar = box([-30, 30], [-5, 5], [-5, 5]).subtract(box([-31, 31], [-2, 2], [-1, 1]))
  const trimmed = trimmedToBox(toMesh(bar), CUBE)
  expectSound(trimmed)
  expect(volumeOf(trimmed)).toBeCloseTo(20 * (100 - 8), 9)
})

it('leaves no film of a face that lies on a side, whichever way it faces', () => {
  const hook = box([0, 10], [-3, 3], [-3, 3]).add(box([10, 14], [-3, 8], [-1, 1]))
  const trimmed = trimmedToBox(toMesh(hook), CUBE)
  expectSound(trimmed)
  expect(areaOf(trimmed)).toBeCloseTo(2 * 36 + 4 * 60, 9)
})

it('keeps a solid within the box as it is, and nothing of one outside it', () => {
  const inside = toMesh(box([0, 1], [0, 1], [0, 1]))
  expect(trimmedToBox(inside, CUBE)).toBe(inside)
  expect(trimmedToBox(toMesh(box([11, 12], [0, 1], [0, 1])), CUBE)).toBeUndefined()
})

it('agrees with a boolean on seeded solids', () => {
  const random = seededRandom(5)
  const between = (low, high) => low + (high - low) * random()
  const triple = (low, high) => [0, 1, 2].map(() => between(low, high))
  for (let i = 0; i < 60; i++) {
    const bar = () =>
      Manifold.cube([60, between(2, 9), between(2, 9)], true)
        .rotate(triple(0, 180))
        .translate(triple(-4, 4))
    const solid = Manifold.sphere(between(9, 18), 20).add(bar()).subtract(bar())
    const wanted = solid.intersect(Manifold.cube(20, true))
    const trimmed = trimmedToBox(toMesh(solid), CUBE)
    expectSound(trimmed)
    expect(volumeOf(trimmed)).toBeCloseTo(wanted.volume(), 2)
    expect(areaOf(trimmed)).toBeCloseTo(wanted.surfaceArea(), 2)
  }
})
