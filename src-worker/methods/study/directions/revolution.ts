// Recognises a turned part in its mesh: an axis, and the profile that the whole surface keeps to.
import { frameAlong } from '../../../geometry/frame'
import { clamp } from '../../../geometry/scalar'
import { vectorAt } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, meshInto, vertexCount, type Mesh } from '../../../mesh/mesh'
import { altitudeOf } from '../../../mesh/stitch'
import { nextHalfEdge, twinsOf } from '../../../mesh/topology'
import { surfaceMoments } from '../../../design/pull/moments'
import { locksAlong, type Survey } from '../../../design/pull/survey'
import type { Revolution } from '../../../design/pull/directions-schema'
import { freeTiltsOf, type ProfilePoint } from './free-tilts'

/** Facets may span up to this angle about the axis, in radians: a prism with fewer than 11 sides is no cylinder. */
const WIDEST_FACET = 0.58
/** Tolerances by which a vertex may miss the profile, whose own chords cut curves short. */
const MISS = 3
const AXES_TRIED = 3

export function revolutionOf(survey: Survey): Revolution | null {
  const { mesh, facets, seeds, tolerance } = survey
  const { centre: origin } = surfaceMoments(mesh, facets)
  const tried = seeds.filter((seed, i) => i < AXES_TRIED || seed.origin !== 'faces')
  let twins: Int32Array | undefined
  for (const { direction: axis } of tried) {
    // An odd turn keeps the cut off the columns of vertices.
    const frame = frameAlong(axis, [0.8, 0.37, 0.47], origin)
    const local = meshInto(frame, mesh)
    if (!facesTurnAboutZ(local, tolerance)) continue
    const section = sectionOf(local, (twins ??= twinsOf(mesh)), tolerance)
    const profile = section && simplified(section, tolerance / 2)
    if (!profile || profile.length < 3 || !keepsTo(local, profile, MISS * tolerance)) continue
    const { tilts, limitingEdge } = freeTiltsOf(profile, tolerance)
    // A rough mesh may keep to the profile and yet be locked along its walls.
    const isRough = tilts[0]?.[0] === 0 && locksAlong(survey, axis).length > 0
    return { axis, origin, profile, tilts: tilts.slice(isRough ? 1 : 0), limitingEdge: isRough ? null : limitingEdge }
  }
  return null
}

const turned = ({ positions: p }: Mesh, v: number): ProfilePoint => [Math.hypot(p[3 * v], p[3 * v + 1]), p[3 * v + 2]]

/**
 * No face of a turned part looks along its circles by more than faceting explains. This finds slots, cross holes
 * and flats: a flat is a facet much wider than the others.
 */
function facesTurnAboutZ(local: Mesh, tolerance: number): boolean {
  const { normals, areas } = facetsOf(local)
  const facets: { skew: number; sag: number; area: number }[] = []
  for (let t = 0; t < areas.length; t++) {
    const corners = cornersOf(local, t)
    const [nx, ny, nz] = vectorAt(normals, t)
    if (Math.abs(nz) > 1 - 1e-6 || altitudeOf(corners) < tolerance) continue
    // The sine of the angle between the normal and the plane through the axis, at the worst corner.
    const skew = Math.max(...corners.map(([x, y]) => (Math.abs(x * ny - y * nx) - tolerance) / Math.hypot(x, y)), 0)
    if (skew > Math.sin(WIDEST_FACET / 2)) return false
    facets.push({ skew, sag: (Math.hypot(corners[0][0], corners[0][1]) * skew * skew) / 2, area: areas[t] })
  }
  const meanSkew = facets.reduce((sum, f) => sum + f.skew * f.area, 0) / facets.reduce((sum, f) => sum + f.area, 0)
  return facets.every(({ skew, sag }) => skew <= 2.5 * meanSkew || sag <= MISS * tolerance)
}

/**
 * The cut by the half-plane y = 0, x > 0, if it is one outline. Each point is found between the radii and heights of
 * its edge's ends, which lie on the true surface, so the facets' sag does not show in it.
 */
function sectionOf(local: Mesh, twins: Int32Array, tolerance: number): ProfilePoint[] | undefined {
  const { positions: p, triangles } = local
  const isBehind = (h: number): boolean => p[3 * triangles[h] + 1] > 0
  const crosses = (h: number): boolean => !isBehind(h) && isBehind(nextHalfEdge(h))
  const done = new Set<number>()
  const outlines: ProfilePoint[][] = []
  for (let first = 0; first < triangles.length; first++) {
    if (done.has(first) || !crosses(first)) continue
    const loop: (ProfilePoint | undefined)[] = []
    for (let h = first; !done.has(h);) {
      done.add(h)
      const [a, b] = [triangles[h], triangles[nextHalfEdge(h)]]
      const share = p[3 * a + 1] / (p[3 * a + 1] - p[3 * b + 1])
      const [from, to] = [turned(local, a), turned(local, b)]
      const point: ProfilePoint = [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]
      loop.push(p[3 * a] + share * (p[3 * b] - p[3 * a]) > 0 ? point : undefined)
      if (twins[h] < 0) return undefined
      h = nextHalfEdge(twins[h])
      if (!crosses(h)) h = nextHalfEdge(h)
    }
    // Rounding may put a vertex of the axis on the near side, all by itself.
    outlines.push(...outlinesOf(loop).filter((outline) => outline.some(([radius]) => radius > tolerance)))
  }
  if (outlines.length !== 1) return undefined
  const [outline] = outlines
  const area = outline.reduce((sum, [r, z], i) => sum + r * outline.at(i - 1)![1] - z * outline.at(i - 1)![0], 0)
  return area > 0 ? outline.reverse() : outline
}

/** The stretches of a loop on the near side of the axis, each closed along the axis. */
function outlinesOf(loop: (ProfilePoint | undefined)[]): ProfilePoint[][] {
  const gap = loop.indexOf(undefined)
  if (gap < 0) return [loop as ProfilePoint[]]
  const runs: ProfilePoint[][] = []
  for (const point of [...loop.slice(gap), ...loop.slice(0, gap)]) {
    if (point) runs[runs.length - 1].push(point)
    else if (runs.at(-1)?.length !== 0) runs.push([])
  }
  return runs.filter((run) => run.length > 0).map((run) => [[0, run[0][1]], ...run, [0, run[run.length - 1][1]]])
}

function distanceToEdge([r, z]: ProfilePoint, from: ProfilePoint, to: ProfilePoint): number {
  const [dr, dz] = [to[0] - from[0], to[1] - from[1]]
  const share = clamp(((r - from[0]) * dr + (z - from[1]) * dz) / (dr * dr + dz * dz) || 0, 0, 1)
  return Math.hypot(from[0] + share * dr - r, from[1] + share * dz - z)
}

/** Douglas and Peucker's thinning, from the outline's farthest point, which is surely a corner. */
function simplified(outline: ProfilePoint[], tolerance: number): ProfilePoint[] {
  const reach = outline.map(([r, z]) => Math.hypot(r, z))
  const first = reach.indexOf(reach.reduce((a, b) => Math.max(a, b)))
  const thinned = (run: ProfilePoint[]): ProfilePoint[] => {
    const misses = run.map((point) => distanceToEdge(point, run[0], run[run.length - 1]))
    const worst = misses.indexOf(misses.reduce((a, b) => Math.max(a, b)))
    return misses[worst] <= tolerance ? [run[0]] : [...thinned(run.slice(0, worst + 1)), ...thinned(run.slice(worst))]
  }
  const kept = thinned([...outline.slice(first), ...outline.slice(0, first + 1)])
  // Where a chord runs parallel to a straight stretch, the thinning may keep a point in its middle.
  for (let i = kept.length - 1; i >= 0 && kept.length > 3; i--) {
    if (distanceToEdge(kept[i], kept.at(i - 1)!, kept[(i + 1) % kept.length]) < 0.1 * tolerance) kept.splice(i, 1)
  }
  return kept
}

function keepsTo(local: Mesh, profile: ProfilePoint[], miss: number): boolean {
  let edge = 0
  for (let v = 0; v < vertexCount(local); v++) {
    const point = turned(local, v)
    // Neighbouring vertices tend to lie on the same edge, so the walk resumes where it stopped.
    for (let tries = 0; distanceToEdge(point, profile[edge], profile[(edge + 1) % profile.length]) > miss; tries++) {
      if (tries === profile.length) return false
      edge = (edge + 1) % profile.length
    }
  }
  return true
}
