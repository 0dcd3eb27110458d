// Flow length: the shortest way through the part from the gate. It stands in for fill time, and ignores that melt
// runs faster in thick walls. Points are spread over the surface, as a CAD mesh's own edges are far too uneven.
import Flatbush from 'flatbush'
import { seededRandom } from '../../geometry/scalar'
import { along, distance, lerp, type Vec3 } from '../../geometry/vec3'
import { areaOf } from '../../mesh/measure'
import { toleranceOf, type Mesh } from '../../mesh/mesh'
import { surfaceSamples } from '../../mesh/samples'
import { gridOf } from '../../spatial/plan-grid'
import { summitsOf } from './summits'

export interface FlowGraph {
  points: Vec3[]
  neighbours: number[][]
  /** The longest link, in mm. */
  reach: number
}

const POINTS = 2500
/** In mean spacings. */
const REACH = 2.7
/** Shares of the longest flow: by how much a dead end must stand out, and how late it must fill. */
const LEAST_PROMINENCE = 0.04
const EARLIEST = 0.5

export function flowGraphOf(part: Mesh): FlowGraph {
  const inset = 2 * toleranceOf(part)
  const points = surfaceSamples(part, POINTS, seededRandom()).map(({ point, normal }) => along(point, normal, -inset))
  const reach = REACH * Math.sqrt(areaOf(part) / POINTS)
  const index = new Flatbush(points.length)
  for (const [x, y] of points) index.add(x, y, x, y)
  index.finish()
  const grid = gridOf(part)
  const neighbours = points.map((): number[] => [])
  points.forEach((p, i) => {
    for (const j of index.search(p[0] - reach, p[1] - reach, p[0] + reach, p[1] + reach, (other) => other > i)) {
      const span = distance(p, points[j])
      // A link may cross a wall, but not a gap.
      if (span > reach || ![0.5, 0.25, 0.75].every((t) => grid.contains(lerp(p, points[j], t)))) continue
      neighbours[i].push(j)
      neighbours[j].push(i)
    }
  })
  return { points, neighbours, reach }
}

/** The flow length to each point. Infinite for the odd one that has no link. */
export function flowLengths({ points, neighbours, reach }: FlowGraph, gate: Vec3): Float64Array {
  const straight = points.map((p) => distance(p, gate))
  const near = Math.min(...straight) + reach / 2
  const lengths = Float64Array.from(straight, (length) => (length <= near ? length : Infinity))
  const front = [...points.keys()].filter((i) => lengths[i] < Infinity)
  const passedOn = new Float64Array(points.length).fill(Infinity)
  for (const i of front) {
    if (passedOn[i] === lengths[i]) continue
    passedOn[i] = lengths[i]
    for (const j of neighbours[i]) {
      const length = lengths[i] + distance(points[i], points[j])
      if (length >= lengths[j]) continue
      lengths[j] = length
      front.push(j)
    }
  }
  return lengths
}

/** The flow length to a place on the part: that of the nearest point that the flow reaches. */
export function flowLengthAt({ points }: FlowGraph, lengths: Float64Array, place: Vec3): number {
  const gaps = points.map((p, i) => (lengths[i] < Infinity ? distance(p, place) : Infinity))
  return lengths[gaps.indexOf(Math.min(...gaps))]
}

export const longestOf = (lengths: Float64Array): number => Math.max(...lengths.filter(Number.isFinite))

/** The dead ends of the flow, last to fill first. */
export function lastToFill({ points, neighbours }: FlowGraph, lengths: Float64Array): Vec3[] {
  const longest = longestOf(lengths)
  return summitsOf(lengths, neighbours, LEAST_PROMINENCE * longest)
    .filter(({ node }) => lengths[node] >= EARLIEST * longest)
    .map(({ node }) => points[node])
}
