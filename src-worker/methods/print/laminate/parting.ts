// The hull's parting line for a direction, and the surface from it out to the block. The block is centred on the origin.
import { frameAlong } from '../../../geometry/frame'
import { clipConvex } from '../../../geometry/triangle'
import { along, cross, dot, length, lerp, sub, type Vec3 } from '../../../geometry/vec3'
import { vectorArea } from '../../../mesh/loops'
import { meshOf, type Mesh } from '../../../mesh/mesh'

export interface Stock {
  /** Half of each side of the block. */
  half: Vec3
  /** The corners of the part's convex hull, and a point well inside it. */
  corners: Vec3[]
  centre: Vec3
}

export interface Parting {
  pull: Vec3
  /** Counter-clockwise seen from the pull. */
  line: Vec3[]
  /** Pairs of a point of the line and the surface's outer end there, in the line's order. */
  spokes: [inner: Vec3, outer: Vec3][]
  /** `radial` leaves the line square to the pull, where perpendiculars to the block's faces would lock the halves. */
  style: 'perpendicular' | 'radial'
  area: number
}

/** The line is the outline seen from this many diagonals away, so a wall along the pull gives its near rim. */
const VIEWPOINT = 2e4
/** Shares of the block's size, and sines, below which a length or a lean is rounding. */
const NOISE = 1e-6

/** Face 2k is the block's high side on axis k. Of equally near faces the top wins, then the sides. */
const FACES = [4, 5, 0, 1, 2, 3]
const axisOf = (face: number): number => face >> 1
const signOf = (face: number): number => (face & 1 ? -1 : 1)
const normalOf = (face: number): Vec3 => [0, 1, 2].map((k) => (k === axisOf(face) ? signOf(face) : 0)) as Vec3
const gapTo = (half: Vec3, face: number, p: Vec3): number => half[axisOf(face)] - signOf(face) * p[axisOf(face)]
const onto = (half: Vec3, face: number, p: Vec3): Vec3 => along(p, normalOf(face), gapTo(half, face, p))

export function partingLine({ half, corners, centre }: Stock, pull: Vec3): Vec3[] {
  const { x, y } = frameAlong(pull)
  const size = length(half)
  const seen = corners
    .map((point) => {
      const arm = sub(point, centre)
      const zoom = 1 / (1 - dot(arm, pull) / (2 * VIEWPOINT * size))
      return { point, u: zoom * dot(arm, x), v: zoom * dot(arm, y) }
    })
    .sort((a, b) => a.u - b.u || a.v - b.v)
  const chain = (points: typeof seen): Vec3[] => {
    const kept: typeof seen = []
    for (const c of points) {
      for (; kept.length > 1; kept.pop()) {
        const a = kept[kept.length - 2], b = kept[kept.length - 1] // prettier-ignore
        if ((b.u - a.u) * (c.v - a.v) - (b.v - a.v) * (c.u - a.u) > 0) break
      }
      kept.push(c)
    }
    return kept.slice(0, -1).map(({ point }) => point)
  }
  return [...chain(seen), ...chain(seen.reverse())]
}

export function partingFor(stock: Stock, pull: Vec3): Parting {
  const line = partingLine(stock, pull)
  return perpendicularParting(stock, pull, line) ?? radialParting(stock, pull, line)
}

/** Each corner of the line goes straight to its nearest face. Undefined if the halves could not open. */
function perpendicularParting({ half }: Stock, pull: Vec3, line: Vec3[]): Parting | undefined {
  const slack = NOISE * length(half)
  const next = (i: number): Vec3 => line[(i + 1) % line.length]
  const outwards = line.map((p, i) => cross(sub(next(i), p), pull))
  const faces = line.map((p, i) => {
    let nearest = -1
    for (const face of FACES) {
      const normal = normalOf(face)
      // One that heads into the hull's outline passes through the hull or over it; one against the pull scrapes it.
      const isIn = (outward: Vec3): boolean => dot(outward, normal) < -NOISE * length(outward)
      if ((isIn(outwards[i]) && isIn(outwards.at(i - 1)!)) || dot(normal, pull) < NOISE - 1) continue
      if (nearest < 0 || gapTo(half, face, p) < gapTo(half, nearest, p) - slack) nearest = face
    }
    return nearest
  })

  const spokes: Parting['spokes'] = []
  let area = 0
  for (const [i, from] of line.entries()) {
    const [first, last] = [faces[i], faces[(i + 1) % line.length]]
    const byWayOf = first === (last ^ 1) ? FACES.filter((face) => axisOf(face) !== axisOf(first)) : []
    const routes = byWayOf.length ? byWayOf.map((face) => [first, face, last]) : [[...new Set([first, last])]]
    const [best] = routes
      .map((route) => spokesAlong(half, from, next(i), route))
      .map((span) => ({ span, area: areaBetween(span, pull, slack) }))
      .sort((a, b) => a.area - b.area || 0)
    if (best.area === Infinity) return undefined
    spokes.push(...best.span.slice(0, -1))
    area += best.area
  }
  return { pull, line, spokes, style: 'perpendicular', area }
}

/** An edge changes faces where it is equally far from both, with a square in the block's corner. */
function spokesAlong(half: Vec3, from: Vec3, to: Vec3, route: number[]): Parting['spokes'] {
  const spokes: Parting['spokes'] = [[from, onto(half, route[0], from)]]
  let share = 0
  for (let k = 1; k < route.length; k++) {
    const [left, entered] = [route[k - 1], route[k]]
    const [start, end] = [from, to].map((p) => gapTo(half, entered, p) - gapTo(half, left, p))
    share = Math.max(share, start <= 0 ? 0 : end >= 0 ? 1 : start / (start - end))
    const p = lerp(from, to, share)
    const foot = onto(half, left, p)
    spokes.push([p, foot], [p, onto(half, entered, foot)], [p, onto(half, entered, p)])
  }
  return [...spokes, [to, onto(half, route.at(-1)!, to)]]
}

/** Infinity if a patch faces against the pull. */
function areaBetween(spokes: Parting['spokes'], pull: Vec3, slack: number): number {
  let area = 0
  for (let k = 1; k < spokes.length; k++) {
    const patch = vectorArea([...spokes[k - 1], spokes[k][1], spokes[k][0]])
    if (dot(patch, pull) < -NOISE * length(patch) - slack ** 2) return Infinity
    area += length(patch)
  }
  return area
}

function radialParting({ half, centre }: Stock, pull: Vec3, line: Vec3[]): Parting {
  const reach = enlargementOf(half, centre, pull, line)
  const spokes = line.map((p): [Vec3, Vec3] => {
    const arm = sub(p, centre)
    return [p, along(p, along(arm, pull, -dot(arm, pull)), reach)]
  })
  // Measured on a strip between each edge and its far copy, which is bent along one diagonal as the cutter's is.
  const area = spokes
    .flatMap(([a, b], i) => {
      const [c, d] = spokes[(i + 1) % spokes.length]
      return [[a, b, c], [c, b, d]] // prettier-ignore
    })
    .map((patch) => FACES.reduce((rest, face) => clipConvex(rest, (p) => gapTo(half, face, p)), patch))
    .reduce((sum, patch) => sum + length(vectorArea(patch)), 0)
  return { pull, line, spokes, style: 'radial', area }
}

/** How many times the line must grow about `centre` to go round the whole block, seen along the pull. */
function enlargementOf(half: Vec3, centre: Vec3, pull: Vec3, line: Vec3[]): number {
  return line.reduce((most, p, i) => {
    const outward = cross(sub(line[(i + 1) % line.length], p), pull)
    if (length(outward) < 100 * NOISE * length(half)) return most
    const support = dot(outward.map(Math.abs) as Vec3, half) - dot(outward, centre)
    return Math.max(most, (1.1 * support) / dot(outward, sub(p, centre)))
  }, 1.1)
}

/**
 * A closed mesh that holds all of the block on the pull's side of the parting surface. Inside the hull it is a fan.
 * Outside the block it flares out, turns along the pull and closes; it may cross itself there, which does no harm.
 */
export function upperCutter({ half, centre }: Stock, { pull, line, spokes, style }: Parting): Mesh {
  const size = length(half)
  // Just beyond the block, so that no edge lies in one of its faces.
  const beyond = (p: Vec3): Vec3 => p.map((x, k) => (Math.abs(x) > half[k] - 1e-9 * size ? x + Math.sign(x) * 1e-3 * size : x)) as Vec3 // prettier-ignore
  const outer = spokes.map(([, p]) => (style === 'radial' ? p : beyond(p)))
  const flare = style === 'radial' ? 1.1 : enlargementOf(half, centre, pull, line)
  const flared = outer.map((p) => lerp(centre, p, flare))
  const top = flared.reduce((most, p) => Math.max(most, dot(p, pull)), size) + size
  const raised = flared.map((p) => along(p, pull, top - dot(p, pull)))
  const rings = [spokes.map(() => centre), spokes.map(([p]) => p), outer, flared, raised, spokes.map(() => along(centre, pull, top + size))] // prettier-ignore

  const positions: number[] = []
  const numbered = rings.map((ring) => {
    const known = new Map<string, number>()
    return ring.map((p) => known.get(`${p}`) ?? known.set(`${p}`, positions.push(...p) / 3 - 1).get(`${p}`)!)
  })
  const triangles: number[] = []
  for (let r = 1; r < rings.length; r++) {
    spokes.forEach((_, i) => {
      const j = (i + 1) % spokes.length
      const [a, b, c, d] = [numbered[r - 1][i], numbered[r][i], numbered[r - 1][j], numbered[r][j]]
      if (a !== c) triangles.push(a, c, b)
      if (b !== d) triangles.push(c, d, b)
    })
  }
  return meshOf(positions, triangles)
}
