import { facetsOf } from '../mesh/measure'
import { triangleCount, type Mesh } from '../mesh/mesh'

/** Binary STL in millimetres. Coordinates become float32, so keep the mesh near the origin. */
export function writeStl(exact: Mesh): Uint8Array {
  // Normals come from the rounded corners, which are what a reader checks them against.
  const mesh = { positions: exact.positions.map((x) => Math.fround(x) + 0), triangles: exact.triangles }
  const { positions, triangles } = mesh
  const { normals } = facetsOf(mesh)
  const same = (g: number, h: number): boolean =>
    [0, 1, 2].every((k) => positions[3 * triangles[g] + k] === positions[3 * triangles[h] + k])
  const bytes = new Uint8Array(84 + 50 * triangleCount(mesh))
  const view = new DataView(bytes.buffer)
  bytes.set(new TextEncoder().encode('Moldwright binary STL, millimetres'.padEnd(80)))
  let at = 84
  for (let h = 0; h < triangles.length; h += 3) {
    // Readers join corners by position, so a triangle with two in one place is no part of the surface.
    if (same(h, h + 1) || same(h + 1, h + 2) || same(h + 2, h)) continue
    for (let k = 0; k < 3; k++) {
      view.setFloat32(at + 4 * k, normals[h + k], true)
      for (let c = 0; c < 3; c++) view.setFloat32(at + 12 + 12 * c + 4 * k, positions[3 * triangles[h + c] + k], true)
    }
    at += 50
  }
  view.setUint32(80, (at - 84) / 50, true)
  return bytes.slice(0, at)
}
