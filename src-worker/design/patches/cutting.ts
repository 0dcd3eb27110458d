// Takes the pieces off the stock in their order. Each is open along its direction by construction; what none reaches is part.
import { boxDiagonal, grownBox } from '../../geometry/box'
import { dot, vectorAt, type Vec3 } from '../../geometry/vec3'
import { volumeOf } from '../../mesh/measure'
import { joinedMeshes, meshInto, vertexCount, type Mesh } from '../../mesh/mesh'
import { collisions } from '../../result/verify-motion'
import { kernel, scoped, toMesh, toSolid, type Manifold, type Own } from '../../solid/manifold'
import { isFilm, peeled, separateBodies, shadowAlong, solidOutOf } from '../../solid/peel'
import { gridOf } from '../../spatial/plan-grid'
import { isCrumb } from '../cut/fill'
import { blockMesh, bodiesOf, stockMesh } from '../cut/stock'
import type { Parting } from '../parting/parting'
import type { Setup } from '../setup'
import { adopted, type Body } from '../cut/adoption'
import { shadingSurface } from './culling'
import { solidUnder } from './ground-mesh'
import type { Joint, JointPlanner } from './joints'

export interface Piece extends Body {
  /** The number of its direction. Several bodies may share one. */
  label: number
  /** Cut off from the largest body of its direction. */
  isIsland: boolean
}

export interface Cut {
  /** The setup's part, with the air that no piece reaches. */
  molded: Mesh
  /** In the order in which they come off. */
  pieces: Piece[]
  /** Small pockets in the joints, shut off from the part, that no piece can hold. They stay empty. */
  reliefs: Mesh[]
  /** Where a boolean dropped steel. If it did, the pieces are of no use. */
  lost: Vec3[]
}

/** In tolerances. Each cutter runs a little deeper in the part than the last, so that it leaves no film of it. */
export const FIRST_INSET = 0.3
const INSET_STEP = 0.015
/** In diagonals of the part: the edge of a cube as large as the largest relief, and the least steel between it and the part. */
const RELIEF = 0.04
const SEAL = 0.002

/** `deepAir` may not be filled, however small the body that holds it: it lies in front of surface that is deep in a crease. */
export function cutByJoints(setup: Setup, joints: JointPlanner, parting: Parting, deepAir: Vec3[]): Cut {
  const { tolerance } = setup
  const lost: Vec3[] = []
  const { molded, groups, reliefs } = scoped((own) => {
    let rest = own(toSolid(stockMesh(setup)))
    const groups = joints.order.map((piece, rank) => {
      const joint = joints.jointOf(piece)
      const inset = (FIRST_INSET + (rank + 1) * INSET_STEP) * tolerance
      const closed = closedTo(setup, rest, joint, parting, inset, own)
      const cut = peeled(rest, closed, 'outside', tolerance, own)
      lost.push(...cut.lost)
      const kept: Piece[] = []
      const spare: Manifold[] = []
      for (const body of cut.bodies) {
        const [mesh, direction] = [toMesh(body), joint.frame.z]
        // Steel that nothing needs, or that later pieces can take, goes back to the stock unless it is in the way.
        const holdsAny = (points: Vec3[]): boolean => points.some((p) => gridOf(mesh).contains(p))
        const isNeedless = kept.length > 0 && ((isCrumb(setup, mesh) && !holdsAny(deepAir)) || isRelief(setup, mesh))
        const mayWait = (): boolean => rank < joints.order.length - 1 && !holdsAny(joint.needs)
        const blocks = (other: Piece): boolean => collisions(other.mesh, mesh, direction, tolerance).length > 0
        if (kept.length && (isNeedless || mayWait()) && !kept.some(blocks)) {
          spare.push(body)
          if (!isNeedless) joints.putBack(mesh)
        } else kept.push({ mesh, direction, label: joint.piece, isIsland: kept.length > 0 })
      }
      rest = spare.length ? own(kernel.Manifold.union([cut.rest, ...spare])) : cut.rest
      return kept
    })
    const left = separateBodies(rest, own)
      .filter((body) => !isFilm(body.volume(), body.surfaceArea(), tolerance / 4))
      .map((body) => ({ body, mesh: toMesh(body) }))
    const reliefs = left.map(({ mesh }) => mesh).filter((mesh) => isRelief(setup, mesh))
    const fills = left.filter(({ mesh }) => !reliefs.includes(mesh)).map(({ body }) => body)
    const molded = fills.length
      ? joinedMeshes(bodiesOf(toMesh(own(kernel.Manifold.union([own(toSolid(setup.part)), ...fills]))), tolerance))
      : setup.part
    return { molded, groups, reliefs }
  })
  const islands = groups.flatMap((group) => group.slice(1))
  const bodies = groups.flatMap((group) => outermostFirst(group, tolerance))
  return { molded, reliefs, lost, pieces: adopted(bodies, islands, molded, tolerance) }
}

function isRelief({ grid, bounds }: Setup, mesh: Mesh): boolean {
  const size = boxDiagonal(bounds)
  const volume = volumeOf(mesh)
  if (volume <= 0 || volume > (RELIEF * size) ** 3) return false
  for (let v = 0; v < vertexCount(mesh); v++)
    if (grid.surfaceWithin(vectorAt(mesh.positions, v), SEAL * size)) return false
  return true
}

/** All that the piece leaves of the stock: what is under its joint, and what the part hides from it. */
function closedTo(
  setup: Setup,
  stock: Manifold,
  { piece, frame, ground, parts }: Joint,
  parting: Parting,
  inset: number,
  own: Own,
): Manifold {
  const bottom = -2 * boxDiagonal(setup.block)
  // United in the piece's frame, where the shadow's long walls are upright and so have tight bounds.
  const local = ground ? [own(toSolid(solidUnder(ground, bottom)))] : []
  const solids: Manifold[] = []
  if (parts) {
    const coreSide = own(toSolid(parting.cutter))
    solids.push(piece === 0 ? coreSide : own(own(toSolid(blockMesh(grownBox(setup.block, 0.5)))).subtract(coreSide)))
  }
  // Where the line stays level across a dented wall, the dent is filled, or it would leave a half a feather edge.
  if (piece < 2) solids.push(...parting.line.patches.map((corners) => own(kernel.Manifold.hull(corners))))
  // The parting cutter holds the cavity's shadows already.
  if (!parts || piece === 1) {
    const select = (surface: Mesh): Mesh => shadingSurface(surface, meshInto(frame, toMesh(stock)), ground)
    const shadow = shadowAlong(setup.part, frame, { inset, floor: bottom / 2, select }, own)
    if (shadow) local.push(shadow)
  }
  if (local.length) solids.push(solidOutOf(frame, own(kernel.Manifold.union(local)), own))
  return own(kernel.Manifold.union(solids))
}

/** Bodies that leave the same way may stand in each other's path. */
function outermostFirst(bodies: Piece[], tolerance: number): Piece[] {
  const reach = ({ mesh, direction }: Piece): number => {
    let most = -Infinity
    for (let v = 0; v < vertexCount(mesh); v++) most = Math.max(most, dot(vectorAt(mesh.positions, v), direction))
    return most
  }
  if (bodies.length < 2) return bodies
  const waiting = bodies.toSorted((a, b) => reach(b) - reach(a))
  const isFree = (body: Piece): boolean =>
    waiting.every((other) => other === body || !collisions(body.mesh, other.mesh, body.direction, tolerance).length)
  return bodies.map(() => waiting.splice(Math.max(0, waiting.findIndex(isFree)), 1)[0])
}
