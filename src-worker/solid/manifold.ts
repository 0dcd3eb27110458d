// Manifold and the lifetimes of its objects, which the garbage collector cannot free.
import Module, { type CrossSection, type Manifold, type ManifoldToplevel } from 'manifold-3d'
import type { Mesh } from '../mesh/mesh'

export type { CrossSection, Manifold }

export const kernel: ManifoldToplevel = await Module()
kernel.setup()

/** Hands a Manifold object to the enclosing scope, which frees it. */
export type Own = <T extends { delete(): void }>(object: T) => T

/** Runs synchronous `work` and frees all that it owned. Return meshes and numbers, never Manifold objects. */
export function scoped<T>(work: (own: Own) => T): T {
  const owned: { delete(): void }[] = []
  try {
    return work((object) => (owned.push(object), object))
  } finally {
    for (const object of owned) object.delete()
  }
}

/** Throws if the mesh is not manifold. Coordinates pass through float32, so centre the mesh first. */
export function toSolid({ positions, triangles }: Mesh): Manifold {
  return new kernel.Manifold(
    new kernel.Mesh({ numProp: 3, vertProperties: new Float32Array(positions), triVerts: triangles }),
  )
}

export function toMesh(solid: Manifold): Mesh {
  const { vertProperties, triVerts } = solid.getMesh()
  return { positions: new Float64Array(vertProperties), triangles: triVerts }
}
