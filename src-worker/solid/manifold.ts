// Manifold and the lifetimes of its objects, which the garbage collector cannot free.
import Module, { type CrossSection, type Manifold, type ManifoldToplevel } from 'manifold-3d'
import type { Mesh } from '../mesh/mesh'

export type { CrossSection, Manifold }

/** How many aborts one job can outlive. Kernels load asynchronously, so the spares must be there beforehand. */
const SPARE_KERNELS = 2

async function loadKernel(): Promise<ManifoldToplevel> {
  // An abort is thrown as well, so it need not be printed. Manifold's types leave out this option of Emscripten's.
  const loaded = await Module({ printErr() {} } as unknown as Parameters<typeof Module>[0])
  loaded.setup()
  return loaded
}

/** Replaced after an abort, so do not keep it or its members beyond a scope. */
export let kernel = await loadKernel()
const spares: ManifoldToplevel[] = []
let openScopes = 0

/** Replaces the spare kernels that aborts have used. Awaited before each job, so that every job starts alike. */
export async function restockKernels(): Promise<void> {
  while (spares.length < SPARE_KERNELS) spares.push(await loadKernel())
}
await restockKernels()

/** Hands a Manifold object to the enclosing scope, which frees it. */
export type Own = <T extends { delete(): void }>(object: T) => T

/** An operation failed, but left the kernel sound. */
class StatusError extends Error {}

const isAbort = (error: unknown): boolean => error instanceof WebAssembly.RuntimeError

/**
 * Runs synchronous `work` and frees all that it owned. Return meshes and numbers, never Manifold objects.
 * An abort leaves the kernel's heap full or damaged, so then nothing is freed, and the outermost scope swaps the kernel.
 */
export function scoped<T>(work: (own: Own) => T): T {
  let owned: { delete(): void }[] = []
  openScopes++
  try {
    return work((object) => (owned.push(object), object))
  } catch (error) {
    if (isAbort(error)) {
      owned = []
      if (openScopes === 1) kernel = spares.pop() ?? kernel
    }
    throw error
  } finally {
    openScopes--
    for (const object of owned) object.delete()
  }
}

/**
 * Runs one synchronous attempt of a search, and gives undefined if the kernel aborts in it (a WebAssembly trap, as when
 * its memory is full). The job goes on with a new kernel. Once the spares are used up, further attempts give undefined
 * without being run, so that the last kernel stays sound for the rest of the job. A solid with an error status
 * costs the attempt too. Other errors pass through.
 * Call it outside any scope, since no Manifold object outlives an abort.
 */
export function unlessAborted<T>(attempt: () => T): T | undefined {
  if (openScopes > 0) throw new Error('An attempt that may abort cannot run within a scope.')
  if (spares.length === 0) return undefined
  try {
    return scoped(attempt)
  } catch (error) {
    if (isAbort(error) || error instanceof StatusError) return undefined
    throw error
  }
}

/** Throws if the mesh is not manifold. Coordinates pass through float32, so centre the mesh first. */
export function toSolid({ positions, triangles }: Mesh): Manifold {
  return new kernel.Manifold(
    new kernel.Mesh({ numProp: 3, vertProperties: new Float32Array(positions), triVerts: triangles }),
  )
}

/**
 * A boolean that fails does not throw. It gives an empty solid with a status, which every later operation passes on, so
 * the status is checked here, where solids leave the kernel. Use this or `toMesh`, never `getMesh`.
 */
export function meshDataOf(solid: Manifold): ReturnType<Manifold['getMesh']> {
  const status = solid.status()
  if (status !== 'NoError') throw new StatusError(`Manifold failed with the status ${status}.`)
  return solid.getMesh()
}

export function toMesh(solid: Manifold): Mesh {
  const { vertProperties, triVerts } = meshDataOf(solid)
  return { positions: new Float64Array(vertProperties), triangles: triVerts }
}
