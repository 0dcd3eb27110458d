// Finds the cylinders and cones among the tooling's facets: pins, holes, sprues, round runners and seats.
import { radians } from '../geometry/scalar'
import { meanOf } from '../geometry/triangle'
import { along, cross, distance, dot, length, perpendicular, sub, unit, vectorAt, type Vec3 } from '../geometry/vec3'
import { nextHalfEdge, triangleOfHalfEdge } from '../mesh/topology'
import { LeastSquares } from '../solvers/sparse'
import type { CadPart } from './cad-part'
import { circleThrough } from './curves'
import { assign, isAssigned, type Facet } from './facets'
import { SNAP, type Patch } from './patches'
import { footOn, type Surface } from './surfaces'

type Cone = Surface & { kind: 'cone' }

/** The line on which two facets meet. On a faceted cone, only these lines lie on the true surface. */
interface Crease {
  ends: [Vec3, Vec3]
  beside: Facet
  /** In radians. */
  bend: number
}

/** Steeper bends are a polygon's corners. Round edges of a part are meshed in steps of up to 29°. */
const STEEPEST = radians(31)
/** Three lie on any circle. The rest are the evidence. */
const FEWEST_CREASES = 6
const LEAST_TURN = radians(60)
/** In tolerances. */
const FIT = 0.15

/** `axes` are the directions along which the mold's pieces move, which most rounds follow. */
export function assignRounds(facets: Facet[], axes: Vec3[], part: CadPart): void {
  const fit = FIT * part.tolerance
  const tooling = facets.filter(({ isOnPart }) => !isOnPart).sort((a, b) => b.area - a.area)
  const creases = creasesOf(tooling, part.tolerance)
  for (const seed of tooling) {
    const found = isAssigned(seed) ? undefined : coneFrom(seed, creases, axes, fit)
    if (!found) continue
    const { cone, bend } = found
    const chordAt = (p: Vec3): number => (cone.radius + cone.slope * dot(sub(p, cone.origin), cone.axis)) * (1 - Math.cos(bend / 2)) + fit // prettier-ignore
    // Where the cone runs on into other facets with hardly a bend, it must do so on a true line of it.
    const endsTrue = (facet: Facet): boolean =>
      creases
        .get(facet)!
        .every(
          ({ ends, beside }) =>
            liesOn(beside, cone, bend, fit) || ends.every((p) => Math.abs(beyond(cone, p)) < SNAP * part.tolerance),
        )
    const members = tooling.filter((facet) => !isAssigned(facet) && liesOn(facet, cone, bend, fit) && endsTrue(facet))
    const chord = members.reduce((most, { points }) => Math.max(most, chordAt(points[0])), 0)
    const patch: Patch = { source: 'tooling', surface: continuing(cone, part), chord }
    for (const facet of members) assign(facet, patch)
  }
}

/** For each facet, its gentle creases, longest first. */
function creasesOf(facets: Facet[], tolerance: number): Map<Facet, Crease[]> {
  const owners = new Map(facets.map(({ solid }) => [solid, [] as Facet[]]))
  for (const facet of facets) for (const t of facet.triangles) owners.get(facet.solid)![t] = facet
  return new Map(
    facets.map((facet) => {
      const { mesh, twins } = facet.solid
      const longest = new Map<Facet, Crease>()
      for (const h of facet.triangles.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2])) {
        const beside = owners.get(facet.solid)![triangleOfHalfEdge(twins[h])]
        if (!beside || beside === facet) continue
        const ends = [h, nextHalfEdge(h)].map((g) => vectorAt(mesh.positions, mesh.triangles[g])) as [Vec3, Vec3]
        const bend = Math.acos(Math.min(1, dot(facet.normal, beside.normal)))
        const rival = longest.get(beside)
        if (bend < STEEPEST && distance(...ends) > (rival ? distance(...rival.ends) : tolerance))
          longest.set(beside, { ends, beside, bend })
      }
      return [facet, [...longest.values()].sort((a, b) => distance(...b.ends) - distance(...a.ends))]
    }),
  )
}

/** In mm: how far outside the cone a point is. */
function beyond(cone: Cone, p: Vec3): number {
  const { point, normal } = footOn(cone, p)
  return dot(sub(p, point), normal)
}

/** Whether a facet lies between the cone and its inscribed polygon, whose sides turn by `bend`. */
function liesOn({ points, normal }: Facet, cone: Cone, bend: number, fit: number): boolean {
  const isWithin = (p: Vec3): boolean => {
    const radius = cone.radius + cone.slope * dot(sub(p, cone.origin), cone.axis)
    const off = beyond(cone, p)
    return off < fit && off > -1.05 * radius * (1 - Math.cos(bend / 2)) - fit
  }
  if (!points.every(isWithin)) return false
  const centre = meanOf(points)
  return isWithin(centre) && Math.abs(dot(footOn(cone, centre).normal, normal)) > Math.cos(bend)
}

/** The cone through the creases on both sides of a facet and as many further ones as lie on it. */
function coneFrom(
  seed: Facet,
  creases: Map<Facet, Crease[]>,
  axes: Vec3[],
  fit: number,
): { cone: Cone; bend: number } | undefined {
  const [first, second] = creases.get(seed)!
  const third = second && creases.get(second.beside)!.find(({ beside }) => beside !== seed && beside !== first.beside)
  if (!third) return undefined
  const [a, b] = [first, second].map(({ ends }) => unit(sub(...ends)))
  const isCylinder = length(cross(a, b)) * Math.min(distance(...first.ends), distance(...second.ends)) < fit / 5
  const axis = isCylinder ? (axes.find((d) => length(cross(a, d)) * distance(...first.ends) < fit / 5) ?? a) : axes[0]
  const level = dot(first.ends[0], axis)
  const [p, q, r] = [first, second, third].map(({ ends: [from, to] }) =>
    along(from, sub(to, from), (level - dot(from, axis)) / dot(sub(to, from), axis)),
  )
  const circle = circleThrough(p, q, r)
  if (!circle) return undefined
  const run = sub(first.ends[1], first.ends[0])
  const slope = isCylinder ? 0 : dot(run, circle.x) / dot(run, axis)
  let cone: Cone = { kind: 'cone', origin: circle.origin, axis, x: perpendicular(axis), radius: circle.radii[0], slope }
  const isOn = ({ ends }: Crease): boolean => ends.every((end) => Math.abs(beyond(cone, end)) < fit)
  const used = [first, second, third]
  const reached = new Set([seed, ...used.map(({ beside }) => beside)])
  const usual = Math.max(first.bend, second.bend)
  if (!used.every(isOn) || !liesOn(seed, cone, 2 * usual, fit)) return undefined
  for (const facet of reached)
    for (const crease of creases.get(facet)!) {
      if (
        reached.has(crease.beside) ||
        crease.bend > 2 * usual ||
        !isOn(crease) ||
        !liesOn(facet, cone, 2 * usual, fit)
      )
        continue
      reached.add(crease.beside)
      used.push(crease)
      cone = refitted(cone, used.flatMap(({ ends }) => ends), isCylinder) // prettier-ignore
    }
  const turn = used.reduce((sum, { bend }) => sum + bend, 0)
  if (used.length < FEWEST_CREASES || turn < LEAST_TURN || !used.every(isOn)) return undefined
  const bend = Math.max(...used.map((crease) => crease.bend)) * Math.hypot(1, cone.slope)
  return { cone: cone.slope < 0 ? { ...cone, axis: along([0, 0, 0], axis, -1), slope: -cone.slope } : cone, bend }
}

/** One Gauss–Newton step on the centre, the radius and the slope. */
function refitted(cone: Cone, points: Vec3[], isCylinder: boolean): Cone {
  const { origin, axis, x, radius, slope } = cone
  const y = cross(axis, x)
  const system = new LeastSquares(4)
  const misses = points.map((p) => {
    const [u, v, height] = [x, y, axis].map((d) => dot(sub(p, origin), d))
    const reach = Math.hypot(u, v)
    system.addRow([0, 1, 2, 3], [u / reach, v / reach, 1, isCylinder ? 0 : height])
    return reach - radius - slope * height
  })
  // A faint pull to where it is keeps the system regular.
  for (let k = 0; k < 4; k++) system.addRow([k], [1e-5])
  const step = system.factor().solve([...misses, 0, 0, 0, 0])
  return {
    ...cone,
    origin: along(along(origin, x, step[0]), y, step[1]),
    radius: radius + step[2],
    slope: slope + step[3],
  }
}

/** A cylinder that carries a bore or a round edge of the part on into the steel gets that one's axis and radius. */
function continuing(cone: Cone, { patches, tolerance }: CadPart): Cone {
  if (cone.slope) return cone
  for (const { surface, edges = [] } of new Set(patches.filter((patch) => patch !== undefined))) {
    const rounds = [...edges].flatMap(({ curve }) =>
      curve.kind === 'ellipse' && curve.radii[0] === curve.radii[1]
        ? { origin: curve.origin, axis: cross(curve.x, curve.y), radius: curve.radii[0] }
        : [],
    )
    for (const { origin, axis, radius } of surface.kind === 'cone' && !surface.slope ? [surface] : rounds) {
      const aside = cross(sub(cone.origin, origin), axis)
      if (length(cross(axis, cone.axis)) < 1e-4 && length(aside) + Math.abs(radius - cone.radius) < SNAP * tolerance)
        return { ...cone, origin, axis, x: perpendicular(axis), radius }
    }
  }
  return cone
}
