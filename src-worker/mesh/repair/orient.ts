import { facetsOf } from '../measure'
import { triangleOfHalfEdge } from '../topology'
import type { Edges } from './edges'
import { turnedOver, type Surface } from './surface'

/**
 * Makes neighbours agree on which side is out; each sheet keeps the side that most of its area had.
 * `doubted` holds the sources of the sheets that were so mixed that their side means nothing.
 */
export function oriented(
  surface: Surface,
  { ring, uses }: Edges,
): { surface: Surface; turned: number; doubted: Set<number> } {
  const { triangles, sources } = surface
  const doubted = new Set<number>()
  const disagrees = (h: number): boolean => uses[h] === 2 && triangles[ring[h]] === triangles[h]
  if (!ring.some((_, h) => disagrees(h))) return { surface, turned: 0, doubted }

  const { areas } = facetsOf(surface)
  const sides = new Int8Array(sources.length)
  for (let seed = 0; seed < sides.length; seed++) {
    if (sides[seed]) continue
    sides[seed] = 1
    const sheet = [seed]
    let [lead, area] = [0, 0]
    for (const t of sheet) {
      lead += sides[t] * areas[t]
      area += areas[t]
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const neighbour = triangleOfHalfEdge(ring[h])
        if (uses[h] !== 2 || sides[neighbour]) continue
        sides[neighbour] = disagrees(h) ? -sides[t] : sides[t]
        sheet.push(neighbour)
      }
    }
    if (lead < 0) for (const t of sheet) sides[t] *= -1
    if (Math.abs(lead) < 0.8 * area) for (const t of sheet) doubted.add(sources[t])
  }
  const turned = sides.filter((side) => side < 0).length
  return { surface: turnedOver(surface, (t) => sides[t] < 0), turned, doubted }
}
