// The shape of the free set around the free directions that are known: regions, arcs and lone points.
import type { Budget } from '../../../budget'
import { degrees, radians } from '../../../geometry/scalar'
import { angleBetweenAxes, ringAround, sampleSpacing } from '../../../geometry/sphere'
import { along, cross, dot, scale, unit, type Vec3 } from '../../../geometry/vec3'
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { trappedArea } from '../../../visibility/sweep'
import { EXACT_COST, SWEEP_COST } from '../../../design/pull/complete-search'
import { locksAlong, PROBE_NOISE, type Survey } from '../../../design/pull/survey'
import type { DirectionsDetails, FreeArc, FreeRegion, SphereSample } from '../../../design/pull/directions-schema'

export type FreeSet = Pick<DirectionsDetails, 'regions' | 'arcs' | 'points' | 'traced'>

/** Less room than this, in radians, is what the tolerance gives any point or arc. */
const LEAST_ROOM = radians(0.4)
const ARC_STEP = radians(5)
const ARC_ACCURACY = radians(0.01)
const CONE_ACCURACY = radians(0.1)

/** Settles `free` in the samples too. Once the budget is spent, whatever is untested is left out. */
export function freeSetOf(survey: Survey, known: Vec3[], samples: SphereSample[], budget: Budget): FreeSet {
  const triangles = survey.facets.areas.length
  const seemsFree = (d: Vec3): boolean => {
    budget.spend(SWEEP_COST * (triangles + survey.scene.weights.length))
    return trappedArea(survey.scene, d) <= PROBE_NOISE * survey.area
  }
  const hasNoLock = (d: Vec3): boolean => {
    budget.spend(EXACT_COST * triangles)
    return locksAlong(survey, d).length === 0
  }
  const isFree = (d: Vec3): boolean => !budget.isSpent() && seemsFree(d) && hasNoLock(d)
  const hasRoom = (d: Vec3, tilt = LEAST_ROOM): boolean => {
    const ring = ringAround(d, tilt, 7, survey.frame.x)
    return ring.every(seemsFree) && ring.every(isFree)
  }
  const set: FreeSet = { regions: [], arcs: [], points: [], traced: true }
  for (const direction of known) {
    if (set.regions.some((cone) => degrees(angleBetweenAxes(cone.direction, direction)) <= cone.angle)) continue
    const roomy = hasRoom(direction)
    const hasRoomAt = (tilt: number): boolean => hasRoom(direction, tilt)
    const room = roomy ? reachOf(hasRoomAt, LEAST_ROOM, Math.PI / 2, 2 * ARC_STEP, CONE_ACCURACY) : 0
    if (roomy) set.regions.push({ direction, angle: degrees(room), samples: [] })
    if (room === Math.PI / 2) break
    // Arcs follow the great circle of a wall's plane, or the one across the axis of a turned part.
    for (const { direction: axis } of survey.seeds) {
      if (Math.abs(dot(axis, direction)) > 1e-4) continue
      if (set.arcs.some((arc) => arc.axis === axis && isOn(arc, direction))) continue
      const arc = arcThrough(direction, axis, isFree)
      // An arc is worth naming where it leaves the cone, and is too thin for the samples to show.
      if (!arc || radians(arc.angle) < 4 * room) continue
      const stations = [0.13, 0.47, 0.87].map((share) => turned(arc.from, axis, share * radians(arc.angle)))
      if (!stations.every((d) => hasRoom(d, sampleSpacing(samples.length) / 2))) set.arcs.push(arc)
    }
    if (!roomy && !set.arcs.some((arc) => isOn(arc, direction))) set.points.push(direction)
  }
  for (const sample of samples) {
    if (sample.free === null && !budget.isSpent()) sample.free = hasNoLock(sample.direction)
  }
  addSamples(set, samples, hasRoom)
  return { ...set, traced: !budget.endedBy }
}

/** `from` is square to `axis`. */
const turned = (from: Vec3, axis: Vec3, angle: number): Vec3 =>
  unit(along(scale(from, Math.cos(angle)), cross(axis, from), Math.sin(angle)))

function isOn({ axis, from, angle }: FreeArc, direction: Vec3, width = 1e-3): boolean {
  const middle = turned(from, axis, radians(angle) / 2)
  return Math.abs(dot(axis, direction)) < width && degrees(angleBetweenAxes(middle, direction)) <= angle / 2 + 0.1
}

/** How far `holds` stays true from `start`, where it does, up to `most`: by steps, then by halving. */
function reachOf(holds: (x: number) => boolean, start: number, most: number, step: number, accuracy: number): number {
  let good = start
  while (good < most && holds(Math.min(most, good + step))) good = Math.min(most, good + step)
  for (let bad = Math.min(most, good + step); bad - good > accuracy;) {
    const middle = (good + bad) / 2
    if (holds(middle)) good = middle
    else bad = middle
  }
  return good
}

function arcThrough(direction: Vec3, axis: Vec3, isFree: (d: Vec3) => boolean): FreeArc | undefined {
  const reach = (sense: number, most: number): number => {
    const holds = (angle: number): boolean => isFree(turned(direction, axis, sense * angle))
    return most > 2 * LEAST_ROOM && holds(2 * LEAST_ROOM)
      ? reachOf(holds, 2 * LEAST_ROOM, most, ARC_STEP, ARC_ACCURACY)
      : 0
  }
  const ahead = reach(1, Math.PI)
  const behind = reach(-1, Math.PI - ahead)
  return ahead + behind > 0
    ? { axis, from: turned(direction, axis, -behind), angle: degrees(ahead + behind) }
    : undefined
}

/** Gives each connected group of free samples to the region that it touches, or makes it a region. */
function addSamples({ regions, arcs }: FreeSet, samples: SphereSample[], hasRoom: (d: Vec3) => boolean): void {
  const near = 1.5 * sampleSpacing(samples.length)
  const free = [...samples.keys()].filter((i) => samples[i].free)
  const groups = new DisjointSets(free.length)
  free.forEach((i, a) => {
    for (let b = 0; b < a; b++) {
      if (Math.abs(dot(samples[i].direction, samples[free[b]].direction)) > Math.cos(near)) groups.join(a, b)
    }
  })
  for (const group of groups.groups()) {
    const members = group.map((a) => free[a])
    const touches = ({ direction, angle }: FreeRegion): boolean =>
      members.some((i) => angleBetweenAxes(samples[i].direction, direction) < radians(angle) + near)
    const region = regions.find(touches)
    if (region) region.samples.push(...members)
    else {
      // A sample may also fall on an arc by chance.
      const inner = members.find(
        (i) => !arcs.some((arc) => isOn(arc, samples[i].direction, near / 2)) && hasRoom(samples[i].direction),
      )
      if (inner !== undefined)
        regions.push({ direction: samples[inner].direction, angle: degrees(LEAST_ROOM), samples: members })
    }
  }
}
