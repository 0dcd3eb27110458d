// Splits a solid by an open sheet without a boolean: only the triangles that the sheet passes through are touched.
import { boundsOf } from '../geometry/box'
import { DisjointSets } from '../mesh/disjoint-sets'
import { vertexCount, type Mesh } from '../mesh/mesh'
import { compacted, firstEqualTriples } from '../mesh/repair/weld'
import { isManifold, nextHalfEdge, twinsOf } from '../mesh/topology'
import { SeamedSurface } from './seamed-surface'
import { seamsOf, type Seams } from './sheet-seams'

/** In float32 steps at the solid's greatest coordinate: how far the sheet is moved off any vertex that it lies on. */
const SHIFT = [0.00137, 0.00291, 0.01]
/** In the same steps: seam points closer together than this are one. */
const SAME_POINT = 2

/**
 * What lies in front of the sheet, and what lies behind it, as closed meshes in float32. The sheet faces up, and
 * its border stays outside the solid. Undefined if it does not, if the sheet leaves anything but one body on each
 * side, or if rounding would pinch one of them: a boolean is the answer then.
 */
export function splitBySheet(solid: Mesh, given: Mesh): [front: Mesh, back: Mesh] | undefined {
  const { min, max } = boundsOf(solid.positions)
  const step = 2 ** -23 * Math.max(...min.map(Math.abs), ...max.map(Math.abs))
  const sheet = { ...given, positions: given.positions.map((x, i) => x + SHIFT[i % 3] * step) }
  const seams = seamsOf(solid, sheet)
  if (!seams?.points.length) return undefined
  const twins = twinsOf(sheet)
  const inside = verticesInside(seams, twins)
  if (!inside) return undefined

  const seamed = new SeamedSurface(seams, twins)
  const walls = seamed.solidTriangles()
  const lids = seamed.sheetTriangles(inside)
  if (!walls || !lids) return undefined
  // The sheet closes the back as it is, and the front turned over.
  const triangles = new Uint32Array(walls.length + 2 * lids.length)
  triangles.set(walls)
  triangles.set(lids, walls.length)
  triangles.set(
    lids.reverse().map((v) => v + 1),
    walls.length + lids.length,
  )

  const bodies = new DisjointSets(seamed.positions.length / 3)
  for (let h = 0; h < triangles.length; h += 3) {
    bodies.join(triangles[h + 1], triangles[h])
    bodies.join(triangles[h + 2], triangles[h])
  }
  const merged = seamed.merging(SAME_POINT * step)
  const positions = seamed.positions.map(Math.fround)
  const roots = [lids[0] + 1, lids[0]].map((v) => bodies.find(v))
  const halves = roots.map(() => ({ corners: new Uint32Array(triangles.length), count: 0 }))
  for (let h = 0; h < triangles.length; h += 3) {
    const half = halves[roots.indexOf(bodies.find(triangles[h]))]
    if (!half) return undefined
    const a = merged[triangles[h]], b = merged[triangles[h + 1]], c = merged[triangles[h + 2]] // prettier-ignore
    if (a === b || b === c || c === a) continue
    half.corners[half.count++] = a
    half.corners[half.count++] = b
    half.corners[half.count++] = c
  }
  // A file loses the vertices' numbers, so a new one must not share its place.
  const [places, holders] = [firstEqualTriples(positions), new Int32Array(merged.length).fill(-1)]
  for (const { corners, count } of halves) {
    for (let h = 0; h < count; h++) {
      const v = corners[h], holder = holders[places[v]] // prettier-ignore
      if (holder >= 0 && holder !== v && Math.max(holder, v) >= vertexCount(solid)) return undefined
      holders[places[v]] = v
    }
  }
  const isOnSeam = new Uint8Array(merged.length)
  for (let v = vertexCount(solid); v < merged.length; v++) isOnSeam[merged[v]] = 1
  const [front, back] = halves.map(({ corners, count }) =>
    compacted({ positions, triangles: withoutFins(corners.subarray(0, count), isOnSeam) }),
  )
  return isManifold(front) && isManifold(back) ? [front, back] : undefined
}

/** 1 for each of the sheet's vertices that lies in the solid, counted from the border, which does not. */
function verticesInside({ onSheet }: Seams, twins: Int32Array): Uint8Array | undefined {
  const { triangles } = onSheet.mesh
  const count = vertexCount(onSheet.mesh)
  // Vertex v stands for "v is inside", count + v for the opposite, and the last item for the truth.
  const claims = new DisjointSets(2 * count + 1)
  twins.forEach((twin, h) => {
    const [from, to] = [triangles[h], triangles[nextHalfEdge(h)]]
    if (twin < 0) claims.join(count + from, 2 * count)
    if (twin > h) return
    const flip = onSheet.along(from, to).length % 2
    claims.join(from, to + flip * count)
    claims.join(count + from, to + (1 - flip) * count)
  })
  const isTrue = (claim: number): boolean => claims.find(claim) === claims.find(2 * count)
  const inside = new Uint8Array(count).map((_, v) => Number(isTrue(v)))
  return inside.some((is, v) => is && isTrue(count + v)) ? undefined : inside
}

/**
 * Removes pairs of triangles that lie back to back, where the wall and the sheet have both cut the same corner off a
 * seam, or where merging has closed one on another. Returns the corners that are left.
 */
function withoutFins(corners: Uint32Array, isOnSeam: Uint8Array): Uint32Array {
  const waiting = new Map<string, number>()
  const fins = new Set<number>()
  const keyOf = (a: number, b: number, c: number): string => (a < b && a < c ? `${a} ${b} ${c}` : keyOf(b, c, a))
  for (let h = 0; h < corners.length; h += 3) {
    const a = corners[h], b = corners[h + 1], c = corners[h + 2] // prettier-ignore
    if (isOnSeam[a] + isOnSeam[b] + isOnSeam[c] < 2) continue
    const back = waiting.get(keyOf(c, b, a))
    if (back === undefined) waiting.set(keyOf(a, b, c), h)
    else if (waiting.delete(keyOf(c, b, a))) fins.add(back).add(h)
  }
  return fins.size ? corners.filter((_, h) => !fins.has(h - (h % 3))) : corners
}
