// Where to cut a pattern. A plane closes a gap by passing through it, as its two ends then lie in different pieces.
import { rangeAlong, type Plane } from '../../../geometry/plane'
import { lerp, dot, type Vec3 } from '../../../geometry/vec3'
import type { Mesh } from '../../../mesh/mesh'
import { bitsetOf } from '../../../solvers/bitset'
import { fewestSets } from '../../../fabrication/milling/fewest'
import { levelsAlong } from '../../../fabrication/milling/levels'
import { thinned } from '../../../fabrication/milling/probes'
import type { Gap } from './survey'

const LEVELS = 48
const OWN_LEVELS = 16
/** As shares of all gaps: what a cut on a flat face is forgiven, and what one at the very end of the piece is charged. */
const ON_FACE = 0.01
const OFF_CENTRE = 0.005

type Span = { low: number; high: number; weight: number }

const spansOf = (gaps: Gap[], normal: Vec3): Span[] =>
  gaps.map(({ from, to, weight }) => {
    const [a, b] = [dot(from, normal), dot(to, normal)]
    return { low: Math.min(a, b), high: Math.max(a, b), weight }
  })

/** Flat faces, an even spread, and the middles of some gaps, which may be too short for either. */
function levelsFor(
  mesh: Mesh,
  normal: Vec3,
  gaps: Gap[],
  tolerance: number,
): { offset: number; slack: number; cost: number }[] {
  const [low, high] = rangeAlong(mesh.positions, normal)
  const middles = thinned(gaps, OWN_LEVELS).map(({ from, to }) => ({
    offset: dot(lerp(from, to, 0.5), normal),
    isFace: false,
  }))
  return [...levelsAlong(mesh, normal, [low, high], LEVELS), ...middles]
    .filter(({ offset }) => offset > low + 5 * tolerance && offset < high - 5 * tolerance)
    .map(({ offset, isFace }) => ({
      offset,
      slack: isFace ? tolerance : -tolerance / 4,
      cost: (isFace ? 0 : ON_FACE) + OFF_CENTRE * Math.abs((2 * offset - low - high) / (high - low)),
    }))
}

/** The plane after which the two sides, each along its own best axis, hide the least. `gaps` has a list for each axis. */
export function bestCut(mesh: Mesh, normals: Vec3[], gaps: Gap[][], tolerance: number): Plane | undefined {
  const totals = gaps.map((list) => list.reduce((sum, { weight }) => sum + weight, 0))
  const before = Math.min(...totals)
  let [best, least]: [Plane | undefined, number] = [undefined, Infinity]
  for (const normal of normals) {
    const spans = gaps.map((list) => spansOf(list, normal))
    for (const { offset, slack, cost } of levelsFor(mesh, normal, gaps[totals.indexOf(before)], tolerance)) {
      let [below, above] = [Infinity, Infinity]
      for (const list of spans) {
        let [under, over] = [0, 0]
        for (const { low, high, weight } of list) {
          if (high + slack < offset) under += weight
          else if (low - slack > offset) over += weight
        }
        below = Math.min(below, under)
        above = Math.min(above, over)
      }
      // A side that still hides something takes another cut, however little it hides.
      const score = (below + above) / before + cost + 0.25 * (+(below > 0) + +(above > 0))
      if (below + above < before * (1 - 1e-9) && score < least) [best, least] = [{ normal, offset }, score]
    }
  }
  return best
}

/** The fewest planes square to the axis that pass through all its gaps. */
export function layersAlong(mesh: Mesh, axis: Vec3, gaps: Gap[], tolerance: number): Plane[] {
  const spans = spansOf(gaps, axis)
  // Going up, a plane just under the top of each gap that is still open gives the fewest; nicer ones may do as well.
  const tight: number[] = []
  for (const { low, high } of [...spans].sort((a, b) => a.high - b.high))
    if (!(tight.at(-1)! > low)) tight.push(high - Math.min(3 * tolerance, (high - low) / 2))
  const levels = [
    ...levelsFor(mesh, axis, gaps, tolerance).sort((a, b) => a.cost - b.cost),
    ...tight.map((offset) => ({ offset, slack: 0 })),
  ]
  const sets = levels.map(({ offset, slack }) =>
    bitsetOf(
      spans.length,
      [...spans.keys()].filter((i) => offset > spans[i].low - slack && offset < spans[i].high + slack),
    ),
  )
  return fewestSets(sets).chosen.map((s) => ({ normal: axis, offset: levels[s].offset }))
}
