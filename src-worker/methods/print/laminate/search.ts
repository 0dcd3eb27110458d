// The parting directions with the least surface.
import { AXES, bothWays, hemisphereSamples } from '../../../geometry/sphere'
import { dot, negate, type Vec3 } from '../../../geometry/vec3'
import type { Mesh } from '../../../mesh/mesh'
import { withoutDust } from '../../../design/pull/refit'
import { arrangementOf, circlesOf } from './candidates'
import { partingFor, type Parting, type Stock } from './parting'

/** A hull with more corners is ranked on about this many, and the best few are then measured on all. */
const RANKING_CORNERS = 100
const FINALISTS = 10
/** Areas within this share are a tie, which goes to the earlier candidate: the block's axes come first. */
const TIE = 1e-5

export interface Search {
  /** Least area first. */
  partings: Parting[]
  candidates: number
  approximate: boolean
}

export function searchPartings(stock: Stock, hull: Mesh): Search {
  const { normals, thinned } = circlesOf(hull)
  const { vertices, arcs, cells } = arrangementOf(normals)
  const candidates = [...vertices, ...arcs, ...cells].map(withoutDust)
  const isDense = stock.corners.length > RANKING_CORNERS
  const rough = isDense ? { ...stock, corners: extremesOf(stock.corners) } : stock
  const finalists = leastFirst(candidates.map((pull) => partingFor(rough, pull))).slice(0, FINALISTS)
  const axes = bothWays(AXES)
  const others = finalists.map(({ pull }) => pull).filter((pull) => axes.every((axis) => dot(axis, pull) < 1 - 1e-9))
  return {
    partings: leastFirst([...axes, ...others].map((pull) => partingFor(stock, pull))),
    candidates: candidates.length,
    approximate: thinned || isDense,
  }
}

const leastFirst = (partings: Parting[]): Parting[] =>
  partings.sort((a, b) => (Math.abs(a.area - b.area) > TIE * a.area ? a.area - b.area : 0))

function extremesOf(corners: Vec3[]): Vec3[] {
  const directions = [...AXES, ...hemisphereSamples(RANKING_CORNERS / 2)].flatMap((d) => [d, negate(d)])
  return [...new Set(directions.map((d) => corners.reduce((best, p) => (dot(p, d) > dot(best, d) ? p : best))))]
}
