// Concave edges that a round cutter cannot form: acute ones, and those that end against a wall.
import { boundsOf, boxDiagonal } from '../../../geometry/box'
import { radians } from '../../../geometry/scalar'
import {
  add,
  along,
  angleBetween,
  cross,
  distance,
  dot,
  negate,
  sub,
  unit,
  vectorAt,
  type Vec3,
} from '../../../geometry/vec3'
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { CREASE } from '../../../mesh/faces'
import { facesOf, type FlatFace } from '../../../mesh/flat-faces'
import { halfEdgeVector } from '../../../mesh/loops'
import { subMesh, type Mesh } from '../../../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge } from '../../../mesh/topology'
import { casterOf } from '../../../spatial/caster-of'

/** A chain of edges that continue one another smoothly. */
export interface Corner {
  at: Vec3
  /** The faces whose planes would cure it. */
  votes: FlatFace[]
}

/** A right angle is the usual case, and is not acute. */
const ACUTE = radians(91)
const ARC_STEPS = 4

export function badCorners(mesh: Mesh, cutterDiameter: number, tolerance: number): Corner[] {
  const { twins, bends, flats, flatOf } = facesOf(mesh)
  const faceAt = (h: number): FlatFace => flats[flatOf[triangleOfHalfEdge(h)]]
  const widths = new Map<FlatFace, number>()
  const isWide = (face: FlatFace): boolean => {
    if (!widths.has(face)) widths.set(face, face.area / boxDiagonal(boundsOf(subMesh(mesh, face.triangles).positions)))
    return widths.get(face)! > tolerance / 2
  }
  const edges = [...twins.keys()].filter(
    (h) => h < twins[h] && bends[h] < -CREASE && isWide(faceAt(h)) && isWide(faceAt(twins[h])),
  )
  if (edges.length === 0) return []

  // An end is a half-edge that arrives at a vertex.
  const arrivals = new Map<number, { edge: number; h: number; heading: Vec3 }[]>()
  edges.forEach((first, edge) => {
    for (const h of [first, twins[first]]) {
      const vertex = mesh.triangles[nextHalfEdge(h)]
      arrivals.set(vertex, [...(arrivals.get(vertex) ?? []), { edge, h, heading: unit(halfEdgeVector(mesh, h)) }])
    }
  })
  const rays = casterOf(mesh)
  /** The face met by a quarter circle that leaves the edge's end in either face's plane, curving away from the other. */
  function closerOf(end: Vec3, heading: Vec3, normals: Vec3[]): FlatFace | undefined {
    const start = along(along(end, add(normals[0], normals[1]), tolerance), heading, -2 * tolerance)
    for (const [k, normal] of normals.entries()) {
      const across = cross(normal, heading)
      const away = dot(across, normals[1 - k]) > 0 ? across : negate(across)
      for (let step = 1, from = start; step <= ARC_STEPS; step++) {
        const turn = (step * Math.PI) / 2 / ARC_STEPS
        const to = along(
          along(start, heading, cutterDiameter * Math.sin(turn)),
          away,
          cutterDiameter * (1 - Math.cos(turn)),
        )
        const hit = rays.firstHit(from, unit(sub(to, from)))
        if (hit && hit.distance < distance(from, to)) return flats[flatOf[hit.triangle]]
        from = to
      }
    }
    return undefined
  }

  const chains = new DisjointSets(edges.length)
  const closers = edges.map((): FlatFace[] => [])
  for (const [vertex, ends] of arrivals) {
    for (const { edge, h, heading } of ends) {
      const next = ends.find((other) => angleBetween(heading, negate(other.heading)) < CREASE)
      if (next) chains.join(edge, next.edge)
      const closer =
        !next && closerOf(vectorAt(mesh.positions, vertex), heading, [faceAt(h).normal, faceAt(twins[h]).normal])
      if (closer) closers[edge].push(closer)
    }
  }
  return chains.groups().flatMap((chain) => {
    const closing = chain.flatMap((edge) => closers[edge])
    const isAcute = chain.some((edge) => bends[edges[edge]] < -ACUTE)
    if (!isAcute && closing.length === 0) return []
    const sides = chain.flatMap((edge) => [faceAt(edges[edge]), faceAt(twins[edges[edge]])])
    const h = edges[chain[chain.length >> 1]]
    const at = along(vectorAt(mesh.positions, mesh.triangles[h]), halfEdgeVector(mesh, h), 0.5)
    return [{ at, votes: [...new Set([...sides, ...(!isAcute && closing.length === 1 ? closing : [])])] }]
  })
}

/** Most votes first, and then the larger face. */
export function tallyOf(corners: Corner[]): { face: FlatFace; votes: number }[] {
  const tally = new Map<FlatFace, number>()
  for (const face of corners.flatMap(({ votes }) => votes)) tally.set(face, (tally.get(face) ?? 0) + 1)
  return [...tally]
    .map(([face, votes]) => ({ face, votes }))
    .sort((a, b) => b.votes - a.votes || b.face.area - a.face.area)
}
