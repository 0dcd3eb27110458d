import { beforeEach, expect, it } from 'vitest'
import { kernel, restockKernels, scoped, toMesh, unlessAborted } from '../../src-worker/solid/manifold'

/** Asks for 4.3 GB of vertex properties at once, which the kernel's memory cannot hold. */
const exhaust = () => scoped((own) => own(own(kernel.Manifold.cube(1)).calculateNormals(67_108_000)).numTri())
const volumeOfCut = () =>
  scoped((own) => own(own(kernel.Manifold.cube(3)).subtract(own(kernel.Manifold.cube(2)))).volume())

beforeEach(restockKernels)

it('gives up one attempt when the kernel aborts, and goes on with a new kernel', () => {
  const first = kernel
  expect(unlessAborted(exhaust)).toBeUndefined()
  expect(kernel === first).toBe(false)
  expect(unlessAborted(volumeOfCut)).toBeCloseTo(19)
})

it('replaces the kernel after an abort outside an attempt too', () => {
  const first = kernel
  expect(exhaust).toThrow(WebAssembly.RuntimeError)
  expect(kernel === first).toBe(false)
})

it('risks no attempt on the last kernel, until the spares are restocked', async () => {
  unlessAborted(exhaust)
  unlessAborted(exhaust)
  expect(unlessAborted(volumeOfCut)).toBeUndefined()
  expect(volumeOfCut()).toBeCloseTo(19)
  await restockKernels()
  expect(unlessAborted(volumeOfCut)).toBeCloseTo(19)
})

it('lets other errors through, and refuses to run within a scope', () => {
  expect(() => unlessAborted(() => JSON.parse(''))).toThrow(SyntaxError)
  expect(() => scoped(() => unlessAborted(volumeOfCut))).toThrow(/within a scope/)
})

it('lets no failed solid pass for an empty one', () => {
  const failed = () => scoped((own) => toMesh(own(own(kernel.Manifold.cube(3)).add(own(kernel.Manifold.cube(-1))))))
  const first = kernel
  expect(failed).toThrow(/InvalidConstruction/)
  expect(unlessAborted(failed)).toBeUndefined()
  expect(kernel === first).toBe(true)
})
