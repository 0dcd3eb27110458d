// Recognises a turned part in its mesh: an axis, and the profile that the whole surface keeps to.
import { directionInto, frameAlong } from '../../geometry/frame'
import { clamp } from '../../geometry/scalar'
import { vectorAt, type Vec3 } from '../../geometry/vec3'
import { meshInto, vertexCount, type Mesh } from '../../mesh/mesh'
import { nextHalfEdge, twinsOf } from '../../mesh/topology'
import { surfaceMoments } from '../pull/moments'
import type { Survey } from '../pull/survey'
import type { Revolution } from './details-schema'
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
    if (!facesTurnAboutZ(local, (t) => directionInto(frame, vectorAt(facets.normals, t)), facets.areas, tolerance))
      continue
    const section = sectionOf(local, (twins ??= twinsOf(mesh)))
    const profile = section && simplified(section, tolerance / 2)
    if (!profile || profile.length < 3 || !keepsTo(local, profile, MISS * tolerance)) continue
    return { axis, origin, profile, ...freeTiltsOf(profile, tolerance) }
  }
  return null
}

const turned = ({ positions: p }: Mesh, v: number): ProfilePoint => [Math.hypot(p[3 * v], p[3 * v + 1]), p[3 * v + 2]]

/** No face of a turned part looks along its circles. This finds flats, slots and cross holes. */
function facesTurnAboutZ(local: Mesh, normalOf: (t: number) => Vec3, areas: Float64Array, tolerance: number): boolean {
  return areas.every((area, t) => {
    const normal = normalOf(t)
    const corners = [0, 1, 2].map((k) => vectorAt(local.positions, local.triangles[3 * t + k]))
    const isSliver = corners.some(([x, y, z], k) => {
      const next = corners[(k + 1) % 3]
      return 2 * area < tolerance * Math.hypot(x - next[0], y - next[1], z - next[2])
    })
    const looksRound = ([x, y]: Vec3): boolean =>
      Math.abs(x * normal[1] - y * normal[0]) > Math.sin(WIDEST_FACET / 2) * Math.hypot(x, y) + tolerance
    return isSliver || !corners.some(looksRound)
  })
}

/**
 * The cut by the half-plane y = 0, x > 0, if it is one outline. Each point is found between the radii and heights of
 * its edge's ends, which lie on the true surface, so the facets' sag does not show in it.
 */
function sectionOf(local: Mesh, twins: Int32Array): ProfilePoint[] | undefined {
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
    outlines.push(...outlinesOf(loop))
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
