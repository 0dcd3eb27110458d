import { Box3, Vector3 } from 'three'
import { expect, test } from 'vitest'
import { Opening } from '../../src-renderer/viewer/opening'

const slab = (low, high) => new Box3(new Vector3(-10, -10, low), new Vector3(10, 10, high))
const rounded = (point) => point.toArray().map((x) => Math.round(1e6 * x) / 1e6 + 0)

test('a stroke is shown at its true length, and a hinge turns by the right-hand rule after it', () => {
  const steps = [
    { move: ['lid'], direction: [2, 0, 0], distance: 3 },
    { move: ['lid'], direction: [0, 0, 1], hinge: [1, 0, 0], degrees: 90 },
  ]
  const opening = new Opening(steps, new Map([['lid', slab(0, 1)]]))
  const places = [0, 1, 2].map((time) => rounded(new Vector3().applyMatrix4(opening.poseOf('lid', time))))
  expect(places).toEqual([[0, 0, 0], [3, 0, 0], [1, 2, 0]]) // prettier-ignore
})

test('solids that leave the same way end apart, the first furthest', () => {
  const boxes = new Map(Object.entries({ core: slab(-10, 8), part: slab(0, 10), cavity: slab(0, 20) }))
  const opening = new Opening(
    ['cavity', 'part'].map((name) => ({ move: [name], direction: [0, 0, 1] })),
    boxes,
  )
  const [core, part, cavity] = [...boxes].map(([name, box]) => box.clone().applyMatrix4(opening.poseOf(name, 2)))
  expect(core).toEqual(boxes.get('core'))
  expect(part.min.z).toBeGreaterThan(core.max.z)
  expect(cavity.min.z).toBeGreaterThan(part.max.z)
})

test('simultaneous steps share their time, so that a lifter keeps to the line of its rod', () => {
  const steps = [
    { move: ['part', 'lifter'], direction: [0, 0, 1], distance: 10 },
    { move: ['lifter'], direction: [-1, 0, 0], distance: 2, simultaneous: true },
    { move: ['part'], direction: [0, 1, 0], distance: 4 },
  ]
  const opening = new Opening(steps, new Map(Object.entries({ part: slab(0, 1), lifter: slab(-5, 0) })))
  const placeOf = (name, time) => rounded(new Vector3().applyMatrix4(opening.poseOf(name, time)))
  expect(opening.duration).toBe(2)
  expect([0.5, 1, 2].map((time) => placeOf('lifter', time))).toEqual([[-1, 0, 5], [-2, 0, 10], [-2, 0, 10]]) // prettier-ignore
  expect([1, 2].map((time) => placeOf('part', time))).toEqual([[0, 0, 10], [0, 4, 10]]) // prettier-ignore
})
