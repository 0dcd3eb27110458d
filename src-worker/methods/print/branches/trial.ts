// Judges one base plane: what it would take from the material, and whether that could be printed last.
import { boundsOf, boxDiagonal } from '../../../geometry/box'
import { degrees } from '../../../geometry/scalar'
import { meanOf } from '../../../geometry/triangle'
import { along, angleBetween, distance, scale, vectorAt, Z, type Vec3 } from '../../../geometry/vec3'
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { facetsOf, type Facets } from '../../../mesh/measure'
import { toleranceOf, type Mesh } from '../../../mesh/mesh'
import {
  areaWithin,
  encloses,
  heightOver,
  heightsOver,
  sectionOf,
  type BuildPlane,
  type Loop,
} from '../../../mesh/section'
import { nextHalfEdge } from '../../../mesh/topology'
import { overhangLimit } from '../../../fabrication/printing/overhang'
import { filmArea, MOST_FILM } from '../../../fabrication/multi-axis/cut'
import { footprintOver, type Stance } from '../../../fabrication/multi-axis/stance'
import { lowestOf, riseWithin, spreadOf, tableDip } from './head'

export interface Machine {
  overhangAngle: number
  /** The most that the table tilts, in degrees. */
  maxTilt: number
  /** In mm. Without it, nothing printed may stand anywhere above the nozzle. */
  headRadius?: number
  /** How far the table lies under z = 0, in mm. */
  pedestal?: number
}

/** From the furthest from a good plane to the nearest. */
export const FAULTS = {
  misses: 'no plane parts it from its parent',
  bottom: 'every cut takes some of the bottom face with it, as on a ring or a limb that stands on the table',
  loose: 'every cut leaves other material hanging in the air',
  collides: 'the head would strike material that is already printed',
  table: 'the head would strike the table',
  straddles: 'every cut runs through the base of another branch',
  film: 'every cut runs along a face, and would leave a film',
  droops: 'its base cannot face up, within the tilt of the table, without its section growing too large',
}

export interface Trial {
  /** Its point is the centroid of the base section, where there is one. */
  plane: BuildPlane
  /** Of the base section, in mm². */
  area: number
  fault?: keyof typeof FAULTS
  /** Higher is better; any plane without a fault is above all with one. */
  score: number
  /** The overhang that the plane saves against building straight up, less the cost of its seam, in mm². */
  gain: number
  /** How far the child spreads from the plane's point. Only for a head of known size. */
  spread: number
  /** The points around the base section, if it has no fault. */
  outline: Vec3[]
}

/** Points on the surface: some of `own` must go with the child, and half of each list in `others` must stay. */
export interface Claim {
  own: Vec3[]
  /** The surface that each point of `own` stands for, in mm². */
  pointArea: number
  others: Vec3[][]
  /** Outlines of later branches' bases, each of which must stay on one piece. */
  bases?: Vec3[][]
  /** A plane that cuts the bottom face will not be mended, so its section need not be measured. */
  isHasty?: boolean
}

/** The share of its cluster that a child must hold. */
const LEAST_SHARE = 0.3
/** Against a mm² of overhang: a child should be its cluster and no more. */
const CLUSTER_WORTH = 0.03

/** Of a triangle whose corners have these heights, of both signs. */
function shareAbove(a: number, b: number, c: number): number {
  const top = Math.max(a, b, c), bottom = Math.min(a, b, c), middle = a + b + c - top - bottom // prettier-ignore
  if (middle <= 0) return (top * top) / ((top - middle) * (top - bottom))
  return 1 - (bottom * bottom) / ((middle - bottom) * (top - bottom))
}

export class Judge {
  private readonly facets: Facets
  private readonly size: number
  private readonly tolerance: number
  private readonly area: number

  /** `mesh` is one body on z = 0: the child, and all that is printed before it. */
  constructor(
    private readonly mesh: Mesh,
    private readonly machine: Machine,
    private readonly stance: Stance,
    /** What a mm² of base section costs, in mm² of overhang. A small section is a square cut at a neck. */
    private readonly seamCost: number,
  ) {
    this.tolerance = toleranceOf(stance.mesh)
    this.facets = facetsOf(mesh)
    this.size = boxDiagonal(boundsOf(mesh.positions))
    this.area = this.facets.areas.reduce((sum, area) => sum + area, 0)
  }

  trial(given: BuildPlane, { own, pointArea, others, bases = [], isHasty }: Claim): Trial {
    const { mesh, tolerance, size } = this
    const { headRadius, maxTilt } = this.machine
    const { normal } = given
    let [plane, area, spread] = [given, 0, 0]
    /** `by` runs from 0 to 1, and leads the search out of a fault. */
    const failed = (fault: keyof typeof FAULTS, by = 0): Trial => {
      const rank = Object.keys(FAULTS).toReversed().indexOf(fault)
      return { plane, area, fault, score: -this.area * (1 + rank + by), gain: 0, spread, outline: [] }
    }
    const above = (points: Vec3[]): Vec3[] => points.filter((p) => heightOver(given, p) > 0)
    const held = above(own)
    if (held.length < LEAST_SHARE * own.length) return failed('misses', 1 - held.length / own.length)
    // Without a head size, anything above the plane is the child's or in its way.
    const raised = isHasty && headRadius === undefined ? footprintOver(this.stance, given) : 0
    if (raised > 0) return failed('bottom', raised / size)
    const heights = heightsOver(given, mesh.positions)
    const loops = sectionOf(mesh, given, heights)
    if (!loops.some((loop) => loop.area > 0)) return failed('misses', 1)

    const { isChild, base, isLoose } = this.childAt(loops, heights, normal, meanOf(held))
    area = areaWithin(base)
    if (!(area > tolerance ** 2)) return failed('misses', 1)
    plane = { normal, point: scale(base.reduce((sum: Vec3, loop) => along(sum, loop.centroid, loop.area), [0, 0, 0]), 1 / area) } // prettier-ignore
    let [foot, lowest] = [0, Infinity]
    for (let v = 0; v < heights.length; v++) {
      const z = mesh.positions[3 * v + 2]
      if (heights[v] <= 0 || z > Math.max(lowest, tolerance) || !isChild(v)) continue
      lowest = Math.min(lowest, z)
      if (z <= tolerance) foot = Math.max(foot, heights[v])
    }
    if (foot > 0) return failed('bottom', foot / size)
    if (isLoose) return failed('loose')

    const outline = base.flatMap(({ points }) => points)
    if (headRadius !== undefined) {
      const child = [...heights.keys()].filter(isChild).map((v) => vectorAt(mesh.positions, v))
      spread = spreadOf(plane, [...outline, ...child])
    }
    if (base.length < loops.length) {
      const rise = riseWithin(mesh, plane, spread + (headRadius ?? Infinity), (v) => !isChild(v))
      if (rise > 0) return failed('collides', rise / size)
    }
    const dip = tableDip(Math.min(lowest, lowestOf(outline)), normal, this.machine)
    if (dip > 0) return failed('table', dip / (dip + size))
    const isWithin = (p: Vec3): boolean => !spread || spreadOf(plane, [p]) <= spread
    const isTaken = (points: Vec3[]): boolean => above(points).filter(isWithin).length > points.length / 2
    if (others.some(isTaken)) return failed('misses')
    const isDivided = (later: Vec3[]): boolean =>
      later.some((p) => heightOver(given, p) < 0) && above(later).some(isWithin)
    if (bases.some(isDivided)) return failed('straddles')
    if (filmArea(mesh, this.facets.areas, heights, tolerance) > MOST_FILM * this.area) return failed('film')

    const { saved, surface } = this.savingOf(heights, normal, base.length < loops.length ? isChild : undefined)
    const gain = saved - this.seamCost * area
    const tilt = degrees(angleBetween(normal, Z))
    if (tilt >= maxTilt) return { ...failed('droops', tilt / 180), gain }
    const match = Math.min(surface, 2 * held.length * pointArea - surface)
    // Scores with a fault are −area or less.
    const score = Math.max(gain + CLUSTER_WORTH * match, -0.99 * this.area)
    return { plane, area, gain, spread, outline, score }
  }

  /** The body above the plane that is nearest to `target`, and whether taking it leaves the rest in several. */
  private childAt(loops: Loop[], heights: Float64Array, normal: Vec3, target: Vec3) {
    const { triangles, positions } = this.mesh
    const outer = loops.filter(({ area }) => area > 0).sort((a, b) => a.area - b.area)
    // Every body on either side ends in a region of the section, so one region means one body on each side.
    if (outer.length === 1) return { isChild: (v: number) => heights[v] > 0, base: loops, isLoose: false }

    const bodies = new DisjointSets(heights.length)
    for (let h = 0; h < triangles.length; h++) {
      const from = triangles[h], to = triangles[nextHalfEdge(h)] // prettier-ignore
      if (from < to && heights[from] > 0 === heights[to] > 0) bodies.join(from, to)
    }
    const upper = ({ halfEdges: [h] }: Loop): number => bodies.find(triangles[h])
    const lower = ({ halfEdges: [h] }: Loop): number => bodies.find(triangles[nextHalfEdge(h)])
    for (const hole of loops.filter(({ area }) => area < 0)) {
      const around = outer.find((loop) => loop.area > -hole.area && encloses(loop, normal, hole.points[0]))
      if (around) for (const side of [upper, lower]) bodies.join(side(hole), side(around))
    }
    const cut = new Set(outer.map(upper))
    let [child, nearest] = [-1, Infinity]
    for (let v = 0; v < heights.length; v++) {
      if (heights[v] <= 0 || !cut.has(bodies.find(v))) continue
      const gap = distance(vectorAt(positions, v), target)
      if (gap < nearest) [child, nearest] = [bodies.find(v), gap]
    }
    const base = loops.filter((loop) => upper(loop) === child)
    for (const loop of loops) if (!base.includes(loop)) bodies.join(upper(loop), lower(loop))
    return { isChild: (v: number) => bodies.find(v) === child, base, isLoose: new Set(base.map(lower)).size > 1 }
  }

  /** Without `isChild`, all that is above the plane counts. */
  private savingOf(heights: Float64Array, [x, y, z]: Vec3, isChild?: (v: number) => boolean) {
    const { triangles } = this.mesh
    const { normals, areas } = this.facets
    const limit = overhangLimit(this.machine.overhangAngle)
    let saved = 0, surface = 0 // prettier-ignore
    for (let h = 0; h < triangles.length; h += 3) {
      const a = heights[triangles[h]], b = heights[triangles[h + 1]], c = heights[triangles[h + 2]] // prettier-ignore
      if (a <= 0 && b <= 0 && c <= 0) continue
      if (isChild && !isChild(triangles[a > 0 ? h : b > 0 ? h + 1 : h + 2])) continue
      const area = a > 0 && b > 0 && c > 0 ? areas[h / 3] : areas[h / 3] * shareAbove(a, b, c)
      surface += area
      if (-normals[h + 2] > limit) saved += area
      if (-(normals[h] * x + normals[h + 1] * y + normals[h + 2] * z) > limit) saved -= area
    }
    return { saved, surface }
  }
}
