// The fewest planes that free a set of hidden points. Along a normal, the planes that free a point form one interval.
import { rangeAlong, type Plane } from '../../../geometry/plane'
import { hemisphereSamples } from '../../../geometry/sphere'
import { meanOf } from '../../../geometry/triangle'
import { cross, distance, dot, length, sub, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facesOf } from '../../../mesh/flat-faces'
import type { Mesh } from '../../../mesh/mesh'
import { addBit, bitsetOf, isSubset, type Bitset } from '../../../solvers/bitset'
import { fewestSets } from '../../../fabrication/milling/fewest'
import { levelsAlong } from '../../../fabrication/milling/levels'
import type { Target } from './access'

export interface PlaneRules {
  /** The same as the targets were found with. */
  axes: Vec3[]
  tolerance: number
  /** Whether planes square to none of the axes may be used. */
  oblique: boolean
  allows(plane: Plane): boolean
}

interface Candidate extends Plane {
  freed: Bitset
  /** Decides between covers of one size. */
  merit: number
}

const LEVELS = { square: 64, oblique: 24 }
const EQUATORS = { most: 4, leastShare: 0.03 }
const SPREAD_NORMALS = 40
const FACE_NORMALS = 12
/** Planes are also laid through every three of this many hollows. */
const LANDMARKS = 9
/** Beside the share of the targets that a plane opens to a cutter square to it. */
const MERIT = { onFace: 0.15, onEquator: 0.1, squareToBlock: 0.15 }

export function frees({ normal, offset }: Plane, { blockers }: Target, tolerance: number): boolean {
  const [low, high] = rangeAlong(blockers, normal)
  return offset > low - tolerance && offset < high + tolerance
}

/** The levels that halve many chords of the cavity: its planes of symmetry, and those through the axes of its rounds. */
function equatorsOf(behind: number[], ahead: number[], tolerance: number): number[] {
  let middles = ahead
    .flatMap((end, i) => (end - behind[i] > 10 * tolerance ? [(end + behind[i]) / 2] : []))
    .sort((a, b) => a - b)
  const equators: number[] = []
  while (equators.length < EQUATORS.most) {
    let [first, count] = [0, 0]
    for (let i = 0; i < middles.length; i++)
      while (middles[i + count] < middles[i] + 3 * tolerance) [first, count] = [i, count + 1]
    if (count <= Math.max(3, EQUATORS.leastShare * ahead.length)) break
    const level = middles[first + (count >> 1)]
    equators.push(Math.abs(level) < 2 * tolerance ? 0 : level)
    middles = middles.filter((other) => Math.abs(other - level) > 10 * tolerance)
  }
  return equators
}

/** The planes square to one normal that no other of them betters. `axis` is the normal's place among the axes. */
function familyOf(
  mesh: Mesh,
  targets: Target[],
  rules: PlaneRules,
  normal: Vec3,
  axis = -1,
  only?: number,
): Candidate[] {
  const { tolerance } = rules
  const spans = targets.map(({ blockers }) => rangeAlong(blockers, normal))
  const [low, high] = spans.reduce(([a, b], [c, d]) => [Math.min(a, c), Math.max(b, d)])
  const [bottom, top] = rangeAlong(mesh.positions, normal)

  const ends = (side: number): number[] =>
    axis < 0 ? [] : targets.map(({ blockers }) => dot(vectorAt(blockers, 2 * axis + side), normal))
  const [ahead, behind] = [ends(0), ends(1)]
  const equators = equatorsOf(behind, ahead, tolerance)
  const levels = [...equators, ...(only === undefined ? [] : [only])].map((offset) => ({ offset, isFace: false }))
  if (only === undefined)
    levels.push(...levelsAlong(mesh, normal, [low, high], axis < 0 ? LEVELS.oblique : LEVELS.square))
  const family = levels
    .filter(({ offset }) => offset > bottom + 3 * tolerance && offset < top - 3 * tolerance)
    .filter(({ offset }) => rules.allows({ normal, offset }))
    .map(({ offset, isFace }): Candidate => {
      // A face in the plane goes with the other side, and blocks no more. Elsewhere the opening must be real.
      const slack = isFace ? tolerance : -tolerance
      const freed = bitsetOf(targets.length)
      let straight = 0
      for (let i = 0; i < spans.length; i++) {
        if (offset > spans[i][0] - slack && offset < spans[i][1] + slack) addBit(freed, i)
        if (axis >= 0 && offset > behind[i] - slack && offset < ahead[i] + slack) straight++
      }
      const merit =
        straight / targets.length +
        +isFace * MERIT.onFace +
        +equators.includes(offset) * MERIT.onEquator +
        +(axis >= 0 && axis < 3) * MERIT.squareToBlock
      return { normal, offset, freed, merit }
    })
    .sort((a, b) => b.merit - a.merit)
  return family.filter(
    ({ freed }, i) => freed.some(Boolean) && !family.some((other, j) => j < i && isSubset(freed, other.freed)),
  )
}

/** Planes through three far-apart hollows at once, which no even spread of normals would hit. */
function planesThroughHollows(targets: Target[]): Plane[] {
  const centres = targets.map(({ blockers }) =>
    meanOf(Array.from({ length: blockers.length / 3 }, (_, i) => vectorAt(blockers, i))),
  )
  const marks = [centres[0]]
  while (marks.length < LANDMARKS) {
    const gaps = centres.map((p) => Math.min(...marks.map((mark) => distance(p, mark))))
    marks.push(centres[gaps.indexOf(Math.max(...gaps))])
  }
  return marks.flatMap((a, i) =>
    marks.slice(0, i).flatMap((b, j) =>
      marks.slice(0, j).flatMap((c) => {
        const across = cross(sub(b, a), sub(c, a))
        return length(across) > 0 ? [{ normal: unit(across), offset: dot(unit(across), a) }] : []
      }),
    ),
  )
}

/** Targets that no allowed plane frees are left out of the cover. */
export function fewestPlanes(mesh: Mesh, targets: Target[], rules: PlaneRules): { planes: Plane[]; proven: boolean } {
  const candidates = rules.axes
    .flatMap((axis, k) => familyOf(mesh, targets, rules, axis, k))
    .sort((a, b) => b.merit - a.merit)
  const square = candidates.length
  const all = bitsetOf(targets.length, targets.keys())
  if (rules.oblique && !candidates.some(({ freed }) => isSubset(all, freed))) {
    const ofFaces = facesOf(mesh).flats.slice(0, FACE_NORMALS).map(({ normal }) => normal) // prettier-ignore
    for (const normal of [...ofFaces, ...hemisphereSamples(SPREAD_NORMALS)])
      candidates.push(...familyOf(mesh, targets, rules, normal))
    for (const { normal, offset } of planesThroughHollows(targets))
      candidates.push(...familyOf(mesh, targets, rules, normal, -1, offset))
  }
  const { chosen, proven } = fewestSets(candidates.map(({ freed }) => freed), square) // prettier-ignore
  return { planes: chosen.map((s) => ({ normal: candidates[s].normal, offset: candidates[s].offset })), proven }
}

/** With more planes than this, not every order is tried. */
const MOST_ORDERED = 5

/** The plane to cut with first, so that sparing each side that hides nothing leaves the fewest pieces. */
export function firstCut(targets: Target[], planes: Plane[], tolerance: number): Plane | undefined {
  const sides = planes.map((plane) =>
    targets.map((target) =>
      frees(plane, target, tolerance) ? 0 : Math.sign(dot(plane.normal, target.point) - plane.offset),
    ),
  )
  function best(open: number[], left: number[]): { pieces: number; plane?: number } {
    const useful = left
      .map((plane) => ({ plane, gain: open.filter((i) => sides[plane][i] === 0).length }))
      .filter(({ gain }) => gain > 0)
      .sort((a, b) => b.gain - a.gain)
    const orders = useful.slice(0, useful.length > MOST_ORDERED ? 1 : undefined).map(({ plane }) => {
      const others = left.filter((other) => other !== plane)
      const [above, below] = [1, -1].map((side) => best(open.filter((i) => sides[plane][i] === side), others)) // prettier-ignore
      return { plane, pieces: above.pieces + below.pieces }
    })
    return orders.sort((a, b) => a.pieces - b.pieces)[0] ?? { pieces: 1 }
  }
  const { plane } = best([...targets.keys()], [...planes.keys()])
  return plane === undefined ? undefined : planes[plane]
}
