// Triangles that bound no material: copies of others, fins and inner walls.
import { DisjointSets } from '../disjoint-sets'
import { facetsOf } from '../measure'
import { triangleOfHalfEdge } from '../topology'
import { borderOf, edgesOf, ringOf, type Edges } from './edges'
import { filtered, type Surface } from './surface'
import { firstEqualTriples } from './weld'

/** Of the whole area. A larger sheet with a free edge may be the part itself. */
const LARGEST_FIN = 0.05

/** Keeps one of each set of equal triangles, unless that opens the surface: two bodies may share a face. */
export function withoutCopies(surface: Surface, edges: Edges, eitherWay: boolean): Surface {
  const { triangles: v } = surface
  const keys = new Float64Array(v.length)
  for (let h = 0; h < v.length; h += 3) {
    const k = v[h] < v[h + 1] && v[h] < v[h + 2] ? 0 : v[h + 1] < v[h + 2] ? 1 : 2
    const [b, c] = [v[h + ((k + 1) % 3)], v[h + ((k + 2) % 3)]]
    keys.set(eitherWay && c < b ? [v[h + k], c, b] : [v[h + k], b, c], h)
  }
  const firsts = firstEqualTriples(keys)
  const single = filtered(surface, (t) => firsts[t] === t)
  if (single === surface) return surface
  const closes = borderOf(edges).length - borderOf(edgesOf(single)).length
  // A closed shell and its reverse are a void and the body that fills it, unless the whole file is two-sided.
  const safe = !eitherWay || 2 * single.sources.length === surface.sources.length
  return closes > 0 || (closes === 0 && safe) ? single : surface
}

/** Where three sheets meet along an edge, the smallest one that can go without opening another edge goes. */
export function withoutFins(surface: Surface, edges: Edges): Surface {
  const { ring, uses, irregular } = edges
  if (!irregular.some((h) => uses[h] > 2 && uses[h] % 2 === 1)) return surface
  const sheets = new DisjointSets(surface.sources.length)
  ring.forEach((g, h) => uses[h] === 2 && sheets.join(triangleOfHalfEdge(g), triangleOfHalfEdge(h)))
  const { areas } = facetsOf(surface)
  const areaOf = (triangles: number[]): number => triangles.reduce((sum, t) => sum + areas[t], 0)
  const total = areas.reduce((sum, area) => sum + area, 0)
  const gone = new Uint8Array(areas.length)
  const bySize = sheets.groups().map((triangles) => ({ triangles, area: areaOf(triangles) }))
  for (const { triangles, area } of bySize.sort((a, b) => a.area - b.area)) {
    const rim = triangles.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]).filter((h) => uses[h] !== 2)
    if (rim.some((h) => uses[h] > 16)) continue
    const left = rim.map((h) => ringOf(edges, h).filter((g) => !gone[triangleOfHalfEdge(g)]).length)
    if (left.some((count) => count % 2 === 0) || left.every((count) => count === 1)) continue
    if (left.includes(1) && area > LARGEST_FIN * total) continue
    for (const t of triangles) gone[t] = 1
  }
  return filtered(surface, (t) => !gone[t])
}
