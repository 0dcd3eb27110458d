import { afterEach, describe, expect, it, vi } from 'vitest'
import { exactBrief } from '../../../src-worker/design/patches/brief'
import { shadingSurface } from '../../../src-worker/design/patches/culling'
import { cutByJoints } from '../../../src-worker/design/patches/cutting'
import { hollowsOf } from '../../../src-worker/design/patches/hollows'
import { searchPatchMold } from '../../../src-worker/design/patches/search'
import { sitesOf } from '../../../src-worker/design/patches/sites'
import { moldSchema } from '../../../src-worker/design/schema'
import { boundsOf } from '../../../src-worker/geometry/box'
import { inlineJob } from '../../../src-worker/job'
import { triangleCount } from '../../../src-worker/mesh/mesh'
import { restockKernels } from '../../../src-worker/solid/manifold'
import { box, cylinder, Manifold, toMesh } from '../../shapes/build'
import { partIn, twoPockets } from '../pull/cases'

vi.mock('../../../src-worker/design/patches/cutting', { spy: true })
afterEach(async () => {
  vi.mocked(cutByJoints).mockClear()
  await restockKernels()
})

function search(solid, changes = {}) {
  const part = partIn(solid)
  return searchPatchMold(part, { ...exactBrief(part.mesh, moldSchema.parse({})), ...changes }, inlineJob)
}

const abortOnce = () =>
  vi.mocked(cutByJoints).mockImplementationOnce(() => {
    throw new WebAssembly.RuntimeError('Aborted()')
  })

describe('the search for a hand mold', () => {
  it('loses one attempt to an abort of the kernel, and still gives a mold', () => {
    abortOnce()
    expect(search(twoPockets()).verification.faults).toEqual([])
    expect(vi.mocked(cutByJoints).mock.calls.length).toBeGreaterThan(1)
  })

  it('ends between attempts when it is late, and says so', () => {
    abortOnce()
    const refusal = search(twoPockets(), { isLate: () => true })
    expect(refusal).toMatchObject({ isCutShort: true, faults: [{ message: expect.stringMatching(/kernel/) }] })
    expect(cutByJoints).toHaveBeenCalledTimes(1)
  })

  it('cuts nothing for a part that takes too many directions', () => {
    // Each of the narrow blind holes is open along its own axis alone.
    const holes = Array.from({ length: 14 }, (_, i) => cylinder(1, [8, 21], 1, 12).rotate(0, 90, (i * 360) / 14))
    const { needed } = search(cylinder(20, [-5, 5]).subtract(Manifold.union(holes)))
    expect(needed).toBeGreaterThan(16)
    expect(cutByJoints).not.toHaveBeenCalled()
  })
})

it('finds hollows in a groove, and none on the rest of a block', () => {
  const mesh = toMesh(box([-20, 20], [-20, 20], [-10, 10]).subtract(box([-2, 2], [-21, 21], [0, 11])))
  const hollows = hollowsOf(sitesOf(mesh, new Uint8Array(triangleCount(mesh))), 0.1)
  expect(hollows.length).toBeGreaterThan(20)
  for (const { at } of hollows) expect(Math.abs(at[0]) <= 2.001 && at[2] >= -0.001).toBe(true)
})

it('keeps for a shadow just the surface that stands over the stock', () => {
  const surface = toMesh(box([0, 40], [0, 40], [0, 10]).refineToLength(1))
  const { min, max } = boundsOf(shadingSurface(surface, toMesh(box([10, 20], [10, 20], [4, 6]))).positions)
  expect([min[2], max[2]]).toEqual([10, 10])
  for (const axis of [0, 1]) {
    expect(min[axis]).toSatisfy((x) => x > 7 && x < 10)
    expect(max[axis]).toSatisfy((x) => x > 20 && x < 23)
  }
})
