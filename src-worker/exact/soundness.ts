// What can go wrong when a mesh's borders move to the true surfaces: edges that cross, turn round or miss their faces.
import { boundsOfPoints, grownBox } from '../geometry/box'
import { closestOnSegment, meanOf } from '../geometry/triangle'
import { cross, distance, dot, length, lerp, sub, unit, type Vec3 } from '../geometry/vec3'
import { loopLength, vectorArea } from '../mesh/loops'
import { boxTreeOf, meetingPairs } from '../mesh/repair/box-tree'
import type { Brep, Edge, EdgeUse, Face } from './brep'
import { curveAt } from './curves'
import { PRECISION } from './patches'
import { distanceToSurface, footOn, planeThrough, type Surface } from './surfaces'

/** In tolerances: the farthest that an edge may lie from its face, and the shortest that it may be. */
const WIDEST_GAP = 1
const SHORTEST_EDGE = 0.4
/** In tolerances: the least mean width of a face that the part did not have. */
const NARROWEST_FACE = 0.1

const pointsOfEdges = new WeakMap<Edge, Vec3[]>()

/** From vertex to vertex, and finer than the mesh. */
function pointsOf(edge: Edge): Vec3[] {
  const { arc, ends, trace } = edge
  const count = arc.curve.kind === 'line' ? 1 : Math.min(200, 4 * trace.length)
  const between = (i: number): Vec3 => curveAt(arc.curve, arc.from + ((arc.to - arc.from) * (i + 1)) / count)
  if (!pointsOfEdges.has(edge)) pointsOfEdges.set(edge, [ends[0], ...Array.from({ length: count - 1 }, (_, i) => between(i)), ends[1]])
  return pointsOfEdges.get(edge)!
}

const ringOf = (loop: EdgeUse[], points: (edge: Edge) => Vec3[]): Vec3[] =>
  loop.flatMap(({ edge, isForward }) => (isForward ? points(edge) : points(edge).toReversed()).slice(1))

/** An edge of the CAD part on its own face is as good as the file made it. */
const isOriginal = ({ patch }: Face, { cad }: Edge): boolean => cad !== undefined && patch.edges?.has(cad) === true

const gaps = new WeakMap<Edge, Map<Surface, { size: number; at: Vec3 }>>()

function gapBetween(edge: Edge, surface: Surface): { size: number; at: Vec3 } {
  const known = gaps.get(edge) ?? gaps.set(edge, new Map()).get(edge)!
  if (!known.has(surface)) {
    const all = pointsOf(edge)
    const points = all.length === 2 ? [...all, lerp(all[0], all[1], 0.5)] : all.filter((_, i) => i % Math.ceil(all.length / 16) === 0)
    const measured = [...points, edge.ends[1]].map((at) => ({ at, size: distanceToSurface(surface, at) }))
    known.set(surface, measured.reduce((a, b) => (b.size <= a.size ? a : b))) // prettier-ignore
  }
  return known.get(surface)!
}

/** In mm: the farthest that an edge which we made lies from one of its faces, and where. */
export const gapOf = ({ shells }: Brep): { size: number; at: Vec3 } =>
  shells
    .flat()
    .flatMap((face) => face.loops.flat().flatMap(({ edge }) => (isOriginal(face, edge) ? [] : gapBetween(edge, face.patch.surface))))
    .reduce((a, b) => (b.size <= a.size ? a : b), { size: 0, at: [0, 0, 0] })

/** A facet whose corners have moved on to the part's edges follows them, if that halves its gap. */
export function withPlanesRefitted({ shells }: Brep, tolerance: number): Brep {
  const refitted = (face: Face): Face => {
    const { patch, loops, sample } = face
    if (patch.source === 'cad' || patch.surface.kind !== 'plane' || loops.length > 1) return face
    const ring = ringOf(loops[0], pointsOf)
    const gapTo = (surface: Surface): number => ring.reduce((most, p) => Math.max(most, distanceToSurface(surface, p)), 0)
    const gap = gapTo(patch.surface)
    if (gap < PRECISION * tolerance) return face
    const normal = unit(vectorArea(ring))
    const surface = planeThrough(meanOf(ring), normal)
    const isBetter = dot(normal, sample.normal) > 0.7 && gapTo(surface) < gap / 2
    return isBetter ? { ...face, patch: { ...patch, surface }, isOutward: true } : face
  }
  return { shells: shells.map((faces) => faces.map(refitted)) }
}

export function faultyEdges({ shells }: Brep, tolerance: number, sound: Set<string>): Edge[] {
  const why = (w: string) => (e: Edge) => Object.assign(e, { why: w })
  return shells.flat().flatMap((face) => {
    const edges = face.loops.flat().map(({ edge }) => edge)
    const key = String(face.loops.flat().map(({ edge, isForward }) => (isForward ? edge.id : -edge.id)))
    if (sound.has(key)) return []
    const isWhole = ({ cad, arc }: Edge): boolean => cad?.from === arc.from && cad.to === arc.to
    if (edges.every((edge) => isOriginal(face, edge) && isWhole(edge)) && edges.length > 2) return []
    const isStunted = (edge: Edge): boolean =>
      !(edge.arc.from < edge.arc.to) || dot(sub(...edge.ends), sub(edge.trace[0], edge.trace.at(-1)!)) < 0 || (!isWhole(edge) && loopLength(pointsOf(edge)) < 2 * SHORTEST_EDGE * tolerance)
    const misses = (edge: Edge): boolean => !isOriginal(face, edge) && !(gapBetween(edge, face.patch.surface).size < WIDEST_GAP * tolerance)
    if (edges.some(isStunted)) return edges.filter(isStunted).map(why('stunted'))
    const faulty = [
      ...edges.filter(misses).map(why('gap')),
      ...face.loops.filter((loop) => isTurned(loop, tolerance)).flatMap((loop) => loop.map(({ edge }) => edge)).map(why('turned')),
      ...crossingEdges(face, tolerance).map(why('cross')),
    ]
    if (faulty.length === 0) sound.add(key)
    return faulty
  })
}

export const vanishedFaces = ({ shells }: Brep, among: Set<Edge>, tolerance: number): Face[] =>
  shells.flat().filter(({ loops }) => loops.length === 1 && loops[0].every(({ edge }) => among.has(edge)) && isTurned(loops[0], tolerance))

/** Whether a loop has closed up, or runs the other way round than in the mesh. */
function isTurned(loop: EdgeUse[], tolerance: number): boolean {
  // A loop with a seam goes round its surface, and may enclose nothing as seen from any side.
  if (new Set(loop.map(({ edge }) => edge)).size < loop.length) return false
  const ring = ringOf(loop, pointsOf)
  const [now, before] = [ring, ringOf(loop, ({ trace }) => trace)].map(vectorArea)
  return dot(now, before) <= 0 || 2 * length(now) < NARROWEST_FACE * tolerance * loopLength(ring)
}

/** The edges of a face that cross one another, as seen along its normal. */
function crossingEdges({ patch, loops }: Face, tolerance: number): Edge[] {
  const segments = [...new Set(loops.flat().map(({ edge }) => edge))].flatMap((edge) =>
    pointsOf(edge).slice(1).map((to, i) => ({ edge, ends: [pointsOf(edge)[i], to] })), // prettier-ignore
  )
  const boxes = segments.map(({ ends }) => grownBox(boundsOfPoints(ends), tolerance / 2)).flatMap(({ min, max }) => [...min, ...max])
  const crossing = new Set<Edge>()
  meetingPairs(boxTreeOf(Float64Array.from(boxes)), (i, j) => {
    const [one, other] = [segments[i], segments[j]]
    if ((one.edge.cad && other.edge.cad && one.edge.cad !== other.edge.cad) || one.ends.some((p) => other.ends.includes(p))) return true
    const [[a, b], [c, d]] = [one.ends, other.ends]
    if (one.edge === other.edge && one.edge.arc.curve.kind !== 'spline') return true
    const [u, v] = [sub(b, a), sub(d, c)]
    const across = (normal: Vec3): Vec3 | undefined => {
      const [s, t] = [v, u].map((run) => dot(cross(sub(c, a), run), normal) / dot(cross(u, v), normal))
      const isMet = s >= 0 && s <= 1 && t >= 0 && t <= 1 && distance(lerp(a, b, s), lerp(c, d, t)) < 2 * tolerance
      return isMet ? lerp(a, b, s) : undefined
    }
    // The surface's normal is dear, so segments that pass far from each other are ruled out without it.
    const isNear = across(cross(u, v)) ?? [[a, c, d], [b, c, d], [c, a, b], [d, a, b]].some(([p, q, r]) => distance(p, closestOnSegment(p, q, r)) < tolerance)
    if (isNear && across(footOn(patch.surface, length(u) < length(v) ? a : c).normal)) crossing.add(one.edge).add(other.edge)
    return true
  })
  return [...crossing]
}
