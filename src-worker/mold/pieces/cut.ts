// Cuts the pieces from the block, in the order in which they come off: side actions, then the two halves.
import { boundsOf } from '../../geometry/box'
import type { Frame } from '../../geometry/frame'
import { negate, type Vec3 } from '../../geometry/vec3'
import { insetMesh } from '../../mesh/inset'
import { areaOf, volumeOf } from '../../mesh/measure'
import { meshInto, movedMesh, flippedMesh, triangleCount, type Mesh } from '../../mesh/mesh'
import { trimmedAt } from '../../mesh/trim'
import { collisions } from '../../result/verify-motion'
import { kernel, scoped, toMesh, toSolid, type Manifold, type Own } from '../../solid/manifold'
import { levelGround, shadowSolid } from '../../solid/shadow-solid'
import { gridOf } from '../../visibility/plan-grid'
import type { Action } from '../actions/claims'
import { ACTION_INSET } from '../actions/plan'
import { actionFrame } from '../actions/sight'
import { withinWindow, type Tool } from '../actions/tools'
import { DEEPEST_FILL, pointsBeyond } from '../fill'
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
    const cutters = toolings.map((tooling, rank) =>
      cutterOf(setup, tooling, Math.min(DEEPEST_INSET, ACTION_INSET + rank * INSET_STEP) * tolerance, own),
    )
    const whole = own(toSolid(stockMesh(setup)))
    let order = toolings.map((_, i) => i)
    let peeled = peel(whole, order, toolings, cutters, tolerance, own)
    // An action that another has cut in two goes first instead, and runs through the other in a tunnel.
    const promoted = new Set<number>()
    for (
      let next = peeled.severed[0];
      next !== undefined;
      next = peeled.severed.find((i) => !promoted.has(i)) as number
    ) {
      promoted.add(next)
      const trial = [next, ...order.filter((i) => i !== next)]
      const outcome = peel(whole, trial, toolings, cutters, tolerance, own)
      if (outcome.severed.length < peeled.severed.length) [order, peeled] = [trial, outcome]
    }
    const { actions } = peeled
    let { stock } = peeled

    const plugs: Manifold[] = []
    const { patches } = parting.line
    if (patches.length)
      plugs.push(own(kernel.Manifold.union(patches.map((corners) => own(kernel.Manifold.hull(corners))))))
    if (fill) plugs.push(trappedSolid(setup, own))
    const plastic: Manifold[] = []
    if (plugs.length) {
      const plug = own(kernel.Manifold.union(plugs))
      stock = own(stock.subtract(plug))
      plastic.push(own(kernel.Manifold.difference([plug, ...cutters])))
    }
    const [core, cavity] = stock
      .split(own(toSolid(parting.cutter)))
      .map(own)
      .map((half) => {
        const bodies = bodiesOf(toMesh(half), tolerance)
        if (bodies.length < 2) return bodies
        // A crumb that is no thicker than noise is better as plastic.
        const crumbs = half
          .decompose()
          .map(own)
          .filter((body) => isCrumb(setup, toMesh(body)))
        plastic.push(...crumbs)
        return bodies.filter((body) => !isCrumb(setup, body))
      })
    const part = plastic.length
      ? bodiesOf(toMesh(own(kernel.Manifold.union([own(toSolid(setup.part)), ...plastic]))), tolerance)[0]
      : setup.part
    return { part, actions, cavity, core }
  })
}

const isCrumb = (setup: Setup, body: Mesh): boolean =>
  !isFilm(volumeOf(body), areaOf(body), setup.tolerance / 10) &&
  volumeOf(body) < DEEPEST_FILL * setup.tolerance * areaOf(body) &&
  pointsBeyond(setup, body, DEEPEST_FILL * setup.tolerance).length === 0

interface Peeled {
  actions: Pieces['actions']
  stock: Manifold
  /** Outer actions that came out in several bodies, or cut off from the outside. */
  severed: number[]
}

function peel(
  stock: Manifold,
  order: number[],
  toolings: Tooling[],
  cutters: Manifold[],
  tolerance: number,
  own: Own,
): Peeled {
  const peeled: Peeled = { actions: [], stock, severed: [] }
  for (const i of order) {
    const { action } = toolings[i]
    const [taken, rest] = peeled.stock.split(cutters[i]).map(own)
    const bodies = taken
      .decompose()
      .map(own)
      .filter((body) => !isFilm(body.volume(), body.surfaceArea(), tolerance))
    const meshes = bodies.map(toMesh)
    const useful = meshes.filter((mesh) =>
      holdsAny(
        mesh,
        action.claims.flatMap((claim) => claim.points),
      ),
    )
    const depthOf = (mesh: Mesh): number => boundsOf(meshInto(actionFrame(action.direction), mesh).positions).max[2]
    // An outer body in the way of a useful one must come off before it. Other steel that frees nothing goes back.
    const kept = meshes.filter(
      (mesh) =>
        useful.includes(mesh) ||
        (!action.inner && useful.some((other) => collisions(other, mesh, action.direction, tolerance).length)),
    )
    if (kept.length > 1 && !action.inner) peeled.severed.push(i)
    for (const mesh of kept.sort((a, b) => depthOf(b) - depthOf(a))) peeled.actions.push({ ...toolings[i], mesh })
    const spare = bodies.filter((_, k) => !kept.includes(meshes[k]))
    peeled.stock = spare.length ? own(kernel.Manifold.union([rest, ...spare])) : rest
  }
  return peeled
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
