// Living hinges: thin webs that are all that joins two thick stretches of a part. Melt that reaches one end of a web
// first runs along it and meets itself in a weld line, where the hinge soon cracks. So it must arrive all along at once.
import { distance, lerp, type Vec3 } from '../../geometry/vec3'
import { DisjointSets } from '../../mesh/disjoint-sets'
import type { Mesh } from '../../mesh/mesh'
import { gridOf } from '../../spatial/plan-grid'
import type { FlowGraph } from './flow'

/** Both are indices of the flow graph's points. */
export interface Hinges {
  /** On the webs or beside them, a list for each pair of sides that is joined. */
  webs: number[][]
  /** The largest side, which should fill first. */
  heaviest: Set<number>
}

/** A web is thinner along the pull than this share of the mean wall, and than this many mm. */
const [WEB_SHARE, THICKEST_WEB] = [0.5, 0.8]
/** Of the surface. Anything smaller beyond a web is a tab or a lip. */
const LEAST_SIDE = 0.05
/** A link is probed this often, in mm, up to a count. */
const [PROBE_STEP, MOST_PROBES] = [0.4, 32]

export function hingesOf(part: Mesh, { points, neighbours }: FlowGraph, wall: number): Hinges | undefined {
  const limit = Math.min(THICKEST_WEB, WEB_SHARE * wall)
  function isThin([x, y, z]: Vec3): boolean {
    const crossings = gridOf(part).crossingsAt(x, y)
    const top = crossings.findIndex((crossing) => crossing.up && crossing.z >= z)
    return top > 0 && crossings[top].z - crossings[top - 1].z < limit
  }
  const thin = points.map(isThin)
  if (!thin.includes(true)) return undefined
  function crossesWeb(p: Vec3, q: Vec3): boolean {
    const probes = Math.min(MOST_PROBES, Math.ceil(distance(p, q) / PROBE_STEP))
    for (let k = 1; k < probes; k++) if (isThin(lerp(p, q, k / probes))) return true
    return false
  }

  const sets = new DisjointSets(points.length)
  neighbours.forEach((others, i) => {
    for (const j of others) {
      if (j < i || thin[i] !== thin[j] || sets.find(i) === sets.find(j)) continue
      if (thin[i] || !crossesWeb(points[i], points[j])) sets.join(i, j)
    }
  })
  const groups = sets.groups().sort((a, b) => b.length - a.length)
  const sides = groups.filter((group) => !thin[group[0]] && group.length >= LEAST_SIDE * points.length)
  const sideOf = new Map(sides.flatMap((side, k) => side.map((i) => [i, k] as const)))
  const webs = new Map<string, number[]>()
  function note(members: number[], linked: number[]): void {
    const joined = [...new Set(linked.flatMap((i) => sideOf.get(i) ?? []))].sort().join()
    if (joined.includes(',')) webs.set(joined, [...(webs.get(joined) ?? []), ...members])
  }
  // A short web may have no point of its own: then links pass through it from side to side.
  for (const i of sideOf.keys()) note([i], [i, ...neighbours[i]])
  for (const group of groups.filter(([first]) => thin[first]))
    note(
      group,
      group.flatMap((i) => neighbours[i]),
    )
  return webs.size ? { webs: [...webs.values()], heaviest: new Set(sides[0]) } : undefined
}

/** The most by which the flow to one point of a web is longer than to another, in mm. */
export const arrivalSpread = ({ webs }: Hinges, lengths: Float64Array): number =>
  Math.max(
    ...webs.map((web) => {
      const arrivals = web.map((i) => lengths[i]).filter(Number.isFinite)
      return arrivals.length ? Math.max(...arrivals) - Math.min(...arrivals) : 0
    }),
  )
