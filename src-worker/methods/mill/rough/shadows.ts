// The part seen from the spindle, level by level.
import { facetsOf } from '../../../mesh/measure'
import { triangleCount, vertexCount, type Mesh } from '../../../mesh/mesh'
import { nextHalfEdge } from '../../../mesh/topology'
import type { Loop, Point } from './outline'

/** A vertex, or where an edge crosses the level. Keyed by topology, so that no coordinates are compared. */
type Key = number

/**
 * For any level, loops that wind at least once around each point with material above that level.
 * They border what is above the level of the faces that look up, so a bulge between two levels is in them.
 */
export function shadowsOf(mesh: Mesh): (level: number) => Loop[] {
  const { positions: p, triangles } = mesh
  const { normals } = facetsOf(mesh)
  const count = vertexCount(mesh)
  const upward = Array.from({ length: triangleCount(mesh) }, (_, t) => t).filter((t) => normals[3 * t + 2] > 1e-9)
  const endOf = (h: number): number => triangles[nextHalfEdge(h)]
  const halfEdges = upward.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2])
  const present = new Set(halfEdges.map((h) => triangles[h] * count + endOf(h)))
  const isBorder = new Uint8Array(triangles.length)
  for (const h of halfEdges) isBorder[h] = Number(!present.has(endOf(h) * count + triangles[h]))

  return (level) => {
    const onward = new Map<Key, Key[]>()
    const link = (from: Key, to: Key): unknown => onward.get(from)?.push(to) ?? onward.set(from, [to])
    const crossing = (high: number, low: number): Key => (high + 1) * count + low
    function pointOf(key: Key): Point {
      const [a, b] = [3 * (key % count), 3 * (Math.floor(key / count) - 1)]
      if (b < 0) return [p[a], p[a + 1]]
      const t = (level - p[a + 2]) / (p[b + 2] - p[a + 2])
      return [p[a] + t * (p[b] - p[a]), p[a + 1] + t * (p[b + 1] - p[a + 1])]
    }

    for (const t of upward) {
      let [down, up] = [-1, -1]
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const a = triangles[h], b = endOf(h) // prettier-ignore
        const startsAbove = p[3 * a + 2] > level, endsAbove = p[3 * b + 2] > level // prettier-ignore
        if (!startsAbove && !endsAbove) continue
        if (!endsAbove) down = crossing(a, b)
        if (!startsAbove) up = crossing(b, a)
        if (isBorder[h]) link(startsAbove ? a : up, endsAbove ? b : down)
      }
      if (down >= 0) link(down, up)
    }

    // As many links leave each key as reach it, and any way of chaining them winds alike.
    const loops: Loop[] = []
    for (const start of onward.keys()) {
      const loop: Loop = []
      for (let key = onward.get(start)?.pop(); key !== undefined; key = onward.get(key)?.pop()) loop.push(pointOf(key))
      if (loop.length > 2) loops.push(loop)
    }
    return loops
  }
}

/** The area of the part's section at a level, by the divergence theorem on what lies above it. */
export function sectionsOf(mesh: Mesh): (level: number) => number {
  const { positions: p, triangles } = mesh
  const { normals, areas } = facetsOf(mesh)
  const heights = Array.from(areas, (_, t) =>
    [0, 1, 2].map((k) => p[3 * triangles[3 * t + k] + 2]).sort((a, b) => a - b),
  )
  function shareAbove([low, middle, high]: number[], level: number): number {
    if (level >= high || level <= low) return Number(level < high)
    return level > middle
      ? (high - level) ** 2 / ((high - middle) * (high - low))
      : 1 - (level - low) ** 2 / ((middle - low) * (high - low))
  }
  return (level) => heights.reduce((sum, z, t) => sum + areas[t] * normals[3 * t + 2] * shareAbove(z, level), 0)
}
