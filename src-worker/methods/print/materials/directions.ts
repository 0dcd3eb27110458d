// The directions in which a painted region may leave. Rays rank them; the exact test has the last word.
import { seededRandom } from '../../../geometry/scalar'
import { hemisphereSamples, sampleSpacing } from '../../../geometry/sphere'
import { meanOf } from '../../../geometry/triangle'
import { along, cross, dot, length, lerp, negate, unit, vectorAt, X, Y, Z, type Vec3 } from '../../../geometry/vec3'
import { facetsOf, type Facets } from '../../../mesh/measure'
import { cornersOf, subMesh } from '../../../mesh/mesh'
import { surfaceSamples } from '../../../mesh/samples'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../../../mesh/topology'
import { RayCaster } from '../../../spatial/ray-caster'
import { HIDDEN, maskOf, trianglesWhere, type Skin } from './skin'
import { anyCross, forEachCover, viewAlong, type Size, type View } from './view'

/** Axes of the two searches: the second has the paper's 4,096 directions, and runs only if the first finds nothing. */
const AXES = [200, 2048]
/** Rays from each of: the region, its border, the other paint, and the far side of the border. */
const RAYS = 60
/** A normal is a candidate if this share of the area has it. */
const COMMON_NORMAL = 0.01
const MOST_EXACT_TESTS = 40

/** The mean normal of some triangles; zero for a closed surface. */
function meanNormalOf({ normals, areas }: Facets, triangles: number[]): Vec3 {
  const sum = triangles.reduce<Vec3>((all, t) => along(all, vectorAt(normals, t), areas[t]), [0, 0, 0])
  return length(sum) > 1e-6 * triangles.reduce((all, t) => all + areas[t], 0) ? unit(sum) : [0, 0, 0]
}

/** Both ways along the axes, the normals of large flat faces, and the lines in which those faces meet. */
export function naturalDirections({ normals, areas }: Facets, area: number): Vec3[] {
  const flats = new Map<number, { normal: Vec3; area: number }>()
  areas.forEach((own, t) => {
    const normal = vectorAt(normals, t)
    const key = normal.reduce((sum, x) => 4096 * sum + Math.round(1000 * x), 0)
    const flat = flats.get(key) ?? flats.set(key, { normal: [0, 0, 0], area: 0 }).get(key)!
    flat.normal = along(flat.normal, normal, own)
    flat.area += own
  })
  const common = [...flats.values()]
    .filter((flat) => flat.area > COMMON_NORMAL * area)
    .sort((a, b) => b.area - a.area)
    .map(({ normal }) => unit(normal))
  const lines = common.slice(0, 8).flatMap((a, i) => common.slice(0, i).map((b) => cross(a, b)))
  const axes = [...common, ...lines.filter((line) => length(line) > 0.02).map(unit), Z, X, Y]
  return axes
    .filter((d, i) => axes.findIndex((other) => Math.abs(dot(d, other)) > 1 - 1e-9) === i)
    .flatMap((d) => [d, negate(d)])
}

/** A region of paint against all the other paint. Hidden faces stop nothing, as the piece can take them along. */
export class Outlook {
  readonly facets: Facets
  /** Points a hair under the region. */
  readonly sources: Vec3[]
  private readonly others: number[]
  private readonly border: [Vec3, Vec3][] = []
  private readonly obstacles: RayCaster
  private readonly region: RayCaster
  /** Points under the other paint, for rays the other way: a small spot slips between those from the region. */
  private readonly targets: Vec3[]

  constructor(
    private readonly skin: Skin,
    private readonly own: number[],
    private readonly size: Size,
  ) {
    const { mesh, colours } = skin
    const isOwn = maskOf(skin, own)
    const twins = twinsOf(mesh)
    const random = seededRandom()
    this.facets = facetsOf(mesh)
    this.others = trianglesWhere(skin, (t) => !isOwn[t] && colours[t] !== HIDDEN)
    const edges = own
      .flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2])
      .filter((h) => !isOwn[triangleOfHalfEdge(twins[h])] && colours[triangleOfHalfEdge(twins[h])] !== HIDDEN)
    const endsOf = (h: number): [Vec3, Vec3] => [
      vectorAt(mesh.positions, mesh.triangles[h]),
      vectorAt(mesh.positions, mesh.triangles[nextHalfEdge(h)]),
    ]
    this.border = edges.map(endsOf)

    const beside = (h: number): Vec3 => {
      const t = triangleOfHalfEdge(h)
      const point = lerp(meanOf(endsOf(h)), meanOf(cornersOf(mesh, t)), 0.5)
      return along(point, vectorAt(this.facets.normals, t), -0.01 * size.tolerance)
    }
    const some = edges.filter(() => random() * edges.length < RAYS)
    const [region, rest] = [own, this.others].map((triangles) => subMesh(mesh, triangles))
    const [inRegion, inRest] = [region, rest].map((surface) =>
      surfaceSamples(surface, RAYS, random).map(({ point, normal }) => along(point, normal, -0.01 * size.tolerance)),
    )
    this.sources = [...inRegion, ...some.map(beside)]
    this.targets = [...inRest, ...some.map((h) => beside(twins[h]))]
    this.obstacles = new RayCaster(rest)
    this.region = new RayCaster(region)
  }

  isBlocked(point: Vec3, direction: Vec3): boolean {
    return this.obstacles.blocked(point, direction)
  }

  /** Views in which no other paint lies over the region, those farthest from any blocked direction first. */
  *freeViews(): Generator<View> {
    const mean = meanNormalOf(this.facets, this.own)
    const natural = [...(length(mean) ? [mean] : []), ...naturalDirections(this.facets, this.size.area)]
    const offered: Vec3[] = []
    const witnesses: Vec3[] = []
    let exactTests = 0
    for (const axes of AXES) {
      for (const { direction, margin } of this.ranked(natural, axes)) {
        // A direction next to one whose cut failed would fail too.
        if (offered.some((other) => dot(other, direction) > Math.cos(Math.min(0.25, margin / 2 + 1e-6)))) continue
        if (witnesses.some((point) => this.isBlocked(point, direction))) continue
        for (const lean of natural.includes(direction) ? [1, -1] : [1]) {
          const view = viewAlong(direction, lean, this.size)
          if (anyCross(this.border.map(([a, b]) => [view.into(a), view.into(b)]))) continue
          if (++exactTests > MOST_EXACT_TESTS) return
          const known = witnesses.length
          forEachCover(view.meshOf(this.skin.mesh), this.own, this.others, (_floor, _roof, point) => {
            witnesses.push(view.outOf(point))
            return false
          })
          if (witnesses.length > known) continue
          offered.push(direction)
          yield view
        }
      }
    }
  }

  private passes(direction: Vec3): boolean {
    const back = negate(direction)
    const isFree = (points: Vec3[], caster: RayCaster, d: Vec3): boolean => {
      const stopped = points.findIndex((point) => caster.blocked(point, d))
      // The ray that stopped one direction is likely to stop the next.
      if (stopped > 0) points.unshift(...points.splice(stopped, 1))
      return stopped < 0
    }
    return isFree(this.sources, this.obstacles, direction) && isFree(this.targets, this.region, back)
  }

  /** `margin` is the angle to the nearest blocked direction. Natural directions win what the sampling cannot tell. */
  private ranked(natural: Vec3[], axes: number): { direction: Vec3; margin: number }[] {
    const upper = hemisphereSamples(axes)
    const all = [...natural, ...upper, ...upper.map(negate)]
    const passed = all.map((direction) => this.passes(direction))
    const blocked = all.filter((_, i) => !passed[i])
    return all
      .flatMap((direction, i) => {
        if (!passed[i]) return []
        const margin = Math.acos(Math.min(1, blocked.reduce((most, d) => Math.max(most, dot(d, direction)), -1))) // prettier-ignore
        const bonus = i === 0 ? 2 : i < natural.length ? 1 : 0
        return [{ direction, margin, score: margin + bonus * sampleSpacing(axes) }]
      })
      .sort((a, b) => b.score - a.score)
  }
}
