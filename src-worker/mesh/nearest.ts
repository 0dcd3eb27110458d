// The distance from a point to a set of triangles.
import { triangleCount, type Mesh } from './mesh'

const LEAF_SIZE = 6
/** Right to 1.5%, and much faster deep inside a ball, where all triangles nearly tie. */
export const ROUGHLY = 0.97

interface Node {
  /** The least x, y and z, then the greatest. */
  box: number[]
  children?: [Node, Node]
  members: Uint32Array
}

/**
 * Exact, unless a `worth` under 1 passes over boxes that could not lower the squared distance to that share. A triangle
 * may be collapsed into a segment. Without triangles every distance is infinite.
 */
export function distanceTo(mesh: Mesh, worth = 1): (x: number, y: number, z: number) => number {
  const count = triangleCount(mesh)
  if (count === 0) return () => Infinity
  const corners = new Float64Array(9 * count).map((_, i) => mesh.positions[3 * mesh.triangles[Math.floor(i / 3)] + (i % 3)]) // prettier-ignore
  const root = nodeOf(corners, new Uint32Array(count).map((_, t) => t)) // prettier-ignore
  let [x, y, z, least, nearest] = [0, 0, 0, 0, 0]

  const toBox = ({ box }: Node): number =>
    Math.max(0, box[0] - x, x - box[3]) ** 2 + Math.max(0, box[1] - y, y - box[4]) ** 2 + Math.max(0, box[2] - z, z - box[5]) ** 2 // prettier-ignore

  /** By the triangle's own box: the long triangles of a CAD file make a leaf's box much too large. */
  function isBeyond(at: number): boolean {
    return gap(corners, at, x) ** 2 + gap(corners, at + 1, y) ** 2 + gap(corners, at + 2, z) ** 2 > least
  }

  function search({ children, members }: Node): void {
    if (children) {
      const first = toBox(children[0]), second = toBox(children[1]) // prettier-ignore
      if (Math.min(first, second) < worth * least) search(children[first < second ? 0 : 1])
      if (Math.max(first, second) < worth * least) search(children[first < second ? 1 : 0])
      return
    }
    for (let i = 0; i < members.length; i++) {
      if (isBeyond(9 * members[i])) continue
      const square = squareTo(corners, 9 * members[i], x, y, z)
      if (square >= least) continue
      least = square
      nearest = members[i]
    }
  }

  return (px, py, pz) => {
    ;[x, y, z] = [px, py, pz]
    // Queries come in runs of neighbours, so the last answer is a good first bound.
    least = squareTo(corners, 9 * nearest, x, y, z)
    search(root)
    return Math.sqrt(least)
  }
}

/** From `x` to the range of one coordinate of a triangle. */
function gap(corners: Float64Array, at: number, x: number): number {
  const a = corners[at] - x, b = corners[at + 3] - x, c = corners[at + 6] - x // prettier-ignore
  return a > 0 && b > 0 && c > 0 ? Math.min(a, b, c) : a < 0 && b < 0 && c < 0 ? Math.max(a, b, c) : 0
}

function nodeOf(corners: Float64Array, members: Uint32Array): Node {
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity]
  for (let i = 0; i < members.length; i++) {
    for (let k = 0, at = 9 * members[i]; k < 3; k++, at++) {
      box[k] = Math.min(box[k], corners[at], corners[at + 3], corners[at + 6])
      box[3 + k] = Math.max(box[3 + k], corners[at], corners[at + 3], corners[at + 6])
    }
  }
  if (members.length <= LEAF_SIZE) return { box, members }
  const sides = [0, 1, 2].map((k) => box[3 + k] - box[k])
  const axis = sides.indexOf(Math.max(...sides))
  let split = 0
  for (let i = 0; i < members.length; i++) {
    const t = members[i], at = 9 * t + axis // prettier-ignore
    if (corners[at] + corners[at + 3] + corners[at + 6] >= 1.5 * (box[axis] + box[3 + axis])) continue
    members[i] = members[split]
    members[split++] = t
  }
  if (split === 0 || split === members.length) split = members.length >> 1
  return {
    box,
    members,
    children: [nodeOf(corners, members.subarray(0, split)), nodeOf(corners, members.subarray(split))],
  }
}

/** The squared distance to the triangle whose nine coordinates start at `at`. */
// prettier-ignore
function squareTo(c: Float64Array, at: number, x: number, y: number, z: number): number {
  const ux = c[at + 3] - c[at], uy = c[at + 4] - c[at + 1], uz = c[at + 5] - c[at + 2]
  const vx = c[at + 6] - c[at], vy = c[at + 7] - c[at + 1], vz = c[at + 8] - c[at + 2]
  const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx
  let least = Infinity
  for (let k = 0; k < 3; k++) {
    const a = at + 3 * k, b = at + 3 * ((k + 1) % 3)
    const ex = c[b] - c[a], ey = c[b + 1] - c[a + 1], ez = c[b + 2] - c[a + 2]
    const px = x - c[a], py = y - c[a + 1], pz = z - c[a + 2]
    if ((ey * pz - ez * py) * nx + (ez * px - ex * pz) * ny + (ex * py - ey * px) * nz > 0) continue
    const s = Math.min(1, Math.max(0, (px * ex + py * ey + pz * ez) / (ex * ex + ey * ey + ez * ez) || 0))
    least = Math.min(least, (px - s * ex) ** 2 + (py - s * ey) ** 2 + (pz - s * ez) ** 2)
  }
  if (least < Infinity) return least
  return ((x - c[at]) * nx + (y - c[at + 1]) * ny + (z - c[at + 2]) * nz) ** 2 / (nx * nx + ny * ny + nz * nz)
}
