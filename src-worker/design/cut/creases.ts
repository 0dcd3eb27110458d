// A coarse mesh of a twisted face, such as a thread, is pleated: each of its four-sided cells is folded along the wrong
// diagonal. Steel in those creases would end in knife edges.
import { radians } from '../../geometry/scalar'
import { cross, dot, length, lerp, sub, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { vertexCount, type Mesh } from '../../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../../mesh/topology'
import type { PlacedPart } from '../setup'

/** Creases that open wider than this leave steel that is blunt enough. */
const SHARPEST = radians(70)
/** In fill depths: the widest flank of a crease. A wider one is a face of the design. */
const DEEPEST = 8
const MOST_PASSES = 8

/** The part with each sharp crease folded along its other diagonal, where that adds material no deeper than `depth` mm. */
export function withoutCreases({ part: { positions, triangles: given }, grid }: PlacedPart, depth: number): Mesh {
  const mesh = { positions, triangles: given.slice() }
  const { triangles } = mesh
  const keyOf = (a: number, b: number): number => Math.min(a, b) * vertexCount(mesh) + Math.max(a, b)
  const normalOf = (a: Vec3, b: Vec3, c: Vec3): Vec3 => unit(cross(sub(b, a), sub(c, a)))
  for (let pass = 0, flips = 1; pass < MOST_PASSES && flips; pass++) {
    const edges = new Set(Array.from(triangles, (v, h) => keyOf(v, triangles[nextHalfEdge(h)])))
    const changed = new Set<number>()
    twinsOf(mesh).forEach((twin, h) => {
      const pair = [h, twin].map(triangleOfHalfEdge)
      if (twin < h || pair.some((t) => changed.has(t))) return
      const corners = [h, twin, ...[h, twin].map((g) => nextHalfEdge(nextHalfEdge(g)))].map((g) => triangles[g])
      const [a, b, c, d] = corners.map((v) => vectorAt(positions, v))
      const normals = [normalOf(a, b, c), normalOf(b, a, d)]
      const isCrease = dot(normals[0], sub(d, a)) > 0 && dot(normals[0], normals[1]) < -Math.cos(SHARPEST)
      const edge = unit(sub(b, a))
      const isNarrow = [c, d].every((p) => length(cross(sub(p, a), edge)) < DEEPEST * depth)
      if (!isCrease || !isNarrow || edges.has(keyOf(corners[2], corners[3]))) return
      if (![0.25, 0.5, 0.75].every((share) => grid.surfaceWithin(lerp(c, d, share), depth))) return
      triangles.set([corners[0], corners[3], corners[2]], 3 * pair[0])
      triangles.set([corners[1], corners[2], corners[3]], 3 * pair[1])
      edges.add(keyOf(corners[2], corners[3]))
      for (const t of pair) changed.add(t)
    })
    flips = changed.size
  }
  return mesh
}
