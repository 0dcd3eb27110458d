import { boundsOf, boxDiagonal } from '../../geometry/box'
import { radians } from '../../geometry/scalar'
import { dot, type Vec3 } from '../../geometry/vec3'
import { isLevel, shortAxis } from './directions'
import type { Bidding, Offer } from './offers'
import type { Undercut } from './trapped'

/** An undercut shorter than this share of the part lies on one wall. */
const LOCAL_SHARE = 1 / 3
/** From that wall's normal. Slides that come in flatter than this reach across their neighbours. */
const MOST_OBLIQUE = radians(48)

/**
 * Slides that share an undercut cross each other's paths, unless they come from opposite sides. So where one slide
 * can free an undercut whole, a share of it counts only for a direction that could finish it with its opposite.
 * Where none can, it is shared among the slides that face it, if those suffice.
 */
export function withoutCrossings(
  { setup, targets, undercutCount }: Bidding,
  undercuts: Undercut[],
  offers: Offer[],
): Offer[] {
  const countsOf = (covers: Iterable<number>): Uint32Array => {
    const counts = new Uint32Array(undercutCount)
    for (const i of covers) counts[targets[i].undercut]++
    return counts
  }
  const sizes = countsOf(targets.keys())
  const counts = offers.map(({ covers }) => countsOf(covers))
  const isSimple = [...sizes].map((size, u) =>
    counts.some((count, o) => count[u] === size && isLevel(offers[o].sight.direction)),
  )
  // Each direction's last offer is its longest.
  const longest = [...new Map(offers.map(({ sight, covers }) => [sight, covers]))]
  const paired = new Map(
    longest.map(([sight, covers]) => {
      const opposite = longest.find(([other]) => dot(other.direction, sight.direction) < -0.9999)?.[1] ?? []
      const [own, other, both] = [covers, opposite, new Set([...covers, ...opposite])].map(countsOf)
      return [sight, [...sizes].map((size, u) => both[u] === size && Math.min(own[u], other[u]) >= size / 4)]
    }),
  )
  const mayShare = undercuts.map(({ points }, u): ((direction: Vec3) => boolean) => {
    const isLocal = !isSimple[u] && boxDiagonal(boundsOf(points.flat())) < LOCAL_SHARE * boxDiagonal(setup.bounds)
    if (!isLocal) return () => true
    const normal = shortAxis(points)
    const faces = (direction: Vec3): boolean => Math.abs(dot(direction, normal)) > Math.cos(MOST_OBLIQUE)
    const reached = countsOf(new Set(longest.flatMap(([{ direction }, covers]) => (faces(direction) ? covers : []))))
    return reached[u] === sizes[u] ? faces : () => true
  })
  return offers.map((offer, o) => {
    const counted = (u: number): boolean =>
      counts[o][u] === sizes[u] ||
      !!paired.get(offer.sight)?.[u] ||
      (!isSimple[u] && mayShare[u](offer.sight.direction))
    const floors = offer.floors.map((floor, u) => (counted(u) ? floor : Infinity))
    return { ...offer, floors, covers: offer.covers.filter((i) => counted(targets[i].undercut)) }
  })
}
