// Whether the finished mold keeps to the designer's painted areas.
import { meanOf } from '../../geometry/triangle'
import { along, lerp, vectorAt, type Vec3 } from '../../geometry/vec3'
import { DisjointSets } from '../../mesh/disjoint-sets'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, type Mesh } from '../../mesh/mesh'
import type { Fault } from '../../result/result'
import { gridOf } from '../../spatial/plan-grid'
import type { Cut } from './cutting'
import type { Deviation } from './deviation'
import { NO_DEFORM, NO_SEAM, type Sites } from './sites'

/** `original` is the sites' mesh in the mold's frame. */
export function paintFaults(
  sites: Sites,
  original: Mesh,
  { pieces }: Cut,
  deviation: Deviation,
  tolerance: number,
): Fault[] {
  const { siteOf, paint, pairs } = sites
  const { normals } = facetsOf(original)
  const areas = new DisjointSets(paint.length)
  for (let i = 0; i < pairs.length; i += 2)
    if (paint[pairs[i]] & paint[pairs[i + 1]] & NO_SEAM) areas.join(pairs[i], pairs[i + 1])

  const formers = new Map<number, number>()
  const [moved, crossed]: Vec3[][] = [[], []]
  siteOf.forEach((site, t) => {
    if (!paint[site]) return
    const corners = cornersOf(original, t)
    const centre = meanOf(corners)
    if (paint[site] & NO_DEFORM && deviation.inward[t] > tolerance) moved.push(centre)
    if (!(paint[site] & NO_SEAM)) return
    for (const p of corners.map((corner) => lerp(corner, centre, 0.25))) {
      const probe = along(p, vectorAt(normals, t), deviation.inward[t] + tolerance)
      const former = pieces.findIndex(({ mesh }) => gridOf(mesh).contains(probe))
      if (former < 0) continue
      if ((formers.get(areas.find(site)) ?? former) === former) formers.set(areas.find(site), former)
      else crossed.push(p)
    }
  })
  const faults: Fault[] = [
    { check: 'cavity', message: 'a no-deform area would change', points: moved },
    { check: 'cavity', message: 'a seam crosses a no-seam area', points: crossed },
  ]
  return faults.filter(({ points }) => points.length)
}
