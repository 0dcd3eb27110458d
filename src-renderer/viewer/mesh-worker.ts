// Prepares meshes for display off the page's thread, so that the window never freezes.
import { expose, transfer } from 'comlink'
import type { Mesh } from '../../src-worker/api'
import { formedBy } from './formed-by'
import { surfaceOf } from './surface'

const work = {
  surface(mesh: Mesh, faceIds?: Uint32Array) {
    const surface = surfaceOf(mesh, faceIds)
    const { positions, normals, facets, edges, neighbours, tree } = surface
    return transfer(surface, [
      ...[positions, normals, facets, edges, neighbours].map(({ buffer }) => buffer),
      ...tree.roots,
    ])
  },
  formedBy,
}

export type MeshWork = typeof work
expose(work)
