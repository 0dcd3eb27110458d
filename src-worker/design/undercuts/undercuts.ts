// The part's undercuts along a pull: the second stage of a mold, and the list that `features` describes.
import { boundsOfPoints, boxCentre, boxDiagonal, boxSize, type Box } from '../../geometry/box'
import { planArea } from '../../geometry/plan-area'
import { meanOf } from '../../geometry/triangle'
import { along, distance, dot, length, lerp, negate, scale, vectorAt, Z, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { thinned, Thinning } from '../../spatial/clusters'
import { inradiusBound, locksAmong } from '../../visibility/interference'
import type { Overhang } from '../../visibility/overhangs'
import { NOISE_DEPTH, type PlacedPart } from '../setup'
import { bordersOf, depthBehind, mouthsAmong, type Border, type MouthEdge } from './borders'
import { connectedAir, forEachCorner, pairKey, trappedAirOf, type Prism } from './trapped-air'

/** One connected body of trapped air. All is in the mold's frame, in mm. */
export interface Undercut {
  /** Like undercuts share it. From 0. */
  group: number
  bounds: Box
  /** A point in its air, near the middle. */
  at: Vec3
  /** Points all through the air, at most about `spacing` apart, and the air's exact corners. */
  points: Vec3[]
  spacing: number
  corners: Vec3[]
  /** Points just off its floors and roofs. Steel that is left there locks the part, however thin it is. */
  skin: Vec3[]
  /** The part's triangles that are its floors and roofs. */
  triangles: number[]
  /** The `pairKey` of each floor and roof that have some of its air between them. */
  pairs: Float64Array
  /** Its floors and roofs, each with the area that it covers in plan. */
  faces: { normal: Vec3; planArea: number }[]
  /** The normals of its upright walls. */
  walls: Vec3[]
  /** A pocket, a lip or a groove has one, a window or a bore has two, and a sealed hollow has none. */
  mouths: MouthEdge[][]
  /** The level direction that its only mouth faces. A groove all round and a window have none. */
  facing?: Vec3
  area: number
  volume: number
  /** How far it reaches behind its mouths, across the pull. */
  depth: number
  /** How far a fill would stand off the part's surface, up to the limit that was asked for. */
  fillDepth: number
}

/** Where one body of air ends in plan. */
interface Outline {
  edges: MouthEdge[]
  walls: Border[]
}

const SPACINGS_PER_DIAGONAL = 120
const MOST_POINTS = 1500
/** Undercuts whose sizes agree to this share are alike. Two copies of one feature are seldom tessellated alike. */
const LIKENESS = 0.06
/** A mouth faces one way if its edges' normals add up to this share of its length. Half a ring has 0.64. */
const ONE_WAY = 0.3

/**
 * Takes the part in the mold's frame, and gives its undercuts by group, largest group first. Noise that locks nothing
 * is left out. Fill depths are measured no farther than `fillLimit`, in mm.
 */
export function undercutsOf(placed: PlacedPart, fillLimit: number): Undercut[] {
  const { part, bounds, tolerance } = placed
  const spacing = boxDiagonal(bounds) / SPACINGS_PER_DIAGONAL
  const { prisms, slivers } = trappedAirOf(placed, spacing)
  const { normals } = facetsOf(part)
  const locks = (air: Overhang[]): boolean =>
    air.some(({ polygon }) => inradiusBound(polygon) > tolerance / 2) || locksAmong(air, tolerance, 1).length > 0
  const { edges, walls, neighbours } = bordersOf(placed, prisms)
  const bodies = connectedAir(prisms, tolerance, neighbours)
  const borders = bodies.map((): Outline => ({ edges: [], walls: [] }))
  const bordersAt = new Map(bodies.flatMap((air, i) => air.map((prism) => [prism, borders[i]] as const)))
  for (const [edge, prism] of edges) bordersAt.get(prism)!.edges.push(edge)
  for (const [wall, prism] of walls) bordersAt.get(prism)!.walls.push(wall)
  const undercuts = [
    ...bodies.flatMap((air, i) => (locks(air) ? featureOf(placed, air, borders[i], normals, spacing, fillLimit) : [])),
    ...connectedAir(slivers, tolerance)
      .filter(locks)
      .map((air) => {
        const middles = air.flatMap(({ polygon, gapAt }) => polygon.map((p) => along(p, Z, gapAt(p) / 2)))
        return {
          ...measured(air, normals, tolerance),
          depth: NOISE_DEPTH * tolerance,
          fillDepth: farthestOff(placed, middles, fillLimit),
        }
      }),
  ]
  return grouped(undercuts, tolerance)
}

/** What the floors and roofs alone tell. */
function measured(air: Overhang[], normals: Float64Array, tolerance: number): Undercut {
  const thinning = new Thinning(tolerance / 10)
  for (const overhang of air) forEachCorner(overhang, (x, y, z) => thinning.add(x, y, z))
  const corners = thinning.points()
  const bounds = boundsOfPoints(corners)
  const areas = new Map<number, number>()
  let volume = 0
  for (const { floor, roof, polygon, gapAt } of air) {
    const area = planArea(polygon)
    volume += area * gapAt(meanOf(polygon))
    for (const t of [floor, roof]) areas.set(t, (areas.get(t) ?? 0) + area)
  }
  const faces = [...areas].map(([t, planArea]) => ({ normal: vectorAt(normals, t), planArea }))
  return {
    group: 0,
    bounds,
    at: corners[corners.length >> 1],
    points: [],
    spacing: 0,
    corners,
    skin: [],
    triangles: [...areas.keys()],
    pairs: Float64Array.from(air, ({ floor, roof }) => pairKey(floor, roof)),
    faces,
    walls: [],
    mouths: [],
    area: faces.reduce((sum, { normal, planArea }) => sum + planArea / Math.abs(normal[2]), 0),
    volume,
    depth: 0,
    fillDepth: 0,
  }
}

function featureOf(
  placed: PlacedPart,
  air: Prism[],
  { edges, walls }: Outline,
  normals: Float64Array,
  least: number,
  limit: number,
): Undercut {
  const { tolerance } = placed
  const known = measured(air, normals, tolerance)
  const mouths = mouthsAmong(edges, tolerance)

  const { points, skin, spacing } = pointsIn(air, Math.min(least, boxDiagonal(known.bounds) / 10) / 3, least, tolerance)

  const sum = edges.reduce<Vec3>((total, edge) => along(total, edge.outward, edge.length), [0, 0, 0])
  const isOneWay = mouths.length === 1 && length(sum) > ONE_WAY * edges.reduce((total, edge) => total + edge.length, 0)
  const facing = isOneWay ? scale(sum, 1 / length(sum)) : undefined
  // A hook is open at its ends too, but its depth is that behind its front.
  const front = edges.filter(({ outward }) => !facing || dot(outward, facing) > ONE_WAY)
  const depth = depthBehind(front, [...known.corners, ...points])
  // A fill stands farthest off the part at a mouth: in its middle or, where it is a wedge, near its floor or its roof.
  const inMouths = edges.flatMap(({ from, to, height }) =>
    [0, -1, 1].map((way) => along(lerp(from, to, 0.5), Z, way * Math.max(0, height / 2 - depth))),
  )
  return {
    ...known,
    at: nearestTo(boxCentre(known.bounds), points),
    points,
    spacing: Math.max(spacing, least),
    skin,
    walls: walls
      .filter((wall) => Math.min(wall.height, wall.length) > 4 * tolerance)
      .map(({ outward }) => negate(outward)),
    mouths,
    facing,
    area: walls.reduce((area, wall) => area + wall.length * wall.height, known.area),
    depth,
    fillDepth: farthestOff(placed, [...inMouths, ...points], limit),
  }
}

/** At most `MOST_POINTS` points through the air, no closer than about `finest`, and more just off its floors and roofs. */
function pointsIn(
  air: Prism[],
  finest: number,
  layer: number,
  tolerance: number,
): Pick<Undercut, 'points' | 'skin' | 'spacing'> {
  const [inAir, onSkin] = [new Thinning(finest), new Thinning(finest)]
  for (const { spans } of air) {
    for (const { x, y, low, high } of spans) {
      const lift = Math.min(tolerance, (high - low) / 2)
      const layers = 2 * Math.min(8, Math.ceil((high - low) / (2 * layer)))
      for (let k = 0; k <= layers; k++) inAir.add(x, y, low + lift + ((high - low - 2 * lift) * k) / layers)
      onSkin.add(x, y, low + tolerance / 100)
      onSkin.add(x, y, high - tolerance / 100)
    }
  }
  let [points, spacing] = [inAir.points(), finest]
  while (points.length > MOST_POINTS)
    points = thinned(points, (spacing *= Math.max(1.2, Math.cbrt(points.length / MOST_POINTS))))
  return { points, skin: thinned(onSkin.points(), spacing / 2), spacing }
}

/**
 * How far the farthest of the points is from the part's surface, in mm: at least a quarter of the tolerance, at most
 * `limit`.
 */
export function farthestOff({ grid, tolerance }: PlacedPart, points: Vec3[], limit: number): number {
  let most = tolerance / 4
  for (const p of points) if (most < limit && !grid.surfaceWithin(p, most)) most = grid.distanceFrom(p, 2 * most, limit)
  return most
}

const nearestTo = (target: Vec3, points: Vec3[]): Vec3 =>
  points.reduce((best, p) => (distance(p, target) < distance(best, target) ? p : best))

function grouped(undercuts: Undercut[], tolerance: number): Undercut[] {
  const agree = (a: number, b: number, noise: number): boolean => Math.abs(a - b) <= LIKENESS * Math.max(a, b) + noise
  const areAlike = (a: Undercut, b: Undercut): boolean =>
    a.mouths.length === b.mouths.length &&
    agree(a.volume, b.volume, (a.area * tolerance) / 4) &&
    agree(a.depth, b.depth, 2 * tolerance) &&
    agree(boxSize(a.bounds)[2], boxSize(b.bounds)[2], 2 * tolerance)
  const groups: Undercut[][] = []
  for (const undercut of undercuts.toSorted((a, b) => b.volume - a.volume)) {
    const group = groups.find(([first]) => areAlike(first, undercut))
    if (group) group.push(undercut)
    else groups.push([undercut])
  }
  // Within a group they go by place, as their volumes differ only by rounding.
  const turnOf = ({ bounds }: Undercut): number => {
    const [x, y] = boxCentre(bounds)
    return Math.atan2(y + 3 * tolerance, x)
  }
  return groups.flatMap((members, group) =>
    members.toSorted((a, b) => turnOf(a) - turnOf(b)).map((undercut) => ({ ...undercut, group })),
  )
}
