// Two families of upright planes, and the stations where they meet the part's outline.
import { boundsOf } from '../../geometry/box'
import { facetsOf } from '../../mesh/measure'
import type { Mesh } from '../../mesh/mesh'
import type { Point } from './outline'

/** The planes of constant x, and those of constant y, ascending. */
export type Slices = [number[], number[]]

/** Cosine above which a facet lies in the planes, and leaves no stair between them. */
const PARALLEL = 0.9999

/**
 * Planes at the multiples of `spacing`, with each gap divided until its cusp height is at most `cusp`: that is the
 * gap's width times the largest component, along the planes' normal, of a facet's normal in it.
 */
export function slicesOf(mesh: Mesh, spacing: number, cusp: number): Slices {
  const { positions, triangles } = mesh
  const { min, max } = boundsOf(positions)
  const { normals } = facetsOf(mesh)
  const planesAlong = (k: number): number[] => {
    const first = Math.floor(min[k] / spacing)
    const steepest = new Float64Array(Math.floor(max[k] / spacing) - first + 1)
    for (let h = 0; h < triangles.length; h += 3) {
      const lean = Math.abs(normals[h + k])
      if (lean > PARALLEL) continue
      const gaps = [0, 1, 2].map((corner) => positions[3 * triangles[h + corner] + k] / spacing - first)
      for (let gap = Math.floor(Math.min(...gaps)); gap < Math.max(...gaps); gap++)
        steepest[gap] = Math.max(steepest[gap], lean)
    }
    return [...steepest].flatMap((lean, gap) => {
      const parts = Math.max(1, Math.ceil((spacing * lean) / cusp - 1e-9))
      return Array.from({ length: parts }, (_, i) => spacing * (first + gap + i / parts))
    })
  }
  return [planesAlong(0), planesAlong(1)]
}

/**
 * Where the planes cross an edge of the outline, as ascending shares of it, at least `apart` from each other and its
 * ends.
 */
export function crossingsOf(slices: Slices, from: Point, to: Point, apart: number): number[] {
  const least = apart / Math.hypot(to[0] - from[0], to[1] - from[1])
  const shares = slices
    .flatMap((planes, k) => planes.map((plane) => (plane - from[k]) / (to[k] - from[k])))
    .filter((share) => share > 0 && share < 1 - least)
    .sort((a, b) => a - b)
  let last = 0
  return shares.filter((share) => share - last >= least && (last = share))
}
