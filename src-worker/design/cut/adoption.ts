// An island that a neighbouring piece can carry out with it need not be a piece of its own.
import { negate, vectorAt, Z, type Vec3 } from '../../geometry/vec3'
import { volumeOf } from '../../mesh/measure'
import { vertexCount, type Mesh } from '../../mesh/mesh'
import { collisions } from '../../result/verify-motion'
import { scoped, toMesh, toSolid } from '../../solid/manifold'
import { gridOf } from '../../spatial/plan-grid'
import type { Pieces } from './cut'
import { bodiesOf } from './stock'

export interface Body {
  mesh: Mesh
  direction: Vec3
}

/** More than this, and the design is past mending. */
const MOST_ISLANDS = 12

export function withIslandsAdopted(pieces: Pieces, tolerance: number): Pieces {
  const { part, actions, cavity, core } = pieces
  const outer = [...new Set(actions.map(({ action }) => action).filter(({ inner }) => !inner))]
  const homes = [
    ...outer.map((action) => actions.filter((one) => one.action === action).map(({ mesh }) => mesh)),
    cavity,
    core,
  ]
  const directions = [...outer.map(({ direction }) => direction), Z, negate(Z)]
  // In the order in which they come off the part.
  const all = homes.flatMap((home, i) => home.map((mesh) => ({ mesh, direction: directions[i], home })))
  const islands = all.filter(({ mesh, home }) => mesh !== home[0])
  if (islands.length === 0) return pieces
  const bodies = adopted(all, islands, part, tolerance)

  const left = (home: Mesh[]): Mesh[] => bodies.filter((body) => body.home === home).map(({ mesh }) => mesh)
  const kept = outer.flatMap((action, i) =>
    left(homes[i]).flatMap((mesh) =>
      actions
        .filter((one) => one.action === action)
        .slice(0, 1)
        .map((one) => ({ ...one, mesh })),
    ),
  )
  return {
    ...pieces,
    actions: [...kept, ...actions.filter(({ action }) => action.inner)],
    cavity: left(cavity),
    core: left(core),
  }
}

/** `bodies` come off `part` in their order. Returns those that are left; a host's mesh grows by what it adopts. */
export function adopted<Kind extends Body>(bodies: Kind[], islands: Kind[], part: Mesh, tolerance: number): Kind[] {
  if (islands.length > MOST_ISLANDS) return bodies
  const passes = (mover: Mesh, obstacle: Mesh, direction: Vec3): boolean =>
    collisions(mover, obstacle, direction, tolerance).length === 0
  for (const island of islands.toSorted((a, b) => volumeOf(a.mesh) - volumeOf(b.mesh))) {
    const others = bodies.filter((body) => body !== island)
    for (const [rank, host] of others.entries()) {
      if (!touches(island.mesh, host.mesh, tolerance) || !passes(island.mesh, part, host.direction)) continue
      const isFree = others.every(
        (other, i) =>
          i === rank ||
          (i < rank
            ? passes(other.mesh, island.mesh, other.direction)
            : passes(island.mesh, other.mesh, host.direction)),
      )
      if (!isFree) continue
      const joined = bodiesOf(
        scoped((own) => toMesh(own(own(toSolid(host.mesh)).add(own(toSolid(island.mesh)))))),
        tolerance,
      )
      if (joined.length > 1) continue
      host.mesh = joined[0]
      bodies = others
      break
    }
  }
  return bodies
}

/** Whether at least a face's worth of the island's vertices lie on the host. */
function touches(island: Mesh, host: Mesh, tolerance: number): boolean {
  let shared = 0
  for (let v = 0; v < vertexCount(island) && shared < 3; v++)
    if (gridOf(host).surfaceWithin(vectorAt(island.positions, v), tolerance / 20)) shared++
  return shared === 3
}
