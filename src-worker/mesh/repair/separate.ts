// Gives material that touches only along an edge or at a point its own vertices, so that the mesh is manifold.
import { cross, dot, perpendicular, sub, unit, vectorAt } from '../../geometry/vec3'
import { DisjointSets } from '../disjoint-sets'
import { nextHalfEdge, triangleOfHalfEdge } from '../topology'
import { ringOf, type Edges } from './edges'
import type { Surface } from './surface'

/** Radians within which two faces at an edge count as lying on each other. */
const COINCIDENT = 1e-3

/** Pairs the faces around one edge so that each pair encloses a wedge of material. */
function pairAround({ positions, triangles }: Surface, ring: number[], twins: Int32Array): void {
  const from = triangles[ring[0]]
  const origin = vectorAt(positions, from)
  const axis = unit(sub(vectorAt(positions, triangles[nextHalfEdge(ring[0])]), origin))
  const x = perpendicular(axis)
  const y = cross(axis, x)
  const faces = ring.map((h) => {
    const wing = sub(vectorAt(positions, triangles[nextHalfEdge(nextHalfEdge(h))]), origin)
    // Turning about the axis, material begins at a face that runs against it. Beginning a little late
    // makes two faces that lie on each other bound an empty gap, not a film.
    const begins = triangles[h] !== from
    const angle = Math.atan2(dot(wing, y), dot(wing, x)) + (begins ? COINCIDENT : 0)
    return { h, begins, angle: angle > Math.PI ? angle - 2 * Math.PI : angle }
  })
  faces.sort((a, b) => a.angle - b.angle || (a.begins ? a.h - b.h : b.h - a.h))
  const begun: number[] = []
  faces.concat(faces).forEach(({ h, begins }, i) => {
    if (begins && i < faces.length) begun.push(h)
    const other = begins || twins[h] >= 0 ? undefined : begun.pop()
    if (other !== undefined) [twins[h], twins[other]] = [other, h]
  })
}

function pairedEdges(surface: Surface, edges: Edges, objectOf: (source: number) => number): Int32Array {
  const { triangles, sources } = surface
  const twins = edges.ring.map((g, h) => (edges.uses[h] === 2 && triangles[g] !== triangles[h] ? g : -1))
  for (const first of edges.irregular) {
    // What the file keeps as one object stays together.
    const byObject = new Map<number, number[]>()
    const ring = ringOf(edges, first)
    for (const h of ring) {
      const object = objectOf(sources[triangleOfHalfEdge(h)])
      if (!byObject.has(object)) byObject.set(object, [])
      byObject.get(object)?.push(h)
    }
    for (const own of byObject.values()) if (own.length > 1) pairAround(surface, own, twins)
    const rest = ring.filter((h) => twins[h] < 0)
    if (rest.length > 1) pairAround(surface, rest, twins)
  }
  return twins
}

/** One vertex for each fan of triangles around a point. Unused vertices go. */
export function separated(surface: Surface, edges: Edges, objectOf: (source: number) => number): Surface {
  const { triangles } = surface
  const fans = new DisjointSets(triangles.length)
  pairedEdges(surface, edges, objectOf).forEach((twin, h) => twin >= 0 && fans.join(h, nextHalfEdge(twin)))
  const vertexOfFan = new Int32Array(triangles.length).fill(-1)
  const originals: number[] = []
  const renumbered = triangles.map((v, h) => {
    const fan = fans.find(h)
    if (vertexOfFan[fan] < 0) vertexOfFan[fan] = originals.push(v) - 1
    return vertexOfFan[fan]
  })
  const positions = new Float64Array(3 * originals.length)
  for (let i = 0; i < positions.length; i++)
    positions[i] = surface.positions[3 * originals[Math.floor(i / 3)] + (i % 3)]
  return { positions, triangles: renumbered, sources: surface.sources }
}
