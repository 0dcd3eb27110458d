// Where air is caught as a liquid rises in the mold: under every high point of the part.
import { angleBetween, dot, sub, vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { toleranceOf, vertexCount, type Mesh } from '../../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge } from '../../mesh/topology'
import { summitsOf } from './summits'

export interface AirTrap {
  peak: Vec3
  /** The height along `up` above which an opening empties it. */
  level: number
  /** The vertices above that level. */
  crest: Set<number>
}

/** In mm: a shallower pocket holds no more than a bubble. */
const SHALLOWEST = 0.25

/** Returns the search for any unit `up`. It lists traps highest first. */
export function airTrapFinder(part: Mesh): (up: Vec3) => AirTrap[] {
  const { positions, triangles } = part
  const { normals } = facetsOf(part)
  const neighbours = Array.from({ length: vertexCount(part) }, (): number[] => [])
  // Weighted by angle, a vertex's normal tells outside from inside even at a corner.
  const outward = new Float64Array(positions.length)
  triangles.forEach((v, h) => {
    const [p, q, r] = [h, nextHalfEdge(h), nextHalfEdge(nextHalfEdge(h))].map((g) => vectorAt(positions, triangles[g]))
    const angle = angleBetween(sub(q, p), sub(r, p))
    for (let k = 0; k < 3; k++) outward[3 * v + k] += angle * normals[3 * triangleOfHalfEdge(h) + k]
    neighbours[v].push(triangles[nextHalfEdge(h)])
  })
  const depth = Math.max(SHALLOWEST, 5 * toleranceOf(part))
  return (up) => {
    const heights = neighbours.map((_, v) => dot(vectorAt(positions, v), up))
    // The top of a blind hole is a high point of the surface too, but has the part above it.
    const peaks = summitsOf(heights, neighbours, depth).filter(({ node }) => dot(vectorAt(outward, node), up) > 0)
    return peaks.map(({ node }) => {
      const level = heights[node] - depth
      const crest = new Set([node])
      for (const v of crest) for (const other of neighbours[v]) if (heights[other] > level) crest.add(other)
      return { peak: vectorAt(positions, node), level, crest }
    })
  }
}
