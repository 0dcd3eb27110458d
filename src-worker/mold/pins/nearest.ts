import { cornersOf, triangleCount, type Mesh } from '../../mesh/mesh'
import { boxTreeOf, type BoxTree } from '../../mesh/repair/box-tree'

/** The boxes in a leaf of a BoxTree. */
const LEAF_SIZE = 4

/** Exact distances to a surface. Queries in a row that lie close together are the fastest. */
export class Nearest {
  private readonly tree: BoxTree
  private readonly stack = new Uint32Array(128)
  private last = 0

  constructor(private readonly mesh: Mesh) {
    const boxes = new Float64Array(6 * triangleCount(mesh))
    for (let t = 0; t < triangleCount(mesh); t++) {
      const [a, b, c] = cornersOf(mesh, t)
      for (let k = 0; k < 3; k++) {
        boxes[6 * t + k] = Math.min(a[k], b[k], c[k])
        boxes[6 * t + 3 + k] = Math.max(a[k], b[k], c[k])
      }
    }
    this.tree = boxTreeOf(boxes)
  }

  distance(x: number, y: number, z: number): number {
    const { stack } = this
    const { boxes, nodes, order, leaves } = this.tree
    let least = this.squaredTo(this.last, x, y, z)
    stack[0] = 1
    for (let depth = 1; depth > 0;) {
      const node = stack[--depth]
      if (squaredToBox(nodes, 6 * node, x, y, z) >= least) continue
      if (node < leaves) {
        const nearer = Number(squaredToBox(nodes, 12 * node + 6, x, y, z) < squaredToBox(nodes, 12 * node, x, y, z))
        stack[depth++] = 2 * node + 1 - nearer
        stack[depth++] = 2 * node + nearer
        continue
      }
      for (let i = (node - leaves) * LEAF_SIZE, end = Math.min(i + LEAF_SIZE, order.length); i < end; i++) {
        if (squaredToBox(boxes, 6 * order[i], x, y, z) >= least) continue
        const squared = this.squaredTo(order[i], x, y, z)
        if (squared >= least) continue
        least = squared
        this.last = order[i]
      }
    }
    return Math.sqrt(least)
  }

  // prettier-ignore
  private squaredTo(t: number, x: number, y: number, z: number): number {
    const { positions: p, triangles } = this.mesh
    const a = 3 * triangles[3 * t], b = 3 * triangles[3 * t + 1], c = 3 * triangles[3 * t + 2]
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2]
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2]
    const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx
    let least = Infinity
    // The nearest point lies on an edge that has the query on its outer side, or else on the face.
    for (let k = 0; k < 3; k++) {
      const from = 3 * triangles[3 * t + k], to = 3 * triangles[3 * t + ((k + 1) % 3)]
      const ex = p[to] - p[from], ey = p[to + 1] - p[from + 1], ez = p[to + 2] - p[from + 2]
      const qx = x - p[from], qy = y - p[from + 1], qz = z - p[from + 2]
      if ((ey * qz - ez * qy) * nx + (ez * qx - ex * qz) * ny + (ex * qy - ey * qx) * nz > 0) continue
      const s = Math.min(1, Math.max(0, (qx * ex + qy * ey + qz * ez) / (ex * ex + ey * ey + ez * ez) || 0))
      least = Math.min(least, (qx - s * ex) ** 2 + (qy - s * ey) ** 2 + (qz - s * ez) ** 2)
    }
    if (least < Infinity) return least
    return ((x - p[a]) * nx + (y - p[a + 1]) * ny + (z - p[a + 2]) * nz) ** 2 / (nx * nx + ny * ny + nz * nz)
  }
}

function squaredToBox(boxes: Float64Array, i: number, x: number, y: number, z: number): number {
  const dx = x < boxes[i] ? boxes[i] - x : x > boxes[i + 3] ? x - boxes[i + 3] : 0
  const dy = y < boxes[i + 1] ? boxes[i + 1] - y : y > boxes[i + 4] ? y - boxes[i + 4] : 0
  const dz = z < boxes[i + 2] ? boxes[i + 2] - z : z > boxes[i + 5] ? z - boxes[i + 5] : 0
  return dx * dx + dy * dy + dz * dz
}
