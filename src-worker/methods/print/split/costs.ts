// Support against the height h of a cut square to z. The upper side is built along +z and the lower along −z.
// Support is bounded by the surface that it touches, so its volume is a sum over that surface too: ∫ −n_z (z − h) dA.
import { boundsOf, boxDiagonal } from '../../../geometry/box'
import { facetsOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { twinsOf } from '../../../mesh/topology'
import type { Sense } from '../../../fabrication/printing/columns'
import { exactContact } from '../../../fabrication/printing/exact-contact'
import { Build, type SupportRule } from '../../../fabrication/printing/support'
import { DENSITY, SKIN, type Towers } from '../../../fabrication/printing/towers'
import { CubicSpline, firstNotBelow } from './cubic-spline'

/** Of the diagonal. Heights this near are one, so that a face which float32 has left uneven is flat again. */
const SAME_LEVEL = 1e-6

export function levelled({ positions, triangles }: Mesh): Mesh {
  const near = SAME_LEVEL * boxDiagonal(boundsOf(positions))
  const heights = positions.filter((_, i) => i % 3 === 2).sort()
  const levels: number[] = []
  heights.forEach((z, i) => {
    if (i === 0 || z - heights[i - 1] > near || z - levels.at(-1)! > 10 * near) levels.push(z)
  })
  const levelOf = (z: number): number => {
    const next = firstNotBelow(levels, z)
    return levels[next] === z ? z : levels[next - 1]
  }
  return { positions: positions.map((x, i) => (i % 3 === 2 ? levelOf(x) : x)), triangles }
}

/** Half a turn about x; exact, and its own inverse. */
export const turnedOver = ({ positions, triangles }: Mesh): Mesh => ({
  positions: positions.map((x, i) => (i % 3 === 0 ? x : 0 - x)),
  triangles,
})

/** Surface that counts where it is above the cut (sense 1), or where it is below (−1). */
export interface Side {
  sense: Sense
  mesh: Mesh
}

/** What support would touch on each side. A triangle in both is touched wherever the cut is. */
export function touchedSides(mesh: Mesh, rule: SupportRule): Side[] {
  const twins = twinsOf(mesh)
  return [
    { sense: 1, mesh: exactContact(new Build(mesh, rule), twins).mesh },
    { sense: -1, mesh: turnedOver(exactContact(new Build(turnedOver(mesh), rule), twins).mesh) },
  ]
}

/** A triangle's corner heights a ≤ b ≤ c, its area, and its normal's part along its build direction. */
function forEachTriangle(
  sides: Side[],
  action: (sense: Sense, a: number, b: number, c: number, area: number, up: number) => void,
): void {
  for (const { sense, mesh } of sides) {
    const { positions: p, triangles: v } = mesh
    const { normals, areas } = facetsOf(mesh)
    for (let t = 0; t < areas.length; t++) {
      const i = p[3 * v[3 * t] + 2], j = p[3 * v[3 * t + 1] + 2], k = p[3 * v[3 * t + 2] + 2] // prettier-ignore
      const middle = Math.max(Math.min(i, j), Math.min(Math.max(i, j), k))
      action(sense, Math.min(i, j, k), middle, Math.max(i, j, k), areas[t], sense * normals[3 * t + 2])
    }
  }
}

export interface CostCurve {
  at(height: number): number
  /** The least over any closed stretch is at one of these or at its ends. */
  turningPoints: number[]
}

const knotsOf = (heights: number[]): Float64Array =>
  new Float64Array(heights).sort().filter((z, i, all) => i === 0 || z > all[i - 1])

export function costCurve(sides: Side[], objective: 'volume' | 'contact', range: number[]): CostCurve {
  const heights = [...range]
  for (const { mesh } of sides) for (let i = 2; i < mesh.positions.length; i += 3) heights.push(mesh.positions[i])
  const knots = knotsOf(heights)
  const spline = new CubicSpline(knots)
  // The spline counts a flat face at the height of a knot as below the cut, but there it lies on the platform.
  const onPlatform = new Map<number, number>()

  forEachTriangle(sides, (sense, a, b, c, area, up) => {
    const [i, j, k] = [firstNotBelow(knots, a), firstNotBelow(knots, b), firstNotBelow(knots, c)]
    const [perDepth, whole] = objective === 'volume' ? [-up * area, 0] : [0, area]
    const mean = (a + b + c) / 3
    // With s = h − a, the share below the cut is s² × `lower` up to b, and the mean depth below it is s³ × `lower` / 3.
    // From b on the same holds for what is above the cut, with s = h − c. Each side is the whole less the other.
    const [lower, upper] = [1 / ((b - a) * (c - a)), 1 / ((c - b) * (c - a))]
    if (sense > 0) spline.add(0, j, mean, whole, -perDepth, 0, 0)
    else spline.add(j, knots.length, mean, whole, perDepth, 0, 0)
    if (i < j) spline.add(i, j, a, 0, 0, -sense * whole * lower, (perDepth * lower) / 3)
    if (j < k) spline.add(j, k, c, 0, 0, sense * whole * upper, (-perDepth * upper) / 3)
    if (i === k && sense < 0) onPlatform.set(a, (onPlatform.get(a) ?? 0) + whole)
  })
  spline.finish()
  return {
    at: (height) => Math.max(0, spline.at(height) - (onPlatform.get(height) ?? 0)),
    turningPoints: [...knots, ...spline.dips()],
  }
}

/** `materialOf` the towers of both sides, for every height. */
export function materialCurve(sides: Towers[], range: number[]): CostCurve {
  // A tower's lattice and its skin each cost a fixed amount for each mm of them that is beyond the cut.
  const stretches = sides.flatMap(({ sense, cell, heads, feet }) =>
    heads.flatMap((head, i) => {
      const length = Math.max(0, sense * (head - feet[i]))
      return [
        { sense, head, foot: head - sense * length, price: cell * DENSITY },
        { sense, head, foot: head - sense * Math.min(length, SKIN), price: cell * (1 - DENSITY) },
      ]
    }),
  )
  const knots = knotsOf([...range, ...stretches.flatMap(({ head, foot }) => [head, foot])])
  const spline = new CubicSpline(knots)
  for (const { sense, head, foot, price } of stretches) {
    const [from, to] = [firstNotBelow(knots, Math.min(head, foot)), firstNotBelow(knots, Math.max(head, foot))]
    spline.add(from, to, head, 0, -sense * price, 0, 0)
    spline.add(sense > 0 ? 0 : to, sense > 0 ? from : knots.length, 0, price * Math.abs(head - foot), 0, 0, 0)
  }
  spline.finish()
  return { at: (height) => Math.max(0, spline.at(height)), turningPoints: [...knots] }
}

/** The exact costs of one cut, summed directly. */
export function costsAt(sides: Side[], height: number): { volume: number; contact: number } {
  let [volume, contact] = [0, 0]
  forEachTriangle(sides, (sense, a, b, c, area, up) => {
    const [share, depth] =
      sense > 0 ? beyond(a - height, b - height, c - height) : beyond(height - c, height - b, height - a)
    volume -= up * area * depth
    contact += area * share
  })
  return { volume: Math.max(0, volume), contact }
}

/** For a triangle with heights a ≤ b ≤ c: the share of it above zero, and the mean over all of it of the height there. */
function beyond(a: number, b: number, c: number): [share: number, depth: number] {
  if (c <= 0) return [0, 0]
  if (b <= 0) return [c ** 2 / ((c - a) * (c - b)), c ** 3 / (3 * (c - a) * (c - b))]
  const under = a < 0 ? a ** 2 / ((b - a) * (c - a)) : 0
  return [1 - under, (a + b + c - a * under) / 3]
}

/** The area of the cut face, which is that in plan of all the surface above it. */
export function sectionAt(mesh: Mesh, heights: number[]): number[] {
  const sections = heights.map(() => 0)
  forEachTriangle([{ sense: 1, mesh }], (_, a, b, c, area, up) => {
    heights.forEach((h, i) => (sections[i] += h >= c ? 0 : up * area * (h < a ? 1 : beyond(a - h, b - h, c - h)[0])))
  })
  return sections
}
