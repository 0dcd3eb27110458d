// The search for the base plane between a cluster and its parent.
import { radians } from '../../../geometry/scalar'
import { ringAround } from '../../../geometry/sphere'
import { meanOf } from '../../../geometry/triangle'
import {
  along,
  cross,
  distance,
  dot,
  length,
  negate,
  perpendicular,
  sub,
  unit,
  Z,
  type Vec3,
} from '../../../geometry/vec3'
import type { BuildPlane } from '../../../mesh/section'
import type { Cluster } from './clusters'
import { turnedTowards } from './skeleton'
import type { Trial } from './trial'

export interface Search {
  /** The most that one attempt moves a plane, in mm, and turns it, in degrees. */
  shift: number
  turn: number
  /** The most that a section may grow over the first plane's, in percent. */
  growth: number
  /** For each first plane that is followed up. */
  attempts: number
}

const BORDER_PLANES = 6
/** Places along a limb at which a square cut is tried, from the parent's centre at −1 to the child's at 1. */
const STATIONS = [-0.6, -0.3, 0, 0.15, 0.3, 0.5, 0.75, 1]
const FOLLOWED_UP = 3

const byScore = (a: Trial, b: Trial): number => b.score - a.score

/** Planes through three random points of the border, and square cuts along the limb. */
function firstPlanes({ border, centre, axis }: Cluster, parent: Cluster, random: () => number): BuildPlane[] {
  const middle = meanOf(border)
  const outward = sub(centre, middle)
  const through = Array.from({ length: BORDER_PLANES }, (): BuildPlane => {
    const [a, b, c] = [0, 1, 2].map(() => border[Math.floor(random() * border.length)])
    const normal = unit(cross(sub(b, a), sub(c, a)))
    return { point: a, normal: dot(normal, sub(centre, parent.centre)) < 0 ? negate(normal) : normal }
  })
  const square = [axis, unit(outward), unit(sub(centre, parent.centre))].flatMap((normal) =>
    STATIONS.map((station) => ({
      point: along(middle, normal, station * distance(middle, station < 0 ? parent.centre : centre)),
      normal,
    })),
  )
  return [...through, ...square].filter(({ normal }) => length(normal) > 0)
}

/**
 * Shifts and turns a plane at random, and goes on from each that is better and whose section has not grown too much.
 * Returns those, best first; the last is `first`.
 */
export function repaired(
  first: Trial,
  judge: (plane: BuildPlane) => Trial,
  search: Search,
  random: () => number,
): Trial[] {
  const found = [first]
  let largest = first.area * (1 + search.growth / 100)
  for (let attempt = 0; attempt < search.attempts; attempt++) {
    const { point, normal } = found[0].plane
    const side: Vec3 = ringAround(normal, Math.PI / 2, 24, perpendicular(normal))[Math.floor(24 * random())]
    // Often only one of the two helps, as when a plane is up against a neighbour.
    const [shifts, turns] = [attempt % 3 !== 1, attempt % 3 !== 0]
    const shifted = along(point, normal, shifts ? (2 * random() - 1) * search.shift : 0)
    const angle = turns ? radians(random() * search.turn) : 0
    // A base that faces down has only one way to turn.
    const trial = judge({
      point: shifted,
      normal: turnedTowards(normal, found[0].fault === 'droops' ? Z : side, angle),
    })
    largest ||= trial.area * (1 + search.growth / 100)
    if (trial.score > found[0].score && trial.area <= largest) found.unshift(trial)
  }
  return found
}

/** All that was found, best first. Only worthwhile first planes are followed up. */
export function jointTrials(
  child: Cluster,
  parent: Cluster,
  judge: (plane: BuildPlane) => Trial,
  search: Search,
  random: () => number,
  isWorthwhile: (trial: Trial) => boolean,
): Trial[] {
  const firsts = firstPlanes(child, parent, random).map(judge).sort(byScore)
  // A square cut of a level limb is a hair short of sound, and often the best once it is mended.
  const worthwhile = firsts.filter(isWorthwhile)
  const nearMiss = worthwhile
    .slice(FOLLOWED_UP)
    .filter(({ fault }) => fault === 'droops')
    .sort((a, b) => b.gain - a.gain)
  const followed = [...worthwhile.slice(0, FOLLOWED_UP), ...nearMiss.slice(0, 1)]
  return [...firsts, ...followed.flatMap((first) => repaired(first, judge, search, random))].sort(byScore)
}
