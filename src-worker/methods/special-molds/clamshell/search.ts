// Looks for hinges: a few directions, and for each a window of places around the part, screened on sections.
import { boundsOf, boxCentre, boxDiagonal } from '../../../geometry/box'
import { pointOutOf, type Frame } from '../../../geometry/frame'
import { distinctAxes } from '../../../geometry/sphere'
import { along, cross, dot, negate, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { meshInto, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { hingeFrame } from '../../../result/verify-swing'
import { partAxis } from '../../../design/pull/seeds'
import type { Attempt } from './design'
import { catchOf, sectionsAt, type Catch, type Section } from './sections'

export interface Found extends Attempt {
  /** From the hinge to the part, in mm. */
  gap: number
  /** In mm, lower is better: the gap, and how far the parting line strays from a plane through the hinge. */
  cost: number
}

export interface Window {
  /** The part's own axes, strongest first, and its pulls without undercuts. */
  axes: Vec3[]
  freePulls: Vec3[]
  /** Only hinges along this. */
  axis?: Vec3
  leastGap: number
  release: 'auto' | keyof Catch
}

const DIRECTIONS = 8
const SECTIONS = 31
/** Places around the part at each gap. */
const BEARINGS = 72
/** Gaps beyond the least, in diagonals of the part. */
const GAPS = [0, 0.25, 0.6, 1.2, 2.5]
/** In tolerances. Less than the verifier allows, as the sections may miss the worst place. */
const CATCH_DEPTH = 0.7
const UNEVENNESS_COST = 6
/** In diagonals: a hinge askew to the part gives a larger block. */
const ASKEW_COST = 0.1

/** Best first. The search samples, so an empty list does not prove that there is no hinge. */
export function searchHinges(mesh: Mesh, window: Window): Found[] {
  const { axes, freePulls, release } = window
  const across = (pull: Vec3): Vec3[] => [partAxis(mesh, pull), cross(pull, partAxis(mesh, pull))]
  const directions = window.axis
    ? [unit(window.axis)]
    : distinctAxes(
        [...freePulls.slice(0, 2).flatMap(across), ...axes].map((direction) => ({ direction })),
        0.05,
        DIRECTIONS,
      ).map(({ direction }) => direction)

  const origin = vectorAt(mesh.positions, 0)
  const found: Found[] = []
  for (const axis of directions) {
    const isAcross = (d: Vec3): boolean => Math.abs(dot(d, axis)) < 1e-3
    const frameFor = (x: Vec3, up: Vec3): Frame => hingeFrame(origin, x, along(origin, cross(up, x), 1))
    if (release !== 'straight') {
      const up = [...freePulls, ...axes].find(isAcross) ?? partAxis(mesh, axis)
      found.push(...hingesIn(mesh, frameFor(axis, up), 'swing', window))
    }
    if (release === 'swing') continue
    for (const pull of freePulls.filter(isAcross).slice(0, 2))
      for (const up of [pull, negate(pull)])
        for (const x of [axis, negate(axis)]) found.push(...hingesIn(mesh, frameFor(x, up), 'straight', window))
  }
  return found.sort((a, b) => a.cost - b.cost)
}

/** Hinges along the frame's x axis: the nearest that works at each bearing, or for a lift along +z, at each level. */
function hingesIn(mesh: Mesh, frame: Frame, release: keyof Catch, { leastGap }: Window): Found[] {
  const local = meshInto(frame, mesh)
  const bounds = boundsOf(local.positions)
  const [centre, diagonal] = [boxCentre(bounds), boxDiagonal(bounds)]
  const limit = CATCH_DEPTH * toleranceOf(local)
  const length = bounds.max[0] - bounds.min[0]
  // Off the round fractions, where a part's own faces lie.
  const stations = Array.from({ length: SECTIONS }, (_, i) => bounds.min[0] + (length * (i + 0.487)) / SECTIONS)
  const sections = sectionsAt(local, stations).filter((section) => section.length)
  const works = (y: number, z: number): boolean => {
    const caught = sections.findIndex((section) => catchOf(section, y, z)[release] > limit)
    // The next hinge is likely to fail on the same section.
    if (caught > 0) sections.unshift(...sections.splice(caught, 1))
    return caught < 0
  }

  const found: Found[] = []
  const bearings = release === 'swing' ? BEARINGS : 1
  for (let k = 0; k < bearings; k++) {
    const [cos, sin] = [Math.cos((2 * Math.PI * k) / bearings), Math.sin((2 * Math.PI * k) / bearings)]
    const isSquare = (4 * k) % bearings === 0
    const { back, levels } = placesAt(local, cos, sin)
    for (const level of isSquare ? levels : levels.slice(0, 1)) {
      const placeAt = (gap: number): [number, number] => [
        (back - gap) * cos - level * sin,
        (back - gap) * sin + level * cos,
      ]
      const gap = GAPS.map((share) => leastGap + share * diagonal).find((each) => works(...placeAt(each)))
      if (gap === undefined) continue
      const [y, z] = placeAt(gap)
      const cost = gap + UNEVENNESS_COST * unevenness(sections, y, z, cos, sin) + (isSquare ? 0 : ASKEW_COST * diagonal)
      const hinge = { point: pointOutOf(frame, [centre[0], y, z]), axis: frame.x }
      const lift = unit(along(along([0, 0, 0], frame.y, -sin), frame.z, cos))
      found.push({ hinge, lift, castable: release === 'swing', gap, cost })
    }
  }
  return found
}

/** Looking along (cos, sin): where the part begins, and the levels across that for a parting plane, its middle first. */
function placesAt({ positions: p }: Mesh, cos: number, sin: number): { back: number; levels: number[] } {
  let [back, front, low, high, atBack, atFront] = [Infinity, -Infinity, Infinity, -Infinity, 0, 0]
  for (let i = 0; i < p.length; i += 3) {
    const ahead = p[i + 1] * cos + p[i + 2] * sin, level = p[i + 2] * cos - p[i + 1] * sin // prettier-ignore
    if (ahead < back) [back, atBack] = [ahead, level]
    if (ahead > front) [front, atFront] = [ahead, level]
    low = Math.min(low, level)
    high = Math.max(high, level)
  }
  const levels = [(low + high) / 2, low, high, atFront, atBack]
  return {
    back,
    levels: levels.filter((z, i) => levels.findIndex((other) => Math.abs(other - z) < 1e-3 * (high - low)) === i),
  }
}

/** The mean height of the sections' farthest points off the parting plane. The halves must meet at these. */
function unevenness(sections: Section[], y: number, z: number, cos: number, sin: number): number {
  let sum = 0
  for (const section of sections) {
    let [farthest, height] = [0, 0]
    for (let i = 0; i < section.length; i += 2) {
      const dy = section[i] - y, dz = section[i + 1] - z // prettier-ignore
      if (dy * dy + dz * dz > farthest) [farthest, height] = [dy * dy + dz * dz, dz * cos - dy * sin]
    }
    sum += Math.abs(height)
  }
  return sum / sections.length
}
