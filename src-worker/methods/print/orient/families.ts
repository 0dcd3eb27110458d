// The five families of build directions, and the lower bound on contact area that the first of them gives.
import { AXES, bothWays, hemisphereSamples } from '../../../geometry/sphere'
import { cross, dot, length, negate, unit, type Vec3 } from '../../../geometry/vec3'
import type { Facets } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { surfaceMoments } from '../../../design/pull/moments'
import { withoutDust } from '../../../design/pull/refit'
import { normalGroups, type NormalGroup } from '../../../fabrication/printing/normals'
import type { Rest } from '../../../fabrication/printing/rests'
import { leastWeight, ROUNDING, weightAlong, type Weights } from './least-weight'

export type Family =
  | 'least-overhang'
  | 'most-wall-area'
  | 'most-wall-facets'
  | 'principal-axis'
  | 'flat'
  | 'axis'
  | 'rest'
  | 'search'
  | 'given'

export interface Candidate {
  direction: Vec3
  families: Family[]
}

/** No direction has less overhang than `area`. If it is exact, some direction has just that. */
export interface Bound {
  area: number
  isExact: boolean
}

/** Normals this near are one. */
const SAME_NORMAL = 1e-9
/** The first guesses are square to two of this many largest faces, and to two of this many taken evenly. */
const GUESS_FACES = 10
const MOST_TIES = 6
/** Where the bound cannot be closed, as on a fine sphere, it is proven to within these shares instead. */
const GAPS = [0, 0.01, 0.05, 0.25, 1]
const BUDGETS = { bound: 3e8, candidate: 1e7, rough: 1e6 }

/** With `isBounded`, the least overhang is searched for until it is proven. */
export function familiesOf(
  mesh: Mesh,
  facets: Facets,
  rests: Rest[],
  upright: number,
  isBounded: boolean,
): { candidates: Candidate[]; bound?: Bound } {
  const groups = normalGroups(facets, SAME_NORMAL)
  const normals = new Float64Array(3 * groups.length)
  groups.forEach(({ normal }, i) => normals.set(normal, 3 * i))
  const [areas, counts] = (['area', 'count'] as const).map((key) => Float64Array.from(groups, (group) => group[key]))
  const axes = surfaceMoments(mesh, facets)
    .moments.principal()
    .map(({ axis }) => axis)
  const guesses = [...AXES, ...squareToPairs(groups), ...axes]
  const budget = isBounded ? BUDGETS.candidate : BUDGETS.rough

  const mostUpright = (weight: Float64Array): Vec3[] => {
    const weights = { normals, away: weight, towards: weight, upright }
    return bothWays([leastWeight(weights, lightest(weights, guesses)[0], { budget, isSymmetric: true }).direction])
  }
  const [byArea, byCount] = [areas, counts].map(mostUpright)

  const overhang = { normals, away: areas, towards: new Float64Array(areas.length), upright }
  const known = lightest(overhang, [...bothWays([...guesses, ...hemisphereSamples(30)]), ...byArea, ...byCount])
  let [best] = known
  let bound: Bound | undefined
  for (const gap of GAPS) {
    const least = leastWeight(overhang, best, { budget: isBounded ? BUDGETS.bound : budget, gap })
    best = least.direction
    if (isBounded && least.isProven) bound = { area: least.weight * (1 - gap), isExact: gap === 0 }
    if (bound || !isBounded) break
  }
  const ties = merged([[lightest(overhang, [best, negate(best), ...known]), 'least-overhang']]).slice(0, MOST_TIES)

  const candidates = merged([
    [ties.map(({ direction }) => direction), 'least-overhang'],
    [byArea, 'most-wall-area'],
    [byCount, 'most-wall-facets'],
    [bothWays(axes), 'principal-axis'],
    [rests.slice(0, 1).map(({ direction }) => direction), 'flat'],
  ])
  return { candidates, bound }
}

function squareToPairs(groups: NormalGroup[]): Vec3[] {
  const spread = Array.from({ length: GUESS_FACES }, (_, k) => groups[Math.floor((k * groups.length) / GUESS_FACES)])
  return [groups.slice(0, GUESS_FACES), spread]
    .flatMap((faces) => faces.flatMap((a, i) => faces.slice(0, i).map((b) => cross(a.normal, b.normal))))
    .filter((axis) => length(axis) > 1e-3)
    .map(unit)
}

/** Those that tie for the least weight, in their order. */
function lightest(weights: Weights, directions: Vec3[]): Vec3[] {
  const found = directions.map((direction) => weightAlong(weights, direction))
  const slack = 2 * ROUNDING * weights.away.reduce((sum, weight) => sum + weight, 0)
  const least = Math.min(...found)
  return directions.filter((_, i) => found[i] <= least + slack)
}

/** One candidate to a direction, with all the families that offer it. The first stands for those `within` radians. */
export function merged(offers: [Vec3[], Family][], within = 1e-5): Candidate[] {
  const candidates: Candidate[] = []
  for (const [directions, family] of offers) {
    for (const direction of directions) {
      const same = candidates.find((other) => dot(other.direction, direction) > Math.cos(within))
      if (!same) candidates.push({ direction: withoutDust(direction), families: [family] })
      else if (!same.families.includes(family)) same.families.push(family)
    }
  }
  return candidates
}
