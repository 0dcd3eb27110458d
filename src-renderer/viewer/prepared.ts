// What the mesh worker has made of a mesh, kept for as long as the mesh lives.
import { wrap } from 'comlink'
import { isPiece, withColours, type Colouring, type Mesh, type Result } from '../../src-worker/api'
import { nextTask } from '../host/next-task'
import type { MeshWork } from './mesh-worker'
import type { Surface } from './surface'

const worker = wrap<MeshWork>(new Worker(new URL('./mesh-worker.ts', import.meta.url), { type: 'module' }))
const surfaces = new WeakMap<Mesh, Promise<Surface>>()
const formings = new WeakMap<Result, Promise<Colouring>>()

function once<Key extends object, T>(cache: WeakMap<Key, T>, key: Key, make: () => T): T {
  if (!cache.has(key)) cache.set(key, make())
  return cache.get(key)!
}

// Each mesh is copied to the worker in a task of its own.
export const preparedSurface = (mesh: Mesh, faceIds?: Uint32Array): Promise<Surface> =>
  once(surfaces, mesh, () => nextTask().then(() => worker.surface(mesh, faceIds)))

/** Undefined unless the result is a mold around a part. */
export function facesByPiece(result: Result): Promise<Colouring> | undefined {
  const part = result.solids.find(({ role }) => role === 'part')
  const pieces = withColours(result.solids)
    .filter(isPiece)
    .map(({ name, colour, mesh }) => ({ label: name, colour, mesh }))
  return part && pieces.length > 0
    ? once(formings, result, () => nextTask().then<Colouring>(() => worker.formedBy(part.mesh, pieces)))
    : undefined
}
