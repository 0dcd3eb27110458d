import { expect, it } from 'vitest'
import { holdAllOf } from '../../src-worker/design/cut/stitching'
import { scoped } from '../../src-worker/solid/manifold'
import { lostInUnion } from '../../src-worker/solid/peel'
import { box, toMesh } from '../shapes/build'

const whole = box([-50, 50], [-50, 50], [-20, 20])
const [upper, lower] = [box([-50, 50], [-50, 50], [0, 20]), box([-50, 50], [-50, 50], [-20, 0])]
const chip = box([49, 50], [49, 50], [19, 20])

it('finds a cubic millimetre that stitched halves have lost', () => {
  expect(holdAllOf(toMesh(whole), [upper, lower].map(toMesh))).toBe(true)
  expect(holdAllOf(toMesh(whole), [upper.subtract(chip), lower].map(toMesh))).toBe(false)
})

it('finds where a union has lost one', () => {
  const lostIn = (union) => scoped((own) => lostInUnion([upper, lower], union, 0.02, own))
  expect(lostIn(whole)).toEqual([])
  expect(lostIn(whole.subtract(chip))).toEqual([expect.toSatisfy(([x, y, z]) => x >= 49 && y >= 49 && z >= 19)])
})
