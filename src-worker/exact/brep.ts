// The last stage for each solid: its patches become faces, and the chains between them edges, on the true geometry.
import { meanOf } from '../geometry/triangle'
import { distance, dot, lerp, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import { patchesOf } from '../mesh/faces'
import { facetsOf } from '../mesh/measure'
import { cornersOf } from '../mesh/mesh'
import { shellsOf, triangleOfHalfEdge } from '../mesh/topology'
import { bordersOf, type Chain } from './borders'
import type { CadEdge } from './brep-text'
import type { CadPart } from './cad-part'
import { curveAt, nearestOnArc, velocityAt, type Arc } from './curves'
import type { Patch, PatchedMesh } from './patches'
import { meetingPoint, sectionThrough } from './sections'
import { trimmedSpline } from './spline'
import { distanceToSurface, footOn } from './surfaces'

export interface Edge {
  arc: Arc
  /** At the arc's start and end. Edges that meet share the one object. */
  ends: [Vec3, Vec3]
}

export interface Face {
  patch: Patch
  /** Whether the surface's own normal points out of the solid. */
  isOutward: boolean
  /** Seen from outside, the face is on the left of each loop. */
  loops: { edge: Edge; isForward: boolean }[][]
  /** A point well within it, on the mesh, and the outward normal there. */
  sample: { point: Vec3; normal: Vec3 }
}

export interface Brep {
  shells: Face[][]
  /** In mm: the farthest that an edge lies from a face of the tooling that it bounds, and where. */
  gap: { size: number; at: Vec3; patch?: Patch }
}

const GAP_SAMPLES = [0, 0.15, 0.3, 0.5, 0.7, 0.85, 1]

export function brepOf(solid: PatchedMesh, part: CadPart): Brep {
  const { mesh, twins, patches } = solid
  const { chains, isBorder, after } = bordersOf(solid, part)
  const { areas, normals } = facetsOf(mesh)
  const at = (v: number): Vec3 => vectorAt(mesh.positions, v)
  const sizes = new Map<Patch, number>()
  patches.forEach((patch, t) => sizes.set(patch, (sizes.get(patch) ?? 0) + areas[t]))
  /** The part's surfaces are kept to first, and then the larger ones. */
  const ranked = (among: Chain[]): Patch[] =>
    [...new Set(among.flatMap(({ halfEdges: [h] }) => [h, twins[h]].map((g) => patches[triangleOfHalfEdge(g)])))].sort(
      (a, b) => Number(a.source === 'tooling') - Number(b.source === 'tooling') || sizes.get(b)! - sizes.get(a)!,
    )

  const chainsAt = new Map<number, Chain[]>()
  for (const chain of chains) for (const v of [chain.vertices[0], chain.vertices.at(-1)!]) chainsAt.set(v, [...(chainsAt.get(v) ?? []), chain])
  const vertices = new Map(
    [...chainsAt].map(([v, meeting]): [number, Vec3] => {
      const edges = meeting.flatMap(({ edge }) => edge ?? [])
      const others = ranked(meeting).filter((patch) => !edges[0] || !patch.edges?.has(edges[0]))
      return [v, [...(part.vertexAt(at(v), edges) ?? meetingPoint(at(v), others, part.tolerance, edges[0]))]]
    }),
  )

  const gap: Brep['gap'] = { size: 0, at: [0, 0, 0] }
  const uses = new Map<number, Face['loops'][0][0]>()
  for (const chain of chains) {
    const ends = [chain.vertices[0], chain.vertices.at(-1)!].map((v) => vertices.get(v)!) as Edge['ends']
    const points = [ends[0], ...chain.vertices.slice(1, -1).map(at), ends[1]]
    const sides = ranked([chain])
    const { arc, isForward } = chain.edge ? stretchOf(chain.edge, points) : { arc: sectionThrough(points, sides, part.tolerance), isForward: true } // prettier-ignore
    const edge: Edge = { arc, ends: isForward ? ends : [ends[1], ends[0]] }
    uses.set(chain.halfEdges[0], { edge, isForward })
    uses.set(twins[chain.halfEdges.at(-1)!], { edge, isForward: !isForward })
    for (const patch of sides.filter(({ edges }) => !chain.edge || !edges?.has(chain.edge)))
      for (const share of GAP_SAMPLES) {
        const p = curveAt(arc.curve, arc.from + share * (arc.to - arc.from))
        const size = distanceToSurface(patch.surface, p)
        if (!(size <= gap.size)) Object.assign(gap, { size, at: p, patch })
      }
  }

  function faceOf(members: number[]): Face {
    const loops: Face['loops'] = []
    const walked = new Set<number>()
    for (const start of members.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]).filter((h) => uses.has(h))) {
      const loop: Face['loops'][0] = []
      for (let h = start; !walked.has(h); h = after(h)) {
        walked.add(h)
        if (uses.has(h)) loop.push(uses.get(h)!)
      }
      if (loop.length) loops.push(loop)
    }
    const largest = members.reduce((a, b) => (areas[b] > areas[a] ? b : a))
    const patch = patches[largest]
    const sample = { point: meanOf(cornersOf(mesh, largest)), normal: vectorAt(normals, largest) }
    return { patch, loops, sample, isOutward: dot(footOn(patch.surface, sample.point).normal, sample.normal) > 0 }
  }
  return { shells: shellsOf(mesh).map((shell) => patchesOf(shell, twins, (h) => !isBorder(h)).map(faceOf)), gap }
}

/** The stretch of a CAD edge that the points run along, and whether they run its way. */
function stretchOf(edge: CadEdge, points: Vec3[]): { arc: Arc; isForward: boolean } {
  const spans = points.slice(1).map((p, i) => distance(points[i], p))
  const longest = spans.indexOf(Math.max(...spans))
  const [a, b] = points.slice(longest)
  const isForward = dot(velocityAt(edge, nearestOnArc(edge, lerp(a, b, 0.5))), sub(b, a)) > 0
  const [first, last] = isForward ? [points[0], points.at(-1)!] : [points.at(-1)!, points[0]]
  const from = distance(first, edge.ends[0]) === 0 ? edge.from : nearestOnArc(edge, first)
  const to = distance(last, edge.ends[1]) === 0 ? edge.to : nearestOnArc(edge, last)
  const { curve } = edge
  if (curve.kind !== 'spline' || !(from < to)) return { arc: { curve, from, to }, isForward }
  return { arc: { curve: { kind: 'spline', ...trimmedSpline(curve, from, to) }, from, to }, isForward }
}
