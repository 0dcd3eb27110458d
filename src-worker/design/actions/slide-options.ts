// The ways in which slides could form one undercut: one slide, two opposite ones, four all round, or a pin for each bore.
import { radians } from '../../geometry/scalar'
import { angleBetween, negate, type Vec3 } from '../../geometry/vec3'
import { bitsetOf } from '../../solvers/bitset'
import { cheapestCover } from '../../solvers/set-cover'
import { FILL_SLACK, leastSteelOf } from '../setup'
import type { Undercut } from '../undercuts/undercuts'
import type { Planning, Share } from './action'
import { DIAGONAL_WAYS, SQUARE_WAYS, type Way } from './directions'
import { overreachOf, sharesOf, standOff, wholeShare, type View } from './shares'

export interface SlideOption {
  /** Each with what multiplies the cost of its slide. */
  shares: (Share & { surcharge: number })[]
  /** How deep the corners are that none of them sees, in mm. Those are filled. */
  cornerDepth: number
  /** Some points are unseen, if only within the noise. */
  isPartial: boolean
  /** In costs of one slide: what that fill weighs. */
  penalty: number
  /** It goes straight at the undercut from near by, as a toolmaker's would. */
  isDirect: boolean
  /** It comes at the mouth from the side. */
  isAskew: boolean
}

const TRIAL_POINTS = 48
/** Slides must see this share of an undercut between them, however shallow the rest is. */
const LEAST_SEEN = 0.8
/** Slides at a smaller angle to each other would leave a knife edge between them. */
export const LEAST_ANGLE = radians(44)
const MOST_SHARES = 6
const MOST_PAIRS = 4
/** Beyond these, a slide tunnels along the part, or comes at the undercut from the side. */
const DIRECT_REACH = 0.25
const DIRECT_SKEW = radians(50)
/** In costs of the slide: per width of the part that it passes, and per 45° that it is askew to the mouth. */
const REACH_COST = 6
const SKEW_COST = 1.6
/** In costs of one slide: filling corners no deeper than a flaw, and deeper ones. */
const FLAW_PENALTY = 0.5
const CORNER_PENALTY = 2.5

type WayView = View & Way

/** In mm: a corner that is shallower than this could only be formed by steel too thin to last. */
export const cornerLimitOf = (planning: Omit<Planning, 'rays' | 'parameters'>): number =>
  Math.max(planning.flawDepth, 1.2 * leastSteelOf(planning))

/**
 * The options along `ways`. Pairs are offered where one slide serves badly, and along `splits`, which the mold has
 * anyway.
 */
export function slideOptions(planning: Planning, undercut: Undercut, ways: Way[], splits: Way[] = []): SlideOption[] {
  const { points, facing } = undercut
  const leaves = (p: Vec3, direction: Vec3): boolean => !planning.rays.blocked(p, direction)
  // Most directions fail on a few points, and are spared the rest.
  const trial = points.filter((_, i) => i % Math.ceil(points.length / TRIAL_POINTS) === 0)
  const glimpses = new Map(ways.map((way) => [way, trial.map((p) => leaves(p, way.direction))]))
  const seenBy = (set: Way[]): number => trial.filter((_, i) => set.some((way) => glimpses.get(way)![i])).length
  const views = new Map<Way, WayView>()
  const viewOf = (way: Way): WayView =>
    views.get(way) ?? views.set(way, { ...way, sees: points.map((p) => leaves(p, way.direction)) }).get(way)!
  const limit = cornerLimitOf(planning)

  function optionOf(set: Way[]): SlideOption[] {
    if (seenBy(set) < LEAST_SEEN * trial.length || set.some((way) => seenBy([way]) === 0)) return []
    const unseen = trial.filter((_, i) => !set.some((way) => glimpses.get(way)![i]))
    if (FILL_SLACK * standOff(planning, unseen, limit) > limit) return []
    const seeing = set.map(viewOf)
    const missed = points.filter((_, i) => !seeing.some(({ sees }) => sees[i]))
    const cornerDepth = FILL_SLACK * standOff(planning, missed, limit)
    if (cornerDepth > limit || missed.length > (1 - LEAST_SEEN) * points.length) return []
    const shares =
      set.length === 1
        ? [
            wholeShare(
              planning,
              undercut,
              set[0].direction,
              points.filter((_, i) => seeing[0].sees[i]),
            ),
          ]
        : sharesOf(planning, undercut, seeing)
    if (shares.length < set.length) return []
    const skew = facing && set.length === 1 ? angleBetween(facing, set[0].direction) : 0
    const reaches = shares.map((share) => overreachOf(planning, share))
    const surchargeOf = (i: number): number =>
      set[i].surcharge + REACH_COST * Math.max(0, reaches[i] - DIRECT_REACH) + (SKEW_COST * skew) / radians(45)
    // Even the noise that is missed tells an exact direction from one that is slightly off.
    const penalty =
      (cornerDepth > planning.flawDepth ? CORNER_PENALTY + cornerDepth / limit : cornerDepth && FLAW_PENALTY) +
      (5 * missed.length) / points.length
    const isDirect = skew <= DIRECT_SKEW && Math.max(...reaches) <= DIRECT_REACH && cornerDepth <= planning.flawDepth
    return [
      {
        shares: shares.map((share, i) => ({ ...share, surcharge: surchargeOf(i) })),
        cornerDepth,
        isPartial: missed.length > 0,
        penalty,
        isAskew: skew > DIRECT_SKEW,
        isDirect,
      },
    ]
  }

  const wayAlong = (direction: Vec3): Way[] => ways.filter((way) => angleBetween(way.direction, direction) < 1e-6)
  const options = ways.flatMap((way) => optionOf([way]))
  const isSolved = (): boolean => options.some(({ cornerDepth, isDirect }) => isDirect && !cornerDepth)
  // A through hole may be cheaper from both ends, so it gets its pairs in any case.
  const paired = !isSolved() || undercut.mouths.length > 1 ? ways : ways.filter((way) => splits.includes(way))
  const pairs = paired.flatMap((way, i) =>
    wayAlong(negate(way.direction)).flatMap((other) => (paired.indexOf(other) > i ? [[way, other]] : [])),
  )
  // A round groove is freed by any pair. The first few, which are squarest to the block, are enough to choose from.
  let exact = 0
  for (const pair of pairs) {
    const found = exact < MOST_PAIRS ? optionOf(pair) : []
    if (found.some(({ isPartial }) => !isPartial)) exact++
    options.push(...found)
  }
  if (!options.some(({ shares, cornerDepth }) => shares.length === 1 && !cornerDepth) && undercut.mouths.length === 1) {
    const fans = [SQUARE_WAYS, DIAGONAL_WAYS].map((fan) => fan.flatMap(wayAlong))
    options.push(...fans.filter(({ length }) => length === 4).flatMap(optionOf))
  }
  if (!options.some(({ cornerDepth }) => cornerDepth <= planning.flawDepth)) {
    const useful = ways.filter((way) => seenBy([way]) > 0)
    if (seenBy(useful) >= LEAST_SEEN * trial.length) {
      const cover = fewestViews(planning, points, useful.map(viewOf))
      if (cover.length > 1 && cover.length <= MOST_SHARES)
        options.push(...optionOf(cover.flatMap(({ direction }) => wayAlong(direction))))
    }
  }
  return options
}

/** The cheapest views that see all the points that are no flaw, those that see most first. Empty if there are none. */
function fewestViews({ grid, flawDepth }: Planning, points: Vec3[], views: WayView[]): WayView[] {
  const needed = [...points.keys()].filter((i) => !grid.surfaceWithin(points[i], flawDepth / FILL_SLACK))
  const seen = views.map(({ sees }) => [...needed.keys()].filter((k) => sees[needed[k]]))
  const conflicts = views.flatMap((a, i) =>
    views
      .slice(0, i)
      .flatMap((b, j): [number, number][] => (angleBetween(a.direction, b.direction) < LEAST_ANGLE ? [[j, i]] : [])),
  )
  const { chosen = [] } = cheapestCover({
    elementCount: needed.length,
    sets: seen.map((members) => bitsetOf(needed.length, members)),
    costs: views.map(({ surcharge }) => surcharge),
    conflicts,
    nodeLimit: 2000,
  })
  return chosen.toSorted((a, b) => seen[b].length - seen[a].length).map((i) => views[i])
}
