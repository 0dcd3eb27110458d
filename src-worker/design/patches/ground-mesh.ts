// A lean mesh through a map of heights, by adding the worst node of each triangle until all are near enough.
import { LatticeTriangulation } from '../../geometry/lattice-triangulation'
import { meshOf, type Mesh } from '../../mesh/mesh'
import type { Plan } from './height-map'

const ROUNDS = 16
const FIRST_SPACING = 48

/** A height field under the `ceilings`, and within `slack` of the heights, square to the surface, at each node. */
export function groundMesh(plan: Plan, heights: Float32Array, ceilings: Float32Array, slack: Float32Array): Mesh {
  const { x, y, step, columns, rows } = plan
  const xy = [0, 0, columns - 1, 0, columns - 1, rows - 1, 0, rows - 1]
  // The rim of the map is too narrow to be tapered or smoothed, so it is not looked at.
  const spread = (count: number): number[] =>
    Array.from({ length: Math.ceil((count - 7) / FIRST_SPACING) + 1 }, (_, i) =>
      Math.min(3 + i * FIRST_SPACING, count - 4),
    )
  for (const j of spread(rows)) for (const i of spread(columns)) xy.push(i, j)
  const heightOf = (v: number): number => heights[xy[2 * v] + columns * xy[2 * v + 1]]

  function worstNode(a: number, b: number, c: number): number {
    const [ax, ay, az] = [xy[2 * a], xy[2 * a + 1], heightOf(a)]
    const [ux, uy, uz] = [xy[2 * b] - ax, xy[2 * b + 1] - ay, heightOf(b) - az]
    const [vx, vy, vz] = [xy[2 * c] - ax, xy[2 * c + 1] - ay, heightOf(c) - az]
    const area = ux * vy - uy * vx
    const [riseX, riseY] = [(uz * vy - vz * uy) / area, (vz * ux - uz * vx) / area]
    const cosine = 1 / Math.hypot(1, riseX / step, riseY / step)
    const [left, right] = [Math.min(0, ux, vx), Math.max(0, ux, vx)]
    let [worst, most] = [-1, 1]
    for (let j = Math.min(0, uy, vy); j <= Math.max(0, uy, vy); j++) {
      for (let i = left; i <= right; i++) {
        const u = i * vy - j * vx, v = ux * j - uy * i // prettier-ignore
        if (u < 0 || v < 0 || u + v > area) continue
        const node = ax + i + columns * (ay + j)
        const z = az + i * riseX + j * riseY
        const excess = (cosine * Math.abs(z - heights[node])) / slack[node] + (z > ceilings[node] + 1e-3 * step ? 1 : 0)
        if (excess > most) [worst, most] = [node, excess]
      }
    }
    return worst
  }

  const settled = new Set<number>()
  for (let round = 0; ; round++) {
    const { corners } = new LatticeTriangulation(xy)
    const added = new Set<number>()
    for (let h = 0; h < corners.length && round < ROUNDS; h += 3) {
      const [a, b, c] = [corners[h], corners[h + 1], corners[h + 2]]
      const key = (Math.min(a, b, c) * 2 ** 17 + Math.max(a, b, c)) * 2 ** 19 + a + b + c
      if (Math.min(a, b, c) < 4 || settled.has(key)) continue
      const node = worstNode(a, b, c)
      if (node < 0) settled.add(key)
      else added.add(node)
    }
    if (added.size === 0) {
      const points = Array.from({ length: xy.length / 2 }, (_, v) => [
        x + step * xy[2 * v],
        y + step * xy[2 * v + 1],
        heightOf(v),
      ])
      return meshOf(points.flat(), corners)
    }
    for (const node of added) xy.push(node % columns, Math.floor(node / columns))
  }
}

/** The solid between a `groundMesh` and the level `bottom`. Its first four vertices are its only ones on the border. */
export function solidUnder({ positions, triangles }: Mesh, bottom: number): Mesh {
  const foot = positions.length / 3
  const corners = [0, 1, 2, 3]
  const walls = corners.flatMap((a) => [a, foot + a, foot + ((a + 1) % 4), a, foot + ((a + 1) % 4), (a + 1) % 4])
  return meshOf(
    [...positions, ...corners.flatMap((v) => [positions[3 * v], positions[3 * v + 1], bottom])],
    [...triangles, ...walls, foot, foot + 2, foot + 1, foot, foot + 3, foot + 2],
  )
}
