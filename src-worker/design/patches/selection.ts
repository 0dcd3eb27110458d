// Few directions that form the whole surface and clear all the air. Two of them are opposite: the main pull.
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { distinctAxes } from '../../geometry/sphere'
import { dot, vectorAt, type Vec3 } from '../../geometry/vec3'
import { halfEdgeVector } from '../../mesh/loops'
import { facetsOf } from '../../mesh/measure'
import { triangleCount, type Mesh } from '../../mesh/mesh'
import { triangleOfHalfEdge, twinsOf } from '../../mesh/topology'
import { addBit, bitsetOf, commonTo, hasBit, isSubset, membersOf, sizeOf, type Bitset } from '../../solvers/bitset'
import { cheapestCover } from '../../solvers/set-cover'
import type { Sight } from './sight'
import type { Sites } from './sites'

export interface Selection {
  /** Into the sight's directions: the pull, its opposite, and the side pieces'. */
  chosen: number[]
  /** In pieces: their number, and what else speaks against them. */
  cost: number
  /** Its pull is one of the part's main axes. */
  isNatural: boolean
}

const PULLS = 10
const NATURAL_PULLS = 4
/** In radians: between pulls that are tried, and how far a side direction should be able to tilt and still serve. */
const APART = 0.15
const MARGIN = 0.17
/** The sine of the undercut that rounding gives an upright wall. */
const UPRIGHT = 1e-4
const COVER_NODES = 60
const BATCH = 12
const MOST_NEEDS = 120
/** In pieces, each for the whole surface: absorbing it, and forming it by side pieces. */
const ABSORBING = 10
const SIDE_FORMED = 15
/** In pieces: for a pull that is none of the part's main axes, and so has a winding parting line. */
const ASKEW = 0.3
/** In pieces, if side directions only just serve all their needs. That leaves thin wedges of air, and slender fingers. */
const MARGINAL = 3

/** Best first. `pulls` are the even direction numbers to try; by default, the most promising. */
export function selectionsOf(sites: Sites, sight: Sight, naturalAxes: number, pulls?: number[]): Selection[] {
  const { directions } = sight
  const total = sites.areas.reduce((sum, area) => sum + area, 0)
  const all = [...sight.forms, ...sight.reaches]
  const numbers = [...all.keys()].filter((need) => all[need].some(Boolean))
  // Word by word, as every axis reads one word of every need.
  const words = Array.from(all[0], (_, w) => Uint32Array.from(numbers, (need) => all[need][w]))
  const missedBy = (pull: number): number[] => {
    const [word, missed]: [Uint32Array, number[]] = [words[pull >> 5], []]
    for (let i = 0; i < word.length; i++) if (!((word[i] >>> pull) & 3)) missed.push(numbers[i])
    return missed
  }
  const shareOf = (needs: number[]): number => needs.reduce((sum, need) => sum + (sites.areas[need] ?? 0), 0) / total
  const hasMargin = marginTest(directions)

  const selections = (pulls ?? promisingPulls(sites, sight, naturalAxes, missedBy, shareOf)).flatMap((pull) => {
    const missed = missedBy(pull)
    const isNatural = pull < 2 * (missed.length ? NATURAL_PULLS : naturalAxes)
    const needs = missed.map((need) => all[need])
    const completed = (start: number[]): Selection => {
      const open = needs.filter((set) => !start.some((d) => hasBit(set, d)))
      const first = [pull, pull + 1, ...start, ...coverOf(open, directions.length)]
      const chosen = polished(sites, sight, needs, first, start.length, hasMargin)
      const unseen = [...sight.sees.keys()].filter((site) => !chosen.some((d) => hasBit(sight.sees[site], d)))
      const marginal = needs.filter((set) => !chosen.some((d) => hasMargin(set, d))).length / (needs.length || 1)
      const drawbacks =
        ABSORBING * shareOf(unseen) + SIDE_FORMED * shareOf(missed) + MARGINAL * marginal + (isNatural ? 0 : ASKEW)
      return { chosen, cost: chosen.length + drawbacks, isNatural }
    }
    if (missed.length === 0) return [completed([])]
    // The fewest directions may each have to reach past the others. A designer would start with the one that does most.
    const shares = new Float64Array(directions.length)
    for (const need of missed) for (const d of membersOf(all[need])) shares[d] += sites.areas[need] ?? 0
    const busiest = shares.indexOf(Math.max(...shares))
    return [completed([]), completed([busiest])]
  })
  const keyOf = ({ chosen }: Selection): string => chosen.toSorted().join()
  return selections
    .sort((a, b) => a.cost - b.cost)
    .filter((one, i) => selections.findIndex((other) => keyOf(other) === keyOf(one)) === i)
}

function promisingPulls(
  sites: Sites,
  sight: Sight,
  naturalAxes: number,
  missedBy: (pull: number) => number[],
  shareOf: (needs: number[]) => number,
): number[] {
  const all = Array.from({ length: sight.directions.length / 2 }, (_, axis) => {
    const missed = missedBy(2 * axis)
    return {
      pull: 2 * axis,
      direction: sight.directions[2 * axis],
      isFree: missed.length === 0,
      share: shareOf(missed),
    }
  })
  const free = all.filter(({ isFree }) => isFree)
  if (free.length === 0) {
    const least = distinctAxes(
      all.toSorted((a, b) => a.share - b.share),
      APART,
      PULLS,
    )
    return [...new Set([...all.slice(0, Math.min(naturalAxes, NATURAL_PULLS)), ...least])].map(({ pull }) => pull)
  }
  // Of the part's own axes, the one with the most level silhouette; of those, the shallowest draw.
  const climbOf = climbFinder(sites.mesh)
  const facing = (direction: Vec3): number =>
    sites.areas.reduce((sum, area, site) => sum + area * dot(vectorAt(sites.normals, site), direction) ** 2, 0)
  const natural = free
    .filter(({ pull }) => pull < 2 * naturalAxes)
    .map((one) => ({ one, climb: climbOf(one.direction), facing: facing(one.direction) }))
    .sort((a, b) => a.climb - b.climb || b.facing - a.facing)
  return [...new Set([...natural.map(({ one }) => one), ...free])].map(({ pull }) => pull)
}

/** How far the silhouette along a direction rises and falls in all, in whole hundredths of the diagonal. */
function climbFinder(mesh: Mesh): (direction: Vec3) => number {
  const [twins, { normals }] = [twinsOf(mesh), facetsOf(mesh)]
  const step = boxDiagonal(boundsOf(mesh.positions)) / 100
  return (direction) => {
    const isUp = new Uint8Array(triangleCount(mesh)).map((_, t) =>
      Number(dot(vectorAt(normals, t), direction) > -UPRIGHT),
    )
    let climb = 0
    twins.forEach((twin, h) => {
      if (isUp[triangleOfHalfEdge(h)] > isUp[triangleOfHalfEdge(twin)])
        climb += Math.abs(dot(halfEdgeVector(mesh, h), direction))
    })
    return Math.round(climb / step)
  }
}

type MarginTest = (set: Bitset, d: number) => boolean

/** Whether a direction is in a set with all its neighbours. */
function marginTest(directions: Vec3[]): MarginTest {
  const neighbours = directions.map((d) =>
    [...directions.keys()].filter((other) => dot(d, directions[other]) > Math.cos(MARGIN)),
  )
  return (set, d) => neighbours[d].every((other) => hasBit(set, other))
}

/** Most needs are met along with the scarce ones, so needs join the problem only while they are left unmet. */
function coverOf(needs: Bitset[], directions: number): number[] {
  const sorted = needs.map((need) => ({ need, size: sizeOf(need) })).sort((a, b) => a.size - b.size)
  const scarce: Bitset[] = []
  for (let chosen: number[] = []; ;) {
    const unmet = sorted.filter(({ need }) => !chosen.some((d) => hasBit(need, d)))
    if (unmet.length === 0) return chosen
    // Some are the scarcest of all; the others are spread over the rest, to show the problem's whole extent early.
    const stride = Math.ceil(unmet.length / BATCH)
    const batch = unmet.filter((_, i) => i < BATCH || i % stride === 0).map(({ need }) => need)
    if (scarce.length > MOST_NEEDS) {
      const counts = new Int32Array(directions)
      for (const need of batch) for (const d of membersOf(need)) counts[d]++
      chosen.push(counts.indexOf(Math.max(...counts)))
      continue
    }
    for (const need of batch) if (!scarce.some((other) => isSubset(other, need))) scarce.push(need)
    const sets = Array.from({ length: directions }, () => bitsetOf(scarce.length))
    scarce.forEach((need, e) => membersOf(need).forEach((d) => addBit(sets[d], e)))
    chosen = cheapestCover({ elementCount: scarce.length, sets, nodeLimit: COVER_NODES }).chosen!
  }
}

/** Turns each side direction after the `kept` ones, as far as its duties allow, to serve them with room to spare. */
function polished(
  sites: Sites,
  { directions, sees }: Sight,
  needs: Bitset[],
  start: number[],
  kept: number,
  hasMargin: MarginTest,
): number[] {
  const chosen = [...start]
  const hidden = [...sees.keys()].filter((site) => !hasBit(sees[site], start[0]) && !hasBit(sees[site], start[1]))
  for (let i = 2 + kept; i < chosen.length; i++) {
    const others = chosen.filter((_, j) => j >= 2 && j !== i)
    const isLeft = (set: Bitset): boolean => !others.some((d) => hasBit(set, d))
    const duties = needs.filter(isLeft)
    if (duties.length === 0) {
      chosen.splice(i--, 1)
      continue
    }
    const unseen = hidden.filter((site) => isLeft(sees[site]))
    const facing = (d: number): number =>
      unseen.reduce(
        (sum, site) => sum + (hasBit(sees[site], d) ? 1 + dot(vectorAt(sites.normals, site), directions[d]) : 0),
        0,
      )
    const worth = (d: number): number =>
      facing(d) / (unseen.length || 1) + duties.filter((set) => hasMargin(set, d)).length / duties.length
    chosen[i] = membersOf(commonTo(duties))
      .map((d) => ({ d, worth: worth(d) }))
      .sort((a, b) => b.worth - a.worth)[0].d
  }
  return chosen
}
