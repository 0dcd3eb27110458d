// A turn about a hinge, tested on every pair of triangles: unrolled about the hinge, it is a straight move.
import { boundsOf, boxCentre } from '../geometry/box'
import { frameAlong, pointOutOf, type Frame } from '../geometry/frame'
import { radians } from '../geometry/scalar'
import { clipConvex, meanOf } from '../geometry/triangle'
import { add, along, cross, dot, scale, sub, unit, type Vec3 } from '../geometry/vec3'
import { meshInto, type Mesh } from '../mesh/mesh'
import { reachOf, Unrolling } from '../mesh/unroll'
import { CONTACT_GAP, inradiusBound, locksAmong, UPRIGHT_WIDTH } from '../visibility/interference'
import { overhangsOf, type Overhang } from '../visibility/overhangs'
import { gridOf } from '../spatial/plan-grid'

/** By the right-hand rule about `direction`, through the point `hinge`. */
export interface Swing {
  hinge: Vec3
  direction: Vec3
  degrees: number
}

/** In tolerances: how far the unrolled paths stray from the circles. It is taken off the tolerance, never added. */
export const SAG = 0.1

const SHOWN_POINTS = 200
const SHOWN_SLIVERS = 10
/** Their number grows with the square of a sliding wall's height. This many take about 250 MB. */
const MOST_SLIVERS = 300_000

export function swung(p: Vec3, { hinge, direction, degrees }: Swing): Vec3 {
  const axis = unit(direction)
  const centre = along(hinge, axis, dot(sub(p, hinge), axis))
  const arm = sub(p, centre)
  return add(centre, along(scale(arm, Math.cos(radians(degrees))), cross(axis, arm), Math.sin(radians(degrees))))
}

/** The frame whose x axis is the hinge, with +y pointing as nearly as it can at `towards`. */
export function hingeFrame(hinge: Vec3, direction: Vec3, towards: Vec3): Frame {
  const { origin, x, y, z } = frameAlong(direction, sub(towards, hinge), hinge)
  return { origin, x: z, y: x, z: y, scale: 1 }
}

/**
 * Points of `mover` that cut deeper than the tolerance into `obstacle` at any moment of the swing.
 * Undefined if the two slide on each other over too many facets to tell.
 */
export function swingCollisions(mover: Mesh, obstacle: Mesh, swing: Swing, tolerance: number): Vec3[] | undefined {
  const axis = scale(swing.direction, Math.sign(swing.degrees))
  const frame = hingeFrame(swing.hinge, axis, boxCentre(boundsOf(mover.positions)))
  const solids = [mover, obstacle].map((mesh) => meshInto(frame, mesh))
  // Beyond the shorter reach there is nothing to meet.
  const unrolling = new Unrolling(Math.min(...solids.map(reachOf)) + tolerance, SAG * tolerance)
  const wedges = radians(Math.min(360, Math.abs(swing.degrees))) / unrolling.angle
  const half = unrolling.count / 2
  const below = unrolling.fragments(solids[0], -half, half - 1)
  const above = unrolling.fragments(solids[1], -half - 1, half + Math.ceil(wedges))

  const width = (1 - SAG) * tolerance
  const contact = CONTACT_GAP * tolerance
  const limits = { leastGap: -contact, greatestGap: Infinity, leastWidth: UPRIGHT_WIDTH * tolerance }
  let hits: Vec3[] = []
  const slivers: Overhang[] = []
  for (const overhang of overhangsOf(below, above, limits)) {
    // The travel grows with the radius, which is y.
    const polygon = clipConvex(overhang.polygon, (p) => wedges * unrolling.side * p[1] - contact - overhang.gapAt(p))
    const reach = polygon.length ? inradiusBound(polygon) : 0
    if (reach > width / 2) hits.push(meanOf(polygon))
    else if (reach > 1e-6 * tolerance) slivers.push({ ...overhang, polygon })
    if (hits.length >= SHOWN_POINTS || slivers.length > MOST_SLIVERS) break
  }
  if (hits.length === 0 && slivers.length > MOST_SLIVERS) return undefined
  if (hits.length === 0) hits = locksAmong(slivers, width, SHOWN_SLIVERS)
  if (hits.length === 0) {
    // Sliding walls bring the same spot of a triangle up again for each triangle that it passes.
    const probed = new Set<string>()
    const isDeep = (side: 0 | 1, triangle: number, p: Vec3): boolean => {
      const spot = `${side} ${triangle} ${Math.round(p[0] / (SAG * tolerance))} ${Math.round(p[1] / (SAG * tolerance))}`
      if (probed.has(spot)) return false
      probed.add(spot)
      return deepBeyond(unrolling, solids[side], side ? above : below, p, side ? 1 : -1, tolerance)
    }
    hits = piercings(slivers, (low, high, { floor, roof }) => isDeep(0, floor, low) || isDeep(1, roof, high))
  }
  return hits.map((p) => pointOutOf(frame, unrolling.rolledPoint(p)))
}

/** A blade or a corner is narrow in plan, yet may stand deep in the other solid's way. */
export function piercings(
  slivers: Overhang[],
  isDeep: (onFloor: Vec3, onRoof: Vec3, sliver: Overhang) => boolean,
): Vec3[] {
  const hits: Vec3[] = []
  for (const sliver of slivers) {
    const { polygon, gapAt } = sliver
    const centre = meanOf(polygon)
    // Just inside the corners, where a ray is sure to meet this pair of triangles.
    const probes = [centre, ...polygon.map((corner) => along(corner, sub(centre, corner), 0.02))]
    const hit = probes.find((p) => isDeep(p, [p[0], p[1], p[2] + gapAt(p)], sliver))
    if (hit && hits.push(hit) >= SHOWN_POINTS) break
  }
  return hits
}

/** Whether the material that starts at the unrolled point `p` and runs on (+1) or back (−1) is deep in its middle. */
function deepBeyond(unrolling: Unrolling, solid: Mesh, flat: Mesh, p: Vec3, sign: number, tolerance: number): boolean {
  const lap = unrolling.count * unrolling.side * p[1]
  let [run, leaves] = [lap - 2 * tolerance, false]
  for (const { z, up } of gridOf(flat).crossingsAt(p[0], p[1])) {
    const way = (((sign * (z - p[2])) % lap) + lap) % lap
    if (way > 2 * tolerance && way < run) [run, leaves] = [way, up === sign > 0]
  }
  if (!leaves) return false
  return !gridOf(solid).surfaceWithin(unrolling.rolledPoint([p[0], p[1], p[2] + (sign * run) / 2]), tolerance)
}
