// Few directions that together free some surface: set cover on a sample of probes, checked against all of them.
import { bothWays, hemisphereSamples } from '../../geometry/sphere'
import { dot, vectorAt, type Vec3 } from '../../geometry/vec3'
import { labelsOf, patchesOf } from '../../mesh/faces'
import { addBit, bitsetOf } from '../../solvers/bitset'
import { centralDirection, NORMAL_NOISE } from '../../solvers/direction-lp'
import { cheapestCover } from '../../solvers/set-cover'
import type { Sight, Trapped } from './sight'
import { areaOfProbes, byArea, thinned, uncut, type Fragments, type Probe, type Surface } from './surface'

export interface Offer {
  direction: Vec3
  cost: number
}

export interface CoverRequest {
  /** The cheapest of them decide which surface is easy; the rest is grouped into undercuts. */
  offers: Offer[]
  /** For a direction that is the centre of an undercut's V-map, and for one that is only a sample of the sphere. */
  costs: { fitted: number; arbitrary: number }
  /** Directions that are in use already, and are not returned. */
  fixed?: Vec3[]
  /** How many of them an earlier search found, which count towards the limit. */
  found?: number
  /** About how many probes the first cover is solved on. */
  sample?: number
  /** In mm². A smaller group of missed probes is not worth a direction: it may be noise, which only cutting can tell. */
  leastArea?: number
}

/** The noise in n·d that a coarse tessellation of a round or a fillet can have. */
export const COARSE_NOISE = 0.03
/** Offers that cost less than this many times the cheapest count as cheapest. */
const EASY = 1.05
const CONFIRMATIONS = 3
const SAME = Math.cos(1e-3)
const FITTED_UNDERCUTS = 40
const PROBES_PER_UNDERCUT = 32
const MOST_PER_UNDERCUT = 4
/** No mold has more pulls than this; those that free the least are dropped. */
const MOST_FOUND = 16
const ROUNDS = 5
const NODE_LIMIT = 40

export const SPHERE = bothWays(hemisphereSamples(48))
const FINE_SPHERE = bothWays(hemisphereSamples(400))

export const distinct = <T extends { direction: Vec3 }>(items: T[]): T[] =>
  items.filter(({ direction }, i) => items.findIndex((other) => dot(other.direction, direction) > SAME) === i)

/** The centres of the faces' V-map; where it is empty, the directions that come nearest. */
export function fittedDirections(normals: Vec3[]): Vec3[] {
  const exact = centralDirection(normals, NORMAL_NOISE)
  return (exact.length ? exact : centralDirection(normals, COARSE_NOISE)).map(({ direction }) => direction)
}

/**
 * The directions, in the order of the offers. An undercut with a spot that no ray leaves, or that takes more than
 * four directions by itself, is left out whole: they would only nibble at it.
 */
export function coverWithDirections(
  sight: Sight,
  surface: Surface,
  probes: Probe[],
  request: CoverRequest,
): { directions: Vec3[]; complete: boolean } {
  const { costs, fixed = [], sample = 500, leastArea = (10 * sight.tolerance) ** 2 } = request
  const missedBy = (directions: Vec3[], among: Probe[]): Probe[] =>
    among.filter((probe) => !directions.some((d) => sight.reaches(probe, d)))
  const open = missedBy(fixed, probes)
  const cheapest = Math.min(...request.offers.map(({ cost }) => cost))
  const easy = request.offers.filter(({ cost }) => cost < EASY * cheapest).map(({ direction }) => direction)
  const undercuts = groupsOf(surface, missedBy(easy, open))
  const fitted = undercuts.slice(0, FITTED_UNDERCUTS).flatMap((group) => {
    const members = group.map(({ triangle }) => triangle)
    return fittedDirections(sight.normalsOf(surface, members))
  })
  const offers = distinct([
    ...request.offers,
    ...fitted.map((direction) => ({ direction, cost: costs.fitted })),
    ...SPHERE.map((direction) => ({ direction, cost: costs.arbitrary })),
  ])

  /** The offers that free the probe, after a last search for one if none does. */
  function offersFor(probe: Probe): number[] {
    const freeing = [...offers.keys()].filter((s) => sight.reaches(probe, offers[s].direction))
    if (freeing.length) return freeing
    const direction = [vectorAt(sight.part.normals, probe.source), ...FINE_SPHERE].find((d) => sight.reaches(probe, d))
    return direction ? [offers.push({ direction, cost: costs.arbitrary }) - 1] : []
  }
  function cheapestOffers(columns: number[][]): number[] {
    const sets = offers.map(() => bitsetOf(columns.length))
    columns.forEach((column, e) => column.forEach((s) => addBit(sets[s], e)))
    const problem = { elementCount: columns.length, sets, costs: offers.map(({ cost }) => cost), nodeLimit: NODE_LIMIT }
    return cheapestCover(problem).chosen ?? []
  }
  function isLost(group: Probe[]): boolean {
    if (areaOfProbes(group) <= leastArea) return false
    const columns: number[][] = []
    let unserved = 0
    for (const probe of thinned(group, PROBES_PER_UNDERCUT)) {
      const freeing = offersFor(probe)
      if (freeing.length) columns.push(freeing)
      else if ((unserved += probe.area) > leastArea) return true
    }
    return cheapestOffers(columns).length > MOST_PER_UNDERCUT
  }
  const lost = new Set(undercuts.filter(isLost).flat())
  let wanted = open.filter((probe) => !lost.has(probe))

  /** For each probe of the sample, the offers that free it. */
  const columns: number[][] = []
  let chosen: number[] = []
  let missed = wanted
  const directionsOf = (indices: number[]): Vec3[] => indices.map((s) => offers[s].direction)
  for (let round = 0; missed.length; round++) {
    const groups = round ? groupsOf(surface, missed).filter((group) => areaOfProbes(group) > leastArea) : [missed]
    if (groups.length === 0) break
    const fresh = sampleOf(groups, round ? sample / 4 : sample)
    const freeing = fresh.map((probe) => [...offers.keys()].filter((s) => sight.reaches(probe, offers[s].direction)))
    const hopeless = new Set(fresh.filter((_, i) => freeing[i].length === 0).map(({ point }) => point))
    if (hopeless.size) wanted = wanted.filter(({ point }) => !hopeless.has(point))
    // The last rounds only add to the cover, so that the search ends.
    const adding = round >= ROUNDS
    if (adding) columns.length = 0
    columns.push(...freeing.filter(({ length }) => length))
    const cover = cheapestOffers(columns)
    chosen = adding ? [...new Set([...chosen, ...cover])].sort((a, b) => a - b) : cover
    if (round >= ROUNDS + 2) break
    missed = missedBy(directionsOf(chosen), adding ? missed : wanted)
  }
  const directions = directionsOf(chosen)
  const room = Math.max(0, MOST_FOUND - (request.found ?? 0))
  if (directions.length <= room) return { directions, complete: lost.size === 0 }
  const gains = directions.map((d) => ({
    d,
    area: areaOfProbes(
      missedBy(
        directions.filter((other) => other !== d),
        thinned(wanted, 4 * sample),
      ),
    ),
  }))
  const kept = gains.sort(byArea).slice(0, room)
  return { directions: directions.filter((d) => kept.some((gain) => gain.d === d)), complete: false }
}

/** As `coverWithDirections`, then cut exactly; what the probes missed gets further directions where there are any. */
export function confirmedCover(
  sight: Sight,
  surface: Surface,
  members: number[],
  probes: Probe[],
  request: CoverRequest,
  overlaid = 0,
): { directions: Vec3[]; fragments: Fragments; trapped: Trapped[] } {
  const { fixed = [] } = request
  let cover = coverWithDirections(sight, surface, probes, request)
  const directions = [...fixed, ...cover.directions]
  let fragments = sight.divide(surface, uncut(surface, members), directions, overlaid)
  let trapped = sight.unreachedIn(surface, fragments)
  for (let round = 0; round < CONFIRMATIONS && trapped.length && cover.complete; round++) {
    const missed = trapped.flatMap((patch) => patch.probes)
    const more = { fixed: directions, found: directions.length - fixed.length, leastArea: 0 }
    cover = coverWithDirections(sight, surface, missed, { ...request, ...more })
    if (cover.directions.length === 0) break
    directions.push(...cover.directions)
    fragments = sight.divide(surface, fragments, directions)
    trapped = sight.unreachedIn(surface, fragments)
  }
  return { directions, fragments, trapped }
}

/** Probes whose triangles hang together, largest group first. */
function groupsOf(surface: Surface, probes: Probe[]): Probe[][] {
  const patches = patchesOf(
    probes.map(({ triangle }) => triangle),
    surface.twins,
  )
  const labels = labelsOf(patches, surface.areas.length)
  const groups = patches.map((): Probe[] => [])
  for (const probe of probes) groups[labels[probe.triangle]].push(probe)
  return groups
    .map((group) => ({ group, area: areaOfProbes(group) }))
    .sort(byArea)
    .map(({ group }) => group)
}

/** Some probes of each group, so that a small undercut is not lost among the large. */
const sampleOf = (groups: Probe[][], count: number): Probe[] =>
  groups.slice(0, count).flatMap((group) => thinned(group, Math.ceil(count / groups.length)))
