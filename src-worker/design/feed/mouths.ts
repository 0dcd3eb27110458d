// Places on the parting line where a channel can open onto the part, and ways from there to the outside.
import { radians } from '../../geometry/scalar'
import type { Mesh } from '../../mesh/mesh'
import { gridOf } from '../../spatial/plan-grid'
import type { PartingLine } from '../parting/line'
import type { Point } from '../parting/outline'
import { planDistance } from '../parting/stations'
import { OVERRUN } from './bores'
import { grooveTool, type Stop } from './grooves'
import { ahead, leftOf, marginAt, planDot, reachToSide, seamAt, SIGN, STEEL, type Half, type Site } from './site'

export interface RimPoint {
  at: Point
  outward: Point
}

export interface Mouth extends RimPoint {
  z: number
  /** How far the part's edge stands into each half. */
  height: Record<Half, number>
  /** The half that forms the most of it. */
  half: Half
  /** Of the part, straight in from the edge, up to THICKEST. */
  thickness: number
}

const RIM_POINTS = 240
const HOLE_POINTS = 24
/** In mm. */
const PROBE = 0.3
const THICKEST = 8

/** Points evenly along the outer parting line, or along the shut-offs of through `holes`. */
export function rimOf({ loops }: PartingLine, holes = false): RimPoint[] {
  return loops
    .filter(({ inner }) => inner === holes)
    .flatMap(({ points }) => {
      const next = (i: number): Point => points[(i + 1) % points.length].at
      const spans = points.map(({ at }, i) => planDistance(at, next(i)))
      const spacing = spans.reduce((sum, span) => sum + span) / (holes ? HOLE_POINTS : RIM_POINTS)
      const even: Point[] = []
      let due = spacing / 2
      points.forEach(({ at }, i) => {
        for (; due < spans[i]; due += spacing)
          even.push(ahead(at, [next(i)[0] - at[0], next(i)[1] - at[1]], due / spans[i]))
        due -= spans[i]
      })
      return even.map((at, i): RimPoint => {
        const [a, b] = [even[(i + even.length - 1) % even.length], even[(i + 1) % even.length]]
        const span = planDistance(a, b)
        return { at, outward: [(b[1] - a[1]) / span, (a[0] - b[0]) / span] }
      })
    })
}

/** None where the halves do not meet on the part here. */
export function mouthAt(site: Site, { at, outward }: RimPoint): Mouth | undefined {
  const z = seamAt(site, ahead(at, outward, PROBE / 2))
  if (z === undefined) return undefined
  const grid = gridOf(site.part)
  const crossings = grid.crossingsAt(...ahead(at, outward, -PROBE))
  const top = crossings.findIndex((c, i) => c.up && i > 0 && c.z > z - PROBE && crossings[i - 1].z < z + PROBE)
  if (top < 0) return undefined
  const height = { cavity: Math.max(0, crossings[top].z - z), core: Math.max(0, z - crossings[top - 1].z) }
  const half = height.cavity > height.core ? 'cavity' : 'core'
  const level = z + SIGN[half] * Math.min(0.5, 0.7 * height[half])
  let thickness = PROBE
  while (thickness < THICKEST && grid.contains([...ahead(at, outward, -thickness - 0.1), level])) thickness += 0.1
  return { at, outward, z, height, half, thickness }
}

/** How far a tool runs into the part: enough to open cleanly onto a round edge, and never through the wall. */
export const overlapAt = ({ thickness }: Mouth, width: number): number => Math.min(0.6 * thickness, width / 3)

const TURNS = [0, 25, -25, 50, -50].map(radians)
/** In mm: how far a vent may run before it turns toward a side of the block. */
const LEADS = [4, 7, 11, 17, 26]

/**
 * The tools of a vent from the mouth to one of the block's `sides`, straight or with one bend. It has the sections of
 * `stops`, and the last of them from there on.
 */
export function ventTools(site: Site, mouth: Mouth, stops: Stop[], sides: Point[]): Mesh[] | undefined {
  const { at, outward, half, z } = mouth
  const last = stops[stops.length - 1]
  const routes = TURNS.flatMap((turn) => {
    const direction = ahead(ahead([0, 0], outward, Math.cos(turn)), leftOf(outward), Math.sin(turn))
    const reach = reachToSide(site, at, direction)
    return sides.flatMap((side) => {
      const cosine = planDot(side, direction)
      const exit = ahead(at, direction, reach)
      const straight = cosine > 0.7 && reachToSide(site, exit, side) < 1e-6 ? [Infinity] : []
      const bent = cosine > -0.01 && cosine < 0.999 ? LEADS.filter((lead) => lead > last.s && lead < reach) : []
      return [...straight, ...bent].map((lead) => {
        const length = lead < reach ? lead + reachToSide(site, ahead(at, direction, lead), side) + 10 : reach
        return { direction, side, lead, reach, cost: length + 30 * Math.abs(turn) }
      })
    })
  })
  const grooveTo = (direction: Point, further: Stop[]): Mesh | undefined =>
    grooveTool(site, { half, from: at, direction, mouthLevel: z, stops: [...stops, ...further] })
  // All routes in one direction begin alike, so none fits if its given stops do not.
  const starts = new Map<Point, boolean>()
  for (const { direction, side, lead, reach } of routes.sort((a, b) => a.cost - b.cost)) {
    if (starts.get(direction) === false) continue
    const bend = lead < reach ? ahead(at, direction, lead) : undefined
    const end = bend ? lead + last.width / 3 : reach + last.width
    if (end <= last.s || (bend && marginAt(site, bend) < last.width / 2 + STEEL)) continue
    const first = grooveTo(direction, [{ ...last, s: end }])
    if (!first && !starts.has(direction)) starts.set(direction, stops.length < 2 || !!grooveTo(direction, []))
    if (!first) continue
    if (!bend) return [first]
    // A little deeper, so that the two roofs do not lie in one plane.
    const onward = [-last.width / 3, reachToSide(site, bend, side) + OVERRUN].map((s) => ({
      s,
      width: last.width,
      depth: 1.1 * last.depth,
    }))
    const second = grooveTool(site, { half, from: bend, direction: side, stops: onward })
    if (second) return [first, second]
  }
  return undefined
}
