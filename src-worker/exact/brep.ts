// The last stage for each solid: its patches become faces, and the chains between them edges, on the true geometry.
import { meanOf } from '../geometry/triangle'
import { distance, dot, lerp, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import { patchesOf } from '../mesh/faces'
import { facetsOf } from '../mesh/measure'
import { cornersOf, type Mesh } from '../mesh/mesh'
import { shellsOf, triangleOfHalfEdge } from '../mesh/topology'
import { bordersOf, type Chain } from './borders'
import type { CadEdge } from './brep-text'
import type { CadPart } from './cad-part'
import { nearestOnArc, velocityAt, type Arc } from './curves'
import type { Patch, PatchedMesh } from './patches'
import { meetingPoint, sectionThrough } from './sections'
import { trimmedSpline } from './spline'
import { footOn } from './surfaces'

export interface Edge {
  /** From 1. A builder gives the same edge the same number in every build. */
  id: number
  arc: Arc
  /** At the arc's start and end. Edges that meet share the one object. */
  ends: [Vec3, Vec3]
  /** The points of the mesh that it stands for, in the arc's direction. */
  trace: Vec3[]
  /** The edge of the CAD part that it is a stretch of. */
  cad?: CadEdge
}

export interface EdgeUse {
  edge: Edge
  isForward: boolean
}

export interface Face {
  patch: Patch
  /** The triangles of the mesh that it stands for. */
  triangles: number[]
  /** Whether the surface's own normal points out of the solid. */
  isOutward: boolean
  /** Seen from outside, the face is on the left of each loop. */
  loops: EdgeUse[][]
  /** A point well within it, on the mesh, and the outward normal there. */
  sample: { point: Vec3; normal: Vec3 }
}

export interface Brep {
  shells: Face[][]
  /** The mesh that the faces' triangles are of. */
  mesh: Mesh
}

/**
 * Gives a function that builds the solid. An edge is the true meeting of its two faces, unless its vertices are held:
 * then it stays where the mesh has it, on the first face, and misses the second by up to the mesh's chord error.
 */
export function brepBuilder(solid: PatchedMesh, part: CadPart): (isHeld: (p: Vec3) => boolean) => Brep {
  const { mesh, twins, patches } = solid
  const { chainsWith, isBorder, after } = bordersOf(solid, part)
  const { areas, normals } = facetsOf(mesh)
  const at = (v: number): Vec3 => vectorAt(mesh.positions, v)
  const sizes = new Map<Patch, number>()
  patches.forEach((patch, t) => sizes.set(patch, (sizes.get(patch) ?? 0) + areas[t]))
  /** The part's surfaces are kept to first, and then the larger ones. */
  const ranked = (among: Chain[]): Patch[] =>
    [...new Set(among.flatMap(({ halfEdges: [h] }) => [h, twins[h]].map((g) => patches[triangleOfHalfEdge(g)])))].sort(
      (a, b) => Number(a.source === 'tooling') - Number(b.source === 'tooling') || sizes.get(b)! - sizes.get(a)!,
    )
  const regions = shellsOf(mesh).map((shell) =>
    patchesOf(shell, twins, (h) => !isBorder(h)).map((members) => {
      const largest = members.reduce((a, b) => (areas[b] > areas[a] ? b : a))
      const patch = patches[largest]
      const sample = { point: meanOf(cornersOf(mesh, largest)), normal: vectorAt(normals, largest) }
      const rim = members.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]).filter(isBorder)
      return {
        rim,
        triangles: members,
        patch,
        sample,
        isOutward: dot(footOn(patch.surface, sample.point).normal, sample.normal) > 0,
      }
    }),
  )
  // A second build differs in a few places only, and finds the rest here.
  const known = new Map<string, unknown>()
  const once = <T>(key: string, find: () => T): T => (known.has(key) ? known : known.set(key, find())).get(key) as T

  function vertexOf(v: number, meeting: Chain[], isHeld: boolean): Vec3 {
    const edges = meeting.flatMap(({ edge }) => edge ?? [])
    const others = ranked(meeting).filter((patch) => !edges[0] || !patch.edges?.has(edges[0]))
    if (others[0]?.source === 'facet' && edges.length === 0 && part.hasVertex(at(v))) return at(v)
    const kept = isHeld ? others.slice(0, edges.length ? 0 : 1) : others
    return [...(part.vertexAt(at(v), edges) ?? meetingPoint(at(v), kept, part.tolerance, edges[0]))]
  }

  function edgeOf(chain: Chain, ends: Edge['ends'], isHeld: boolean): EdgeUse {
    const trace = chain.vertices.map(at)
    const points = [ends[0], ...(isHeld && !chain.edge ? [] : trace.slice(1, -1)), ends[1]]
    const { arc, isForward } = chain.edge
      ? stretchOf(chain.edge, trace, ends)
      : { arc: sectionThrough(points, ranked([chain]).slice(0, isHeld ? 1 : 2), part.tolerance), isForward: true }
    const edge = isForward
      ? { arc, ends, trace }
      : { arc, ends: ends.toReversed() as Edge['ends'], trace: trace.reverse() }
    return { edge: { ...edge, id: known.size + 1, cad: chain.edge }, isForward }
  }

  return (isHeldAt) => {
    const isHeld = (v: number): boolean => isHeldAt(at(v))
    const chains = chainsWith(isHeld)
    const endsOf = ({ vertices }: Chain): number[] => [vertices[0], vertices.at(-1)!]
    const chainsAt = new Map<number, Chain[]>()
    for (const chain of chains) for (const v of endsOf(chain)) chainsAt.set(v, [...(chainsAt.get(v) ?? []), chain])
    const uses = new Map<number, EdgeUse>()
    for (const chain of chains) {
      const keys = endsOf(chain).map((v) => `${v} ${isHeld(v)}`)
      const ends = endsOf(chain).map((v, k) =>
        once(keys[k], () => vertexOf(v, chainsAt.get(v)!, isHeld(v))),
      ) as Edge['ends']
      const isAllHeld = chain.vertices.every(isHeld)
      const use = once(`${keys} ${chain.halfEdges[0]} ${isAllHeld}`, () => edgeOf(chain, ends, isAllHeld))
      uses.set(chain.halfEdges[0], use)
      uses.set(twins[chain.halfEdges.at(-1)!], { ...use, isForward: !use.isForward })
    }
    const faceOf = ({ rim, ...face }: (typeof regions)[0][0]): Face => {
      const walked = new Set<number>()
      const loops = rim.map((start) => {
        const loop: EdgeUse[] = []
        for (let h = start; !walked.has(h); h = after(h)) if (walked.add(h) && uses.has(h)) loop.push(uses.get(h)!)
        return loop
      })
      return { ...face, loops: loops.filter(({ length }) => length) }
    }
    return { shells: regions.map((shell) => shell.map(faceOf)), mesh }
  }
}

/** The stretch of a CAD edge that the points run along, and whether they run its way. */
function stretchOf(edge: CadEdge, points: Vec3[], ends: Vec3[]): { arc: Arc; isForward: boolean } {
  const spans = points.slice(1).map((p, i) => distance(points[i], p))
  const longest = spans.indexOf(Math.max(...spans))
  const [a, b] = points.slice(longest)
  const isForward = dot(velocityAt(edge, nearestOnArc(edge, lerp(a, b, 0.5))), sub(b, a)) > 0
  const [first, last] = isForward ? ends : ends.toReversed()
  const from = distance(first, edge.ends[0]) === 0 ? edge.from : nearestOnArc(edge, first)
  const to = distance(last, edge.ends[1]) === 0 ? edge.to : nearestOnArc(edge, last)
  const { curve } = edge
  if (curve.kind !== 'spline' || !(from < to)) return { arc: { curve, from, to }, isForward }
  return { arc: { curve: { kind: 'spline', ...trimmedSpline(curve, from, to) }, from, to }, isForward }
}
