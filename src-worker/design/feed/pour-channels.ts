// The funnel and the vents of a poured mold, in its parting surface or through its upper half.
import { radians, seededRandom } from '../../geometry/scalar'
import { vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { subMesh, triangleCount } from '../../mesh/mesh'
import { surfaceSamples } from '../../mesh/samples'
import type { Point } from '../parting/outline'
import type { AirTrap } from './air-traps'
import type { Cut } from './assembly'
import { boreTo, faceAt, isBorable, OVERRUN, seatAt, turned } from './bores'
import { grooveTool } from './grooves'
import { mouthAt, overlapAt, ventTools, type Mouth } from './mouths'
import {
  ahead,
  backOf,
  HALVES,
  isClearAlong,
  leftOf,
  marginAt,
  planDot,
  reachToSide,
  SIGN,
  STEEL,
  type Half,
  type Site,
} from './site'

/** The ways into a trap. Each gives none where it does not fit. */
interface Access {
  places(trap: AirTrap): Vec3[]
  /** `spacing` is how far off the next funnel may stand, in mm. */
  funnel(site: Site, at: Vec3, neck: number, spacing: number): Cut[] | undefined
  vent(site: Site, at: Vec3, diameter: number): Cut[] | undefined
}

/** In mm. */
const NECK_LENGTH = 2
/** From the funnel's axis, widest first. */
const FLARES = [30, 18, 8].map(radians)
/** In mm, unless the neck is over half as wide. */
const WIDEST_FUNNEL = 40

/** Two funnels share the room between them, but each is wider than its neck. */
const widestFunnel = (neck: number, spacing: number): number =>
  Math.min(Math.max(WIDEST_FUNNEL, 2 * neck), Math.max(1.3 * neck, spacing - 2 * STEEL))

/** The mold stands on edge, and the channels lie in its parting surface. */
export function alongSeam(bare: Site, outline: Point[], up: Point): Access {
  const across = leftOf(up)
  const mouthOf = (site: Site, [x, y]: Vec3): Mouth | undefined => mouthAt(site, { at: [x, y], outward: up })
  return {
    places({ crest, level, peak }) {
      const spread = [...crest].map((v) => planDot(vectorAt(bare.part.positions, v), across)).sort((a, b) => a - b)
      const [first, last] = [spread[0], spread[spread.length - 1]]
      const top = planDot(peak, up)
      const isOnCrest = (p: Point): boolean =>
        planDot(p, up) > level &&
        planDot(p, up) <= top &&
        planDot(p, across) > first - 1 &&
        planDot(p, across) < last + 1
      // Highest first, and among equals the middle.
      const cost = (p: Point): number => Math.abs(planDot(p, across) - (first + last) / 2) - 50 * planDot(p, up)
      return outline
        .filter(isOnCrest)
        .sort((a, b) => cost(a) - cost(b))
        .flatMap((at): Vec3[] => {
          const mouth = mouthAt(bare, { at, outward: up })
          return mouth ? [[...at, mouth.z]] : []
        })
    },
    vent(site, at, width) {
      const mouth = mouthOf(site, at)
      if (!mouth) return undefined
      const stops = [-overlapAt(mouth, width), width].map((s) => ({ s, width, depth: 0.75 * width }))
      const tools = ventTools(site, mouth, stops, [up])
      return tools && [{ name: 'vents', [mouth.half]: tools }]
    },
    funnel(site, at, neck, spacing) {
      const mouth = mouthOf(site, at)
      if (!mouth) return undefined
      const overlap = overlapAt(mouth, neck)
      const shoulders = [-0.45, 0.45].map((share) => ahead(ahead(mouth.at, up, -overlap), across, share * neck))
      const length = reachToSide(site, mouth.at, up) + OVERRUN
      if (length < 2 * NECK_LENGTH || shoulders.some((p) => faceAt(site, 'cavity', p) === undefined)) return undefined
      const room =
        Math.min(...[across, leftOf(leftOf(across))].map((side) => reachToSide(site, mouth.at, side))) - STEEL
      for (const flare of FLARES) {
        const width = Math.min(widestFunnel(neck, spacing), neck + 2 * (length - NECK_LENGTH) * Math.tan(flare))
        if (width / 2 > room) continue
        const [cavity, core] = HALVES.map((half) => {
          // In a half that forms none of the edge, the funnel dies out before it reaches the part.
          const depth = Math.min(neck / 2, mouth.height[half])
          const throat =
            depth > 0.4 || half === mouth.half
              ? [-overlap, NECK_LENGTH].map((s) => ({ s, width: neck, depth: Math.max(0.3, depth) }))
              : [{ s: NECK_LENGTH, width: neck, depth: 0.2 }]
          const deepest = Math.abs(backOf(site, half) - mouth.z) - 2 * STEEL
          const stops = [...throat, { s: length, width, depth: Math.min(width / 2, deepest) }]
          return grooveTool(site, { half, from: mouth.at, direction: up, mouthLevel: mouth.z, round: true, stops })
        })
        if (cavity && core) return [{ name: 'funnel', sets: true, cavity: [cavity], core: [core] }]
      }
      return undefined
    },
  }
}

/** The mold lies flat, and the channels are bored through its upper half. */
export function throughHalf(bare: Site, half: Half): Access {
  const { part } = bare
  const sign = SIGN[half]
  const back = backOf(bare, half)
  const { normals } = facetsOf(part)
  const facing = Array.from({ length: triangleCount(part) }, (_, t) => t).filter((t) => sign * normals[3 * t + 2] > 0.1)
  const seatOf = (site: Site, [x, y, z]: Vec3, diameter: number, slope: number) => {
    const seat = seatAt(site, half, [x, y], diameter / 2, slope)
    // Another stretch of the part may lie over the trap.
    return seat && sign * (seat.near - z) < 1 && isBorable(site, half, seat) ? seat : undefined
  }
  return {
    places({ crest, level, peak }) {
      const roof = facing.filter((t) => part.triangles.subarray(3 * t, 3 * t + 3).some((v) => crest.has(v)))
      const points = [peak, ...surfaceSamples(subMesh(part, roof), 200, seededRandom()).map(({ point }) => point)]
      // Highest first, and among equals the one with the broadest seat.
      const breadth = ([x, y]: Vec3): number =>
        [0.3, 0.6, 1, 2, 3, 5].filter((r) => seatAt(bare, half, [x, y], r, 1)).length
      return points
        .filter((p) => sign * p[2] > level)
        .map((p) => ({ p, merit: 20 * sign * p[2] + breadth(p) }))
        .sort((a, b) => b.merit - a.merit)
        .map(({ p }) => p)
    },
    vent(site, at, diameter) {
      const seat = seatOf(site, at, diameter, 4)
      return seat && [{ name: 'vents', [half]: [boreTo(site, half, seat, 0.7 * seat.radius)] }]
    },
    funnel(site, at, neck, spacing) {
      const seat = seatOf(site, at, neck, 1)
      if (!seat) return undefined
      const waist = seat.near + sign * NECK_LENGTH
      const length = sign * (back - waist)
      const narrow = 0.85 * seat.radius
      const others = [...site.actions, ...site.taken]
      for (const flare of length > NECK_LENGTH ? FLARES : []) {
        const radius = Math.min(widestFunnel(neck, spacing) / 2, narrow + length * Math.tan(flare))
        const isRoomy = [0.25, 0.5, 0.75, 1].every((share) => {
          const [z, r] = [waist + sign * share * length, narrow + share * (radius - narrow)]
          return isClearAlong([part, ...others], [...seat.at, z], [...seat.at, back], r + STEEL / 2)
        })
        if (!isRoomy || marginAt(site, seat.at) < radius + STEEL) continue
        const stub = turned(seat.at, [
          [seat.deep - sign * OVERRUN, seat.radius],
          [waist, narrow],
        ])
        // It reaches a little into the stub, which is cut first.
        const cup = turned(seat.at, [
          [waist - sign * OVERRUN, narrow - OVERRUN * Math.tan(flare)],
          [back + sign * OVERRUN, radius],
        ])
        return [
          { name: 'sprue', sets: true, [half]: [stub] },
          { name: 'funnel', [half]: [cup] },
        ]
      }
      return undefined
    },
  }
}
