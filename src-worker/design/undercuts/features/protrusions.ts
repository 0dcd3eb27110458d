// Simple protrusions: material that stands on one closed loop of concave edges and juts out across the pull.
import { meanOf } from '../../../geometry/triangle'
import { dot, length, sub, unit, vectorAt } from '../../../geometry/vec3'
import { CREASE, labelsOf, patchesOf } from '../../../mesh/faces'
import { cornersOf } from '../../../mesh/mesh'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import { LEAST_VALLEY } from '../starting-regions'
import { allTriangles, areaOfPatch, largestFirst, placeOf, spanOf } from '../surface'
import type { Finding } from './depressions'
import { loopsOf, shareOf, type Scene } from './openings'

/** Both a top and an underside must show this share of the foot's area along the pull; an upright boss has only one. */
const LEAST_OVERHANG = 0.02
/** Height squared over the foot's area, above which a protrusion counts though its foot is rounded. */
const PROMINENCE = 0.4

export function protrusionsOf(scene: Scene): Finding[] {
  const { surface, bends, pull, sight, leastArea } = scene
  const { twins, areas, normals, mesh } = surface
  const all = allTriangles(surface)
  const patches = patchesOf(all, twins, (h) => bends[h] > -LEAST_VALLEY)
  const labels = labelsOf(patches, all.length)
  const half = areaOfPatch(surface, all) / 2
  const creased = (t: number): boolean =>
    [3 * t, 3 * t + 1, 3 * t + 2].some((h) => bends[h] < -CREASE && labels[triangleOfHalfEdge(twins[h])] === labels[t])

  return largestFirst(surface, patches).flatMap((triangles): Finding[] => {
    const area = areaOfPatch(surface, triangles)
    if (area < leastArea || area > half || triangles.some(creased)) return []
    const loops = loopsOf(surface, triangles)
    if (loops.length !== 1) return []
    const [foot] = loops
    const centre = meanOf(foot.points)
    let [top, underside, volume] = [0, 0, 0]
    for (const t of triangles) {
      const n = vectorAt(normals, t)
      top += areas[t] * Math.max(0, dot(n, pull))
      underside += areas[t] * Math.max(0, -dot(n, pull))
      // A fan from the foot's centre closes it, and adds nothing to this sum.
      volume += (areas[t] * dot(n, sub(cornersOf(mesh, t)[0], centre))) / 3
    }
    const outward = unit(foot.area)
    const depth = spanOf(surface, triangles, outward)[1] - dot(centre, outward)
    // A bump on a sculpted surface has neither a sharp foot nor much height.
    const distinct =
      shareOf(scene, foot, (h) => bends[h] < -CREASE) > 0.75 || depth ** 2 > PROMINENCE * length(foot.area)
    const stands = distinct && depth > 5 * sight.tolerance && volume > 0
    if (!stands || Math.min(top, underside) < LEAST_OVERHANG * length(foot.area)) return []
    const hidden = triangles.filter((t) => !surface.reach[t])
    const size = { area, undercutArea: areaOfPatch(surface, hidden), depth, volume, at: placeOf(surface, triangles) }
    return [
      { kind: 'protrusion', verdict: 'none', directions: [], ...size, loops: [foot.points], triangles, inner: [] },
    ]
  })
}
