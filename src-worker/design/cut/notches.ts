// Steel that the part hides from a slide, such as the wedge behind the end of a lug, belongs to a half. Where the slide's
// head passes all round it, a notch in the head joins it to its half again.
import { boxDiagonal } from '../../geometry/box'
import { meanOf } from '../../geometry/triangle'
import { along, dot, sub, Z, type Vec3 } from '../../geometry/vec3'
import { cornersOf, triangleCount, type Mesh } from '../../mesh/mesh'
import { kernel, toMesh, type Manifold, type Own } from '../../solid/manifold'
import { gridOf } from '../../spatial/plan-grid'
import { BACKWARD, FORWARD, openSides } from '../../visibility/shadows'
import { actionFrame } from '../actions/action'
import type { Body } from '../actions/bodies'
import { marginOf } from '../actions/window'
import type { Setup } from '../setup'
import { forms } from './cutters'
import { bodiesOf } from './stock'

/** In margins: enough to pass the side of any head. */
const NOTCH_WIDTH = 4

/** For each action, the notches to take from it. `steel` is what the actions, given as `meshes`, have left of the block. */
export function notchesFor(setup: Setup, steel: Mesh, bodies: Body[], meshes: Mesh[], own: Own): Manifold[][] {
  const { grid, block, tolerance } = setup
  const far = boxDiagonal(block)
  const notches = bodies.map((): Manifold[] => [])
  for (const island of bodiesOf(steel, tolerance).slice(1)) {
    // Only where it is bulky: a film of it may run on along the part's faces.
    const corners = Array.from({ length: triangleCount(island) }, (_, t) => cornersOf(island, t))
      .filter((face) => !grid.surfaceWithin(meanOf(face), tolerance) && openSides(grid, meanOf(face)) !== 0)
      .flat()
    if (corners.length === 0) continue
    const centre = meanOf(corners)
    const sides = openSides(grid, centre)
    const way = sides & BACKWARD && (!(sides & FORWARD) || centre[2] < setup.bounds.max[2] / 2) ? -1 : 1
    bodies.forEach(({ action }, i) => {
      if (action.kind !== 'slide' || !corners.some((p) => gridOf(meshes[i]).surfaceWithin(p, tolerance / 10))) return
      const { x } = actionFrame(action.direction)
      const [nearest] = action.shares
        .map(({ undercut }) => sub(centre, undercut.at))
        .sort((a, b) => dot(a, a) - dot(b, b))
      const aside = Math.sign(dot(nearest, x)) * NOTCH_WIDTH * marginOf(setup)
      const open = corners.filter((p) => openSides(grid, along(p, x, Math.sign(aside) * tolerance)) !== 0)
      // The slide must still draw back past the notch, so it loses all that lies behind it too. The hair forward makes
      // the notch overlap the island.
      const swept = (points: Vec3[], d: Vec3, from: number, to: number): Vec3[] =>
        points.flatMap((p) => [along(p, d, from), along(p, d, to)])
      const notch = swept(
        swept(swept(open, x, (-Math.sign(aside) * tolerance) / 10, aside), Z, (-way * tolerance) / 10, way * far),
        action.direction,
        tolerance / 10,
        -far,
      )
      if (open.length === 0) return
      const solid = own(kernel.Manifold.hull(notch))
      if (!forms(action, toMesh(solid), 4 * tolerance)) notches[i].push(solid)
    })
  }
  return notches
}
