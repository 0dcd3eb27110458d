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
const WIDEST_SCRATCH = 2

const pointsOfEdges = new WeakMap<Edge, Vec3[]>()

/** From vertex to vertex, and finer than the mesh. */
function pointsOf(edge: Edge): Vec3[] {
  const { arc, ends, trace } = edge
  const count = arc.curve.kind === 'line' ? 1 : Math.min(200, 4 * trace.length)
  const between = (i: number): Vec3 => curveAt(arc.curve, arc.from + ((arc.to - arc.from) * (i + 1)) / count)
  if (!pointsOfEdges.has(edge))
    pointsOfEdges.set(edge, [ends[0], ...Array.from({ length: count - 1 }, (_, i) => between(i)), ends[1]])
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
    const points =
      all.length === 2
        ? [...all, lerp(all[0], all[1], 0.5)]
        : all.filter((_, i) => i % Math.ceil(all.length / 16) === 0)
    const measured = [...points, edge.ends[1]].map((at) => ({ at, size: distanceToSurface(surface, at) }))
    known.set(surface, measured.reduce((a, b) => (b.size <= a.size ? a : b))) // prettier-ignore
  }
  return known.get(surface)!
}

/** For each edge that we made and each of its faces: the farthest that it lies from that face, in mm, and where. */
export const gapsOf = ({ shells }: Brep): { size: number; at: Vec3 }[] =>
  shells
    .flat()
    .flatMap((face) =>
      face.loops.flat().flatMap(({ edge }) => (isOriginal(face, edge) ? [] : gapBetween(edge, face.patch.surface))),
    )

/** A facet whose corners have moved on to the part's edges follows them, if that halves its gap. */
export function withPlanesRefitted({ shells, mesh }: Brep, tolerance: number): Brep {
  const refitted = (face: Face): Face => {
    const { patch, loops, sample } = face
    if (patch.source === 'cad' || patch.surface.kind !== 'plane' || loops.length > 1) return face
    const ring = ringOf(loops[0], pointsOf)
    const gapTo = (surface: Surface): number =>
      ring.reduce((most, p) => Math.max(most, distanceToSurface(surface, p)), 0)
    const gap = gapTo(patch.surface)
    if (gap < PRECISION * tolerance) return face
    const normal = unit(vectorArea(ring))
    const surface = planeThrough(meanOf(ring), normal)
    const isBetter = dot(normal, sample.normal) > 0.7 && gapTo(surface) < gap / 2
    return isBetter ? { ...face, patch: { ...patch, surface }, isOutward: true } : face
  }
  return { shells: shells.map((faces) => faces.map(refitted)), mesh }
}

/**
 * The edges that cross others, run backwards or have shrunk away, and those that miss a face. `sound` remembers the
 * faces that had none, for the next build of the same mesh.
 */
export function faultyEdges(
  { shells }: Brep,
  tolerance: number,
  sound: Set<string>,
): { crossing: Set<Edge>; gaping: Set<Edge> } {
  const [crossing, gaping] = [new Set<Edge>(), new Set<Edge>()]
  const isWhole = ({ cad, arc }: Edge): boolean => cad?.from === arc.from && cad.to === arc.to
  const isStunted = (edge: Edge): boolean =>
    !(edge.arc.from < edge.arc.to) ||
    dot(sub(...edge.ends), sub(edge.trace[0], edge.trace.at(-1)!)) < 0 ||
    (!isWhole(edge) && !isAsMeshed(edge) && loopLength(pointsOf(edge)) < 2 * SHORTEST_EDGE * tolerance)
  for (const face of shells.flat()) {
    const edges = face.loops.flat().map(({ edge }) => edge)
    const key = String(face.loops.flat().map(({ edge, isForward }) => (isForward ? edge.id : -edge.id)))
    const isUnchanged = (edge: Edge): boolean =>
      (isOriginal(face, edge) && isWhole(edge)) || (face.patch.source === 'facet' && isAsMeshed(edge))
    if (sound.has(key) || (edges.length > 2 && edges.every(isUnchanged))) continue
    const stunted = edges.filter(isStunted)
    const turned = (): Edge[] => face.loops.filter((loop) => isTurned(loop, tolerance)).flat().map(({ edge }) => edge) // prettier-ignore
    const crossed = stunted.length ? stunted : [...turned(), ...crossingEdges(face, tolerance)]
    const missing = edges.filter(
      (edge) => !isOriginal(face, edge) && !(gapBetween(edge, face.patch.surface).size < WIDEST_GAP * tolerance),
    )
    for (const edge of crossed) crossing.add(edge)
    for (const edge of missing) gaping.add(edge)
    if (crossed.length + missing.length === 0) sound.add(key)
  }
  return { crossing, gaping }
}

/** A straight edge that has not moved at all, as those of a mesh part do not. */
const isAsMeshed = ({ arc, ends, trace }: Edge): boolean =>
  arc.curve.kind === 'line' && distance(ends[0], trace[0]) + distance(ends[1], trace.at(-1)!) === 0

/** Of the faces with any of these edges, those whose only loop has closed up or turned round. */
export const vanishedFaces = ({ shells }: Brep, among: Set<Edge>, tolerance: number): Face[] =>
  shells
    .flat()
    .filter(
      ({ loops }) =>
        loops.length === 1 && loops[0].every(({ edge }) => among.has(edge)) && isTurned(loops[0], tolerance),
    )

/** Of the faces that any of these edges bound, the tooling's facets that are no more than a scratch in a neighbour. */
export function scratchesAt({ shells }: Brep, among: Set<Edge>, tolerance: number): Face[] {
  const faces = shells.flat().filter(({ loops }) => loops.flat().some(({ edge }) => among.has(edge)))
  return faces.filter(({ patch, loops, triangles }) => {
    const ring = ringOf(loops[0], ({ trace }) => trace)
    const isNarrow = 2 * length(vectorArea(ring)) < WIDEST_SCRATCH * tolerance * loopLength(ring)
    return patch.source === 'tooling' && loops.length === 1 && triangles.length < 10 && isNarrow
  })
}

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
  const segments = [...new Set(loops.flat().map(({ edge }) => edge))].flatMap(
    (edge) =>
    pointsOf(edge).slice(1).map((to, i) => ({ edge, ends: [pointsOf(edge)[i], to] })), // prettier-ignore
  )
  const boxes = segments
    .map(({ ends }) => grownBox(boundsOfPoints(ends), tolerance / 2))
    .flatMap(({ min, max }) => [...min, ...max])
  const crossing = new Set<Edge>()
  meetingPairs(boxTreeOf(Float64Array.from(boxes)), (i, j) => {
    const [one, other] = [segments[i], segments[j]]
    if (
      (one.edge.cad && other.edge.cad && one.edge.cad !== other.edge.cad) ||
      one.ends.some((p) => other.ends.includes(p))
    )
      return true
    const [[a, b], [c, d]] = [one.ends, other.ends]
    if (one.edge === other.edge && one.edge.arc.curve.kind !== 'spline') return true
    const [u, v] = [sub(b, a), sub(d, c)]
    const across = (normal: Vec3): Vec3 | undefined => {
      const [s, t] = [v, u].map((run) => dot(cross(sub(c, a), run), normal) / dot(cross(u, v), normal))
      const isMet = s >= 0 && s <= 1 && t >= 0 && t <= 1 && distance(lerp(a, b, s), lerp(c, d, t)) < 2 * tolerance
      return isMet ? lerp(a, b, s) : undefined
    }
    // The surface's normal is dear, so segments that pass far from each other are ruled out without it.
    const isNear =
      across(cross(u, v)) ??
      [
        [a, c, d],
        [b, c, d],
        [c, a, b],
        [d, a, b],
      ].some(([p, q, r]) => distance(p, closestOnSegment(p, q, r)) < tolerance)
    if (isNear && across(footOn(patch.surface, length(u) < length(v) ? a : c).normal))
      crossing.add(one.edge).add(other.edge)
    return true
  })
  return [...crossing]
}
