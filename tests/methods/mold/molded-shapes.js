// Parts as a designer would draw them for injection molding. They open along +z, and their sizes are in mm.
import { seededRandom } from '../../../src-worker/geometry/scalar'
import { box, CrossSection, cylinder, Manifold } from '../../shapes/build'

/** A box that is open below: 60 × 40 × 20 with 2 mm walls. */
export const openBox = () => box([-30, 30], [-20, 20], [0, 20]).subtract(box([-28, 28], [-18, 18], [-1, 18]))

/** A copy of something on the wall at y = 18 for each of six places, three on each long wall. */
export const onBothWalls = (solid) =>
  [-18, 0, 18].flatMap((x) => [0, 180].map((turn) => solid.translate([x, 0, 0]).rotate([0, 0, turn])))

export const hook = () => box([-3, 3], [16.5, 19], [3, 5])

/** The same box with 2° of draft, inside and out. */
export function draftedShell() {
  const frustum = (x, y, [low, high]) => {
    const at = (z) => [-1, 1].flatMap((i) => [-1, 1].map((j) => [i * (x - 0.035 * z), j * (y - 0.035 * z), z]))
    return Manifold.hull([...at(low), ...at(high)])
  }
  return frustum(30, 20, [0, 20]).subtract(frustum(28, 18, [-1, 18]))
}

/** A square lip on the inside of the drafted shell's long wall, which stands `depth` proud of the wall at its top. */
export const lipped = (depth) => draftedShell().add(box([-10, 10], [18 - 0.035 * 2 - depth, 19], [1, 2]))

/** A cap with a Ø28 bore and a bead of Ø27 with 30° ramps. */
export function beadedCap() {
  const profile = [[0, 14], [0, 12.5], [14, 12.5], [14, 3.87], [13.5, 3], [14, 2.13], [14, 0], [15.2, 0], [15.2, 14]] // prettier-ignore
  return Manifold.revolve(new CrossSection([profile]), 96)
}

/** A pipe along x, with a barbed branch at 60° to it in the plane z = 0. */
export function branchedPipe() {
  const alongX = (solid) => solid.rotate([0, 90, 0])
  const branch = (solid) => alongX(solid).rotate([0, 0, 60])
  const barbs = [16, 21].map((at) => cylinder(4.8, [at, Math.min(26, at + 5.2)], 3.6))
  const outside = Manifold.union([alongX(cylinder(7, [-25, 25])), ...[cylinder(4, [0, 20]), ...barbs].map(branch)])
  return Manifold.difference([outside, alongX(cylinder(5, [-26, 26])), branch(cylinder(2.5, [0, 27]))])
}

/**
 * A seeded enclosure that is moldable by construction: a drafted shell with round corners, and on each wall a few
 * features, far enough apart, of which each has a plain treatment. `features` names them.
 */
export function randomEnclosure(seed) {
  const random = seededRandom(seed)
  const within = (low, high) => low + random() * (high - low)
  const pick = (list) => list[Math.floor(random() * list.length)]
  const [halfX, halfY, height, wall] = [within(25, 55), within(22, 35), within(14, 30), within(1.5, 2.5)]
  const [slope, corner, edge] = [pick([0, 0.0175, 0.035]), within(3.5, 7), pick([0, 3])]
  const shell = (inset, low) => {
    const ring = (z, less = 0) =>
      Array.from({ length: 36 }, (_, k) => {
        const turn = ((k - Math.floor(k / 9)) * Math.PI) / 16
        const [sx, sy] = [k < 9 || k >= 27 ? 1 : -1, k < 18 ? 1 : -1]
        const radius = Math.max(0.2, corner - inset - less - slope * z)
        const centre = corner - radius - inset - less - slope * z
        return [sx * (halfX - corner + centre) + radius * Math.cos(turn), sy * (halfY - corner + centre) + radius * Math.sin(turn), z] // prettier-ignore
      })
    const round = Math.max(0, edge - inset)
    const top = [0, 1, 2, 3, 4].flatMap((k) => ring(height - inset - round * (1 - Math.sin((k * Math.PI) / 8)), round * (1 - Math.cos((k * Math.PI) / 8)))) // prettier-ignore
    return Manifold.hull([...ring(low), ...top])
  }
  const outside = shell(0, 0)
  const [added, removed, features] = [[], [], []]
  for (const side of [0, 1, 2, 3]) {
    const [reach, run] = side % 2 ? [halfX, halfY] : [halfY, halfX]
    const count = Math.floor((2 * run - 24) / 17)
    for (let slot = 0; slot < count; slot++) {
      // Each is drawn on the wall at y = reach, and then turned to its side.
      const put = (list, solid) =>
        list.push(solid.translate([17 * (slot - (count - 1) / 2), 0, 0]).rotate([0, 0, 90 * side]))
      const [half, z] = [within(1.5, 4), within(5, height - 8)]
      const [outer, inner] = [reach - slope * z, reach - wall - slope * z]
      const alongY = (solid) => solid.rotate([-90, 0, 0]).translate([0, 0, z])
      const ramp = (from, to, low) => Manifold.hull([-half, half].flatMap((x) => [[x, from, low], [x, from, low + 2.2], [x, to, low + 2.2], [x, to, low + 1.5]])) // prettier-ignore
      const kinds = {
        none() {},
        hole: () => put(removed, alongY(cylinder(Math.min(half, 3), [inner - 1, reach + 1], undefined, 32))),
        window: () => put(removed, box([-half - 1, half + 1], [inner - 1, reach + 1], [z - 2, z + 2])),
        notch: () => put(removed, Manifold.hull([alongY(cylinder(half, [inner - 1, reach + 1])), box([-half, half], [inner - 1, reach + 1], [-1, 0])])), // prettier-ignore
        recess: () => put(removed, box([-half, half], [outer - 0.6, reach + 1], [z - 1.5, z + 1.5])),
        socket: () => put(removed, box([-half, half], [inner - 1, inner + 0.6], [z - 1, z + 1])),
        hook: () => put(added, ramp(inner + 0.7, inner - within(0.6, 1.4), 1)),
        catch: () => put(added, ramp(outer - 0.7, outer + 1.2, z - 3).add(box([-half - 1, half + 1], [outer - 1, outer + 2], [z + 2, z + 3.5]))), // prettier-ignore
        snap: () => put(added, box([-half, half], [inner - 2.5, inner - 1.2], [2, height - 1]).add(ramp(inner - 2, inner - 3.4, 2))), // prettier-ignore
        rib: () => put(added, box([-0.6, 0.6], [inner - 5, inner + 0.8], [z, height - 1]).intersect(outside.rotate([0, 0, -90 * side]))), // prettier-ignore
        boss() {
          put(added, cylinder(2.8, [3, height - 1], 3, 32).translate([0, inner - 6, 0]))
          put(removed, cylinder(1.2, [2, height + 1], 1.2, 24).translate([0, inner - 6, 0]))
        },
        tube() {
          put(added, alongY(cylinder(3.2, [outer - 1, outer + 6], 3, 32)))
          put(removed, alongY(cylinder(1.8, [inner - 1, outer + 7], 1.8, 32)))
        },
      }
      const kind = pick([...Object.keys(kinds), 'none', 'none', 'none'])
      kinds[kind]()
      if (kind !== 'none') features.push(kind)
    }
  }
  const solid = Manifold.difference([Manifold.union([outside.subtract(shell(wall, -1)), ...added]), ...removed])
  return { solid, features }
}
