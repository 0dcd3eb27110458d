import type { Mesh } from './mesh'

/** An imported shape: millimetres, in the file's own frame, after repair. */
export interface Part {
  name: string
  mesh: Mesh
  /** The CAD face of each triangle, where the file has faces. */
  faceIds?: Uint32Array
  /** sRGB bytes, three per triangle, where the file has colours. */
  colours?: Uint8Array
  /** Closed, manifold and outward: fit to be molded. */
  watertight: boolean
  /** What was mended, a sentence each. */
  repairs: string[]
  /** What remains wrong, a sentence each. */
  defects: string[]
  /** Vertex pairs of the edges that stay open or non-manifold. */
  openEdges: Uint32Array
  /** For a piece of a mold: the shape that the mold forms, in the piece's frame. */
  molded?: Mesh
}

/** A part from a mesh that is known to be closed, such as a mold piece. */
export const partOf = (mesh: Mesh, name = 'part'): Part => ({
  name,
  mesh,
  watertight: true,
  repairs: [],
  defects: [],
  openEdges: new Uint32Array(),
})
