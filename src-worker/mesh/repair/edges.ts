// Edges of a mesh that may be open, misoriented or non-manifold, where twins are not yet known.
import type { Mesh } from '../mesh'
import { nextHalfEdge } from '../topology'

export interface Edges {
  /** For each half-edge, the next on the same two vertices, whichever way it runs: a ring. */
  ring: Int32Array
  /** The length of each half-edge's ring. */
  uses: Uint32Array
  /** One half-edge of each ring that is not a pair. */
  irregular: number[]
}

export function edgesOf({ triangles }: Mesh): Edges {
  const ring = new Int32Array(triangles.length)
  const uses = new Uint32Array(triangles.length)
  const mask = 2 ** Math.ceil(Math.log2(triangles.length + 2)) * 2 - 1
  const table = new Int32Array(mask + 1).fill(-1)
  for (let h = 0; h < triangles.length; h++) {
    const a = triangles[h]
    const b = triangles[nextHalfEdge(h)]
    const hash = Math.imul(Math.imul(Math.min(a, b), 0x9e3779b1) ^ Math.max(a, b), 0x85ebca6b)
    let slot = (hash ^ (hash >>> 15)) & mask
    for (let g; (g = table[slot]) >= 0; slot = (slot + 1) & mask) {
      const to = triangles[nextHalfEdge(g)]
      if ((triangles[g] === a && to === b) || (triangles[g] === b && to === a)) break
    }
    if (table[slot] < 0) table[slot] = ring[h] = h
    const first = table[slot]
    ring[h] = ring[first]
    ring[first] = h
    uses[first]++
  }
  const irregular: number[] = []
  for (let h = 0; h < triangles.length; h++) {
    // Each ring's first half-edge holds the count, and leads to its last.
    if (ring[h] < h) continue
    if (uses[h] !== 2) irregular.push(h)
    for (let g = ring[h]; g !== h; g = ring[g]) uses[g] = uses[h]
  }
  return { ring, uses, irregular }
}

export function ringOf({ ring }: Edges, h: number): number[] {
  const all = [h]
  for (let g = ring[h]; g !== h; g = ring[g]) all.push(g)
  return all
}

/** One half-edge of each edge that an odd number of triangles use: the surface ends there. */
export const borderOf = ({ uses, irregular }: Edges): number[] => irregular.filter((h) => uses[h] % 2 === 1)
