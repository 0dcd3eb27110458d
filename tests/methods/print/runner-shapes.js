// Pipes and bores for the multi-axis tools. Sizes in mm.
import { frameAlong, pointOutOf } from '../../../src-worker/geometry/frame'
import { radians } from '../../../src-worker/geometry/scalar'
import { sub, Y } from '../../../src-worker/geometry/vec3'
import { box, cylinder } from '../../shapes/build'

/** A round bar along `curve(u)`, u from 0 to 1, with a ring of vertices at each of `steps` + 1 values. */
export function swept(curve, radius, steps, sides = 32, across = Y) {
  const prism = cylinder(radius, [0, 1], radius, sides)
    .project()
    .extrude(steps, steps - 1)
  return prism.warp((p) => {
    const u = Math.round(p[2]) / steps
    const frame = frameAlong(sub(curve(u + 1e-6), curve(u - 1e-6)), across, curve(u))
    pointOutOf(frame, [p[0], p[1], 0]).forEach((x, k) => (p[k] = x))
  })
}

/** An arc that starts upright at the origin and bends towards +x, with a ring at each degree. */
export const bend = (radius, tube, degrees = 90, sides = 32) =>
  swept((u) => [radius * (1 - Math.cos(u * radians(degrees))), 0, radius * Math.sin(u * radians(degrees))], tube, degrees, sides) // prettier-ignore

/** A quarter bend of radius 30 between two straight legs, in one smooth sweep. */
export function elbowBar(tube, leg, sides = 32) {
  const curve = (u) => {
    const ring = 92 * u - 1
    if (ring < 0) return [0, 0, 10 + leg * ring]
    if (ring > 90) return [30 + leg * (ring - 90), 0, 40]
    return [30 * (1 - Math.cos(radians(ring))), 0, 10 + 30 * Math.sin(radians(ring))]
  }
  return swept(curve, tube, 92, sides)
}

export const elbow = (sides) => elbowBar(12, 10, sides).subtract(elbowBar(5, 11, sides))

/** A block with a straight bore that leans towards +x. */
export const boredBlock = (lean) =>
  box([-15, 45], [-15, 15], [0, 40]).subtract(cylinder(5, [-10, 70]).rotate([0, lean, 0]))

/** 330° of a helix 30 across with a pitch of 110, eased into upright ends. */
export function helixCore() {
  const [height, ease] = [150.83, 25]
  const rate = (2 * Math.PI) / 110
  const rising = (z) => (z <= 0 ? 0 : z < ease ? (z * z) / (2 * ease) : z - ease / 2)
  const turnAt = (z) => rate * (rising(z - 12.5) - rising(z - 113.33))
  const curve = (u) => {
    const z = -1 + u * (height + 2)
    return [15 * Math.cos(turnAt(z)), 15 * Math.sin(turnAt(z)), z]
  }
  return swept(curve, 5, 150, 24)
}

export const helixColumn = () => cylinder(25, [0, 150.83]).subtract(helixCore())
