// Cuts the pieces from the block, in the order in which they come off: side actions, then the two halves.
import { negate, Z, type Vec3 } from '../../geometry/vec3'
import { joinedMeshes, type Mesh } from '../../mesh/mesh'
import { collisions } from '../../result/verify-motion'
import { kernel, scoped, toMesh, toSolid, type Manifold, type Own } from '../../solid/manifold'
import { isCrumb, pointsBeyond, prismsOver } from './fill'
import type { Setup } from '../setup'
import { withCorridors, type Island } from './corridors'
import { actionCutter, trappedSolid, type Tooling } from './cutters'
import type { Parting } from '../parting/parting'
import { peel, peelInBestOrder, type Peeled } from './peel'
import { stitchedAround, stitchedHalves } from './stitching'
import { lostInSplit } from './split-loss'
import { bodiesOf, stockMesh } from './stock'

export interface Pieces {
  /** The part as molded: the setup's, or that with its dents and undercuts filled. */
  part: Mesh
  actions: (Tooling & { mesh: Mesh })[]
  /** The bodies of each half, largest first. Any after the first were cut off from it by side actions. */
  cavity: Mesh[]
  core: Mesh[]
  /** Air that is still trapped, and too deep to fill unasked. If there is any, the pieces are of no use. */
  missed: Vec3[]
  /** Where the split into halves has dropped steel. */
  lost?: Vec3[]
}

const CORRIDOR_ROUNDS = 2

/**
 * Air that the side actions leave trapped becomes part: all of it with `fillAll`, otherwise only noise.
 * Stitched halves are far quicker, but not removable by construction: they are returned only if they are `good`.
 */
export function cutPieces(
  setup: Setup,
  toolings: Tooling[],
  parting: Parting,
  fillAll: boolean,
  good: (pieces: Pieces) => boolean = () => false,
): Pieces {
  const { tolerance } = setup
  const plain = toolings.length || fillAll ? undefined : stitchedHalves(setup, parting)
  if (plain && good(plain)) return plain
  const prisms = plain ? prismsOver(setup) : []
  const filled = prisms.length ? stitchedHalves(setup, parting, prisms) : undefined
  if (filled && pointsBeyond(setup, filled.part, setup.fillDepth).length === 0 && good(filled)) return filled

  return scoped((own) => {
    const stock = own(toSolid(stockMesh(setup)))
    const cuttings = toolings.map((tooling, rank) => ({ ...tooling, cutter: actionCutter(setup, tooling, rank, own) }))
    let peeled = peelInBestOrder(stock, cuttings, setup, own)
    const stitched = toolings.length && !fillAll && stitchedAround(setup, parting, peeled)
    if (stitched && good(stitched)) return stitched

    const coreSide = own(toSolid(parting.cutter))
    const patches = parting.line.patches.map((corners) => own(kernel.Manifold.hull(corners)))
    let trapped = fillAll ? trappedSolid(setup, own) : undefined

    const finish = (peeled: Peeled): Pieces => {
      if (!trapped) {
        // The core gets whatever air is left trapped, so that is where a lock shows.
        const pieces = halve(setup, peeled, coreSide, patches, own)
        if (pieces.core.every((body) => collisions(pieces.part, body, Z, tolerance).length === 0)) return pieces
        trapped = trappedSolid(setup, own)
      }
      const pieces = halve(setup, peeled, coreSide, [...patches, trapped], own)
      return fillAll ? pieces : { ...pieces, missed: pointsBeyond(setup, pieces.part, setup.fillDepth, tolerance) }
    }

    let pieces = finish(peeled)
    for (let round = 0; round < CORRIDOR_ROUNDS && pieces.missed.length === 0; round++) {
      const islands = islandsOf(peeled, pieces)
      const notched = withCorridors(setup, peeled.order, islands, own)
      if (notched.every((cutting, i) => cutting === peeled.order[i])) break
      const trial = peel(stock, notched, setup, own)
      const outcome = finish(trial)
      if (outcome.missed.length || islandsOf(trial, outcome).length >= islands.length) break
      ;[peeled, pieces] = [trial, outcome]
    }
    return pieces
  })
}

function islandsOf({ order, bodies }: Peeled, { cavity, core }: Pieces): Island[] {
  const extras = (meshes: Mesh[], direction: Vec3, after: number): Island[] =>
    meshes.slice(1).map((mesh) => ({ mesh, direction, after }))
  return [
    ...order.flatMap(({ action }, rank) => (action.inner ? [] : extras(bodies[rank], action.direction, rank))),
    ...extras(cavity, Z, order.length),
    ...extras(core, negate(Z), order.length),
  ]
}

/** Splits what the side actions left, once the `plugs` are taken from it for the part. */
function halve(
  setup: Setup,
  { order, bodies, crumbs, rest }: Peeled,
  coreSide: Manifold,
  plugs: Manifold[],
  own: Own,
): Pieces {
  const { tolerance } = setup
  const plastic = [...crumbs]
  if (plugs.length) {
    const plug = own(kernel.Manifold.union(plugs))
    rest = own(rest.subtract(plug))
    plastic.push(own(kernel.Manifold.difference([plug, ...order.map(({ cutter }) => cutter)])))
  }
  const halves = rest.split(coreSide).map(own)
  const lost = lostInSplit(rest, halves, tolerance, own)
  const [core, cavity] = halves.map((half) => {
    const [main, ...others] = bodiesOf(toMesh(half), tolerance)
    const islands = others.filter((body) => !isCrumb(setup, body))
    if (islands.length < others.length)
      plastic.push(
        ...half
          .decompose()
          .map(own)
          .filter((body) => body.volume() > 0 && isCrumb(setup, toMesh(body))),
      )
    return main ? [main, ...islands] : []
  })
  const part = plastic.length
    ? joinedMeshes(bodiesOf(toMesh(own(kernel.Manifold.union([own(toSolid(setup.part)), ...plastic]))), tolerance))
    : setup.part
  const actions = order.flatMap(({ action, tool }, rank) => bodies[rank].map((mesh) => ({ action, tool, mesh })))
  return { part, actions, cavity, core, missed: [], lost }
}

/** The part with all its undercuts filled. */
export const filledPart = (setup: Setup): Mesh =>
  scoped((own) => toMesh(own(own(toSolid(setup.part)).add(trappedSolid(setup, own)))))
