// A tapered sprue from the block's top to a high spot of each body of the part.
import { frameAlong } from '../../../geometry/frame'
import { rangeAlong } from '../../../geometry/plane'
import { radians, seededRandom } from '../../../geometry/scalar'
import { ringAround } from '../../../geometry/sphere'
import { along, dot, negate, type Vec3 } from '../../../geometry/vec3'
import { areaOf } from '../../../mesh/measure'
import { subMesh, triangleCount, type Mesh } from '../../../mesh/mesh'
import { surfaceSamples } from '../../../mesh/samples'
import { shellsOf } from '../../../mesh/topology'
import { kernel, toMesh, toSolid } from '../../../solid/manifold'
import type { Piece, Saw } from '../../../solid/saw'
import { gridOf } from '../../../spatial/plan-grid'
import { RayCaster } from '../../../spatial/ray-caster'
import { placed } from '../../../fabrication/milling/contacts'

export interface Sprue {
  mesh: Mesh
  /** Where it meets the part, and its diameter there. */
  gate: Vec3
  diameter: number
}

export interface SprueRequest {
  part: Mesh
  block: Mesh
  /** The directions that may be up while pouring, in order of preference. */
  ups: Vec3[]
  diameter: number
  /** Of the piece that the gate must lie in. */
  index?: number
}

const TAPER = Math.tan(radians(5))
/** The most of a body's surface that its gate may take. */
const GATE_SHARE = 0.012
const SHRINKINGS = [1, 0.7, 0.5, 0.35, 0.25, 0.15]
/** A gate stays within this share of the body's height from its top if it can, so that little air is trapped. */
const NEAR_TOP = 0.1
/** Places tried for a gate: on the whole part, and at least on each body. */
const SPOTS = { all: 6000, least: 400 }
/** In mm above a spot. */
const CLEAR = 1e-4

interface Gate {
  point: Vec3
  up: Vec3
  radius: number
  /** How far the surface falls away within the gate. */
  drop: number
  cost: number
}

function gateFor(
  body: Mesh,
  up: Vec3,
  request: SprueRequest,
  rays: RayCaster,
  isAllowed: (p: Vec3) => boolean,
): Gate | undefined {
  const [bottom, top] = rangeAlong(body.positions, up)
  const start = rangeAlong(request.part.positions, up)[1] + 1
  const spots = surfaceSamples(
    body,
    Math.max(SPOTS.least, (SPOTS.all * triangleCount(body)) / triangleCount(request.part)),
    seededRandom(4),
  )
    .filter(({ point, normal }) => dot(normal, up) > 0.5 && isAllowed(point))
    .map(({ point }) => point)
    .filter((point) => !rays.blocked(along(point, up, CLEAR), up))
    // Level spots keep the order of their distance from the block's middle, which is the origin.
    .sort((p, q) => dot(q, up) - dot(p, up) + 1e-3 * (Math.hypot(...p) - Math.hypot(...q)))
  const widest = Math.min(request.diameter / 2, Math.sqrt((GATE_SHARE * areaOf(body)) / Math.PI))
  const ring = ringAround(up, Math.PI / 2, 16)
  const gates = SHRINKINGS.flatMap((share): Gate[] => {
    const radius = share * widest
    for (const point of spots) {
      const height = start - dot(point, up)
      const fallAt = (p: Vec3): number =>
        (rays.firstHit(along(p, up, height), negate(up))?.distance ?? Infinity) - height
      const lands = (p: Vec3): boolean => Math.abs(fallAt(p)) < radius
      if (
        !lands(point) ||
        !ring.every((d) => lands(along(point, d, 1.1 * radius)) && lands(along(point, d, radius / 2)))
      )
        continue
      if (ring.some((d) => fallAt(along(point, d, radius + height * TAPER)) < -radius)) continue
      const drop = Math.max(0, ...ring.map((d) => fallAt(along(point, d, 1.1 * radius))))
      return [{ point, up, radius, drop, cost: (top - dot(point, up)) / (top - bottom) / NEAR_TOP + 1 / share }]
    }
    return []
  })
  return gates.sort((a, b) => a.cost - b.cost)[0]
}

/** The pieces with the sprues bored, in their order, and the number of the part's bodies that got none. */
export function withSprues(
  saw: Saw,
  pieces: Piece[],
  request: SprueRequest,
): { pieces: Piece[]; sprues: Sprue[]; up?: Vec3; unfed: number } {
  const { own, tolerance } = saw
  const { part, block, index } = request
  const rays = new RayCaster(part)
  const bodies = shellsOf(part).map((shell) => subMesh(part, shell))
  const plans = request.ups
    .map((up) => {
      const isAllowed = (p: Vec3): boolean =>
        index === undefined || gridOf(pieces[index].mesh).contains(along(p, up, 2 * tolerance))
      const gates = bodies.flatMap((body) => gateFor(body, up, request, rays, isAllowed) ?? [])
      const cost = gates.reduce((sum, gate) => sum + gate.cost, 100 * (bodies.length - gates.length))
      return { up, gates, cost: Math.round(2 * cost) }
    })
    .sort((a, b) => a.cost - b.cost)

  const [stock, casting] = [block, part].map((mesh) => own(toSolid(mesh)))
  for (const { up, gates } of plans.filter(({ gates }) => gates.length > 0)) {
    const top = rangeAlong(block.positions, up)[1]
    let solids = pieces.map(({ solid }) => solid)
    const sprues = gates.map(({ point, radius, drop }): Sprue => {
      const foot = along(point, up, -drop - 3 * tolerance)
      const height = top - dot(foot, up) + radius
      const cone = own(
        placed(
          own(kernel.Manifold.cylinder(height, radius, radius + height * TAPER, 32)),
          frameAlong(up, undefined, foot),
        ),
      )
      // Under a thin wall the cone's foot comes out again, and that scrap of it is left out.
      const [channel, ...scraps] = saw
        .bodiesOf(own(cone.subtract(casting)))
        .sort((a, b) => b.solid.volume() - a.solid.volume())
      const bore = scraps.reduce((rest, { solid }) => own(rest.subtract(solid)), cone)
      solids = solids.map((solid) => own(solid.subtract(bore)))
      return { mesh: toMesh(own(channel.solid.intersect(stock))), gate: point, diameter: 2 * radius }
    })
    const bored = solids.map((solid) => saw.bodiesOf(solid))
    if (bored.every((parts) => parts.length === 1))
      return { pieces: bored.flat(), sprues, up, unfed: bodies.length - gates.length }
  }
  return { pieces, sprues: [], unfed: bodies.length }
}
