// Points sorted into cubes of one size.
import type { Vec3 } from '../geometry/vec3'
import { DisjointSets } from '../mesh/disjoint-sets'

const CELLS_ACROSS = 2 ** 16

export const cellKey = (p: Vec3, size: number): number =>
  (Math.floor(p[0] / size) * CELLS_ACROSS + Math.floor(p[1] / size)) * CELLS_ACROSS + Math.floor(p[2] / size)

/** Groups of point numbers, joined through neighbouring cubes of the given size. */
export function clustersOf(points: Vec3[], size: number): number[][] {
  const sets = new DisjointSets(points.length)
  const cells = new Map<number, number>()
  points.forEach((p, i) => {
    const key = cellKey(p, size)
    sets.join(i, cells.get(key) ?? i)
    cells.set(key, i)
  })
  for (const [key, point] of cells) {
    for (let k = 0; k < 13; k++) {
      const offset = ((Math.floor(k / 9) - 1) * CELLS_ACROSS + (Math.floor(k / 3) % 3) - 1) * CELLS_ACROSS + (k % 3) - 1
      sets.join(point, cells.get(key + offset) ?? point)
    }
  }
  return sets.groups()
}

/** One point in each cube of the given size. */
export function thinned(points: Vec3[], size: number): Vec3[] {
  const cells = new Map<number, Vec3>()
  for (const p of points) cells.set(cellKey(p, size), p)
  return [...cells.values()]
}
