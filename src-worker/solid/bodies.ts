// Unites and subtracts the bodies of an imported file. Faces that touch are never exactly in one plane once a part is
// rotated or rounded, and curved ones are tessellated differently, so a plain boolean leaves films between them. Each is
// therefore also tried with the faces moved by a hair, and moved back.
import { boundsOf, boxCentre, boxDiagonal, grownBox } from '../geometry/box'
import { angleBetween, cross, dot, length, scale, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import { DisjointSets } from '../mesh/disjoint-sets'
import { areaOf, facetsOf } from '../mesh/measure'
import { vertexCount, type Mesh } from '../mesh/mesh'
import { boxTreeOf, meetingPairs } from '../mesh/repair/box-tree'
import { withoutDegenerates } from '../mesh/repair/degenerate'
import { joinedSurfaces } from '../mesh/repair/nesting'
import { turnedOver, type Surface } from '../mesh/repair/surface'
import { firstEqualTriples } from '../mesh/repair/weld'
import { nextHalfEdge, triangleOfHalfEdge } from '../mesh/topology'
import { kernel, meshDataOf, scoped } from './manifold'

/** Shares of the diagonal: what float32 can tell apart, and a growth that is safely above it. */
const ROUNDING = 1e-7
const HAIR = 5e-6
/** At a spike, moving every face by one would move the tip without bound. */
const LONGEST_MITRE = 4

/** For each vertex, the motion that moves all its faces outward by one, by least squares. */
function mitres({ positions, triangles }: Mesh, normalOf: (t: number) => Vec3): Float64Array {
  // A row per vertex: the 3 × 3 matrix Σ w n nᵀ, then Σ w n, with the corner's angle as w.
  const sums = new Float64Array(4 * positions.length)
  triangles.forEach((v, h) => {
    const [p, q, r] = [h, nextHalfEdge(h), nextHalfEdge(nextHalfEdge(h))].map((g) => vectorAt(positions, triangles[g]))
    const [n, weight] = [normalOf(triangleOfHalfEdge(h)), angleBetween(sub(q, p), sub(r, p))]
    for (let i = 0; i < 12; i++) sums[12 * v + i] += weight * n[i % 3] * (i < 9 ? n[Math.floor(i / 3)] : 1)
  })
  const motions = new Float64Array(positions.length)
  for (let v = 0; 3 * v < motions.length; v++) {
    for (let k = 0; k < 3; k++) sums[12 * v + 4 * k] += 1e-4 // settles the directions that no face fixes
    const [a, b, c, wanted] = [0, 1, 2, 3].map((row) => vectorAt(sums, 4 * v + row))
    const motion = scale(
      [dot(wanted, cross(b, c)), dot(wanted, cross(c, a)), dot(wanted, cross(a, b))],
      1 / dot(a, cross(b, c)),
    )
    motions.set(scale(motion, Math.min(1, LONGEST_MITRE / length(motion))), 3 * v)
  }
  return motions
}

/**
 * The union of `bodies` less the `cutters`. Before the boolean every face is moved `growth` mm out of the material that it
 * will bound, and after it back. So a positive growth closes thin gaps, and a negative one removes thin walls.
 */
function combined(bodies: Surface[], cutters: Surface[], growth: number): Surface {
  const all = joinedSurfaces([...bodies, ...cutters.map((cutter) => turnedOver(cutter, () => true))])
  const box = boundsOf(all.positions)
  const centre = boxCentre(box)
  const { normals } = facetsOf(all)
  const outward = growth ? mitres(all, (t) => vectorAt(normals, t)) : undefined
  const grown = new Float32Array(all.positions.map((x, i) => x - centre[i % 3] + growth * (outward?.[i] ?? 0)))

  const { vertProperties, triVerts, faceID } = scoped((own) => {
    let [vertices, triangles] = [0, 0]
    const solids = [...bodies, ...cutters].map((body) => {
      const vertProperties = grown.slice(3 * vertices, 3 * (vertices += vertexCount(body)))
      const faceID = body.sources.map(() => triangles++)
      return own(new kernel.Manifold(new kernel.Mesh({ numProp: 3, vertProperties, triVerts: body.triangles, faceID })))
    })
    const union = own(kernel.Manifold.union(solids.slice(0, bodies.length)))
    return meshDataOf(cutters.length ? own(kernel.Manifold.difference([union, ...solids.slice(bodies.length)])) : union)
  })

  const united = { positions: new Float64Array(vertProperties), triangles: triVerts }
  // The cuts leave slivers, so each triangle takes the normal of the one that it was cut from.
  const inward = growth ? mitres(united, (t) => vectorAt(normals, faceID[t])) : undefined
  const positions = united.positions.map((x, i) => x + centre[i % 3] - growth * (inward?.[i] ?? 0))

  // A vertex that comes back to where it was gets its own digits again.
  const both = new Float64Array(grown.length + vertProperties.length)
  both.set(grown)
  both.set(vertProperties, grown.length)
  const slack = ROUNDING * boxDiagonal(box) + 0.01 * Math.abs(growth)
  firstEqualTriples(both)
    .subarray(vertexCount(all))
    .forEach((original, v) => {
      const was = vectorAt(all.positions, original)
      if (original < vertexCount(all) && length(sub(was, vectorAt(positions, v))) < slack) positions.set(was, 3 * v)
    })
  return { positions, triangles: triVerts, sources: faceID.map((t) => all.sources[t]) }
}

/** Of `plain` and the booleans with ever more growth, the one with the fewest films. */
function withoutFilms(
  plain: Surface,
  boolean: (growth: number) => Surface,
  diagonal: number,
  growths: number[],
): Surface {
  let best = plain
  for (const growth of growths) {
    const other = boolean(growth)
    // Growing is worth its small distortion only where it takes away the two sides of a film.
    if (areaOf(other) < areaOf(best) - 4 * Math.max(growth, ROUNDING * diagonal) * diagonal) best = other
  }
  return best
}

const growthsFor = (diagonal: number, share: number): number[] => [HAIR * diagonal, 0.6 * share * diagonal]

const cleaned = (surface: Surface, diagonal: number): Surface =>
  withoutDegenerates(surface, ROUNDING * diagonal, diagonal).surface

/** Bodies whose boxes meet, directly or through others. */
function clustersOf(bodies: Surface[], share: number): Surface[][] {
  const boxes = bodies
    .map(({ positions }) => boundsOf(positions))
    .map((box) => grownBox(box, share * boxDiagonal(box)))
    .flatMap(({ min, max }) => [...min, ...max])
  const sets = new DisjointSets(bodies.length)
  meetingPairs(boxTreeOf(Float64Array.from(boxes)), (i, j) => (sets.join(i, j), true))
  return sets.groups().map((group) => group.map((i) => bodies[i]))
}

/**
 * The union of closed, outward bodies, with `sources` kept. Faces closer than `share` of the diagonal count as touching.
 * A body that meets no other is left just as it is.
 */
export function unitedBodies(bodies: Surface[], share: number): Surface {
  const united = clustersOf(bodies, share).map((cluster) => {
    if (cluster.length === 1) return cluster[0]
    const apart = joinedSurfaces(cluster)
    const diagonal = boxDiagonal(boundsOf(apart.positions))
    const growths = [0, ...growthsFor(diagonal, share)]
    const best = withoutFilms(apart, (growth) => combined(cluster, [], growth), diagonal, growths)
    return best === apart ? apart : cleaned(best, diagonal)
  })
  return joinedSurfaces(united)
}

/** What closed, outward `cutters` leave of a body, with `sources` kept. A film thinner than `share` of the diagonal goes too. */
export function bodyLess(body: Surface, cutters: Surface[], share: number): Surface {
  const diagonal = boxDiagonal(boundsOf(body.positions))
  const cut = (growth: number): Surface => combined([body], cutters, -growth)
  return cleaned(withoutFilms(cut(0), cut, diagonal, growthsFor(diagonal, share)), diagonal)
}
