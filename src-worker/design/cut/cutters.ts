// The solids that pieces are cut with. All run just inside the part, so none of their faces lies on the part's.
import type { Frame } from '../../geometry/frame'
import { negate } from '../../geometry/vec3'
import { insetMesh } from '../../mesh/inset'
import { flippedMesh, meshInto, movedMesh, triangleCount, type Mesh } from '../../mesh/mesh'
import { trimmedAt } from '../../mesh/trim'
import { kernel, toSolid, type Manifold, type Own } from '../../solid/manifold'
import { levelGround, shadowSolid } from '../../solid/shadow-solid'
import type { Action } from '../actions/claims'
import { ACTION_INSET } from '../actions/plan'
import { actionFrame } from '../actions/sight'
import { withinWindow, type Tool } from '../actions/tools'
import type { Setup } from '../setup'
import { PRECISION } from '../parting/parting'

export interface Tooling {
  action: Action
  tool: Tool
}

/** Each later cutter runs a little deeper in the part, so that it leaves no film of an earlier one's. In tolerances. */
const INSET_STEP = 0.02
const DEEPEST_INSET = 0.32

/** The tool, less all that the part hides along its direction. */
export function actionCutter(setup: Setup, { action, tool }: Tooling, rank: number, own: Own): Manifold {
  const inset = Math.min(DEEPEST_INSET, ACTION_INSET + rank * INSET_STEP) * setup.tolerance
  const frame = actionFrame(action.direction)
  const shape = own(kernel.Manifold.union(tool.hulls.map((points) => own(kernel.Manifold.hull(points)))))
  const { floor } = tool.window
  let surface = trimmedAt(
    withinWindow(meshInto(frame, insetMesh(setup.part, inset)), tool.window, setup.wall / 8),
    floor - 1,
    1,
  )
  if (tool.reach !== undefined) surface = trimmedAt(surface, tool.reach, -1)
  if (triangleCount(surface) === 0) return outOf(frame, shape, own)
  const shadow = shadowSolid(surface, levelGround(surface, floor - 2, 1), floor - 3, PRECISION * inset)
  return outOf(frame, own(shape.subtract(own(toSolid(shadow)))), own)
}

export const outOf = ({ x, y, z }: Frame, solid: Manifold, own: Own): Manifold =>
  own(solid.transform([...x, 0, ...y, 0, ...z, 0, 0, 0, 0, 1]))

/** The inset part with all the air that it hides from above and from below. */
export function trappedSolid({ part, bounds, tolerance }: Setup, own: Own): Manifold {
  const mirrored = (mesh: Mesh): Mesh => flippedMesh(movedMesh(mesh, negate))
  const shadowOf = (mesh: Mesh, inset: number, lowest: number): Mesh =>
    shadowSolid(insetMesh(mesh, inset), levelGround(mesh, lowest - 1, 1), lowest - 2, PRECISION * inset)
  const under = shadowOf(part, 0.06 * tolerance, bounds.min[2])
  const over = mirrored(shadowOf(mirrored(part), 0.09 * tolerance, -bounds.max[2]))
  return own(own(toSolid(under)).intersect(own(toSolid(over))))
}
