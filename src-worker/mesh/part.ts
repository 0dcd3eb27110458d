import { dot, negate, vectorAt, type Vec3 } from '../geometry/vec3'
import { facetsOf } from './measure'
import { triangleCount, type Mesh } from './mesh'

/** A way in which a part differs from what its file holds. */
export type Change = {
  /** A sentence. A place in it is given in the file's frame, in mm. */
  message: string
  /** In the part's frame. */
  at?: Vec3
}

/** An imported shape: millimetres, in the file's own frame, after repair. */
export interface Part {
  name: string
  mesh: Mesh
  /** The CAD face of each triangle, where the file has faces. */
  faceIds?: Uint32Array
  /** Three per triangle: the unit normal of its curved CAD face at its centre, pointing either way, or zeros. */
  normals?: Float32Array
  /** sRGB bytes, three per triangle, where the file has colours. */
  colours?: Uint8Array
  /** Closed, manifold and outward: fit to be molded. */
  watertight: boolean
  /** What was mended, a sentence each. */
  repairs: string[]
  /** What import did to the shape. Every result repeats it. Projects of early releases have only `repairs`. */
  changes?: Change[]
  /** What remains wrong, a sentence each. */
  defects: string[]
  /** Vertex pairs of the edges that stay open or non-manifold. */
  openEdges: Uint32Array
  /** For a piece of a mold: the shape that the mold forms, in the piece's frame. */
  molded?: Mesh
}

/** The outward unit normal of each triangle: that of its CAD face where the part knows it, and else its own. */
export function trueNormalsOf({ mesh, normals: given }: Pick<Part, 'mesh' | 'normals'>): Float64Array {
  const normals = facetsOf(mesh).normals.slice()
  for (let t = 0; given && t < triangleCount(mesh); t++) {
    const normal = vectorAt(given, t)
    if (normal.some(Boolean)) normals.set(dot(normal, vectorAt(normals, t)) < 0 ? negate(normal) : normal, 3 * t)
  }
  return normals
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
