// Takes the side actions off the stock, one after another.
import { boundsOf } from '../../geometry/box'
import { meshInto, type Mesh } from '../../mesh/mesh'
import { collisions } from '../../result/verify-motion'
import { kernel, toMesh, type Manifold, type Own } from '../../solid/manifold'
import { gridOf } from '../../spatial/plan-grid'
import { actionFrame } from '../actions/sight'
import { isCrumb } from './fill'
import type { Setup } from '../setup'
import type { Tooling } from './cutters'
import { isFilm } from './stock'

export interface Cutting extends Tooling {
  cutter: Manifold
}

export interface Peeled {
  /** As they were taken. */
  order: Cutting[]
  /** For each of those, its bodies from the outside in. More than one means that another action has cut it apart. */
  bodies: Mesh[][]
  /** Specks cut off from an action, which become plastic. */
  crumbs: Manifold[]
  rest: Manifold
}

const extraBodies = ({ bodies }: Peeled): number => bodies.flat().length - bodies.length

/** Where two actions cross, the one that would be cut in two is tried first instead, to run through the other in a tunnel. */
export function peelInBestOrder(stock: Manifold, order: Cutting[], setup: Setup, own: Own): Peeled {
  let best = peel(stock, order, setup, own)
  for (const cutting of order.filter((_, i) => i > 0 && best.bodies[i].length > 1 && !order[i].action.inner)) {
    if (extraBodies(best) <= 0) break
    const trial = peel(stock, [cutting, ...best.order.filter((other) => other !== cutting)], setup, own)
    if (extraBodies(trial) < extraBodies(best)) best = trial
  }
  return best
}

export function peel(stock: Manifold, order: Cutting[], setup: Setup, own: Own): Peeled {
  const { tolerance } = setup
  const peeled: Peeled = { order, bodies: [], crumbs: [], rest: stock }
  for (const { action, cutter } of order) {
    const [taken, rest] = peeled.rest.split(cutter).map(own)
    const cut = taken
      .decompose()
      .map(own)
      .filter((body) => !isFilm(body.volume(), body.surfaceArea(), tolerance))
    const crumbs = cut.length > 1 ? cut.filter((body) => isCrumb(setup, toMesh(body))) : []
    peeled.crumbs.push(...crumbs)
    const solids = cut.filter((body) => !crumbs.includes(body))
    const meshes = solids.map(toMesh)
    const useful = meshes.filter((mesh) =>
      action.claims.some(({ points }) => points.some((p) => gridOf(mesh).contains(p))),
    )
    // An outer body in the way of a useful one must come off before it. Other steel that frees nothing goes back.
    const blocks = (mesh: Mesh): boolean =>
      !action.inner && useful.some((other) => collisions(other, mesh, action.direction, tolerance).length)
    const kept = meshes.filter((mesh) => useful.includes(mesh) || blocks(mesh))
    const depthOf = (mesh: Mesh): number => boundsOf(meshInto(actionFrame(action.direction), mesh).positions).max[2]
    peeled.bodies.push(kept.sort((a, b) => depthOf(b) - depthOf(a)))
    const spare = solids.filter((_, k) => !kept.includes(meshes[k]))
    peeled.rest = spare.length ? own(kernel.Manifold.union([rest, ...spare])) : rest
  }
  return peeled
}
