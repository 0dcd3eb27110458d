// How many pieces a cut square to z leaves, at every height at once.
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { vertexCount, type Mesh } from '../../../mesh/mesh'
import { nextHalfEdge } from '../../../mesh/topology'
import { gridOf } from '../../../spatial/plan-grid'
import { turnedOver } from './costs'
import { firstNotBelow } from './cubic-spline'

/** A piece below the cut is apart from the others while `from` < h ≤ `to`. `from` is its lowest point. */
interface Life {
  from: number
  to: number
}

/** As the cut rises, the pieces below it start at low points and only ever merge. The one that began later ends. */
function livesBelow(mesh: Mesh): Life[] {
  const { positions: p, triangles } = mesh
  const z = (v: number): number => p[3 * v + 2]
  const isLower = (u: number, v: number): boolean => z(u) < z(v) || (z(u) === z(v) && u < v)
  const lower: number[][] = Array.from({ length: vertexCount(mesh) }, () => [])
  const used = new Set(triangles)
  triangles.forEach((v, h) => isLower(triangles[nextHalfEdge(h)], v) && lower[v].push(triangles[nextHalfEdge(h)]))

  const sets = new DisjointSets(lower.length)
  const lives: Life[] = []
  for (const v of [...used].sort((u, w) => z(u) - z(w) || u - w)) {
    // The bottom of a pocket or a hollow starts no piece: it belongs to the skin under the material beneath it.
    const under = lower[v].length ? undefined : gridOf(mesh).crossingsAt(p[3 * v], p[3 * v + 1]).findLast((it) => it.z < z(v) - 1e-9) // prettier-ignore
    if (under && !under.up) {
      const corners = [...triangles.subarray(3 * under.triangle, 3 * under.triangle + 3)]
      lower[v].push(corners.reduce((low, corner) => (isLower(corner, low) ? corner : low)))
    }
    for (const u of lower[v]) {
      // Each set is named by its lowest vertex.
      const [first, second] = [sets.find(u), sets.find(v)]
      if (first === second) continue
      const [older, younger] = isLower(first, second) ? [first, second] : [second, first]
      if (z(younger) < z(v)) lives.push({ from: z(younger), to: z(v) })
      sets.join(younger, older)
    }
  }
  for (const v of used) if (sets.find(v) === v) lives.push({ from: z(v), to: Infinity })
  return lives
}

/** How many of the lives hold a height. */
function counter(lives: Life[]): (height: number) => number {
  const [starts, ends] = (['from', 'to'] as const).map((end) => Float64Array.from(lives, (life) => life[end]).sort())
  return (height) => firstNotBelow(starts, height) - firstNotBelow(ends, height)
}

export interface PieceCount {
  at(height: number): number
  /** Counts as apart what hangs together by less than the least thickness. */
  firmlyAt(height: number): number
  /** Whether the cut leaves a piece lower than the least thickness. */
  leavesChip(height: number): boolean
  /** Heights on either side of each change in those answers. */
  changes: number[]
}

export function pieceCountOf(mesh: Mesh, thickness: number): PieceCount {
  const sides = [livesBelow(mesh), livesBelow(turnedOver(mesh))]
  const onBothSides = (stretch: (life: Life) => Life): ((height: number) => number) => {
    const [below, above] = sides.map((lives) => counter(lives.map(stretch)))
    return (height) => below(height) + above(-height)
  }
  // A hair less, so that a cut at just the least thickness is allowed.
  const thin = thickness * (1 - 1e-9)
  const chips = onBothSides(({ from, to }) => ({ from, to: Math.min(to, from + thin) }))
  return {
    at: onBothSides((life) => life),
    firmlyAt: onBothSides(({ from, to }) => ({ from, to: to + thin })),
    leavesChip: (height) => chips(height) > 0,
    changes: sides.flatMap((lives, k) =>
      lives
        .flatMap(({ from, to }) => [from, from + thickness, to, to + 1e-6 * thickness, to + thickness])
        .filter(Number.isFinite)
        .map((height) => (k ? 0 - height : height)),
    ),
  }
}
