// The surfaces that a face of a solid can lie on. Each has the normal that STEP gives it.
import { clamp } from '../geometry/scalar'
import { add, along, cross, distance, dot, length, perpendicular, scale, sub, unit, type Vec3 } from '../geometry/vec3'
import { curveAt, divisionsOf, type Arc } from './curves'
import { basisAt, spanAt } from './spline'

/** A point on an axis, the axis, and the unit direction square to it from which angles count. */
export interface Placement {
  origin: Vec3
  axis: Vec3
  x: Vec3
}

/** `poles[i][j]` is homogeneous, with i along u. */
export interface SplineSurface {
  kind: 'spline'
  degrees: [number, number]
  knots: [number[], number[]]
  poles: number[][][]
}

type Swept =
  | SplineSurface
  | { kind: 'extrusion'; profile: Arc; axis: Vec3 }
  | { kind: 'revolution'; profile: Arc; origin: Vec3; axis: Vec3 }

export type Surface =
  | ({ kind: 'plane' } & Placement)
  /** The radius grows by `slope`, which is not negative, per mm along the axis. With none it is a cylinder. */
  | ({ kind: 'cone'; radius: number; slope: number } & Placement)
  | ({ kind: 'sphere'; radius: number } & Placement)
  | ({ kind: 'torus'; radius: number; tube: number } & Placement)
  | { kind: 'offset'; basis: Swept; distance: number }
  | Swept

/** A point of a surface, and the unit normal there. */
export interface Foot {
  point: Vec3
  normal: Vec3
}

export const planeThrough = (origin: Vec3, normal: Vec3): Surface & { kind: 'plane' } => ({
  kind: 'plane',
  origin,
  axis: normal,
  x: perpendicular(normal),
})

/** The point of the surface that is nearest to `p`, which should be near it. */
export function footOn(surface: Surface, p: Vec3): Foot {
  if (surface.kind === 'offset') {
    const { point, normal } = footOn(surface.basis, p)
    return { point: along(point, normal, surface.distance), normal }
  }
  if (!('x' in surface)) return footOnSwept(surface, p)
  const { origin, axis } = surface
  const height = dot(sub(p, origin), axis)
  if (surface.kind === 'plane') return { point: along(p, axis, -height), normal: axis }
  const about = (centre: Vec3, radius: number): Foot => {
    const normal = distance(p, centre) ? unit(sub(p, centre)) : axis
    return { point: along(centre, normal, radius), normal }
  }
  if (surface.kind === 'sphere') return about(origin, surface.radius)
  const aside = along(sub(p, origin), axis, -height)
  const outward = length(aside) > 1e-12 ? unit(aside) : surface.x
  if (surface.kind === 'torus') return about(along(origin, outward, surface.radius), surface.tube)
  const normal = unit(along(outward, axis, -surface.slope))
  const beyond = (length(aside) - surface.radius - surface.slope * height) / Math.hypot(1, surface.slope)
  return { point: along(p, normal, -beyond), normal }
}

export const distanceToSurface = (surface: Surface, p: Vec3): number => distance(p, footOn(surface, p).point)

function sweptAt(surface: Swept, u: number, v: number): Vec3 {
  if (surface.kind === 'extrusion') return along(curveAt(surface.profile.curve, u), surface.axis, v)
  if (surface.kind === 'revolution') {
    const { origin, axis } = surface
    const from = sub(curveAt(surface.profile.curve, v), origin)
    const centre = scale(axis, dot(from, axis))
    return along(along(add(origin, centre), sub(from, centre), Math.cos(u)), cross(axis, from), Math.sin(u))
  }
  const { degrees, knots, poles } = surface
  const i = spanAt(degrees[0], knots[0], u), j = spanAt(degrees[1], knots[1], v) // prettier-ignore
  const rows = basisAt(degrees[0], knots[0], i, u), columns = basisAt(degrees[1], knots[1], j, v) // prettier-ignore
  let x = 0, y = 0, z = 0, w = 0 // prettier-ignore
  for (let r = 0; r < rows.length; r++)
    for (let c = 0; c < columns.length; c++) {
      const pole = poles[i - degrees[0] + r][j - degrees[1] + c], weight = rows[r] * columns[c] // prettier-ignore
      x += weight * pole[0]
      y += weight * pole[1]
      z += weight * pole[2]
      w += weight * pole[3]
    }
  return [x / w, y / w, z / w]
}

interface Seeds {
  /** Of u and of v. */
  ranges: number[][]
  /** u, v and the point, five numbers a seed. */
  table: Float64Array
}

const seedsOfSurfaces = new WeakMap<Swept, Seeds>()
const MOST_DIVISIONS = 200
const NEWTON_STEPS = 25
const TRIED_SEEDS = 4

function seedsOf(surface: Swept): Seeds {
  const ofKnots = (knots: number[], degree: number): number[] =>
    divisionsOf(
      { curve: { kind: 'spline', degree: 0, knots, poles: [] }, from: knots[degree], to: knots.at(-1 - degree)! },
      knots.length > 4 ? 10 : 3,
    )
  const turn = Array.from({ length: 17 }, (_, k) => (k * Math.PI) / 8)
  const ends =
    surface.kind === 'spline'
      ? surface.knots.map((knots, k) => ofKnots(knots, surface.degrees[k]))
      : surface.kind === 'extrusion'
        ? [divisionsOf(surface.profile), [-1, 1]]
        : [turn, divisionsOf(surface.profile)]
  const [us, vs] = ends.map((all) =>
    all.flatMap((t, i) => (i && i % Math.ceil(all.length / MOST_DIVISIONS) === 0 ? (all[i - 1] + t) / 2 : [])),
  )
  const table = Float64Array.from(us.flatMap((u) => vs.flatMap((v) => [u, v, ...sweptAt(surface, u, v)])))
  return { ranges: ends.map((all) => [all[0], all.at(-1)!]), table }
}

/** Newton's method from the nearest seeds. A further seed is tried while the answer is held by the surface's border. */
function footOnSwept(surface: Swept, p: Vec3): Foot {
  const { ranges, table } = seedsOfSurfaces.get(surface) ?? seedsOfSurfaces.set(surface, seedsOf(surface)).get(surface)!
  const isEndless = [surface.kind === 'revolution', surface.kind === 'extrusion']
  const within = (t: number, k: number): number => (isEndless[k] ? t : clamp(t, ranges[k][0], ranges[k][1]))
  const [du, dv] = ranges.map(([from, to]) => 1e-7 * (to - from))
  const endless = surface.kind === 'extrusion' ? surface.axis : [0, 0, 0]
  const [px, py, pz] = p, [ex, ey, ez] = endless // prettier-ignore
  const apart = new Float64Array(table.length / 5)
  for (let i = 0; i < apart.length; i++) {
    const x = table[5 * i + 2] - px, y = table[5 * i + 3] - py, z = table[5 * i + 4] - pz // prettier-ignore
    apart[i] = x * x + y * y + z * z - (x * ex + y * ey + z * ez) * (x * ex + y * ey + z * ez)
  }
  let best: Foot | undefined
  for (let tried = 0; tried < Math.min(TRIED_SEEDS, apart.length); tried++) {
    let seed = 0
    for (let i = 1; i < apart.length; i++) if (apart[i] < apart[seed]) seed = i
    apart[seed] = Infinity
    let [u, v] = [table[5 * seed], table[5 * seed + 1]]
    let point = sweptAt(surface, u, v)
    let normal: Vec3 = [0, 0, 1]
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const a = scale(sub(sweptAt(surface, u + du, v), point), 1 / du)
      const b = scale(sub(sweptAt(surface, u, v + dv), point), 1 / dv)
      const [rest, across] = [sub(p, point), cross(a, b)]
      const size = dot(across, across)
      if (!(size > 1e-14 * dot(a, a) * dot(b, b))) break
      normal = unit(across)
      let [su, sv] = [dot(cross(rest, b), across) / size, dot(cross(a, rest), across) / size]
      if (within(u + su, 0) === u && su) [su, sv] = [0, dot(rest, b) / dot(b, b)]
      else if (within(v + sv, 1) === v && sv) [su, sv] = [dot(rest, a) / dot(a, a), 0]
      // A step that leads farther off is halved.
      let next = point
      for (let share = 1; share > 0.01 && next === point; share /= 2) {
        const [s, t] = [within(u + share * su, 0), within(v + share * sv, 1)]
        const there = sweptAt(surface, s, t)
        if (distance(p, there) <= length(rest)) [u, v, next] = [s, t, there]
      }
      const moved = distance(next, point)
      point = next
      if (moved < 1e-7) break
    }
    if (!best || distance(p, point) < distance(p, best.point)) best = { point, normal }
    const rest = sub(p, point)
    if (length(cross(rest, normal)) < 1e-5 && length(rest) < 0.1) break
  }
  return best!
}
