import { dot } from '../../geometry/vec3'
import { FLAT } from '../../mesh/faces'
import { loopLength } from '../../mesh/loops'
import { triangleOfHalfEdge } from '../../mesh/topology'
import { BACKWARD } from '../../visibility/shadows'
import { allTriangles } from '../regions/surface'
import { loopsOf, shareOf, type Loop, type Scene } from './undercuts'

/** A shaft's rim is an edge of the part. The outline of the light that it lets onto a floor is not. */
export const isRim = (scene: Scene, loop: Loop): boolean => shareOf(scene, loop, (h) => scene.bends[h] > FLAT) > 0.5

/** Holes along the pull, through which the two halves meet. */
export function windowsOf(scene: Scene): Loop[] {
  const { surface, pull, sight, leastArea } = scene
  const core = allTriangles(surface).filter((t) => surface.reach[t] === BACKWARD)
  const meetsCavity = (h: number): boolean => surface.reach[triangleOfHalfEdge(surface.twins[h])] > 0
  // The core's surface faces against the pull, so a hole in it runs counter-clockwise seen from the cavity.
  return loopsOf(surface, core).filter(
    (loop) =>
      dot(loop.area, pull) > Math.max(leastArea, 2 * sight.tolerance * loopLength(loop.points)) &&
      shareOf(scene, loop, meetsCavity) > 0.5,
  )
}
