// Directions in which a set of faces can be drawn: the unit vectors d with n·d ≥ 0 for every normal n.
import { seededRandom } from '../geometry/scalar'
import { meanOf } from '../geometry/triangle'
import { add, along, cross, dot, length, negate, scale, sub, unit, type Vec3 } from '../geometry/vec3'

export interface CentralDirection {
  direction: Vec3
  /** The least n·d: the sine of the least draft. Noise can make it slightly negative. */
  margin: number
}

/** How far n·d may fall short before it counts, about 0.03°. Normals from float32 meshes are off by about 1e-4. */
export const NORMAL_NOISE = 5e-4

const MAX_PIVOTS = 200
/** The sine of the shortest stretch of directions that is treated as an arc. */
const SHORTEST_ARC = 0.03

/** The least n·d; 1 when there are no normals. */
export function marginOf(normals: Vec3[], direction: Vec3): number {
  let margin = 1
  for (const n of normals) margin = Math.min(margin, dot(n, direction))
  return margin
}

/**
 * The directions that maximise the least n·d, best first. Normals are unit vectors; zero ones are ignored.
 * Faces that all have draft give one direction. Opposed walls leave an arc, and give its middle; a through hole
 * gives both ends. The list is empty when the margin is below about −`noise`, or there is no normal.
 */
export function centralDirection(normals: Vec3[], noise = NORMAL_NOISE): CentralDirection[] {
  const walls = scattered(normals.filter((n) => dot(n, n) > 0))
  if (walls.length === 0) return []
  const rated = (direction: Vec3): CentralDirection => ({ direction, margin: marginOf(walls, direction) })
  const centre = capCentre(walls, noise)
  if (centre) return [rated(centre)]

  // What is left is thin. On each face of a cube, the directions that fit within the noise form a convex polygon.
  const windows = CUBE_FACES.map((face) => clipped(face, walls, -noise, noise / 50)).filter(({ length }) => length)
  if (windows.length === 0) return []
  const onArc = arcMiddles(windows.flat().map(unit), walls).map(rated)
  if (onArc.length && onArc.every(({ direction, margin }) => margin >= -noise && length(direction) > 0)) return onArc
  const peaks = windows.map((window) => rated(peakOf(window, walls, noise))).sort((a, b) => b.margin - a.margin)
  const opposite = peaks.find(({ direction }) => dot(direction, peaks[0].direction) < -0.9)
  return opposite ? [peaks[0], opposite] : [peaks[0]]
}

/**
 * The direction with the greatest projected area, Σ A n·d, among those that give every face `draft` (radians).
 * It is solved on the sphere itself, so it does not snap to facets. Where the area is zero for every direction that
 * fits, as in a through hole, the answer is the first central direction. Undefined when none fits.
 */
export function easiestDirection(
  normals: Vec3[],
  areas: ArrayLike<number>,
  draft = 0,
  noise = NORMAL_NOISE,
): { direction: Vec3; projectedArea: number } | undefined {
  const level = Math.sin(draft)
  const [centre] = centralDirection(normals, noise)
  if (!centre || (level > 0 && centre.margin < level - Math.min(noise, level / 2))) return undefined
  const walls = normals.filter((n) => dot(n, n) > 0)
  const goal = normals.reduce<Vec3>((sum, n, i) => along(sum, n, areas[i]), [0, 0, 0])
  const slack = centre.margin > level + noise ? 1e-9 : noise
  const found = length(goal) > 0 ? highestWithin(walls, unit(goal), level, slack) : undefined
  const direction = found && dot(goal, found) > dot(goal, centre.direction) ? found : centre.direction
  return { direction, projectedArea: dot(goal, direction) }
}

/** In a fixed random order: walls listed in turn round a bore would each cut only a little more away. */
function scattered(normals: Vec3[]): Vec3[] {
  const random = seededRandom()
  for (let i = normals.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1))
    ;[normals[i], normals[j]] = [normals[j], normals[i]]
  }
  return normals
}

function worstOf(normals: Vec3[], direction: Vec3): Vec3 {
  let [worst, least] = [normals[0], Infinity]
  for (const n of normals) {
    const value = dot(n, direction)
    if (value < least) [worst, least] = [n, value]
  }
  return worst
}

/** The centre of the smallest cap that holds the normals, if its margin is above `least`. At most three hold it. */
function capCentre(normals: Vec3[], least: number): Vec3 | undefined {
  let best = { direction: normals[0], margin: 1, basis: [normals[0]] }
  for (let pivot = 0; pivot < MAX_PIVOTS; pivot++) {
    const p = worstOf(normals, best.direction)
    if (dot(p, best.direction) > best.margin - 1e-12) break
    const held = best.basis
    best = { direction: p, margin: -Infinity, basis: [p] }
    const offer = (direction: Vec3, basis: Vec3[]): void => {
      const margin = marginOf([p, ...held], direction)
      if (margin > best.margin) best = { direction, margin, basis }
    }
    for (const q of held) offer(unit(add(p, q)), [p, q])
    held.forEach((q, i) => {
      for (const r of held.slice(i + 1)) {
        const axis = unit(cross(sub(q, p), sub(r, p)))
        offer(dot(axis, p) < 0 ? negate(axis) : axis, [p, q, r])
      }
    })
    if (best.margin <= least) return undefined
  }
  return best.direction
}

/** Maximises goal·d subject to n·d ≥ level, by taking in the most violated constraint until there is none. */
function highestWithin(normals: Vec3[], goal: Vec3, level: number, slack: number): Vec3 | undefined {
  const held: Vec3[] = []
  let direction: Vec3 | undefined = goal
  while (direction && held.length < MAX_PIVOTS) {
    const p = worstOf(normals, direction)
    if (dot(p, direction) >= level - slack) return direction
    const onCircle = along(scale(p, level), unit(along(goal, p, -dot(goal, p))), Math.sqrt(1 - level ** 2))
    direction = [onCircle, ...held.flatMap((q) => circleCrossings(p, q, level))]
      .filter((d) => length(d) > 0.999 && marginOf(held, d) >= level - slack)
      .sort((a, b) => dot(goal, b) - dot(goal, a))[0]
    held.push(p)
  }
  return undefined
}

/** The unit vectors d with p·d = q·d = level. */
function circleCrossings(p: Vec3, q: Vec3, level: number): Vec3[] {
  const foot = scale(add(p, q), level / (1 + dot(p, q)))
  const height = Math.sqrt(1 - dot(foot, foot))
  return height >= 0 ? [height, -height].map((t) => along(foot, unit(cross(p, q)), t)) : []
}

const CUBE_FACES: Vec3[][] = [2, 0, 1].flatMap((axis) =>
  [1, -1].map((side) =>
    [0, 1, 2, 3].map((k) => {
      const corner: Vec3 = [side, side, side]
      corner[(axis + 1) % 3] = k < 2 ? 1 : -1
      corner[(axis + 2) % 3] = k % 3 ? 1 : -1
      return corner
    }),
  ),
)

/** The part of a polygon where n·p ≥ level for every normal. Cuts under `skip` are left out, to keep it small. */
function clipped(polygon: Vec3[], normals: Vec3[], level: number, skip: number): Vec3[] {
  for (const n of normals) {
    if (marginOf(polygon, n) >= level - skip) continue
    const kept: Vec3[] = []
    for (let i = 0; i < polygon.length; i++) {
      const [a, b] = [polygon[i], polygon[(i + 1) % polygon.length]]
      const [over, next] = [dot(n, a) - level, dot(n, b) - level]
      if (over >= 0) kept.push(a)
      if (over * next < 0) kept.push(along(a, sub(b, a), over / (over - next)))
    }
    if (kept.length === 0) return kept
    polygon = kept
  }
  return polygon
}

/** The best direction in a polygon, by raising the level until next to nothing is left. */
function peakOf(window: Vec3[], normals: Vec3[], noise: number): Vec3 {
  let [low, high] = [-noise, 2 * noise]
  while (high - low > 1e-9) {
    const level = (low + high) / 2
    const rest = clipped(window, normals, level, (high - low) / 8)
    if (rest.length) [window, low] = [rest, level]
    else high = level
  }
  return unit(meanOf(window))
}

/** The middle of the arc that `points` lie along; two opposite points of a full circle; none if they span no arc. */
function arcMiddles(points: Vec3[], normals: Vec3[]): Vec3[] {
  const farthestFrom = (a: Vec3): Vec3 => points.reduce((p, q) => (length(cross(a, q)) > length(cross(a, p)) ? q : p))
  const start = farthestFrom(points[0])
  const across = cross(start, farthestFrom(start))
  if (length(across) < SHORTEST_ARC) return []
  // The two opposed walls that hold the arc give its pole more exactly than the points do.
  const pole = unit(sub(worstOf(normals, negate(across)), worstOf(normals, across)))
  const x = unit(along(start, pole, -dot(start, pole)))
  const y = cross(pole, x)
  const angles = points.map((p) => Math.atan2(dot(p, y), dot(p, x))).sort((a, b) => a - b)
  const gaps = angles.map((angle, i) => (i ? angle - angles[i - 1] : angle + 2 * Math.PI - angles[angles.length - 1]))
  const gap = Math.max(...gaps)
  const angle = angles[gaps.indexOf(gap)] + Math.PI - gap / 2
  const middle = along(scale(x, Math.cos(angle)), y, Math.sin(angle))
  // An arc is at most a half circle, and one cube face spans under 110°.
  const middles = gap < 2.5 ? [middle, negate(middle)] : [centredAlong(middle, pole, normals)]
  return middles.map((d) => centredAcross(d, pole, normals))
}

/** Turns `d` about `pole` to midway between the two walls that end its arc. */
function centredAlong(d: Vec3, pole: Vec3, normals: Vec3[]): Vec3 {
  const side = cross(pole, d)
  const angles = normals
    .filter((n) => length(cross(n, pole)) > SHORTEST_ARC)
    .map((n) => Math.atan2(dot(n, side), dot(n, d)))
    .sort((a, b) => a - b)
  const turn = (angles[0] + angles[angles.length - 1]) / 2
  return Math.abs(turn) < SHORTEST_ARC ? along(scale(d, Math.cos(turn)), side, Math.sin(turn)) : d
}

/** Slides `d` towards or away from `pole` to where the margin, which is concave along that line, is greatest. */
function centredAcross(d: Vec3, pole: Vec3, normals: Vec3[]): Vec3 {
  let [low, high] = [-SHORTEST_ARC, SHORTEST_ARC]
  while (high - low > 1e-11) {
    const t = (low + high) / 2
    if (dot(worstOf(normals, along(d, pole, t)), pole) > 0) low = t
    else high = t
  }
  return unit(along(d, pole, low))
}
