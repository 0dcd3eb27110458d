// Where a body of trapped air ends in plan: at a wall of the part, or at a mouth, beyond which a half can reach.
import Flatbush from 'flatbush'
import { closestOnSegment } from '../../geometry/triangle'
import { along, distance, lerp, type Vec3 } from '../../geometry/vec3'
import { Cells, clustersOf } from '../../spatial/clusters'
import { NOISE_DEPTH, type PlacedPart } from '../setup'
import { pairKey, type Prism } from './trapped-air'

/** An upright strip of the border. Its ends are at half its height. */
export interface Border {
  from: Vec3
  to: Vec3
  /** Level, and away from the trapped air. */
  outward: Vec3
  /** In mm. */
  length: number
  height: number
}

export interface MouthEdge extends Border {
  /** The half that reaches the air beyond it. Outside the part's outline, either does. */
  half: 'cavity' | 'core' | 'either'
}

/** In mm: edges closer than this belong to one mouth. No molded wall between two mouths is as thin. */
const MOUTH_GAP = 0.15
/** A mouth with a smaller share of all the mouths' length is a chip of another. */
const LEAST_MOUTH = 0.08

/** A border with the prism that it bounds. An undercut keeps only the border, so that its prisms can be freed. */
type OfPrism<Kind> = [Kind, Prism]

export interface Borders {
  edges: OfPrism<MouthEdge>[]
  walls: OfPrism<Border>[]
  /** Prisms that stand side by side with air between them, as a low one beside a tall one does. */
  neighbours: [Prism, Prism][]
}

export function bordersOf({ grid, tolerance }: PlacedPart, prisms: Prism[]): Borders {
  // An edge that two prisms share is inside. Most are, and need no ray.
  const middles = new Cells(tolerance / 5)
  const single: (OfPrism<Border> | undefined)[] = []
  for (const prism of prisms) {
    const { polygon, gapAt } = prism
    for (let k = 0; k < polygon.length; k++) {
      const a = polygon[k], b = polygon[(k + 1) % polygon.length] // prettier-ignore
      const length = Math.hypot(b[0] - a[0], b[1] - a[1])
      const height = (gapAt(a) + gapAt(b)) / 2
      if (length < tolerance / 4 || height < tolerance / 20) continue
      const from: Vec3 = [a[0], a[1], a[2] + gapAt(a) / 2]
      const to: Vec3 = [b[0], b[1], b[2] + gapAt(b) / 2]
      const middle = lerp(from, to, 0.5)
      const cell = middles.numberAt(middle[0], middle[1], middle[2])
      const outward: Vec3 = [(b[1] - a[1]) / length, (a[0] - b[0]) / length, 0]
      single[cell] = cell < single.length ? undefined : [{ from, to, outward, length, height }, prism]
    }
  }
  const { edges, walls, neighbours }: Borders = { edges: [], walls: [], neighbours: [] }
  const byFaces = new Map(prisms.map((prism) => [pairKey(prism.floor, prism.roof), prism]))
  for (const [border, prism] of single.filter((one) => one !== undefined)) {
    // Past any sliver that lies beside the prism.
    const [x, y, z] = along(lerp(border.from, border.to, 0.5), border.outward, 1.25 * NOISE_DEPTH * tolerance)
    const [low, high] = [z - border.height / 2, z + border.height / 2]
    const crossings = grid.crossingsAt(x, y)
    const shareIn = (from: number, to: number): number =>
      Math.max(0, Math.min(high, to) - Math.max(low, from)) / border.height
    crossings.forEach((floor, i) => {
      const roof = crossings[i + 1]
      const other =
        floor.up && roof && shareIn(floor.z, roof.z) > 0 && byFaces.get(pairKey(floor.triangle, roof.triangle))
      if (other) neighbours.push([prism, other])
    })
    if (crossings.length === 0) edges.push([{ ...border, half: 'either' }, prism])
    else if (shareIn(-Infinity, crossings[0].z) > 0.2) edges.push([{ ...border, half: 'core' }, prism])
    else if (shareIn(crossings[crossings.length - 1].z, Infinity) > 0.2)
      edges.push([{ ...border, half: 'cavity' }, prism])
    else if (crossings.some(({ up, z }, i) => up && i && shareIn(crossings[i - 1].z, z) > 0.9))
      walls.push([border, prism])
  }
  return { edges, walls, neighbours }
}

/** The separate mouths that the edges make up, longest first: one for a pocket or a groove, two for a window. */
export function mouthsAmong(edges: MouthEdge[], tolerance: number): MouthEdge[][] {
  const gap = Math.max(MOUTH_GAP, 2 * NOISE_DEPTH * tolerance)
  const [points, owners]: [Vec3[], number[]] = [[], []]
  edges.forEach(({ from, to, length }, i) => {
    for (let k = 0, count = Math.ceil((2 * length) / gap); k <= count; k++) {
      const [x, y] = lerp(from, to, k / count)
      points.push([x, y, 0])
      owners.push(i)
    }
  })
  const lengthOf = (mouth: Border[]): number => mouth.reduce((sum, { length }) => sum + length, 0)
  return clustersOf(points, gap)
    .map((members) => [...new Set(members.map((i) => edges[owners[i]]))])
    .filter((mouth) => lengthOf(mouth) > LEAST_MOUTH * lengthOf(edges))
    .sort((a, b) => lengthOf(b) - lengthOf(a))
}

/** How far the farthest of the points lies behind the nearest edge, in plan. Zero without edges. */
export function depthBehind(edges: Pick<Border, 'from' | 'to'>[], points: Vec3[]): number {
  if (edges.length === 0) return 0
  const flat = ([x, y]: Vec3): Vec3 => [x, y, 0]
  const index = new Flatbush(edges.length)
  for (const { from, to } of edges)
    index.add(Math.min(from[0], to[0]), Math.min(from[1], to[1]), Math.max(from[0], to[0]), Math.max(from[1], to[1]))
  index.finish()
  let [depth, nearest] = [0, 0]
  for (const p of points.map(flat)) {
    const apart = (i: number): number => distance(p, closestOnSegment(p, flat(edges[i].from), flat(edges[i].to)))
    if (apart(nearest) <= depth) continue
    nearest = index.neighbors(p[0], p[1], 6).reduce((best, i) => (apart(i) < apart(best) ? i : best))
    depth = Math.max(depth, apart(nearest))
  }
  return depth
}

/** In mm: the length of those edges beyond which `half` lies. */
export const lengthOn = (edges: MouthEdge[], half: MouthEdge['half']): number =>
  edges.reduce((sum, edge) => sum + (edge.half === half ? edge.length : 0), 0)
