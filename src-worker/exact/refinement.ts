// OpenCascade keeps to a chord error along edges, but within a cone or a spline face it may miss it several times over.
// Two faces that mate would then seem to overlap, so its meshes are divided further here.
import { closestOnSegment } from '../geometry/triangle'
import { distance, type Vec3 } from '../geometry/vec3'

/** The mesh of one face. Each point has its place (u, v) on the surface. */
export interface FaceMesh {
  points: Vec3[]
  places: [number, number][]
  triangles: number[][]
}

const MOST_ROUNDS = 6

/** Halves the inner edges that lie farther than `chord` mm from the surface. The rim stays, as other faces share it. */
export function refine(face: FaceMesh, surfaceAt: (u: number, v: number) => Vec3, chord: number): void {
  const { points, places } = face
  const keyOf = (a: number, b: number): number => a * 2 ** 24 + b
  for (let round = 0, fresh = 0; round < MOST_ROUNDS && fresh < points.length; round++) {
    const edges = new Set(face.triangles.flatMap(([a, b, c]) => [keyOf(a, b), keyOf(b, c), keyOf(c, a)]))
    const middles = new Map<number, number>()
    const count = points.length
    for (const key of edges) {
      const [a, b] = [Math.floor(key / 2 ** 24), key % 2 ** 24]
      if (a > b || b < fresh || !edges.has(keyOf(b, a))) continue
      const place: [number, number] = [(places[a][0] + places[b][0]) / 2, (places[a][1] + places[b][1]) / 2]
      const p = surfaceAt(...place)
      if (distance(p, closestOnSegment(p, points[a], points[b])) <= chord) continue
      middles.set(key, points.length).set(keyOf(b, a), points.length)
      points.push(p)
      places.push(place)
    }
    const divided = (corners: number[]): number[][] => {
      const span = (k: number): number => distance(points[corners[k]], points[corners[(k + 1) % 3]])
      const [k] = [0, 1, 2]
        .filter((i) => middles.has(keyOf(corners[i], corners[(i + 1) % 3])))
        .sort((i, j) => span(j) - span(i))
      if (k === undefined) return [corners]
      const [a, b, c] = [0, 1, 2].map((i) => corners[(k + i) % 3])
      const middle = middles.get(keyOf(a, b))!
      return [...divided([a, middle, c]), ...divided([middle, b, c])]
    }
    if (middles.size) face.triangles = face.triangles.flatMap(divided)
    fresh = count
  }
}
