import { boundsOf, boxCentre, boxDiagonal } from '../../geometry/box'
import { vectorAt, type Vec3 } from '../../geometry/vec3'
import { loopLength } from '../loops'
import { areaOf } from '../measure'
import { meshOf } from '../mesh'
import { triangleOfHalfEdge } from '../topology'
import { ringOf, type Edges } from './edges'
import { simpleLoops } from './simple-loops'
import { extended, type Surface } from './surface'
import { triangulateLoop } from './triangulate'

const MOST_CORNERS = 2000

export interface HoleLimits {
  /** A hole whose patch is on average narrower than this is a crack, however long. */
  crackWidth: number
  /** Of any other hole. */
  across: number
  area: number
}

export interface FilledHole {
  across: number
  at: Vec3
  crack: boolean
}

/** Simple loops of the half-edges that have no opposite. */
function openLoops({ triangles }: Surface, edges: Edges): number[][] {
  const unmatched = edges.irregular.flatMap((first) => {
    const ring = ringOf(edges, first)
    const [forth, back] = [true, false].map((same) => ring.filter((h) => (triangles[h] === triangles[first]) === same))
    return [...forth.slice(back.length), ...back.slice(forth.length)]
  })
  return simpleLoops(triangles, unmatched)
}

/** Patches the holes within `limits` of an oriented surface. A patch takes the face and colour of its rim. */
export function withHolesFilled(
  surface: Surface,
  edges: Edges,
  limits: HoleLimits,
): { surface: Surface; holes: FilledHole[] } {
  const added: number[][] = []
  const holes: FilledHole[] = []
  for (const loop of openLoops(surface, edges)) {
    if (loop.length < 3 || loop.length > MOST_CORNERS) continue
    loop.reverse()
    const corners = loop.map((h) => surface.triangles[h])
    const points = corners.map((v) => vectorAt(surface.positions, v))
    const box = boundsOf(points.flat())
    const patchArea = (patch: number[]): number => areaOf(meshOf(points.flat(), patch))
    let patch = triangulateLoop(points, true)
    const crack = patchArea(patch) <= (limits.crackWidth * loopLength(points)) / 2
    if (!crack) {
      if (boxDiagonal(box) > limits.across) continue
      patch = triangulateLoop(points)
      if (patchArea(patch) > limits.area) continue
    }
    for (let i = 0; i < patch.length; i += 3) {
      const source = surface.sources[triangleOfHalfEdge(loop[patch[i + 1]])]
      added.push([corners[patch[i]], corners[patch[i + 1]], corners[patch[i + 2]], source])
    }
    holes.push({ across: boxDiagonal(box), at: boxCentre(box), crack })
  }
  return { surface: holes.length ? extended(surface, added) : surface, holes }
}
