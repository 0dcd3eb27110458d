// Half-edge h = 3 t + k runs from corner k of triangle t to corner k + 1.
import { DisjointSets } from './disjoint-sets'
import { triangleCount, vertexCount, type Mesh } from './mesh'

export const nextHalfEdge = (h: number): number => (h % 3 === 2 ? h - 2 : h + 1)
export const triangleOfHalfEdge = (h: number): number => Math.floor(h / 3)

/** For each half-edge, one that runs the other way between the same vertices, or -1. */
export function twinsOf(mesh: Mesh): Int32Array {
  const { triangles } = mesh
  const twins = new Int32Array(triangles.length).fill(-1)
  // Half-edges still without a twin, chained by their lower vertex.
  const first = new Int32Array(vertexCount(mesh)).fill(-1)
  const chain = new Int32Array(triangles.length)
  for (let h = 0; h < triangles.length; h++) {
    const from = triangles[h]
    const to = triangles[nextHalfEdge(h)]
    const low = Math.min(from, to)
    let before = -1
    let other = first[low]
    while (other >= 0 && !(triangles[other] === to && triangles[nextHalfEdge(other)] === from)) {
      before = other
      other = chain[other]
    }
    if (other < 0) {
      chain[h] = first[low]
      first[low] = h
      continue
    }
    twins[h] = other
    twins[other] = h
    if (before < 0) first[low] = chain[other]
    else chain[before] = chain[other]
  }
  return twins
}

/** The triangles of each vertex-connected shell. */
export function shellsOf(mesh: Mesh): number[][] {
  const { triangles } = mesh
  const sets = new DisjointSets(vertexCount(mesh))
  for (let h = 0; h < triangles.length; h += 3) {
    sets.join(triangles[h + 1], triangles[h])
    sets.join(triangles[h + 2], triangles[h])
  }
  const shells = new Map<number, number[]>()
  for (let t = 0; t < triangleCount(mesh); t++) {
    const root = sets.find(triangles[3 * t])
    const shell = shells.get(root)
    if (shell) shell.push(t)
    else shells.set(root, [t])
  }
  return [...shells.values()]
}

/** Whether every edge joins exactly two triangles, in a mesh that uses all its vertices. */
export function isManifold(mesh: Mesh): boolean {
  const { triangles } = mesh
  const twins = twinsOf(mesh)
  if (twins.length === 0 || twins.includes(-1)) return false
  // Round each vertex runs one fan, and it meets no neighbour twice.
  const [leaving, metFrom] = [new Uint32Array(vertexCount(mesh)), new Int32Array(vertexCount(mesh)).fill(-1)]
  for (let h = 0; h < triangles.length; h++) leaving[triangles[h]] = h
  let walked = 0
  for (let v = 0; v < leaving.length; v++) {
    let h = leaving[v]
    do {
      const neighbour = triangles[twins[h]]
      if (metFrom[neighbour] === v) return false
      metFrom[neighbour] = v
      walked++
      h = nextHalfEdge(twins[h])
    } while (h !== leaving[v])
  }
  return walked === triangles.length
}
