// Channels in the parting surface. Each is cut into one half as a roof over the seam, so that whatever sets in it is
// open toward the other half, however the seam steps or curves.
import { radians } from '../../geometry/scalar'
import type { Vec3 } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import type { Point } from '../parting/outline'
import { loft, OVERRUN } from './bores'
import { ahead, backOf, isClear, leftOf, seamAt, SIGN, STEEL, type Half, type Site } from './site'

/** The section at `s` mm along the groove. It changes evenly from one stop to the next. */
export interface Stop {
  s: number
  width: number
  depth: number
}

export interface Groove {
  half: Half
  from: Point
  direction: Point
  stops: Stop[]
  /** Half an ellipse in section, not a trapezoid. */
  round?: boolean
  /** It starts on the parting line, at this height, and runs into the part where `s` is negative. */
  mouthLevel?: number
}

const SIDE_DRAFT = radians(10)
/** In mm. */
const LONGEST_STEP = 1
/** A groove shallower than this holds the melt back, so it must follow the seam to within its own depth. */
const SEALING_DEPTH = 0.1
const ACROSS = [-1, -0.67, -0.33, 0, 0.33, 0.67, 1]

interface Station extends Stop {
  at: Point
  /** At each of ACROSS, measured into the half. */
  seam: number[]
}

/** The groove's tool, or none where it would leave the seam or come too near anything. */
export function grooveTool(site: Site, groove: Groove): Mesh | undefined {
  const stations = stationsOf(site, groove)
  if (!stations) return undefined
  const sign = SIGN[groove.half]
  const left = leftOf(groove.direction)
  const sections: Vec3[][] = []
  for (const { s, at, width, depth, seam } of stations) {
    const [first, last] = [seam[0], seam[ACROSS.length - 1]]
    const chord = (u: number): number => first + ((last - first) * (u + 1)) / 2
    // The roof clears the seam for some way before and after, which keeps the section open at a step.
    const window = depth < SEALING_DEPTH ? 0 : 1.01 * Math.max(depth / 2, LONGEST_STEP)
    const near = stations.filter((other) => Math.abs(other.s - s) <= window)
    const offsets = near.flatMap((other) => other.seam.map((z, k) => z - chord(ACROSS[k])))
    const lift = Math.max(...offsets)
    if (Math.abs(last - first) > width) return undefined
    if (depth < SEALING_DEPTH && lift - Math.min(...offsets) > depth / 2) return undefined
    if (Math.max(first, last) + lift + depth + STEEL > sign * backOf(site, groove.half)) return undefined
    const base = Math.min(...near.flatMap((other) => other.seam)) - OVERRUN
    const point = (u: number, z: number): Vec3 => [...ahead(at, left, (u * width) / 2), sign * z]
    const roof = profileOf(width, depth + (groove.round ? 0 : lift), groove.round)
    sections.push([
      point(-1, base),
      ...roof.map(([u, h]) => point(u, chord(u) + h + (groove.round ? lift : 0))),
      point(1, base),
    ])
  }
  return hasRoom(site, groove, stations) ? loft(sections) : undefined
}

/** Points of the roof: the place across, from −1 to 1, and the height. */
function profileOf(width: number, depth: number, round = false): Point[] {
  if (round)
    return Array.from({ length: 13 }, (_, i) => [-Math.cos((Math.PI * i) / 12), depth * Math.sin((Math.PI * i) / 12)])
  const top = Math.max(0.5, 1 - (2 * depth * Math.tan(SIDE_DRAFT)) / width)
  return [
    [-1, 0],
    [-top, depth],
    [top, depth],
    [1, 0],
  ]
}

function stationsOf(site: Site, { half, from, direction, stops, mouthLevel }: Groove): Station[] | undefined {
  const places = [stops[0]]
  stops.slice(1).forEach((to, i) => {
    const start = stops[i]
    const count = Math.ceil((to.s - start.s) / (to.depth < SEALING_DEPTH ? LONGEST_STEP / 4 : LONGEST_STEP))
    for (let k = 1; k <= count; k++) {
      const mix = (key: keyof Stop): number => start[key] + ((to[key] - start[key]) * k) / count
      places.push({ s: mix('s'), width: mix('width'), depth: mix('depth') })
    }
  })
  // From the far end, so that the seam's last heights carry on into the part.
  const stations: Station[] = []
  for (const place of places.reverse()) {
    const at = ahead(from, direction, place.s)
    const atMouth = mouthLevel !== undefined && place.s < 0.3 * place.width
    const seam = ACROSS.map((u, k) => {
      const z = place.s < 0 && atMouth ? undefined : seamAt(site, ahead(at, leftOf(direction), (u * place.width) / 2))
      if (z !== undefined) return SIGN[half] * z
      return atMouth ? (stations[0]?.seam[k] ?? SIGN[half] * mouthLevel) : NaN
    })
    if (seam.some(Number.isNaN)) return undefined
    stations.unshift({ ...place, at, seam })
  }
  return stations
}

function hasRoom(site: Site, { half, mouthLevel }: Groove, stations: Station[]): boolean {
  return stations.every(({ s, at, width, depth, seam }) => {
    const centre: Vec3 = [...at, SIGN[half] * seam[ACROSS.length >> 1]]
    const room = Math.max(width / 2, depth) + STEEL / 2
    const fromPart = mouthLevel === undefined ? room : Math.min(room, 0.5 * s)
    return isClear([...site.actions, ...site.taken], centre, room) && (s < 1 || isClear([site.part], centre, fromPart))
  })
}
