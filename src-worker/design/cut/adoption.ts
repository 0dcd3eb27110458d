// An island that a neighbouring piece can carry out with it need not be a piece of its own.
import { vectorAt, type Vec3 } from '../../geometry/vec3'
import { volumeOf } from '../../mesh/measure'
import { vertexCount, type Mesh } from '../../mesh/mesh'
import { collisions } from '../../result/verify-motion'
import { scoped, toMesh, toSolid } from '../../solid/manifold'
import { gridOf } from '../../spatial/plan-grid'
import { bodiesOf } from './stock'

export interface Body {
  mesh: Mesh
  direction: Vec3
}

/** More than this, and the design is past mending. */
const MOST_ISLANDS = 12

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
