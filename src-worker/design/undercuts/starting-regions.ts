import { bendsOf, FLAT, labelsOf, patchesOf } from '../../mesh/faces'
import { triangleOfHalfEdge } from '../../mesh/topology'
import type { Sight } from './sight'
import { allTriangles, largestFirst } from './surface'

/** Faces joined across concave edges. A piece that forms one of them normally forms them all. */
export interface StartingRegion {
  /** Of the uncut part. */
  triangles: number[]
  /** It has no convex edge inside it either, so there is no natural place to split it. */
  concave: boolean
}

/** Radians. Shallower valleys are as likely to be noise of the tessellation. */
export const LEAST_VALLEY = 0.02

/** Largest first. The triangles in none of them belong to convex faces. */
export function startingRegions({ part }: Sight): StartingRegion[] {
  const { mesh, normals, twins } = part
  const bends = bendsOf(mesh, normals, twins)
  const patches = patchesOf(allTriangles(part), twins, (h) => Math.abs(bends[h]) <= FLAT || bends[h] < -LEAST_VALLEY)
  const labels = labelsOf(patches, part.areas.length)
  const hasInnerEdge = (patch: number[], test: (bend: number) => boolean): boolean =>
    patch.some((t) =>
      [3 * t, 3 * t + 1, 3 * t + 2].some((h) => test(bends[h]) && labels[triangleOfHalfEdge(twins[h])] === labels[t]),
    )
  const hollows = patches.filter((patch) => hasInnerEdge(patch, (bend) => bend < -LEAST_VALLEY))
  return largestFirst(part, hollows).map((triangles) => ({
    triangles,
    concave: !hasInnerEdge(triangles, (bend) => bend > LEAST_VALLEY),
  }))
}
