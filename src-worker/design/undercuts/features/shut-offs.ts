import { dot, vectorAt } from '../../../geometry/vec3'
import { FLAT, patchesOf } from '../../../mesh/faces'
import { loopLength } from '../../../mesh/loops'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import { FORWARD } from '../../../visibility/shadows'
import { allTriangles } from '../surface'
import { loopsOf, shareOf, type Loop, type Scene } from './openings'

/** The sine of 0.4°, less than any draft that is meant. */
const UPRIGHT = 0.007

/** A shaft's rim is an edge of the part. The outline of the light that it lets onto a floor is not. */
export const isRim = (scene: Scene, loop: Loop): boolean => shareOf(scene, loop, (h) => scene.bends[h] > FLAT) > 0.5

/** Holes along the pull, through which the two halves meet. */
export function windowsOf(scene: Scene): Loop[] {
  const { surface, pull, sight, leastArea } = scene
  const { reach, twins, normals } = surface
  const upright = (t: number): boolean => Math.abs(dot(vectorAt(normals, t), pull)) < UPRIGHT
  // The facets of a bore without draft lean either way by turns; a loop between them would zigzag.
  const sides = patchesOf(
    allTriangles(surface).filter((t) => reach[t] & FORWARD || (reach[t] && upright(t))),
    twins,
  )
  const cavity = new Set(sides.filter((patch) => patch.some((t) => reach[t] & FORWARD)).flat())
  const core = allTriangles(surface).filter((t) => reach[t] && !cavity.has(t))
  const meetsCavity = (h: number): boolean => cavity.has(triangleOfHalfEdge(twins[h]))
  // The core's surface faces against the pull, so a hole in it runs counter-clockwise seen from the cavity.
  return loopsOf(surface, core).filter(
    (loop) =>
      dot(loop.area, pull) > Math.max(leastArea, 2 * sight.tolerance * loopLength(loop.points)) &&
      shareOf(scene, loop, meetsCavity) > 0.5,
  )
}
