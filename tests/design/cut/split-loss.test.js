// The kernel loses a wedge too rarely for a quick test to meet it, so one is cut away here.
import { expect, it } from 'vitest'
import { lostInSplit } from '../../../src-worker/design/cut/split-loss'
import { scoped } from '../../../src-worker/solid/manifold'
import { box } from '../../shapes/build'

it('finds a lump that a split has lost, and passes over a film of more volume', () => {
  const block = box([0, 100], [0, 100], [0, 100])
  const [upper, lower] = block.splitByPlane([0, 0, 1], 50)
  const lostWith = (gap) => scoped((own) => lostInSplit(block, [own(upper.subtract(gap)), lower], 0.03, own))
  expect(lostWith(box([10, 11], [20, 21], [49, 50.5])).map((point) => point.map((x) => Math.floor(x / 10)))).toEqual([
    [1, 2, 5],
  ])
  expect(lostWith(box([10, 90], [10, 90], [49, 50.005]))).toEqual([])
})
