import { triangleCount, vertexCount } from '../../mesh/mesh'
import type { Colouring } from '../../result/result'
import { paintOf } from './colours'
import { utf8 } from './text'

/** Binary PLY with a colour per face. */
export function writeColouring(colouring: Colouring): Uint8Array {
  const { mesh } = colouring
  const header = utf8(`ply
format binary_little_endian 1.0
comment Moldwright, millimetres
element vertex ${vertexCount(mesh)}
property float x
property float y
property float z
element face ${triangleCount(mesh)}
property list uchar int vertex_indices
property uchar red
property uchar green
property uchar blue
end_header
`)
  const bytes = new Uint8Array(header.length + 12 * vertexCount(mesh) + 16 * triangleCount(mesh))
  const view = new DataView(bytes.buffer, header.length)
  bytes.set(header)
  mesh.positions.forEach((x, i) => view.setFloat32(4 * i, x, true))
  const paint = paintOf(colouring)
  for (let t = 0, at = 12 * vertexCount(mesh); t < triangleCount(mesh); t++, at += 16) {
    view.setUint8(at, 3)
    for (let k = 0; k < 3; k++) view.setInt32(at + 1 + 4 * k, mesh.triangles[3 * t + k], true)
    bytes.set(paint(t), header.length + at + 13)
  }
  return bytes
}
