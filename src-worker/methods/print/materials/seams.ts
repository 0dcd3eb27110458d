// Where no region can leave, one is split: a part of it leaves one way, and the rest another.
import { seededRandom } from '../../../geometry/scalar'
import { hemisphereSamples } from '../../../geometry/sphere'
import { along, dot, negate, sub, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { subMesh, vertexCount, type Mesh } from '../../../mesh/mesh'
import { surfaceSamples } from '../../../mesh/samples'
import { nextHalfEdge } from '../../../mesh/topology'
import { naturalDirections, Outlook } from './directions'
import { cheapestWays } from './paths'
import { cutAlong, halfEdgeLength, HIDDEN, maskOf, refined, trianglesWhere, type Skin } from './skin'
import { forEachCover, viewAlong, type Size, type View } from './view'

const AXES = 100
const RAYS = 300
const MOST_PAIRS = 10
/** What the share of a region that neither direction frees costs, against at most 1.1 for all else. */
const UNFREED = 30
/** The longest edge that a seam may have to follow, as a share of the diagonal. */
const LONGEST_EDGE = 1 / 30
const SMOOTHING_SWEEPS = 20

/** A skin cut along a seam through `region`, and the side of it that leaves in `view`. */
export interface Seam {
  skin: Skin
  region: number[]
  own: number[]
  view: View
}

/** The best seams through a region, best first. */
export function* seamsOf(coarse: Skin, triangles: number[], size: Size): Generator<Seam> {
  const given = maskOf(coarse, triangles)
  const skin = refined(coarse, LONGEST_EDGE * size.diagonal, ({ sources }) => (h) => given[sources[Math.floor(h / 3)]]) // prettier-ignore
  const region = trianglesWhere(skin, (t) => given[skin.sources[t]])
  const inRegion = maskOf(skin, region)
  const others = trianglesWhere(skin, (t) => !inRegion[t] && skin.colours[t] !== HIDDEN)
  const verticesOf = (chosen: number[]): number[] => [
    ...new Set(chosen.flatMap((t) => vectorAt(skin.mesh.triangles, t))),
  ]
  const blockedIn = (view: View): Uint8Array => {
    const blocked = new Uint8Array(inRegion.length)
    forEachCover(view.meshOf(skin.mesh), region, others, (floor) => Boolean((blocked[floor] = 1)))
    return blocked
  }

  for (const pair of pairsOf(coarse, triangles, size)) {
    const views = pair.map((direction) => viewAlong(direction, 1, size))
    const [first, second] = views.map(blockedIn)
    const leaving = verticesOf(region.filter((t) => second[t] && !first[t]))
    const staying = verticesOf(region.filter((t) => first[t]))
    const level = levelBetween(skin.mesh, region, leaving, staying, unit(sub(pair[0], pair[1])))
    const cut = cutAlong(skin, inRegion, level)
    const own = trianglesWhere(cut, (t) => cut.above[t] && !first[cut.sources[t]])
    if (own.length)
      yield { skin: cut, region: trianglesWhere(cut, (t) => inRegion[cut.sources[t]]), own, view: views[0] }
  }
}

/** Pairs of directions that free the most of a region between them, and are opposite and evenly matched. */
function pairsOf(skin: Skin, region: number[], size: Size): [Vec3, Vec3][] {
  const outlook = new Outlook(skin, region, size)
  const points = surfaceSamples(subMesh(skin.mesh, region), RAYS, seededRandom(2))
    .map(({ point, normal }) => along(point, normal, -0.01 * size.tolerance))
    .concat(outlook.sources)
  const natural = naturalDirections(outlook.facets, size.area)
  const directions = [...natural, ...hemisphereSamples(AXES).flatMap((d) => [d, negate(d)])]
  const blocked = directions.map((d) => Uint8Array.from(points, (point) => Number(outlook.isBlocked(point, d))))
  const lists = blocked.map((mask) => [...mask.keys()].filter((i) => mask[i]))

  const pairs = directions.flatMap((a, i) =>
    directions.slice(0, i).map((b, j) => {
      const unfreed = lists[i].reduce((sum, point) => sum + blocked[j][point], 0) / points.length
      const imbalance = Math.abs(lists[i].length - lists[j].length) / points.length
      const score = (1 - dot(a, b)) / 2 - 0.1 * imbalance - UNFREED * unfreed + (i < natural.length ? 0.02 : 0)
      return { pair: (lists[i].length < lists[j].length ? [a, b] : [b, a]) as [Vec3, Vec3], score }
    }),
  )
  const kept: [Vec3, Vec3][] = []
  for (const { pair } of pairs.sort((a, b) => b.score - a.score)) {
    if (kept.every(([first]) => dot(first, pair[0]) < 0.95)) kept.push(pair)
    if (kept.length === MOST_PAIRS) break
  }
  return kept
}

/**
 * A smooth function on the region's vertices that is positive at `leaving` and negative at `staying`: a plane square to
 * `axis` if one parts them, and else the difference of the distances to them along the surface.
 */
function levelBetween(mesh: Mesh, region: number[], leaving: number[], staying: number[], axis: Vec3): Float64Array {
  const heights = new Float64Array(vertexCount(mesh)).map((_, v) => dot(vectorAt(mesh.positions, v), axis))
  const halfEdges: number[][] = Array.from(heights, () => [])
  for (const t of region) for (let h = 3 * t; h < 3 * t + 3; h++) halfEdges[mesh.triangles[h]].push(h)
  const vertices = [...heights.keys()].filter((v) => halfEdges[v].length)
  const extreme = (some: number[], sign: number): number =>
    some.reduce((best, v) => (sign * heights[v] > sign * heights[best] ? v : best))
  const ends = [leaving.length ? leaving : [extreme(vertices, 1)], staying.length ? staying : [extreme(vertices, -1)]]
  const [top, bottom] = [heights[extreme(ends[0], -1)], heights[extreme(ends[1], 1)]]
  if (top > bottom) return heights.map((height) => height - (top + bottom) / 2)

  const forEachArc = (v: number, visit: (to: number, length: number) => void): void => {
    for (const h of halfEdges[v]) {
      const back = nextHalfEdge(nextHalfEdge(h))
      visit(mesh.triangles[nextHalfEdge(h)], halfEdgeLength(mesh, h))
      visit(mesh.triangles[back], halfEdgeLength(mesh, back))
    }
  }
  const [toLeaving, toStaying] = ends.map((sources) => cheapestWays(heights.length, sources, forEachArc).costs)
  const level = heights.map((_, v) => 2 / (1 + toLeaving[v] / toStaying[v]) - 1 || 0)
  const free = vertices.filter((v) => toLeaving[v] && toStaying[v])
  for (let sweep = 0; sweep < SMOOTHING_SWEEPS; sweep++) {
    for (const v of free) {
      let [sum, total] = [0, 0]
      forEachArc(v, (to, length) => {
        sum += level[to] / length
        total += 1 / length
      })
      level[v] = sum / total || 0
    }
  }
  return level
}
