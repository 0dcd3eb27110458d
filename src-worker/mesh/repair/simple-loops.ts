import { nextHalfEdge } from '../topology'

/** Chains half-edges into closed loops that pass no vertex twice. What closes no loop is left out. */
export function simpleLoops(triangles: Uint32Array, halfEdges: number[]): number[][] {
  const leaving = new Map<number, number[]>()
  for (const h of halfEdges) {
    if (!leaving.has(triangles[h])) leaving.set(triangles[h], [])
    leaving.get(triangles[h])?.push(h)
  }
  const loops: number[][] = []
  for (const start of leaving.keys()) {
    const path: number[] = []
    const reached = new Map<number, number>()
    for (let v = start, h; (h = leaving.get(v)?.pop()) !== undefined;) {
      reached.set(v, path.push(h) - 1)
      v = triangles[nextHalfEdge(h)]
      const since = reached.get(v)
      if (since === undefined) continue
      const loop = path.splice(since)
      for (const g of loop) reached.delete(triangles[g])
      loops.push(loop)
    }
  }
  return loops
}
