// Turns loose fragments of a mesh's triangles back into one mesh, with shared vertices and no T-junctions.
import { closestOnSegment } from '../geometry/triangle'
import { cross, distance, dot, length, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import { cornersOf, meshOf, vertexCount, type Mesh } from './mesh'
import { triangleOfHalfEdge } from './topology'

/** A direction along which no two vertices of a real part are likely to be level. */
const OBLIQUE: Vec3 = [0.4472135, 0.6180339, 0.6465549]

/**
 * `parent[f]` is the triangle of `base` that fragment f is part of; the fragments of a triangle tile it.
 * Points nearer than `epsilon` are one. Returns the mesh, and the fragment that each of its triangles came from.
 */
export function stitched(
  base: Mesh,
  twins: Int32Array,
  fragments: Mesh,
  parent: ArrayLike<number>,
  epsilon: number,
): { mesh: Mesh; fragment: number[] } {
  const added: Vec3[] = []
  const firstAdded = vertexCount(base)
  const pointOf = (v: number): Vec3 => (v < firstAdded ? vectorAt(base.positions, v) : added[v - firstAdded])
  const known = new Map<number, number>()
  function weld(p: Vec3): number {
    const key = Math.round(dot(p, OBLIQUE) / epsilon)
    for (const near of [key, key - 1, key + 1]) {
      const v = known.get(near)
      if (v !== undefined && distance(p, pointOf(v)) < epsilon) return v
    }
    known.set(key, firstAdded + added.length)
    return firstAdded + added.push(p) - 1
  }

  const fragmentsOf = new Map<number, number[]>()
  for (let f = 0; f < parent.length; f++) {
    if (!fragmentsOf.get(parent[f])?.push(f)) fragmentsOf.set(parent[f], [f])
  }
  const corners: number[][] = []
  /** The new vertices of each triangle's own fragments. */
  const cutPoints = new Map<number, Set<number>>()
  for (const [t, pieces] of fragmentsOf) {
    const own = [...base.triangles.subarray(3 * t, 3 * t + 3)]
    if (pieces.length === 1 || altitudeOf(cornersOf(base, t)) < 100 * epsilon) {
      corners[pieces[0]] = own
      continue
    }
    for (const f of pieces) {
      const points = cornersOf(fragments, f)
      if (altitudeOf(points) < epsilon) continue
      corners[f] = points.map((p) => own.find((v) => distance(p, pointOf(v)) < epsilon) ?? weld(p))
    }
    cutPoints.set(t, new Set(pieces.flatMap((f) => corners[f] ?? []).filter((v) => v >= firstAdded)))
  }

  /** Those of `vertices` that lie on the edge from a to b, in order. */
  function between(a: number, b: number, vertices: Iterable<number>): number[] {
    const [from, to] = [pointOf(a), pointOf(b)]
    const [low, high] = [Math.min(from[0], to[0]) - epsilon, Math.max(from[0], to[0]) + epsilon]
    const found: number[] = []
    for (const v of vertices) {
      const p = added[v - firstAdded]
      if (p[0] < low || p[0] > high || v === a || v === b) continue
      if (distance(p, closestOnSegment(p, from, to)) < epsilon) found.push(v)
    }
    return found.sort((u, v) => distance(from, pointOf(u)) - distance(from, pointOf(v)))
  }

  const triangles: number[] = []
  const fragment: number[] = []
  function emit(f: number, [a, b, c]: number[], [ab, bc, ca]: number[][]): void {
    if (ab.length) {
      const middle = ab.length >> 1
      emit(f, [c, a, ab[middle]], [ca, ab.slice(0, middle), []])
      emit(f, [b, c, ab[middle]], [bc, [], ab.slice(middle + 1)])
    } else if (bc.length || ca.length) emit(f, [b, c, a], [bc, ca, ab])
    else if (a !== b && b !== c && c !== a) {
      triangles.push(a, b, c)
      fragment.push(f)
    }
  }
  for (const [t, pieces] of fragmentsOf) {
    const junctions = new Set(cutPoints.get(t))
    for (let k = 0; k < 3; k++) {
      const across = cutPoints.get(triangleOfHalfEdge(twins[3 * t + k]))
      const [a, b] = [base.triangles[3 * t + k], base.triangles[3 * t + ((k + 1) % 3)]]
      if (across) for (const v of between(a, b, across)) junctions.add(v)
    }
    for (const f of pieces) {
      const ring = corners[f]
      if (!ring) continue
      const onEdges = ring.map((v, k) => (junctions.size ? between(v, ring[(k + 1) % 3], junctions) : []))
      emit(f, ring, onEdges)
    }
  }
  const positions = new Float64Array(base.positions.length + 3 * added.length)
  positions.set(base.positions)
  added.forEach((p, i) => positions.set(p, base.positions.length + 3 * i))
  return { mesh: { ...meshOf([], triangles), positions }, fragment }
}

/** The least height of a triangle. */
export function altitudeOf([a, b, c]: Vec3[]): number {
  return length(cross(sub(b, a), sub(c, a))) / Math.max(distance(a, b), distance(b, c), distance(c, a)) || 0
}
