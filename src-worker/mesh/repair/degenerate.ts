// Triangles without area have no normal, so no draft and no side.
import { cross, distance, length, sub, vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../measure'
import { nextHalfEdge as next, triangleOfHalfEdge, twinsOf } from '../topology'
import { filtered, type Surface } from './surface'
import { compacted } from './weld'

const MOST_ROUNDS = 8
/** In units of `thin`. */
const LONGEST_COLLAPSE = 10
const MOST_NEIGHBOURS = 10_000

/**
 * Removes triangles thinner than `thin` from a manifold surface and keeps it manifold: a needle's short edge is
 * collapsed, and a cap's long edge is flipped into its neighbour. No point of the surface moves by more than a few
 * times `thin`.
 */
export function withoutDegenerates(
  surface: Surface,
  thin: number,
  diagonal: number,
): { surface: Surface; removed: number } {
  const { areas } = facetsOf(surface)
  const triangles = surface.triangles.slice()
  const sources = surface.sources.slice()
  const at = (h: number): Vec3 => vectorAt(surface.positions, triangles[h])
  const span = (h: number): number => distance(at(h), at(next(h)))
  const height = (a: Vec3, b: Vec3, c: Vec3): number =>
    length(cross(sub(b, a), sub(c, a))) / Math.max(distance(a, b), distance(b, c), distance(c, a)) || 0
  const gone = new Uint8Array(sources.length)
  const isFlat = (t: number): boolean => !gone[t] && height(at(3 * t), at(3 * t + 1), at(3 * t + 2)) < thin
  let flat: number[] = []
  areas.forEach((area, t) => area < thin * diagonal && isFlat(t) && flat.push(t))
  if (!flat.length) return { surface, removed: 0 }

  const twins = twinsOf(surface)
  const link = (g: number, h: number): void => void ([twins[g], twins[h]] = [h, g])
  /** The half-edges that leave the start of `h`; none if they do not go all the way round. */
  function fan(h: number): number[] {
    const leaving = [h]
    for (let g = h; twins[g] >= 0 && leaving.length < MOST_NEIGHBOURS; leaving.push(g)) {
      g = next(twins[g])
      if (g === h) return leaving
    }
    return []
  }
  const endOf = (h: number): number => triangles[next(h)]

  function collapse(h: number): void {
    const [from, to] = [fan(h), fan(next(h))]
    const neighbours = new Set(to.map(endOf))
    // With a third common neighbour, the collapse would pinch the surface.
    if (from.length + to.length <= 6 || from.filter((g) => neighbours.has(endOf(g))).length !== 2) return
    if (endOf(next(h)) === endOf(next(twins[h]))) return
    const kept = endOf(h)
    for (const g of from) triangles[g] = kept
    for (const g of [h, twins[h]]) {
      link(twins[next(g)], twins[next(next(g))])
      gone[triangleOfHalfEdge(g)] = 1
    }
  }

  function flip(h: number): void {
    const g = twins[h]
    if (g < 0) return
    const [hApex, gApex] = [next(next(h)), next(next(g))]
    const around = fan(hApex)
    if (!around.length || !fan(gApex).length || triangles[hApex] === triangles[gApex]) return
    if (around.some((e) => endOf(e) === triangles[gApex])) {
      // The new edge is there already. An end with three neighbours is then the tip of a fin without thickness.
      const tip = [twins[hApex], next(h)].find((e) => fan(e).length === 3)
      return tip === undefined ? undefined : collapse(tip)
    }
    // A flip must leave the thinner of the two thicker or, where all four corners are in line, the edge shorter.
    const [a, b, p, q] = [h, g, hApex, gApex].map(at)
    const [before, after] = [Math.min(height(a, b, p), height(a, b, q)), Math.min(height(p, q, a), height(p, q, b))]
    if (after <= before && !(height(a, b, q) < thin && distance(p, q) < span(h))) return
    const [hOuter, gOuter] = [twins[next(h)], twins[next(g)]]
    triangles[next(h)] = triangles[gApex]
    triangles[next(g)] = triangles[hApex]
    link(h, gOuter)
    link(g, hOuter)
    link(next(h), next(g))
    sources[triangleOfHalfEdge(h)] = sources[triangleOfHalfEdge(g)]
    flat.push(triangleOfHalfEdge(g))
  }

  const found = flat.length
  for (let round = 0; round < MOST_ROUNDS && flat.length; round++) {
    for (const t of flat.slice()) {
      if (!isFlat(t)) continue
      const [short, , long] = [3 * t, 3 * t + 1, 3 * t + 2].sort((g, h) => span(g) - span(h))
      // What the first rounds of flips could not mend is a needle too.
      if (span(short) < (round < MOST_ROUNDS / 2 ? 2 : LONGEST_COLLAPSE) * thin) collapse(short)
      if (!gone[t]) flip(long)
    }
    flat = [...new Set(flat)].filter(isFlat)
  }
  const rest = filtered({ positions: surface.positions, triangles, sources }, (t) => !gone[t])
  return { surface: compacted(rest), removed: Math.max(0, found - flat.length) }
}
