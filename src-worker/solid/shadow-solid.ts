// The cutter behind every mold piece. What it leaves of the stock is open along +z, and so removable by construction.
import { boundsOf } from '../geometry/box'
import { LATTICE_RANGE } from '../geometry/lattice-triangulation'
import { clamp } from '../geometry/scalar'
import { joinedMeshes, meshOf, movedMesh, triangleCount, type Mesh } from '../mesh/mesh'
import { nextHalfEdge } from '../mesh/topology'
import { topViewOf, type TopView } from '../visibility/top-view'

/** Heights at one point of the plan that differ by fewer lattice steps than this are one. */
const SAME_HEIGHT = 1.5

/**
 * The closed solid from z = `bottom` up to the top of `surface`, or up to `ground` where there is no surface overhead.
 * `surface` may be open or cut itself. `ground` is a height field over a rectangle that strictly contains it.
 * Built as one height field, without booleans: sweeps united by booleans leave films between them.
 * The plan is right to within about `precision`.
 */
export function shadowSolid(surface: Mesh, ground: Mesh, bottom: number, precision: number): Mesh {
  const { min, max } = boundsOf(ground.positions)
  const reach = Math.max(-min[0], -min[1], max[0], max[1])
  // A power of two, so that lattice points survive float32.
  const step = 2 ** Math.max(Math.floor(Math.log2(precision)), Math.ceil(Math.log2(reach / LATTICE_RANGE)))
  const scene = movedMesh(joinedMeshes([surface, ground]), ([x, y, z]) => [
    Math.round(x / step),
    Math.round(y / step),
    z / step,
  ])
  const view = topViewOf(scene, triangleCount(surface))
  const solid = extruded(view, cornerHeights(scene, view), bottom / step)
  return { positions: solid.positions.map((x) => x * step), triangles: solid.triangles }
}

/** A level ground under all of `surface`, and `margin` beyond it. */
export function levelGround(surface: Mesh, level: number, margin: number): Mesh {
  const { min, max } = boundsOf(surface.positions)
  const [x0, y0, x1, y1] = [min[0] - margin, min[1] - margin, max[0] + margin, max[1] + margin]
  return meshOf([x0, y0, level, x1, y0, level, x1, y1, level, x0, y1, level], [0, 1, 2, 0, 2, 3])
}

function cornerHeights({ positions: p, triangles }: Mesh, { xy, plan, shown }: TopView): Float64Array {
  return new Float64Array(plan.corners.length).map((_, h) => {
    const point = plan.corners[h]
    const t = 3 * shown[Math.floor(h / 3)]
    const a = 3 * triangles[t], b = 3 * triangles[t + 1], c = 3 * triangles[t + 2] // prettier-ignore
    const x = xy[2 * point], y = xy[2 * point + 1] // prettier-ignore
    const wa = (p[b] - x) * (p[c + 1] - y) - (p[b + 1] - y) * (p[c] - x)
    const wb = (p[c] - x) * (p[a + 1] - y) - (p[c + 1] - y) * (p[a] - x)
    const wc = (p[a] - x) * (p[b + 1] - y) - (p[a + 1] - y) * (p[b] - x)
    const z = (wa * p[a + 2] + wb * p[b + 2] + wc * p[c + 2]) / (wa + wb + wc)
    // Rounding can put a corner just beside a steep triangle, whose plane is far off there.
    return clamp(z, Math.min(p[a + 2], p[b + 2], p[c + 2]), Math.max(p[a + 2], p[b + 2], p[c + 2]))
  })
}

/** Lifts the plan, and closes each jump in height with an upright wall. */
function extruded({ xy, plan: { corners, twins } }: TopView, heights: Float64Array, bottom: number): Mesh {
  // Over each point stands a column of vertices, numbered upward. Walls use them all, so there is no T-junction.
  const columns: number[][] = Array.from({ length: xy.length / 2 }, () => [])
  corners.forEach((point, h) => columns[point].push(h))
  const positions: number[] = []
  const vertexOf = new Uint32Array(corners.length)
  const feet: number[] = []
  columns.forEach((column, point) => {
    const stack = (z: number): number => positions.push(xy[2 * point], xy[2 * point + 1], z) / 3 - 1
    if (point < 4) feet.push(stack(bottom))
    let [vertex, level] = [0, -Infinity]
    for (const h of column.sort((g, h) => heights[g] - heights[h])) {
      if (heights[h] > level + SAME_HEIGHT) vertex = stack((level = heights[h]))
      vertexOf[h] = vertex
    }
  })

  const triangles = [...vertexOf, feet[0], feet[2], feet[1], feet[0], feet[3], feet[2]]
  twins.forEach((twin, h) => {
    if (twin > h) return
    let [a, b] = [vertexOf[h], vertexOf[nextHalfEdge(h)]]
    const lastA = twin < 0 ? feet[corners[h]] : vertexOf[nextHalfEdge(twin)]
    const lastB = twin < 0 ? feet[corners[nextHalfEdge(h)]] : vertexOf[twin]
    while (a !== lastA) triangles.push(b, a, (a += Math.sign(lastA - a)))
    while (b !== lastB) triangles.push(b, a, (b += Math.sign(lastB - b)))
  })
  return meshOf(positions, triangles)
}
