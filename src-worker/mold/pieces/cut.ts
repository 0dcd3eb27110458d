// Cuts the pieces from the block, in the order in which they come off: side actions, then the two halves.
import type { Frame } from '../../geometry/frame'
import { negate, type Vec3 } from '../../geometry/vec3'
import { insetMesh } from '../../mesh/inset'
import { meshInto, movedMesh, flippedMesh, triangleCount, type Mesh } from '../../mesh/mesh'
import { trimmedAt } from '../../mesh/trim'
import { kernel, scoped, toMesh, toSolid, type Manifold, type Own } from '../../solid/manifold'
import { levelGround, shadowSolid } from '../../solid/shadow-solid'
import { gridOf } from '../../visibility/plan-grid'
import { ACTION_INSET, type Action } from '../actions/plan'
import { actionFrame } from '../actions/sight'
import { withinWindow, type Tool } from '../actions/tools'
import type { Setup } from '../setup'
import { PRECISION, type Parting } from './halves'
import { bodiesOf, isFilm, stockMesh } from './stock'

export interface Tooling {
  action: Action
  tool: Tool
}

export interface Pieces {
  /** The part as molded: the setup's, or that with its undercuts filled. */
  part: Mesh
  actions: (Tooling & { mesh: Mesh })[]
  /** The bodies of each half, largest first. Any after the first were cut off from it by side actions. */
  cavity: Mesh[]
  core: Mesh[]
}

/** Each later cutter runs a little deeper in the part, so that it leaves no film of an earlier one's. In tolerances. */
const INSET_STEP = 0.02
const DEEPEST_INSET = 0.32

/** With `fill`, whatever air is still trapped after the side actions becomes part. */
export function cutPieces(setup: Setup, toolings: Tooling[], parting: Parting, fill: boolean): Pieces {
  const { tolerance } = setup
  return scoped((own) => {
    let stock = own(toSolid(stockMesh(setup)))
    const cutters: Manifold[] = []
    const actions: Pieces['actions'] = []
    toolings.forEach((tooling, rank) => {
      const cutter = cutterOf(
        setup,
        tooling,
        Math.min(DEEPEST_INSET, ACTION_INSET + rank * INSET_STEP) * tolerance,
        own,
      )
      const [taken, rest] = stock.split(cutter).map(own)
      const bodies = taken
        .decompose()
        .map(own)
        .filter((body) => !isFilm(body.volume(), body.surfaceArea(), tolerance))
      const points = tooling.action.claims.flatMap((claim) => claim.points)
      const meshes = bodies.map(toMesh)
      const useful = meshes.map((mesh) => (bodies.length === 1 && rank === 0) || holdsAny(mesh, points))
      meshes.forEach((mesh, i) => useful[i] && actions.push({ ...tooling, mesh }))
      // Steel that the tool took but that frees nothing goes back.
      const spare = bodies.filter((_, i) => !useful[i])
      stock = spare.length ? own(kernel.Manifold.union([rest, ...spare])) : rest
      cutters.push(cutter)
    })

    let part = setup.part
    if (fill) {
      const trapped = trappedSolid(setup, own)
      stock = own(stock.subtract(trapped))
      const plug = own(kernel.Manifold.difference([trapped, ...cutters]))
      part = bodiesOf(toMesh(own(own(toSolid(part)).add(plug))), tolerance)[0]
    }
    const [core, cavity] = stock
      .split(own(toSolid(parting.cutter)))
      .map((half) => bodiesOf(toMesh(own(half)), tolerance))
    return { part, actions, cavity, core }
  })
}

/** The part with all its undercuts filled. */
export const filledPart = (setup: Setup): Mesh =>
  scoped((own) => toMesh(own(own(toSolid(setup.part)).add(trappedSolid(setup, own)))))

function holdsAny(mesh: Mesh, points: Vec3[]): boolean {
  const grid = gridOf(mesh)
  return points.some((p) => grid.contains(p))
}

/** The tool, less all that the part hides along its direction. */
function cutterOf(setup: Setup, { action, tool }: Tooling, inset: number, own: Own): Manifold {
  const frame = actionFrame(action.direction)
  const shape = own(kernel.Manifold.union(tool.hulls.map((points) => own(kernel.Manifold.hull(points)))))
  const { floor } = tool.window
  let surface = trimmedAt(
    withinWindow(meshInto(frame, insetMesh(setup.part, inset)), tool.window, setup.wall),
    floor - 1,
    1,
  )
  if (tool.reach !== undefined) surface = trimmedAt(surface, tool.reach, -1)
  surface = withinWindow(surface, tool.window, setup.wall / 4)
  if (triangleCount(surface) === 0) return outOf(frame, shape, own)
  const shadow = shadowSolid(surface, levelGround(surface, floor - 2, 1), floor - 3, PRECISION * inset)
  return outOf(frame, own(shape.subtract(own(toSolid(shadow)))), own)
}

const outOf = ({ x, y, z }: Frame, solid: Manifold, own: Own): Manifold =>
  own(solid.transform([...x, 0, ...y, 0, ...z, 0, 0, 0, 0, 1]))

/** The inset part with all the air that it hides from above and from below. */
function trappedSolid({ part, bounds, tolerance }: Setup, own: Own): Manifold {
  const mirrored = (mesh: Mesh): Mesh => flippedMesh(movedMesh(mesh, negate))
  const shadowOf = (mesh: Mesh, inset: number, lowest: number): Mesh =>
    shadowSolid(insetMesh(mesh, inset), levelGround(mesh, lowest - 1, 1), lowest - 2, PRECISION * inset)
  const under = shadowOf(part, 0.06 * tolerance, bounds.min[2])
  const over = mirrored(shadowOf(mirrored(part), 0.09 * tolerance, -bounds.max[2]))
  return own(own(toSolid(under)).intersect(own(toSolid(over))))
}
