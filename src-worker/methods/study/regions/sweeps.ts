// Cuts flat walls into lanes along each pull, so that a piece slides over a fragment wholly or not at all.
import { clipConvex } from '../../../geometry/triangle'
import { cross, dot, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { bendsOf, CREASE, FLAT, patchesOf } from '../../../mesh/faces'
import { cornersOf, meshOf } from '../../../mesh/mesh'
import { allows } from './cells'
import { allTriangles, largestFirst, refined, spanOf, type Surface } from '../../../design/undercuts/surface'

/** The sine of the draft below which a piece slides along a face. */
export const SLIDING = 1e-3
/** Only this many of a face's fragments, the largest, cut lanes into it. */
const MOST_LANES = 8

/** The cut surface and its fragments: connected parts of one smooth surface, in one lane, with the same directions. */
export function cutAtSweeps(
  whole: Surface,
  directions: Vec3[],
  tolerance: number,
): { surface: Surface; fragments: number[][] } {
  const { mesh, twins, reach, normals } = whole
  const bends = bendsOf(mesh, normals, twins)
  const [positions, parent, lanes]: number[][] = [[], [], []]
  for (const face of patchesOf(allTriangles(whole), twins, (h) => Math.abs(bends[h]) <= FLAT)) {
    const parts = largestFirst(
      whole,
      patchesOf(face, twins, (_, a, b) => reach[a] === reach[b]),
    ).slice(0, MOST_LANES)
    const n = vectorAt(normals, parts[0][0])
    const cuts = directions.flatMap((d, k) => {
      if (parts.length < 2 || Math.abs(dot(n, d)) > SLIDING) return []
      const across = unit(cross(n, d))
      const taken = spanOf(whole, face, across)
      const levels = parts.filter(([t]) => allows(reach[t], k)).flatMap((part) => spanOf(whole, part, across))
      const isNew = (level: number): boolean =>
        taken.every((other) => Math.abs(other - level) > 4 * tolerance) && taken.push(level) > 0
      return levels.filter(isNew).map((level) => ({ k, side: (p: Vec3): number => dot(p, across) - level }))
    })
    for (const t of face) {
      let pieces = [{ polygon: cornersOf(mesh, t) as Vec3[], lane: 0 }]
      for (const [i, { side }] of [...cuts.entries()].filter(([, { k }]) => allows(reach[t], k))) {
        pieces = pieces.flatMap(({ polygon, lane }) => {
          // Any mix that keeps the sides of the cuts apart will do for a lane's number.
          const beyond = Math.imul(lane + i + 1, 0x9e3779b1)
          if (polygon.every((p) => side(p) < tolerance / 4)) return [{ polygon, lane }]
          if (polygon.every((p) => side(p) > -tolerance / 4)) return [{ polygon, lane: beyond }]
          return [
            { polygon: clipConvex(polygon, (p) => -side(p)), lane },
            { polygon: clipConvex(polygon, side), lane: beyond },
          ]
        })
      }
      for (const { polygon, lane } of pieces) {
        for (let k = 2; k < polygon.length; k++) {
          positions.push(...polygon[0], ...polygon[k - 1], ...polygon[k])
          parent.push(t)
          lanes.push(lane)
        }
      }
    }
  }
  const soup = meshOf(
    positions,
    Uint32Array.from({ length: positions.length / 3 }, (_, v) => v),
  )
  // Lanes ride through the stitching in the place of `reach`, which the parents then restore.
  const cut = refined(whole, { mesh: soup, parent: new Uint32Array(parent), reach: new Uint32Array(lanes) }, tolerance)
  const surface = { ...cut, reach: cut.parent.map((t) => reach[t]) }
  const cutBends = bendsOf(cut.mesh, cut.normals, cut.twins)
  const joins = (h: number, a: number, b: number): boolean =>
    Math.abs(cutBends[h]) < CREASE && surface.reach[a] === surface.reach[b] && cut.reach[a] === cut.reach[b]
  return { surface, fragments: patchesOf(allTriangles(surface), cut.twins, joins) }
}
