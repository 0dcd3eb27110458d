// A part's own axes. Walls without draft are free along one exact direction only, which no sampling would hit.
import { frameAlong } from '../../geometry/frame'
import { angleBetweenAxes, distinctAxes } from '../../geometry/sphere'
import type { Principal } from '../../geometry/sphere-moments'
import { along, cross, dot, negate, unit, X, Y, Z, type Vec3 } from '../../geometry/vec3'
import { facetsOf, type Facets } from '../../mesh/measure'
import type { Mesh } from '../../mesh/mesh'
import { faceAxesOf, largerFirst } from './face-axes'
import { surfaceMoments } from './moments'
import { refitAxis, withoutDust } from './refit'

export interface Seed {
  /** A unit vector whose sign means nothing. */
  direction: Vec3
  /** The share of the surface that is square to it, parallel to it or turned about it; 0 for an axis of the file. */
  weight: number
  /** From planes, cylinders, cones and extrusions; from the shape as a whole; or from the file's frame. */
  origin: 'faces' | 'shape' | 'file'
}

/** How many axes of each kind are kept. Each kind has its own places, so that planes cannot crowd out a small hole. */
const MOST = { planes: 16, rounds: 24, extrusions: 8 }
/** Radians within which two axes are one. */
const SAME = 1e-3
/** The share of the surface that no chance aligns with an axis. */
const FIRM = 0.03
const SHAPE_WEIGHT = 1e-9

/** Meshes are immutable, and the pull, the block and the slides all ask. */
const known = new WeakMap<Mesh, { seeds: Seed[]; faceIds?: ArrayLike<number> }>()

/** Strongest first, one per axis, accurate to rounding. */
export function seedDirections(mesh: Mesh, faceIds?: ArrayLike<number>, facets?: Facets): Seed[] {
  let entry = known.get(mesh)
  if (!entry || (faceIds && faceIds !== entry.faceIds)) {
    known.set(mesh, (entry = { seeds: findSeeds(mesh, facets ?? facetsOf(mesh), faceIds), faceIds }))
  }
  return entry.seeds.slice()
}

function findSeeds(mesh: Mesh, facets: Facets, faceIds?: ArrayLike<number>): Seed[] {
  const total = facets.areas.reduce((sum, area) => sum + area, 0)
  const { planes, rounds, extrusions } = faceAxesOf(mesh, facets, faceIds)
  const guesses = [
    ...distinctAxes(planes, SAME, MOST.planes),
    ...distinctAxes(rounds, SAME, MOST.rounds),
    ...distinctAxes(extrusions, SAME, MOST.extrusions),
  ].sort(largerFirst(({ area }) => area))
  const fits = distinctAxes(guesses, SAME).map(({ direction: guess, area }) => {
    const fit = refitAxis(facets, guess)
    // Faces elsewhere that are nearly upright by chance would drag a small hole's axis away.
    const isDragged = fit.support < FIRM * total && angleBetweenAxes(fit.direction, guess) > SAME / 10
    if (isDragged) return { direction: withoutDust(guess), support: area, snugness: 0 }
    return { ...fit, support: Math.max(fit.support, area) }
  })
  const ofFaces = fits
    .sort(largerFirst(({ support }) => support))
    // Of several fits of one axis, the snuggest takes the strongest's place.
    .map(({ direction, support }): Seed => {
      const alike = fits.filter((other) => angleBetweenAxes(other.direction, direction) < SAME)
      const snuggest = alike.reduce((best, other) => (other.snugness > best.snugness ? other : best))
      return { direction: snuggest.direction, weight: support / total, origin: 'faces' }
    })

  // A turned part also opens across its main axis, and a tee across both of its axes.
  const principal = principalAxes(mesh, facets)
  const main = ofFaces[0]?.direction ?? principal[0]
  const across = main ? [acrossAxis(mesh, facets, ofFaces, main)] : []
  if (main) across.push(cross(main, across[0]))
  const ofShape = [...across, ...principal].map((direction): Seed => ({
    direction: withoutDust(direction),
    weight: SHAPE_WEIGHT,
    origin: 'shape',
  }))
  const ofFile = [Z, Y, X].map((axis): Seed => ({ direction: [...axis], weight: 0, origin: 'file' }))
  return distinctAxes([...ofFaces, ...ofShape, ...ofFile], SAME)
}

/** The part's natural x direction across `pull`, to which the block is aligned. It turns with the part. */
export function partAxis(mesh: Mesh, pull: Vec3, faceIds?: ArrayLike<number>): Vec3 {
  const facets = facetsOf(mesh)
  const ofFaces = seedDirections(mesh, faceIds, facets).filter(({ origin }) => origin === 'faces')
  return acrossAxis(mesh, facets, ofFaces, unit(pull))
}

/** Of the faces' axes across the pull, the one with the smallest block; x is the block's longer side. */
function acrossAxis(mesh: Mesh, facets: Facets, ofFaces: Seed[], pull: Vec3): Vec3 {
  const level = ofFaces.filter(({ direction }) => Math.abs(dot(direction, pull)) < 0.2).slice(0, 4)
  const { centre, moments } = surfaceMoments(mesh, facets, pull)
  const [, minor, major] = moments.principal()
  const hints = level.map(({ direction }) => direction)
  const outmost = outmostFrom(mesh, centre, pull)
  hints.push(differ(minor, major) ? major.axis : outmost)
  const [best] = hints
    .map((hint, i) => {
      const { x, y } = frameAlong(pull, hint)
      const [width, depth] = [extentAlong(mesh, x), extentAlong(mesh, y)]
      // Steel saved by leaving the faces' axes must be worth a skewed part.
      return { axis: depth > 1.001 * width ? y : x, plan: width * depth * (i < level.length ? 1 : 1.15) }
    })
    .sort(largerFirst(({ plan }) => -plan))
  // Upright in its file, a part keeps the file's sense; otherwise the sense comes from its shape.
  const axis = withoutDust(best.axis)
  const sense = axis.includes(1) || axis.includes(-1) ? axis[0] + axis[1] + axis[2] : senseOf(mesh, centre, axis)
  return sense < 0 ? negate(axis) : axis
}

const differ = (a: Principal, b: Principal): boolean => Math.abs(a.value - b.value) > 0.01 * Math.max(a.value, b.value)

/** Only those that the shape fixes: a round part has one, a ball has none. */
function principalAxes(mesh: Mesh, facets: Facets): Vec3[] {
  const all = surfaceMoments(mesh, facets).moments.principal()
  return all.filter((one) => all.every((other) => other === one || differ(one, other))).map(({ axis }) => axis)
}

/** The way from the axis through `centre` to the first of the vertices that are farthest from it. */
function outmostFrom({ positions: p }: Mesh, centre: Vec3, axis: Vec3): Vec3 {
  let [farthest, outmost]: [number, Vec3] = [0, X]
  for (let i = 0; i < p.length; i += 3) {
    const x = p[i] - centre[0], y = p[i + 1] - centre[1], z = p[i + 2] - centre[2] // prettier-ignore
    const height = x * axis[0] + y * axis[1] + z * axis[2]
    const squared = x * x + y * y + z * z - height * height
    if (squared > 1.002 * farthest) [farthest, outmost] = [squared, unit(along([x, y, z], axis, -height))]
  }
  return outmost
}

/** The sign along `axis` of the first vertex that is clearly off the middle. */
function senseOf(mesh: Mesh, centre: Vec3, axis: Vec3): number {
  const { positions: p } = mesh
  const clear = 0.0713 * extentAlong(mesh, axis)
  for (let i = 0; i < p.length; i += 3) {
    const offset = dot([p[i], p[i + 1], p[i + 2]], axis) - dot(centre, axis)
    if (Math.abs(offset) > clear) return offset
  }
  return 1
}

export function extentAlong({ positions: p }: Mesh, [x, y, z]: Vec3): number {
  let low = Infinity
  let high = -Infinity
  for (let i = 0; i < p.length; i += 3) {
    const height = p[i] * x + p[i + 1] * y + p[i + 2] * z
    if (height < low) low = height
    if (height > high) high = height
  }
  return high - low
}
