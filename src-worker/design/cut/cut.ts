// The fifth stage of a mold: the actions are peeled off the block in their order, and the parting divides the rest.
import { negate, Z, type Vec3 } from '../../geometry/vec3'
import { joinedMeshes, type Mesh } from '../../mesh/mesh'
import { kernel, scoped, toMesh, toSolid, type Manifold, type Own } from '../../solid/manifold'
import { lostInSplit, lostInUnion, peeled } from '../../solid/peel'
import type { Body } from '../actions/bodies'
import type { Parting } from '../parting/parting'
import { adopted } from './adoption'
import type { Setup } from '../setup'
import { actionCutter, forms } from './cutters'
import { CORNER_INSETS, isCrumb, partWith, trappedSolid, type Region } from './fill'
import { notchesFor } from './notches'
import { stitchedHalves } from './stitching'
import { bodiesOf, stockMesh } from './stock'

export interface Pieces {
  /** The part as molded: the setup's, or that with its dents and the corners that no action reaches filled. */
  part: Mesh
  /** One for each body. It is several bodies if another action has cut it apart, which verification rejects. */
  actions: Mesh[]
  cavity: Mesh
  core: Mesh
  /** Where a boolean dropped steel. If it did, the pieces are of no use. */
  lost: Vec3[]
}

export interface CutOptions {
  /** Air here that is still trapped when the actions are out becomes plastic. */
  corners: Region
  /**
   * Stitching is far quicker, and keeps the part's own faces. Without it, or where the parting surface leaves the part's
   * material, the shadow along the pull divides the halves: it gives the cavity only what is open from above.
   */
  mayStitch: boolean
}

/** Takes the part in its block, its parting and the actions' bodies, and gives the pieces. */
export function cutPieces(setup: Setup, parting: Parting, bodies: Body[], options: CutOptions): Pieces {
  const { tolerance } = setup
  const { patches } = parting.line
  return scoped((own) => {
    const part = patches.length
      ? partWith(
          setup,
          patches.map((corners) => own(kernel.Manifold.hull(corners))),
          own,
        )
      : setup.part
    const stock = stockMesh({ ...setup, part })
    const isPlain = bodies.length === 0 && options.corners.within.length === 0
    const peel = isPlain
      ? undefined
      : peelActions({ ...setup, part }, own(toSolid(stock)), bodies, options.corners, own)
    const { actions = [], lost = [], plastic = [] } = peel ?? {}

    if (options.mayStitch) {
      const molded = plastic.length ? partWith({ ...setup, part }, plastic, own) : part
      const steel = peel ? joinedMeshes(bodiesOf(toMesh(peel.rest), tolerance)) : stock
      const halves = stitchedHalves(steel, molded, parting.sheet, tolerance)
      if (halves) return { part: molded, actions, cavity: halves[0], core: halves[1], lost }
    }

    const rest = peel?.rest ?? own(toSolid(stock))
    const sides = rest.split(own(toSolid(parting.cutter))).map(own)
    lost.push(...lostInSplit(rest, sides, tolerance, own))
    const [core, cavity] = sides.map((side) => {
      const found = bodiesOf(toMesh(side), tolerance)
      const specks = found.slice(1).filter((body) => isCrumb(setup, body))
      plastic.push(...specks.map((speck) => own(toSolid(speck))))
      return found.filter((body) => !specks.includes(body))
    })
    const molded = plastic.length ? partWith({ ...setup, part }, plastic, own) : part
    // An action that crosses a pin of one half cuts off its end, which the other half can often carry.
    const all = [
      ...bodies.flatMap(({ action }, i) =>
        action.kind === 'slide' ? [{ mesh: actions[i], direction: action.direction, home: i }] : [],
      ),
      ...cavity.map((mesh) => ({ mesh, direction: Z, home: -1 })),
      ...core.map((mesh) => ({ mesh, direction: negate(Z), home: -2 })),
    ]
    const islands = all.filter(({ mesh, home }) => home < 0 && mesh !== cavity[0] && mesh !== core[0])
    const kept = islands.length ? adopted(all, islands, molded, tolerance) : all
    const meshOf = (home: number): Mesh =>
      joinedMeshes(kept.filter((body) => body.home === home).map(({ mesh }) => mesh))
    const moving = actions.map((mesh, i) => (bodies[i].action.kind === 'slide' ? meshOf(i) : mesh))
    return { part: molded, actions: moving, cavity: meshOf(-1), core: meshOf(-2), lost }
  })
}

interface Peel {
  actions: Mesh[]
  /** The steel of both halves. */
  rest: Manifold
  /** What is to be added to the part. */
  plastic: Manifold[]
  lost: Vec3[]
}

/** Each action takes its cutter's share of what the earlier ones left. Then the corners are taken for the part. */
function peelActions(setup: Setup, stock: Manifold, bodies: Body[], corners: Region, own: Own): Peel {
  let cutters = bodies.map((body, rank) => actionCutter(setup, body, rank, own))
  let peel = peelInOrder(setup, stock, bodies, cutters, own)
  const notches = bodies.some(({ action }) => action.kind === 'slide')
    ? notchesFor(setup, toMesh(peel.rest), bodies, peel.actions, own)
    : []
  if (notches.some(({ length }) => length)) {
    cutters = cutters.map((cutter, i) => own(kernel.Manifold.difference([cutter, ...notches[i]])))
    peel = peelInOrder(setup, stock, bodies, cutters, own)
  }
  if (corners.within.length === 0) return peel
  const trapped = trappedSolid(setup, corners, CORNER_INSETS, own)
  const plastic = [...peel.plastic, own(kernel.Manifold.difference([trapped, ...cutters]))]
  const sides = peel.rest.split(trapped).map(own)
  return {
    ...peel,
    rest: sides[1],
    plastic,
    lost: [...peel.lost, ...lostInSplit(peel.rest, sides, setup.tolerance, own)],
  }
}

function peelInOrder(setup: Setup, stock: Manifold, bodies: Body[], cutters: Manifold[], own: Own): Peel {
  const [plastic, lost]: [Manifold[], Vec3[]] = [[], []]
  let rest = stock
  const actions = bodies.map(({ action }, i) => {
    const cut = peeled(rest, cutters[i], 'inside', setup.tolerance, own)
    lost.push(...cut.lost)
    const meshes = cut.bodies.map(toMesh)
    // Beside the action's own body, specks become plastic, and steel that forms no undercut goes back.
    const isSpeck = meshes.map((mesh, k) => k > 0 && isCrumb(setup, mesh))
    const isOwn = meshes.map((mesh, k) => meshes.length === 1 || (!isSpeck[k] && forms(action, mesh)))
    const spare = cut.bodies.filter((_, k) => !isOwn[k] && !isSpeck[k])
    plastic.push(...cut.bodies.filter((_, k) => isSpeck[k]))
    rest = spare.length ? own(kernel.Manifold.union([cut.rest, ...spare])) : cut.rest
    if (spare.length) lost.push(...lostInUnion([cut.rest, ...spare], rest, setup.tolerance, own))
    return joinedMeshes(meshes.filter((_, k) => isOwn[k]))
  })
  return { actions, rest, plastic, lost }
}
