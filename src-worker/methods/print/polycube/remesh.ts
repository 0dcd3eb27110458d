// Meshes of an even grain: labels need room to change on a CAD face, and need not see every triangle of a scan.
import { dot, vectorAt } from '../../../geometry/vec3'
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { facetsOf } from '../../../mesh/measure'
import { meshOf, triangleCount, vertexCount, type Mesh } from '../../../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge } from '../../../mesh/topology'
import { LABEL_AXES } from './labels'

export interface Refined extends Mesh {
  /** For each new vertex in turn, the ends of the edge that it halves. */
  halved: [number, number][]
}

/**
 * The same surface with no edge over `longest` mm, or over as little more as adds at most `budget` triangles.
 * The vertices keep their numbers.
 */
export function refined(mesh: Mesh, longest: number, budget: number): Refined {
  for (; ; longest *= 1.3) {
    const finer = bisected(mesh, longest, triangleCount(mesh) + budget)
    if (finer) return finer
  }
}

/** Whether an edge is halved depends on that edge alone, so neighbours agree. */
function bisected(mesh: Mesh, longest: number, most: number): Refined | undefined {
  const p = Array.from(mesh.positions)
  const triangles: number[] = []
  const middles = new Map<number, number>()
  const squared = (a: number, b: number): number =>
    (p[3 * a] - p[3 * b]) ** 2 + (p[3 * a + 1] - p[3 * b + 1]) ** 2 + (p[3 * a + 2] - p[3 * b + 2]) ** 2
  const halve = (a: number, b: number, opposite: number): void => {
    const key = Math.min(a, b) * 2 ** 26 + Math.max(a, b)
    const middle = middles.get(key) ?? p.push(...[0, 1, 2].map((k) => (p[3 * a + k] + p[3 * b + k]) / 2)) / 3 - 1
    middles.set(key, middle)
    visit(a, middle, opposite)
    visit(middle, b, opposite)
  }
  const visit = (a: number, b: number, c: number): void => {
    const [ab, bc, ca] = [squared(a, b), squared(b, c), squared(c, a)]
    const worst = Math.max(ab, bc, ca)
    if (worst <= longest ** 2) triangles.push(a, b, c)
    else if (worst === ab) halve(a, b, c)
    else if (worst === bc) halve(b, c, a)
    else halve(c, a, b)
  }
  for (let h = 0; h < mesh.triangles.length; h += 3) {
    visit(mesh.triangles[h], mesh.triangles[h + 1], mesh.triangles[h + 2])
    if (triangles.length > 3 * most) return undefined
  }
  return {
    ...meshOf(p, triangles),
    halved: [...middles.keys()].map((key) => [Math.floor(key / 2 ** 26), key % 2 ** 26]),
  }
}

/**
 * Joins neighbouring vertices within each cell of a grid. With `keepEdges`, only those whose triangles face the same
 * axes join, which keeps the rim of a thin wall. The result is closed, but need not be manifold.
 */
export function coarsened(mesh: Mesh, cell: number, keepEdges: boolean): { mesh: Mesh; vertexOf: Int32Array } {
  const { positions, triangles } = mesh
  const facing = new Uint8Array(vertexCount(mesh))
  if (keepEdges) {
    const { normals } = facetsOf(mesh)
    triangles.forEach((v, h) => {
      const normal = vectorAt(normals, triangleOfHalfEdge(h))
      const label = LABEL_AXES.findIndex((axis) => dot(axis, normal) > Math.SQRT1_2)
      if (label >= 0) facing[v] |= 1 << label
    })
  }
  const cells = Int32Array.from(positions, (x) => Math.floor(x / cell))
  const sets = new DisjointSets(vertexCount(mesh))
  triangles.forEach((a, h) => {
    const b = triangles[nextHalfEdge(h)]
    if (facing[a] === facing[b] && [0, 1, 2].every((k) => cells[3 * a + k] === cells[3 * b + k])) sets.join(a, b)
  })
  const clusters = sets.groups()
  const vertexOf = new Int32Array(vertexCount(mesh))
  const centres = new Float64Array(3 * clusters.length)
  clusters.forEach((members, cluster) => {
    for (const v of members) {
      vertexOf[v] = cluster
      for (let k = 0; k < 3; k++) centres[3 * cluster + k] += positions[3 * v + k] / members.length
    }
  })
  const kept: number[] = []
  for (let h = 0; h < triangles.length; h += 3) {
    const [a, b, c] = [vertexOf[triangles[h]], vertexOf[triangles[h + 1]], vertexOf[triangles[h + 2]]]
    if (a !== b && b !== c && c !== a) kept.push(a, b, c)
  }
  return { mesh: meshOf(centres, kept), vertexOf }
}

/** At most `count` triangles, and the area for which each stands. Large ones all count; small ones are drawn by area. */
export function sampledTriangles(areas: Float64Array, count: number): { triangle: number; area: number }[] {
  const share = areas.reduce((sum, area) => sum + area, 0) / count
  const found: { triangle: number; area: number }[] = []
  let passed = share / 2
  areas.forEach((area, triangle) => {
    if (area >= share) found.push({ triangle, area })
    else if ((passed += area) >= share) {
      found.push({ triangle, area: share })
      passed -= share
    }
  })
  return found
}
