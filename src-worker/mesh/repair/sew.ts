// Closes narrow gaps by joining border vertices and splitting border edges. Nothing else moves.
import { boxTreeOf, searchBoxes } from './box-tree'
import { closestOnSegment } from '../../geometry/triangle'
import { distance, dot, sub, vectorAt, type Vec3 } from '../../geometry/vec3'
import { DisjointSets } from '../disjoint-sets'
import { vertexCount } from '../mesh'
import { nextHalfEdge, triangleOfHalfEdge } from '../topology'
import { borderOf, edgesOf, type Edges } from './edges'
import { extended, filtered, withoutCollapsed, type Surface } from './surface'

/** What one step did: the new surface, and the width and place of the widest gap that it closed. */
type Stitch = { surface: Surface; gap: number; at?: Vec3 } | undefined

const boxAround = (a: Vec3, b: Vec3, margin: number): number[] => [
  ...a.map((x, k) => Math.min(x, b[k]) - margin),
  ...a.map((x, k) => Math.max(x, b[k]) + margin),
]

/** Each border vertex, with the length of its shortest border edge. */
function borderVertices({ positions, triangles }: Surface, border: number[]): Map<number, number> {
  const shortest = new Map<number, number>()
  for (const h of border) {
    const ends = [triangles[h], triangles[nextHalfEdge(h)]]
    const length = distance(vectorAt(positions, ends[0]), vectorAt(positions, ends[1]))
    for (const v of ends) shortest.set(v, Math.min(length, shortest.get(v) ?? Infinity))
  }
  return shortest
}

/** Beyond `noise`, a vertex reaches under half-way along its edges, so that no feature is welded away. */
function joinVertices(surface: Surface, border: number[], reach: number, noise: number): Stitch {
  const vertices = [...borderVertices(surface, border)].map(([v, shortest]) => ({
    v,
    at: vectorAt(surface.positions, v),
    radius: Math.min(reach, Math.max(noise, 0.4 * shortest)),
  }))
  const tree = boxTreeOf(Float64Array.from(vertices.flatMap(({ at }) => boxAround(at, at, 0))))
  const sets = new DisjointSets(vertexCount(surface))
  let gap = -1
  let widestAt: Vec3 | undefined
  for (const { v, at, radius } of vertices) {
    searchBoxes(tree, boxAround(at, at, radius), (i) => {
      const other = vertices[i]
      const apart = distance(at, other.at)
      if (other.v <= v || apart > Math.min(radius, other.radius)) return
      sets.join(v, other.v)
      if (apart > gap) [gap, widestAt] = [apart, at]
    })
  }
  if (gap < 0) return undefined
  return {
    surface: withoutCollapsed({ ...surface, triangles: surface.triangles.map((v) => sets.find(v)) }),
    gap,
    at: widestAt,
  }
}

/** T-junctions: each border vertex is put into the nearest border edge that passes it. */
function splitEdges(surface: Surface, border: number[], reach: number): Stitch {
  const { positions, triangles, sources } = surface
  const ends = (h: number): [Vec3, Vec3] => [
    vectorAt(positions, triangles[h]),
    vectorAt(positions, triangles[nextHalfEdge(h)]),
  ]
  const tree = boxTreeOf(Float64Array.from(border.flatMap((h) => boxAround(...ends(h), 0))))
  const inserted = new Map<number, { v: number; along: number }[]>()
  let gap = 0
  let at: Vec3 | undefined
  for (const v of borderVertices(surface, border).keys()) {
    const p = vectorAt(positions, v)
    let best = { h: -1, apart: reach, along: 0 }
    searchBoxes(tree, boxAround(p, p, reach), (i) => {
      const h = border[i]
      if (triangles.subarray(h - (h % 3), h - (h % 3) + 3).includes(v)) return
      const [a, b] = ends(h)
      const along = dot(sub(p, a), sub(b, a)) / dot(sub(b, a), sub(b, a))
      const apart = distance(p, closestOnSegment(p, a, b))
      if (along > 0 && along < 1 && apart < Math.min(best.apart, distance(a, b) / 2)) best = { h, apart, along }
    })
    if (best.h < 0) continue
    if (!inserted.has(best.h)) inserted.set(best.h, [])
    inserted.get(best.h)?.push({ v, along: best.along })
    if (best.apart > gap) [gap, at] = [best.apart, p]
  }
  if (!inserted.size) return undefined

  const split = new Set([...inserted.keys()].map(triangleOfHalfEdge))
  const added: number[][] = []
  for (const t of split) {
    // Each side in turn becomes a fan, within whichever piece holds that side by then.
    const pieces = [[...triangles.subarray(3 * t, 3 * t + 3)]]
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      const [a, b] = [triangles[h], triangles[nextHalfEdge(h)]]
      const stops = inserted.get(h)?.sort((p, q) => p.along - q.along)
      if (!stops) continue
      const holder = pieces.findIndex((piece) => piece.includes(a) && piece.includes(b))
      const apex = pieces.splice(holder, 1)[0].find((v) => v !== a && v !== b) ?? a
      const chain = [a, ...stops.map(({ v }) => v), b]
      for (let i = 1; i < chain.length; i++) pieces.push([chain[i - 1], chain[i], apex])
    }
    for (const piece of pieces) added.push([...piece, sources[t]])
  }
  return {
    surface: withoutCollapsed(
      extended(
        filtered(surface, (t) => !split.has(t)),
        added,
      ),
    ),
    gap,
    at,
  }
}

/** Narrow gaps first, so that each border meets its true neighbour before anything further off is in reach. */
export function sewn(
  surface: Surface,
  edges: Edges,
  noise: number,
  widest: number,
): { surface: Surface; edges: Edges; gap: number; at?: Vec3 } {
  let [border, gap] = [borderOf(edges), 0]
  let at: Vec3 | undefined
  function take(stitch: Stitch): void {
    if (!stitch) return
    const after = edgesOf(stitch.surface)
    // A step that leaves more of the surface open has joined the wrong things.
    if (borderOf(after).length > border.length) return
    ;[surface, edges, border] = [stitch.surface, after, borderOf(after)]
    if (stitch.gap > gap) [gap, at] = [stitch.gap, stitch.at]
  }
  for (let reach = noise / 100; border.length && reach < 3 * widest; reach *= reach < noise ? 100 : 3) {
    take(joinVertices(surface, border, Math.min(reach, widest), noise))
    if (border.length) take(splitEdges(surface, border, Math.min(reach, widest)))
  }
  return { surface, edges, gap, at }
}
