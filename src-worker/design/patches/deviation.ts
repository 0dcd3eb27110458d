// How far the molded surface lies from the part's, measured both ways on the finished solids.
import { bothWays, hemisphereSamples } from '../../geometry/sphere'
import { meanOf } from '../../geometry/triangle'
import { along, cross, distance, sub, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, triangleCount, vertexCount, type Mesh, type Triangle } from '../../mesh/mesh'
import { gridOf } from '../../spatial/plan-grid'
import type { Cut } from './cutting'

export interface Deviation {
  /** Per triangle of the molded part, its greatest distance from the original. */
  outward: Float32Array
  /** Per triangle of the original, its greatest distance from the steel. */
  inward: Float32Array
  greatest: number
  at?: Vec3
  /** Air that must be cleared, as it is farther than the limit from where the surface should be. */
  excess: Vec3[]
}

/** In limits: how closely the peak of a distance is found. */
const PRECISION = 0.05
const MOST_EXCESS = 2000
const AROUND = bothWays(hemisphereSamples(16))

/** `original` has no long edges, as it is probed at its corners and centres. */
export function deviationOf(original: Mesh, { molded, pieces }: Cut, limit: number, tolerance: number): Deviation {
  const found: Pick<Deviation, 'greatest' | 'at' | 'excess'> = { greatest: 0, excess: [] }
  const note = (p: Vec3, gap: number): number => {
    if (gap > found.greatest) Object.assign(found, { greatest: gap, at: p })
    return gap
  }
  const noise = tolerance / 4
  const far = 4 * limit

  const toOriginal = (p: Vec3): number => note(p, gridOf(original).distanceFrom(p, noise, far))
  const atVertices = Float32Array.from({ length: vertexCount(molded) }, (_, v) =>
    toOriginal(vectorAt(molded.positions, v)),
  )
  /** A distance changes no faster than its point moves, so a triangle that cannot hold the peak is left whole. */
  const peakOn = (corners: Triangle, known: number): number => {
    const centre = meanOf(corners)
    const gap = toOriginal(centre)
    const radius = Math.max(...corners.map((corner) => distance(corner, centre)))
    const [a, b, c] = corners
    if (gap > limit) {
      const inward = unit(cross(sub(c, a), sub(b, a)))
      const under = [1, 1 / 4, 1 / 16].map((share) => along(centre, inward, share * tolerance))
      found.excess.push(under.find((p) => gridOf(molded).contains(p)) ?? centre)
    }
    const isSettled =
      gap + radius < found.greatest + PRECISION * limit || (found.greatest > limit && radius < 8 * limit)
    if (Math.max(gap, known) < noise || isSettled) return Math.max(gap, known)
    const k = [0, 1, 2].sort(
      (i, j) => distance(corners[j], corners[(j + 1) % 3]) - distance(corners[i], corners[(i + 1) % 3]),
    )[0]
    const [p, q, r] = [0, 1, 2].map((i) => corners[(k + i) % 3])
    const middle = meanOf([p, q])
    const there = toOriginal(middle)
    return Math.max(gap, known, peakOn([p, middle, r], there), peakOn([middle, q, r], there))
  }
  const outward = Float32Array.from({ length: triangleCount(molded) }, (_, t) =>
    peakOn(cornersOf(molded, t), Math.max(...[0, 1, 2].map((k) => atVertices[molded.triangles[3 * t + k]]))),
  )

  // To the steel, not to the molded part, whose union with its fills may keep a trace of the old surface.
  const grids = pieces.map(({ mesh }) => gridOf(mesh))
  let last = grids[0]
  const toSteel = (p: Vec3): number => {
    const near = last.distanceFrom(p, noise, noise)
    if (near < noise) return near
    let least = far
    for (const radius of [tolerance, limit, far]) {
      for (const grid of grids) {
        const gap = grid.distanceFrom(p, Math.min(radius, least), Math.min(radius, least))
        if (gap < Math.min(radius, least)) [least, last] = [gap, grid]
      }
      if (least < far) break
    }
    return note(p, least)
  }
  const { normals } = facetsOf(original)
  const atCorners = Float32Array.from({ length: vertexCount(original) }, (_, v) =>
    toSteel(vectorAt(original.positions, v)),
  )
  const inward = Float32Array.from({ length: triangleCount(original) }, (_, t) => {
    const centre = meanOf(cornersOf(original, t))
    const gap = Math.max(toSteel(centre), ...[0, 1, 2].map((k) => atCorners[original.triangles[3 * t + k]]))
    if (gap > limit) {
      const corners = cornersOf(original, t).filter((_, k) => atCorners[original.triangles[3 * t + k]] > limit)
      found.excess.push(
        along(meanOf([centre, ...corners, ...corners]), vectorAt(normals, t), Math.min(limit / 2, 4 * tolerance)),
      )
    }
    return gap
  })
  // A peak at a corner, just over the limit, has no triangle's centre beside it. The fill is sought all round it.
  if (found.greatest > limit && found.excess.length === 0) {
    const around = [1 / 4, 1 / 16].flatMap((share) => AROUND.map((d) => along(found.at!, d, share * tolerance)))
    found.excess.push(found.at!, ...around.filter((p) => gridOf(molded).contains(p)))
  }
  const stride = Math.ceil(found.excess.length / MOST_EXCESS)
  return { ...found, outward, inward, excess: found.excess.filter((_, i) => i % stride === 0) }
}
