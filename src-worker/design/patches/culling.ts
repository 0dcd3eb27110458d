// Most of the part casts no shadow that matters to a piece. Leaving that surface out keeps the piece's cutter small.
// All meshes are in the piece's frame.
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { clamp } from '../../geometry/scalar'
import { subMesh, triangleCount, type Mesh } from '../../mesh/mesh'
import { PlanGrid } from '../../spatial/plan-grid'

const CELLS_ACROSS = 128
/** In diagonals of the surface: how far a triangle must be from mattering. */
const MARGIN = 1e-3

const least = ({ positions: p, triangles: v }: Mesh, t: number, axis: number): number =>
  Math.min(p[3 * v[3 * t] + axis], p[3 * v[3 * t + 1] + axis], p[3 * v[3 * t + 2] + axis])
const greatest = ({ positions: p, triangles: v }: Mesh, t: number, axis: number): number =>
  Math.max(p[3 * v[3 * t] + axis], p[3 * v[3 * t + 1] + axis], p[3 * v[3 * t + 2] + axis])

/** The triangles of `surface` that may stand over some of the closed `stock`, and over the `ground` if there is one. */
export function shadingSurface(surface: Mesh, stock: Mesh, ground?: Mesh): Mesh {
  const bounds = boundsOf(surface.positions)
  const margin = MARGIN * boxDiagonal(bounds)
  const cellOf = (x: number, axis: number): number =>
    clamp(
      Math.floor((CELLS_ACROSS * (x - bounds.min[axis])) / (bounds.max[axis] - bounds.min[axis])),
      0,
      CELLS_ACROSS - 1,
    )
  function forCellsNear(mesh: Mesh, t: number, visit: (cell: number) => void): void {
    const left = cellOf(least(mesh, t, 0) - margin, 0)
    const right = cellOf(greatest(mesh, t, 0) + margin, 0)
    for (
      let row = cellOf(least(mesh, t, 1) - margin, 1), last = cellOf(greatest(mesh, t, 1) + margin, 1);
      row <= last;
      row++
    )
      for (let column = left; column <= right; column++) visit(row * CELLS_ACROSS + column)
  }

  // Per cell of the plan, a height that none of the stock is under.
  const floors = new Float64Array(CELLS_ACROSS ** 2).fill(Infinity)
  for (let t = 0; t < triangleCount(stock); t++) {
    const bottom = least(stock, t, 2)
    forCellsNear(stock, t, (cell) => (floors[cell] = Math.min(floors[cell], bottom)))
  }

  const grid = ground && new PlanGrid(ground)
  const kept: number[] = []
  for (let t = 0; t < triangleCount(surface); t++) {
    const top = greatest(surface, t, 2) + margin
    let [overStock, overGround] = [false, !grid]
    forCellsNear(surface, t, (cell) => (overStock ||= top > floors[cell]))
    if (overStock) grid?.forEachNear(surface, t, (g) => (overGround ||= top > least(grid.mesh, g, 2)))
    if (overStock && overGround) kept.push(t)
  }
  return subMesh(surface, kept)
}
