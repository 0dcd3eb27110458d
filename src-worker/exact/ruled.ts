// A smooth ruled surface for each strip of facets. A rail on the part follows the part's true edge or face.
import { clamp } from '../geometry/scalar'
import { along, cross, distance, length, lerp, sub, unit, vectorAt, type Vec3 } from '../geometry/vec3'
import { nextHalfEdge, triangleOfHalfEdge } from '../mesh/topology'
import type { CadPart } from './cad-part'
import { velocityAt, type Arc } from './curves'
import { SNAP, type Patch } from './patches'
import { lengthsAlong, splineAt, splineThrough } from './spline'
import { matesOf, stretchOf, stripsOf, type Strip } from './strips'
import { footOn, type Surface } from './surfaces'
import { replacePatch, type Tile } from './tiles'

/** Points of the spline for each step of a rail. */
const SAMPLES_PER_STEP = 3
/** In tolerances: the least way between two of them. */
const FINEST = 4

/** In tolerances: how far the surface's rails may miss the points that they are meant to pass. */
const RAIL_FIT = 0.4

export function assignRuled(tiles: Tile[], part: CadPart): void {
  const { tolerance } = part
  const waiting = stripsOf(tiles, tolerance)
  // A rail between two strips is not held to the facets of the one that has no surface yet.
  const unshaped = new Set(waiting.flatMap((strip) => strip.tiles.map(({ patch }) => patch)))
  for (const strip of waiting) {
    const { surface, chord, misses } = ruledOver(strip, part, unshaped)
    const worst = misses.indexOf(Math.max(...misses))
    if (misses[worst] < RAIL_FIT * tolerance) {
      replacePatch([...strip.tiles, ...matesOf(strip, tiles, tolerance)], { source: 'tooling', surface, chord })
      continue
    }
    // One smooth surface does not fit here, so the strip is divided.
    const at = clamp(worst, 1, strip.triangles.length - 1)
    waiting.push(
      ...[stretchOf(strip, 0, at), stretchOf(strip, at, strip.triangles.length)].filter((half) => half !== undefined),
    )
  }
}

/** `misses` are in mm, at each rung. */
function ruledOver(
  strip: Strip,
  part: CadPart,
  unshaped: Set<Patch>,
): { surface: Surface; chord: number; misses: number[] } {
  const { mesh, twins, patches } = strip.solid
  const rails = [0, 1].map((side) => [...new Set(strip.rungs.map((rung) => rung[side]))])
  const points = rails.map((rail) => rail.map((v) => vectorAt(mesh.positions, v)))
  const places = placesOn(strip, rails, points)
  const beside = new Map<string, Patch>()
  for (const h of strip.triangles.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]))
    beside.set(
      String([mesh.triangles[h], mesh.triangles[nextHalfEdge(h)]].sort()),
      patches[triangleOfHalfEdge(twins[h])],
    )

  const end = places[0].at(-1) || places[1].at(-1)!
  const wanted = places.flatMap((all) => all.slice(1).flatMap((u, i) => Array.from({ length: SAMPLES_PER_STEP }, (_, k) => all[i] + ((u - all[i]) * k) / SAMPLES_PER_STEP))) // prettier-ignore
  const finest = Math.max(FINEST * part.tolerance, end / (2 * wanted.length))
  const at = [0]
  for (const u of wanted.sort((a, b) => a - b)) if (u - at.at(-1)! > finest && end - u > finest) at.push(u)
  at.push(end)

  let chord = 0
  const misses = strip.rungs.map(() => 0)
  const splines = points.map((rail, side) => {
    const pointAt = (u: number): Vec3 => {
      if (rail.length === 1) return part.onEdge(rail[0]) ?? rail[0]
      const i = Math.min(
        rail.length - 2,
        places[side].findLastIndex((place) => place <= u),
      )
      const share = (u - places[side][i]) / (places[side][i + 1] - places[side][i])
      const straight = lerp(rail[i], rail[i + 1], share)
      const smooth = smoothAt(rail, i, share)
      const neighbour = beside.get(String(rails[side].slice(i, i + 2).sort()))!
      const onEdge = rail.slice(i, i + 2).every((p) => part.edgesAt(p).size) ? part.onEdge(straight) : undefined
      const point = onEdge ?? (unshaped.has(neighbour) ? smooth : footOn(neighbour.surface, smooth).point)
      chord = Math.max(chord, distance(point, straight))
      return point
    }
    const spline = splineThrough(at.map(pointAt), at)
    const arc: Arc = { curve: { kind: 'spline', ...spline }, from: 0, to: end }
    const missAt = (u: number): number => {
      const [wanted, way] = [pointAt(u), velocityAt(arc, u)]
      const miss = sub(wanted, splineAt(spline, u))
      return Math.min(length(miss), length(cross(miss, unit(way))) + 0.05 * length(miss))
    }
    if (rail.length > 1)
      places[side].forEach((u, i, all) => {
        const rung = strip.rungs.findLastIndex((one) => one[side] === rails[side][i])
        const near = [0, 0.17, 0.5, 0.83].map((share) => missAt(u + share * ((all[i + 1] ?? u) - u)))
        misses[rung] = Math.max(misses[rung], ...near, distance(pointAt(u), rail[i]) - SNAP * part.tolerance)
      })
    return spline
  })
  const width = distance(
    ...(strip.rungs[strip.rungs.length >> 1].map((v) => vectorAt(mesh.positions, v)) as [Vec3, Vec3]),
  )
  const poles = splines[0].poles.map((pole, i) => [pole, splines[1].poles[i]])
  return {
    surface: { kind: 'spline', degrees: [3, 1], knots: [splines[0].knots, [0, 0, width, width]], poles },
    chord,
    misses,
  }
}

/**
 * The surface's parameter at each point of each rail. Rungs that are no mere diagonals become rulings, and between them
 * both rails advance evenly.
 */
function placesOn({ rungs }: Strip, rails: number[][], points: Vec3[][]): number[][] {
  const lengths = points.map(lengthsAlong)
  if (rails.some(({ length }) => length === 1)) return lengths
  const pairs = rungs.map((rung) => rung.map((v, side) => rails[side].indexOf(v)))
  const spanOf = ([a, b]: number[]): number => distance(points[0][a], points[1][b])
  const isBetween = (pair: number[], from: number[], to: number[]): boolean =>
    pair.every((i, side) => i > from[side] && i < to[side])
  const rulings = [pairs[0]]
  pairs.forEach((pair, k) => {
    const isDiagonal = k > 0 && k + 1 < pairs.length && spanOf(pair) > (spanOf(pairs[k - 1]) + spanOf(pairs[k + 1])) / 2
    if (!isDiagonal && isBetween(pair, rulings.at(-1)!, pairs.at(-1)!)) rulings.push(pair)
  })
  rulings.push(pairs.at(-1)!)
  const placeOf = ([a, b]: number[]): number => (lengths[0][a] + lengths[1][b]) / 2
  return lengths.map((all, side) =>
    all.map((way, i) => {
      const k = Math.max(
        1,
        rulings.findIndex((ruling) => ruling[side] >= i),
      )
      const [from, to] = [rulings[k - 1], rulings[k]]
      const share = (way - all[from[side]]) / (all[to[side]] - all[from[side]])
      return share === 1 ? placeOf(to) : placeOf(from) + share * (placeOf(to) - placeOf(from))
    }),
  )
}

/** A point on a rounded polyline. Each tangent follows the longer of its two steps, so that a long step stays straight. */
function smoothAt(rail: Vec3[], i: number, share: number): Vec3 {
  const [from, to] = rail.slice(i)
  const reach = distance(from, to) / 3
  const tangentAt = (k: number): Vec3 => unit(sub(rail[k + 1] ?? rail[k], rail[k - 1] ?? rail[k]))
  let row = [from, along(from, tangentAt(i), reach), along(to, tangentAt(i + 1), -reach), to]
  while (row.length > 1) row = row.slice(1).map((p, k) => lerp(row[k], p, share))
  return row[0]
}
