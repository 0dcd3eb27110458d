// Takes the zigzags of a faceted silhouette out of one loop of the parting line.
import { lerp, type Vec3 } from '../../geometry/vec3'
import type { PlanGrid } from '../../spatial/plan-grid'
import { straightened, type LinePoint } from './line-points'
import { runningMedian } from './median'
import { planDistance, type Range, type Station } from './stations'
import { runningMean, tautString } from './taut'

export interface Smoothing {
  /** The loop's own plane, and whether the loop keeps to it wherever it can. */
  level: number
  holdsLevel: boolean
  land: number
  inset: number
  /** In mm: the deepest gap that the line may open by leaving the silhouette. Without it, the part is not changed. */
  truing?: number
}

const MOST_ROUNDS = 4

/** The line follows the silhouette's trend, and leaves that as evenly as the part allows. */
export function smoothed(
  part: PlanGrid,
  all: Station[],
  { level, holdsLevel, land, inset, truing }: Smoothing,
): { points: LinePoint[]; patches: Vec3[][] } {
  const stations = all.filter(({ at }, i) => planDistance(at, all[(i + 1) % all.length].at) > 1e-6 * inset)
  const next = (i: number): number => (i + 1) % stations.length
  const spans = stations.map(({ at }, i) => planDistance(at, stations[next(i)].at))
  const middles = stations.map(({ crest }) => (crest[0] + crest[1]) / 2)
  const trend = runningMean(middles, spans, 2 * land)
  // A hair inside the range, so that the surface never lies on a flat face of the part.
  const gates = stations.map(({ band, allowed }) => narrowed(truing ? band : allowed, inset / 40))
  const holds = ([low, high]: Range): boolean => level >= low - inset / 20 && level <= high + inset / 20
  const pulledTight = (): number[] => {
    if (holdsLevel || gates.every(holds)) {
      const pinned = gates.map((gate): Range => (holds(gate) ? [level, level] : gate))
      return tautString(pinned, spans, level).map((z, i) => (holds(gates[i]) ? level : z))
    }
    const aboutTrend = gates.map(([low, high], i): Range => [low - trend[i], high - trend[i]])
    return tautString(aboutTrend, spans, 0).map((z, i) => z + trend[i])
  }

  let heights = pulledTight()
  let patches: Vec3[][] = []
  // Where a patch would not sit on the part, the line goes back to the silhouette.
  for (let round = 1; truing; round++) {
    const isOff = (i: number): boolean =>
      heights[i] < stations[i].allowed[0] - inset || heights[i] > stations[i].allowed[1] + inset
    const loose: number[] = []
    patches = stations.flatMap((from, i) => {
      if (!isOff(i) && !isOff(next(i))) return []
      const { outer, inner } = patchOver([from, stations[next(i)]], [heights[i], heights[next(i)]], inset, truing)
      if (isSeated(part, outer, inner, inset)) return [[...outer, ...inner]]
      loose.push(i, next(i))
      return []
    })
    if (loose.length === 0 || round === MOST_ROUNDS) break
    for (const i of loose) gates[i] = narrowed(stations[i].allowed, inset / 40)
    heights = pulledTight()
  }

  const even = runningMedian(stations, heights, land / 2)
  const points = stations.map(({ at, outward }, i) => ({ at, outward, z: heights[i], exit: heights[i], land: even[i] }))
  return { points: straightened(points, inset / 8), patches }
}

function narrowed([low, high]: Range, margin: number): Range {
  const inward = Math.min(margin, (high - low) / 2)
  return [low + inward, high - inward]
}

/** Plastic in the gap between the part and an upright wall from its silhouette to the line: the corners of two faces. */
function patchOver(
  ends: Station[],
  heights: number[],
  inset: number,
  truing: number,
): { outer: Vec3[]; inner: Vec3[] } {
  const span = planDistance(ends[0].at, ends[1].at)
  const [u, v] = [0, 1].map((k) => (ends[1].at[k] - ends[0].at[k]) / span)
  const faceAt = (out: number): Vec3[] =>
    ends.flatMap(({ at, crest }, k) => {
      // A little longer than the span, so that neighbours overlap, and a little past the line.
      const on = (k - 0.5) * inset
      const range = [Math.min(heights[k], crest[0]) - inset / 2, Math.max(heights[k], crest[1]) + inset / 2]
      return range.map((z): Vec3 => [at[0] + on * u + out * v, at[1] + on * v - out * u, z])
    })
  return { outer: faceAt(inset / 2), inner: faceAt(-truing) }
}

/**
 * A patch makes no undercut if its back is in the part, and its face meets the part with no air trapped over or under
 * it.
 */
function isSeated(part: PlanGrid, outer: Vec3[], inner: Vec3[], inset: number): boolean {
  const uprightAt = (face: Vec3[], share: number): Vec3[] => [0, 1].map((k) => lerp(face[k], face[k + 2], share))
  const isBuried = ([low, high]: Vec3[]): boolean =>
    [0, 0.25, 0.5, 0.75, 1]
      .map((share) => lerp(low, high, share))
      .every((p) => part.contains(p) || part.surfaceWithin(p, inset))
  const meets = ([low, high]: Vec3[]): boolean => {
    const heights = part.crossingsAt(low[0], low[1]).map(({ z }) => z)
    return heights[1] > low[2] && heights[heights.length - 2] < high[2]
  }
  return [0, 0.5, 1].every((share) => meets(uprightAt(outer, share)) && isBuried(uprightAt(inner, share)))
}
