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
import { SetTable } from '../../solvers/set-table'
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
  const needs = new SetTable(all)
  const sizes = Uint32Array.from(all, sizeOf)
  const numbers = Uint32Array.from(all.keys()).filter((need) => sizes[need] > 0)
  const missedBy = (pull: number): Uint32Array => needs.lacking(numbers, [pull, pull + 1])
  const shareOf = (rows: Uint32Array): number => {
    let area = 0
    for (const site of rows) if (site < sites.areas.length) area += sites.areas[site]
    return area / total
  }
  const sees = new SetTable(sight.sees)
  const everySite = Uint32Array.from(sight.sees.keys())
  const neighbours = neighboursAmong(directions)

  const selections = (pulls ?? promisingPulls(sites, sight, naturalAxes, missedBy, shareOf)).flatMap((pull) => {
    const missed = missedBy(pull)
    const isNatural = pull < 2 * (missed.length ? NATURAL_PULLS : naturalAxes)
    const hidden = sees.lacking(everySite, [pull, pull + 1])
    const scarcestFirst = missed.slice().sort((a, b) => sizes[a] - sizes[b] || a - b)
    const completed = (start: number[]): Selection => {
      const first = [
        pull,
        pull + 1,
        ...start,
        ...coverOf(needs, needs.lacking(scarcestFirst, start), directions.length),
      ]
      const chosen = polished({ sites, directions, needs, sees, neighbours }, missed, hidden, first, start.length)
      const unseen = sees.lacking(hidden, chosen)
      const tight = chosen.reduce((rows, d) => needs.lackingAny(rows, neighbours[d]), missed)
      const marginal = tight.length / (missed.length || 1)
      const drawbacks =
        ABSORBING * shareOf(unseen) + SIDE_FORMED * shareOf(missed) + MARGINAL * marginal + (isNatural ? 0 : ASKEW)
      return { chosen, cost: chosen.length + drawbacks, isNatural }
    }
    if (missed.length === 0) return [completed([])]
    // The fewest directions may each have to reach past the others. A designer would start with the one that does most.
    const shares = new Float64Array(directions.length)
    for (const site of missed)
      if (site < sites.areas.length) for (const d of membersOf(all[site])) shares[d] += sites.areas[site]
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
  missedBy: (pull: number) => Uint32Array,
  shareOf: (needs: Uint32Array) => number,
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

/** For each direction, those within the margin of it, itself among them. */
const neighboursAmong = (directions: Vec3[]): number[][] =>
  directions.map((d) => [...directions.keys()].filter((other) => dot(d, directions[other]) > Math.cos(MARGIN)))

/**
 * `rows` are the needs to meet, scarcest first. Most are met along with the scarce ones, so needs join the problem only
 * while they are left unmet.
 */
function coverOf(needs: SetTable, rows: Uint32Array, directions: number): number[] {
  const scarce: Bitset[] = []
  for (let chosen: number[] = []; ;) {
    const unmet = needs.lacking(rows, chosen)
    if (unmet.length === 0) return chosen
    // Some are the scarcest of all; the others are spread over the rest, to show the problem's whole extent early.
    const stride = Math.ceil(unmet.length / BATCH)
    const batch: Bitset[] = []
    for (let i = 0; i < unmet.length; i++) if (i < BATCH || i % stride === 0) batch.push(needs.sets[unmet[i]])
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

interface Problem {
  sites: Sites
  directions: Vec3[]
  needs: SetTable
  sees: SetTable
  neighbours: number[][]
}

/**
 * Turns each side direction after the `kept` ones, as far as its duties allow, to serve them with room to spare.
 * `missed` are the needs that the pull leaves, and `hidden` the sites that it does not see.
 */
function polished(
  { sites, directions, needs, sees, neighbours }: Problem,
  missed: Uint32Array,
  hidden: Uint32Array,
  start: number[],
  kept: number,
): number[] {
  const chosen = [...start]
  for (let i = 2 + kept; i < chosen.length; i++) {
    const others = chosen.filter((_, j) => j >= 2 && j !== i)
    const duties = needs.lacking(missed, others)
    if (duties.length === 0) {
      chosen.splice(i--, 1)
      continue
    }
    const unseen = sees.lacking(hidden, others)
    const facing = (d: number): number =>
      unseen.reduce(
        (sum, site) => sum + (hasBit(sees.sets[site], d) ? 1 + dot(vectorAt(sites.normals, site), directions[d]) : 0),
        0,
      )
    const worth = (d: number): number =>
      facing(d) / (unseen.length || 1) +
      (duties.length - needs.lackingAny(duties, neighbours[d]).length) / duties.length
    chosen[i] = membersOf(commonTo(Array.from(duties, (need) => needs.sets[need])))
      .map((d) => ({ d, worth: worth(d) }))
      .sort((a, b) => b.worth - a.worth)[0].d
  }
  return chosen
}
