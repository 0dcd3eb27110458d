// Another block or preset reuses the stages that do not know the block.
import { createHash } from 'node:crypto'
import { afterEach, expect, it, vi } from 'vitest'
import { forgetPlans } from '../../../src-worker/design/memory'
import { boundsOf } from '../../../src-worker/geometry/box'
import { inlineJob } from '../../../src-worker/job'
import { volumeOf } from '../../../src-worker/mesh/measure'
import { partOf } from '../../../src-worker/mesh/part'
import { mold } from '../../../src-worker/methods/mold/method'
import { verified } from '../../../src-worker/result/verify'
import { box, cylinder, Manifold, toMesh } from '../../shapes/build'
import { expectOpens, meshNamed, volumeNamed } from './mold-helpers'
import { beadedCap, hook, openBox } from './molded-shapes'

afterEach(() => vi.restoreAllMocks())

const withActions = () => Manifold.union([openBox(), hook()]).subtract(box([27, 31], [-4, 4], [8, 13]))
/** Its parting line is nowhere level, so its surface depends on the block. */
const warped = () =>
  cylinder(15, [0, 4], 14)
    .refineToLength(3)
    .warp((p) => (p[2] += (p[0] * p[1]) / 40))

const run = async (mesh, choices) =>
  verified(
    await mold.run(
      partOf(structuredClone(mesh)),
      mold.schema.parse({ pull: [0, 0, 1], material: 'pp', ...choices }),
      inlineJob,
    ),
  )

const bytesOf = (_, value) => (ArrayBuffer.isView(value) ? createHash('sha1').update(value).digest('hex') : value)
const textOf = (result) => JSON.stringify(result, bytesOf)

it.each([withActions, beadedCap, warped])('gives after each edit the bytes of a fresh run', async (build) => {
  const mesh = toMesh(build())
  const edits = [{ wall: 23 }, { wall: 5 }, { wall: 70 }, { preset: 'injection' }, { land: 1 }]
  forgetPlans()
  await run(mesh, {})
  const edited = []
  for (const choices of edits) edited.push(await run(mesh, choices))
  for (const [i, choices] of edits.entries()) {
    forgetPlans()
    expect(edited[i].status, JSON.stringify(choices)).toBe('ok')
    expect(textOf(edited[i]), JSON.stringify(choices)).toBe(textOf(await run(mesh, choices)))
  }
})

it('cuts no piece again for another block, and fills that block exactly', async () => {
  const mesh = toMesh(withActions())
  const split = vi.spyOn(Object.getPrototypeOf(openBox()), 'split')
  forgetPlans()
  const first = await run(mesh, { shrinkage: 0 })
  expect(split).toHaveBeenCalled()
  split.mockClear()
  const edited = await run(mesh, { shrinkage: 0, block: [101.5, 77.25, 64] })
  expect(split).not.toHaveBeenCalled()

  expectOpens(edited, 4)
  expect(volumeOf(edited.whole)).toBe(101.5 * 77.25 * 64)
  expect(boundsOf(meshNamed(edited, 'core').positions).min).toEqual([-50.75, -38.625, -22])
  expect(boundsOf(meshNamed(edited, 'lifter-1').positions).min[2]).toBe(-22)
  expect(volumeNamed(edited, 'slide-1')).toBeGreaterThan(volumeNamed(first, 'slide-1'))
})
