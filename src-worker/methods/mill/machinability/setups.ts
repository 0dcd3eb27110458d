// The fewest directions from which a thin cutter reaches a surface. Probes choose them; exact shadows confirm.
import { distinctAxes, hemisphereSamples } from '../../../geometry/sphere'
import { along, dot, negate, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { halfEdgeVector } from '../../../mesh/loops'
import type { SurfaceSample } from '../../../mesh/samples'
import { seedDirections } from '../../../design/pull/seeds'
import type { Sight, Trapped } from '../../../design/undercuts/sight'
import { uncut, type Fragments } from '../../../design/undercuts/surface'
import { bitsetOf } from '../../../solvers/bitset'
import { gridOf } from '../../../spatial/plan-grid'
import { ABOVE, BELOW, blockedSides } from '../../../visibility/sweep'
import { fewestSets } from '../../../fabrication/milling/fewest'
import { probesOn, sceneWith, thinned } from '../../../fabrication/milling/probes'

export interface SetupRequest {
  /** The triangles that must be cut. */
  triangles: number[]
  /** Square to the stock's faces, or the user's. Preferred to all others. */
  directions: Vec3[]
  /** Whether other directions are tried: never, when those leave something out, or always. */
  approach: 'square' | 'auto' | 'any'
  most: number
}

export interface Setups {
  directions: Vec3[]
  /** No fewer of the directions tried reach as much. */
  proven: boolean
  /** More setups than allowed would reach more. */
  isCutShort: boolean
  tried: number
  /** The surface to cut. The lowest bit of `reach` is the setup that forms each fragment. */
  fragments: Fragments
  unreached: Trapped[]
}

const AREA_PROBES = 4000
const MOST_PROBES = 16_000
const SPREAD_AXES = 60
const ROUNDS = 3
/** Radians within which two directions are one. */
const SAME = 1e-3

export function fewestSetups(sight: Sight, { triangles, directions, approach, most }: SetupRequest): Setups {
  const { part, tolerance } = sight
  const { mesh } = part
  const isCut = new Set(triangles)
  const inAir = ({ point, normal }: SurfaceSample): boolean => !gridOf(mesh).contains(along(point, normal, tolerance))
  const onCut = probesOn(mesh, AREA_PROBES, tolerance).filter(({ triangle }) => isCut.has(triangle))
  const swept = thinned(onCut, MOST_PROBES).filter(inAir)
  const scene = sceneWith(mesh, swept, tolerance)
  const probes = [...swept]
  const candidates: { direction: Vec3; seen: number[] }[] = []
  const sees = (direction: Vec3, { point, triangle }: SurfaceSample): boolean =>
    sight.reaches({ point, source: triangle }, direction)

  function offer(direction: Vec3, blocked: Uint8Array, side: number): void {
    if (candidates.some((other) => dot(other.direction, direction) > Math.cos(SAME))) return
    const seen: number[] = []
    probes.forEach((probe, i) => {
      const isSeen =
        i < swept.length ? !(blocked[i] & side) && sight.faces(probe.triangle, direction) : sees(direction, probe)
      if (isSeen) seen.push(i)
    })
    candidates.push({ direction, seen })
  }
  const blockedAlong = (d: Vec3): Uint8Array => (swept.length ? blockedSides(scene, d) : new Uint8Array())
  const unseen = (): SurfaceSample[] => {
    const isSeen = new Uint8Array(probes.length)
    for (const { seen } of candidates) for (const i of seen) isSeen[i] = 1
    return probes.filter((_, i) => !isSeen[i])
  }

  for (const direction of directions) offer(direction, blockedAlong(direction), ABOVE)
  const preferred = candidates.length
  for (let round = 1; ; round++) {
    const hidden = unseen()
    if (candidates.length === preferred && (approach === 'any' || (approach === 'auto' && hidden.length))) {
      for (const axis of furtherAxes(sight, hidden)) {
        const blocked = blockedAlong(axis)
        offer(axis, blocked, ABOVE)
        offer(negate(axis), blocked, BELOW)
      }
    }
    const { chosen, proven } = fewestSets(candidates.map(({ seen }) => bitsetOf(probes.length, seen)), preferred) // prettier-ignore
    const taken = chosen.slice(0, most).map((s) => candidates[s].direction)
    const fragments = sight.divide(part, uncut(part, triangles), taken)
    const unreached = sight.unreachedIn(part, fragments).sort((a, b) => b.area - a.area)
    const isCutShort = chosen.length > most

    const missed = thinned(unreached.flatMap((patch) => patch.probes), 200) // prettier-ignore
      .map(({ point, source }) => ({ point, triangle: source, normal: vectorAt(part.normals, source) }))
      .filter((probe) => !taken.some((direction) => sees(direction, probe)))
    let mayImprove = approach === 'auto' && candidates.length === preferred && missed.length > 0
    for (const probe of round < ROUNDS && chosen.length < most ? missed : []) {
      const seeing = candidates.filter(({ direction }) => sees(direction, probe))
      for (const { seen } of seeing) seen.push(probes.length)
      probes.push(probe)
      mayImprove ||= seeing.length > 0
    }
    if (!mayImprove || round === ROUNDS || chosen.length >= most)
      return {
        directions: taken,
        proven: proven && !isCutShort,
        isCutShort,
        tried: candidates.length,
        fragments,
        unreached,
      }
  }
}

/** The part's own axes, the concave edges and normals of the hidden faces, and an even spread. */
function furtherAxes({ part }: Sight, hidden: SurfaceSample[]): Vec3[] {
  const { mesh, twins, normals } = part
  const faces = [...new Set(hidden.map(({ triangle }) => triangle))].sort((s, t) => part.areas[t] - part.areas[s])
  const ofFaces = faces.slice(0, 40).flatMap((t) => {
    const normal = vectorAt(normals, t)
    const isConcave = (h: number): boolean =>
      dot(normal, unit(halfEdgeVector(mesh, twins[h] - (twins[h] % 3) + ((twins[h] + 1) % 3)))) > 0.01
    const edges = [3 * t, 3 * t + 1, 3 * t + 2].filter(isConcave)
    return [...edges.map((h) => unit(halfEdgeVector(mesh, h))), normal].map((direction) => ({ direction }))
  })
  const own = [...seedDirections(mesh).slice(0, 20), ...distinctAxes(ofFaces, SAME, 20)]
  return [...own.map(({ direction }) => direction), ...hemisphereSamples(SPREAD_AXES)]
}
