// What all stages of the exact solids share: a mesh whose triangles each know the true surface that they stand for.
import type { Mesh } from '../mesh/mesh'
import type { CadEdge } from './brep-text'
import type { Surface } from './surfaces'

/** A true surface. Solids that meet on it share the one object, so that their faces mate. */
export interface Patch {
  /** A face of the CAD part, a facet of a part that has no such face there, or a surface of the tooling. */
  source: 'cad' | 'facet' | 'tooling'
  surface: Surface
  /** In mm: how far its triangles may lie from it. */
  chord: number
  /** The CAD edges that lie on it. */
  edges?: Set<CadEdge>
}

export interface PatchedMesh {
  mesh: Mesh
  twins: Int32Array
  /** For each triangle. */
  patches: Patch[]
}

/**
 * In tolerances. The mesh design runs its cuts up to 0.6 inside the part, so that no two faces coincide. What comes
 * this near to an edge or a vertex of the part is meant to be on it.
 */
export const SNAP = 0.65

/** In tolerances: how closely a fitted curve or surface follows what it is fitted to. */
export const PRECISION = 0.005
