// The directions that free an undercut. Local normals only suggest them; rays and shadows confirm them.
import { bothWays, ringAround } from '../../../geometry/sphere'
import { along, dot, length, negate, sub, unit, type Vec3 } from '../../../geometry/vec3'
import { cornersOf } from '../../../mesh/mesh'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import { centralDirection } from '../../../solvers/direction-lp'
import { withoutDust } from '../../pull/refit'
import { seedDirections } from '../../pull/seeds'
import { confirmedCover, distinct, fittedDirections, SPHERE } from '../direction-cover'
import type { Trapped } from '../sight'
import { areaOfProbes, probesOf, spanOf, thinned, type Probe } from '../surface'
import type { Loop, Scene } from './openings'

const PROBES = 400
const SAMPLE = 150
const MOST_MOUTHS = 12
/** Exact tests per undercut. Each costs as much as thousands of rays. */
const MOST_CONFIRMATIONS = 4
/** The part's own axis is taken instead of a computed direction this near to it: the cosine of 25°. */
const NEAR_AXIS = 0.9
const LEVEL = 1e-3
/** Where something stays trapped anyway, a direction is listed only if it frees this share of the undercut. */
const WORTHWHILE = 0.2

/** An undercut, with the directions worth trying on it. */
export class Release {
  readonly probes: Probe[]
  private readonly sample: Probe[]
  /** From its normals and its mouths: level ones first, as those make the simplest slides. */
  private readonly suggested: Vec3[]
  private readonly level: Vec3[]
  private readonly oblique: Vec3[]

  constructor(
    private readonly scene: Scene,
    private readonly members: number[],
    mouths: Loop[],
  ) {
    const { sight, surface, pull } = scene
    this.probes = probesOf(surface, members, PROBES)
    this.sample = thinned(this.probes, SAMPLE)
    const isLevel = (d: Vec3): boolean => Math.abs(dot(d, pull)) < LEVEL
    const axes = bothWays(seedDirections(sight.part.mesh).map(({ direction }) => direction))
    const levelAxes = axes.filter(isLevel)
    const fits = (triangles: number[]): Vec3[] => {
      const normals = sight.normalsOf(surface, triangles)
      const level = centralDirection([...normals, pull, negate(pull)]).map(({ direction }) => direction)
      return [...level, ...fittedDirections(normals)]
    }
    const ofMouth = ({ halfEdges, area }: Loop): Vec3[] => {
      const outward = unit(along(area, pull, -dot(area, pull)))
      return [...fits(halfEdges.map(triangleOfHalfEdge)).filter((d) => dot(d, outward) > 0), outward]
    }
    const guesses = [...fits(members), ...mouths.slice(0, MOST_MOUTHS).flatMap(ofMouth)].filter((d) => length(d) > 0)
    const snapped = guesses
      .filter(isLevel)
      .flatMap((d) => [...levelAxes.filter((axis) => dot(axis, d) > NEAR_AXIS).slice(0, 1), d])
    this.suggested = uniqueOf([...snapped, ...guesses])
    this.level = [...levelAxes, ...ringAround(pull, Math.PI / 2, 24, levelAxes[0])].map(withoutDust)
    this.oblique = axes.filter((d) => !isLevel(d))
  }

  /** A direction that frees all of it, and the opposite one too if that does. */
  byOneCore(): Vec3[] {
    const { sight, surface } = this.scene
    let confirmations = 0
    const frees = (d: Vec3): boolean =>
      this.nearlyAll((probe) => sight.reaches(probe, d)) &&
      confirmations++ < MOST_CONFIRMATIONS &&
      sight.trapped(surface, this.members, [d]).length === 0
    const found = [...this.suggested, ...this.level, ...this.oblique, ...SPHERE].find(frees)
    confirmations = 0
    return found ? [found, ...[negate(found)].filter(frees)] : []
  }

  /** The direction in which a core gets clear of the undercut with the most room left, though the part then stops it. */
  byShortMove(): { direction: Vec3; room: number } | undefined {
    const { sight, surface } = this.scene
    let best: { direction: Vec3; room: number } | undefined
    for (const direction of this.suggested) {
      const front = spanOf(surface, this.members, direction)[1]
      const clears = (probe: Probe): boolean => sight.reaches(probe, direction, front - dot(probe.point, direction))
      if (!this.nearlyAll(clears)) continue
      const room = this.roomAlong(direction, clears)
      if (!best || room > 1.5 * best.room) best = { direction, room }
    }
    return best
  }

  /** The suggested direction that frees the most, if that is worthwhile. */
  mainDirection(): Vec3 | undefined {
    return this.worthwhile(this.suggested)[0]
  }

  /** Directions that free it together, and what they leave trapped. */
  bySeveralCores(): { directions: Vec3[]; trapped: Trapped[] } {
    const { sight, surface } = this.scene
    // Two halves of a split cavity are simpler than any other pair.
    const splits = [...this.suggested, ...this.level].map((d) => [d, negate(d)])
    const split = splits.find((pair) => this.nearlyAll((probe) => pair.some((d) => sight.reaches(probe, d))))
    if (split && sight.trapped(surface, this.members, split).length === 0) return { directions: split, trapped: [] }
    const offers = [
      ...this.suggested.map((direction) => ({ direction, cost: 1 })),
      ...this.level.map((direction) => ({ direction, cost: 1.1 })),
      ...this.oblique.map((direction) => ({ direction, cost: 1.5 })),
    ]
    const request = { offers, costs: { fitted: 1.5, arbitrary: 2 }, sample: SAMPLE }
    const cover = confirmedCover(sight, surface, this.members, this.probes, request)
    if (cover.trapped.length === 0) return cover
    const directions = this.worthwhile([...this.suggested, ...this.level])
    return { directions, trapped: sight.trapped(surface, this.members, directions) }
  }

  /** Whether the probes that fail are few enough to be noise. The sample goes first, as most directions fail there. */
  private nearlyAll(passes: (probe: Probe) => boolean): boolean {
    const allowed = Math.min((10 * this.scene.sight.tolerance) ** 2, 0.05 * areaOfProbes(this.sample))
    let [failures, area] = [0, 0]
    if (this.sample.some((probe) => !passes(probe) && ++failures > 2 + 0.05 * this.sample.length)) return false
    return !this.probes.some((probe) => !passes(probe) && (area += probe.area) > allowed)
  }

  /** The least free travel of the undercut's probes and corners, noise that never gets clear apart. */
  private roomAlong(d: Vec3, clears: (probe: Probe) => boolean): number {
    const { sight, surface } = this.scene
    const [low, high] = spanOf(sight.part, [...sight.part.source], d)
    const corners = this.probes.flatMap((probe) =>
      cornersOf(surface.mesh, probe.triangle).map((p) => ({
        ...probe,
        point: along(p, unit(sub(probe.point, p)), sight.tolerance / 2),
      })),
    )
    let room = high - low
    for (const probe of [...this.probes, ...corners]) {
      if (sight.reaches(probe, d, room) || !clears(probe)) continue
      let blocked = room
      for (room = 0; blocked - room > sight.tolerance / 4;) {
        const travel = (room + blocked) / 2
        if (sight.reaches(probe, d, travel)) room = travel
        else blocked = travel
      }
    }
    return room
  }

  /** Greedily, each freeing the most of what is left; an earlier candidate wins unless a later one is clearly better. */
  private worthwhile(candidates: Vec3[]): Vec3[] {
    const chosen: Vec3[] = []
    for (let left = this.sample; ;) {
      let best: { direction: Vec3; rest: Probe[] } | undefined
      let gain = WORTHWHILE * areaOfProbes(this.sample)
      for (const direction of candidates) {
        const rest = left.filter((probe) => !this.scene.sight.reaches(probe, direction))
        const freed = areaOfProbes(left) - areaOfProbes(rest)
        if (freed > gain) [best, gain] = [{ direction, rest }, 1.1 * freed]
      }
      if (!best) return chosen
      chosen.push(best.direction)
      left = best.rest
    }
  }
}

const uniqueOf = (directions: Vec3[]): Vec3[] =>
  distinct(directions.map((d) => ({ direction: withoutDust(d) }))).map(({ direction }) => direction)
