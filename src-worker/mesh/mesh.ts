import { boundsOf, boxDiagonal } from '../geometry/box'
import { pointOutOf, type Frame } from '../geometry/frame'
import { vectorAt, type Vec3 } from '../geometry/vec3'

/** Indexed triangles in millimetres, counter-clockwise seen from outside. Treat as immutable. */
export interface Mesh {
  positions: Float64Array
  triangles: Uint32Array
}

export type Triangle = [Vec3, Vec3, Vec3]

export const vertexCount = (mesh: Mesh): number => mesh.positions.length / 3
export const triangleCount = (mesh: Mesh): number => mesh.triangles.length / 3

export const cornersOf = ({ positions, triangles }: Mesh, t: number): Triangle => [
  vectorAt(positions, triangles[3 * t]),
  vectorAt(positions, triangles[3 * t + 1]),
  vectorAt(positions, triangles[3 * t + 2]),
]

export const meshOf = (positions: ArrayLike<number>, triangles: ArrayLike<number>): Mesh => ({
  positions: new Float64Array(positions),
  triangles: new Uint32Array(triangles),
})

/**
 * The one length below which geometry counts as equal, in mm: 0.0002 of the diagonal, at least 0.01.
 * An undercut or an interference no deeper than this is tessellation noise.
 */
export const toleranceOf = (mesh: Mesh): number => Math.max(0.01, 2e-4 * boxDiagonal(boundsOf(mesh.positions)))

export function movedMesh(mesh: Mesh, move: (p: Vec3) => Vec3): Mesh {
  const positions = new Float64Array(mesh.positions.length)
  for (let v = 0; v < vertexCount(mesh); v++) {
    const p = move(vectorAt(mesh.positions, v))
    positions[3 * v] = p[0]
    positions[3 * v + 1] = p[1]
    positions[3 * v + 2] = p[2]
  }
  return { positions, triangles: mesh.triangles }
}

export function meshInto({ origin, x, y, z, scale }: Frame, { positions: p, triangles }: Mesh): Mesh {
  const positions = new Float64Array(p.length)
  for (let i = 0; i < p.length; i += 3) {
    const a = p[i] - origin[0], b = p[i + 1] - origin[1], c = p[i + 2] - origin[2] // prettier-ignore
    positions[i] = (a * x[0] + b * x[1] + c * x[2]) * scale
    positions[i + 1] = (a * y[0] + b * y[1] + c * y[2]) * scale
    positions[i + 2] = (a * z[0] + b * z[1] + c * z[2]) * scale
  }
  return { positions, triangles }
}

export const meshOutOf = (frame: Frame, mesh: Mesh): Mesh => movedMesh(mesh, (p) => pointOutOf(frame, p))

/** The same surface, inside out. */
export function flippedMesh({ positions, triangles }: Mesh): Mesh {
  const flipped = triangles.slice()
  for (let i = 0; i < flipped.length; i += 3) {
    flipped[i + 1] = triangles[i + 2]
    flipped[i + 2] = triangles[i + 1]
  }
  return { positions, triangles: flipped }
}

/** Concatenates without welding. */
export function joinedMeshes(meshes: Mesh[]): Mesh {
  const positions = new Float64Array(meshes.reduce((sum, mesh) => sum + mesh.positions.length, 0))
  const triangles = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.triangles.length, 0))
  let [firstVertex, at] = [0, 0]
  for (const mesh of meshes) {
    positions.set(mesh.positions, 3 * firstVertex)
    for (const v of mesh.triangles) triangles[at++] = v + firstVertex
    firstVertex += vertexCount(mesh)
  }
  return { positions, triangles }
}

/** The listed triangles, in that order, with only the vertices that they use. */
export function subMesh(mesh: Mesh, chosen: ArrayLike<number>): Mesh {
  const renumbered = new Int32Array(vertexCount(mesh)).fill(-1)
  const positions: number[] = []
  const triangles = new Uint32Array(3 * chosen.length)
  for (let i = 0; i < triangles.length; i++) {
    const v = mesh.triangles[3 * chosen[Math.floor(i / 3)] + (i % 3)]
    if (renumbered[v] < 0) renumbered[v] = positions.push(...vectorAt(mesh.positions, v)) / 3 - 1
    triangles[i] = renumbered[v]
  }
  return { positions: new Float64Array(positions), triangles }
}
