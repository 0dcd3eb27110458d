import { cross, distance, dot, sub, unit, type Vec3 } from '../../geometry/vec3'
import { vectorArea } from '../loops'

/**
 * Triples of indices into a closed loop, wound as it is: always n − 2 triangles, however twisted the loop.
 * Ears are clipped shortest cut first. A `crack` has no plane to be convex in, so it is simply zipped up.
 */
export function triangulateLoop(points: Vec3[], crack = false): number[] {
  const count = points.length
  const normal = unit(vectorArea(points))
  const after = points.map((_, i) => (i + 1) % count)
  const before = points.map((_, i) => (i + count - 1) % count)
  const turn = (a: number, b: number, c: number): number =>
    dot(cross(sub(points[b], points[a]), sub(points[c], points[a])), normal)
  // Only a corner that is not convex can spoil an ear.
  const flat = (a: number, c: number): number => 1e-9 * distance(points[a], points[c]) ** 2
  const isConvex = (i: number): boolean => turn(before[i], i, after[i]) > flat(before[i], after[i])
  const blockers = new Set(crack ? [] : [...points.keys()].filter((i) => !isConvex(i)))

  function isEar(a: number, b: number, c: number): boolean {
    if (!isConvex(b)) return false
    const slack = -flat(a, c)
    for (const p of blockers) {
      if (turn(c, a, p) < slack || turn(a, b, p) < slack || turn(b, c, p) < slack) continue
      if ([a, b, c].every((corner) => distance(points[corner], points[p]) > 0)) return false
    }
    return true
  }

  const cuts = new Float64Array(count)
  const ears = new Uint8Array(count)
  function rate(i: number): void {
    cuts[i] = distance(points[before[i]], points[after[i]])
    ears[i] = Number(crack || isEar(before[i], i, after[i]))
  }
  for (let i = 0; i < count; i++) rate(i)

  const triangles: number[] = []
  for (let left = count, start = 0; left >= 3; left--) {
    let best = start
    for (let i = after[start]; i !== start; i = after[i]) {
      if (ears[i] > ears[best] || (ears[i] === ears[best] && cuts[i] < cuts[best])) best = i
    }
    const [a, c] = [before[best], after[best]]
    triangles.push(a, best, c)
    after[a] = start = c
    before[c] = a
    blockers.delete(best)
    for (const i of [a, c]) if (isConvex(i)) blockers.delete(i)
    rate(a)
    rate(c)
  }
  return triangles
}
