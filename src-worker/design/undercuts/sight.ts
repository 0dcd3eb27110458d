// Which of the part's surface a straight pull frees: asked of single points, or of whole patches exactly.
import { frameAlong } from '../../geometry/frame'
import { meanOf } from '../../geometry/triangle'
import { along, cross, distance, dot, lerp, perpendicular, vectorAt, type Vec3 } from '../../geometry/vec3'
import { patchesOf } from '../../mesh/faces'
import { loopLength } from '../../mesh/loops'
import { cornersOf, subMesh, toleranceOf, vertexCount, type Mesh } from '../../mesh/mesh'
import { altitudeOf } from '../../mesh/stitch'
import { NORMAL_NOISE } from '../../solvers/direction-lp'
import { RayCaster } from '../../spatial/ray-caster'
import { divideByShadows, FORWARD } from '../../visibility/shadows'
import {
  allTriangles,
  areaOfPatch,
  isSliver,
  joinedFragments,
  probesOf,
  refined,
  someFragments,
  uncut,
  surfaceOf,
  type Fragments,
  type Probe,
  type Surface,
} from './surface'

/** The sine of the most that a facet may lean back and still be noise. */
const STEEPEST_NOISE = 0.3
/** A blocked ray is tried again from this share of the tolerance off the surface, and as far to each side. */
const LIFT = 0.55
const MOST_FRAGMENTS = 30_000
const SIDESTEPS = [0, 3, 1, 4, 2, 5].map((k) => [Math.cos((k * Math.PI) / 3), Math.sin((k * Math.PI) / 3)])

/** Surface that no direction on offer frees. */
export interface Trapped {
  /** The triangles that are trapped wholly or in part. */
  triangles: number[]
  area: number
  /** A trapped point. */
  at: Vec3
  /** Trapped points all over it, on the triangles listed. */
  probes: Probe[]
}

export class Sight {
  /** The part, uncut. */
  readonly part: Surface
  readonly rays: RayCaster
  /** Triangles narrower than the tolerance, whose normals cannot be trusted. */
  private readonly narrow: Uint8Array
  /** Between the points that `glimpses` tries. */
  private readonly spacing: number

  /** `draft`, in radians, is what a face needs in order to count as freed. */
  constructor(
    mesh: Mesh,
    readonly tolerance = toleranceOf(mesh),
    readonly draft = 0,
  ) {
    this.part = surfaceOf(mesh)
    this.rays = new RayCaster(mesh)
    this.spacing = Math.sqrt(areaOfPatch(this.part, allTriangles(this.part))) / 50
    this.narrow = Uint8Array.from(this.part.source, (t) => +(altitudeOf(cornersOf(mesh, t)) < tolerance))
  }

  /** The part's triangles that some triangles of a surface lie in, without the narrow ones if there are others. */
  wallsOf(surface: Surface, members: number[]): number[] {
    const walls = [...new Set(members.map((t) => surface.source[t]))]
    const wide = walls.filter((t) => !this.narrow[t])
    return wide.length ? wide : walls
  }

  normalsOf(surface: Surface, members: number[]): Vec3[] {
    return this.wallsOf(surface, members).map((t) => vectorAt(this.part.normals, t))
  }

  /** Whether the part's triangle has the draft, or, where none is asked for, leans back too little to tell. */
  faces(triangle: number, d: Vec3): boolean {
    const n = this.part.normals
    const lean = n[3 * triangle] * d[0] + n[3 * triangle + 1] * d[1] + n[3 * triangle + 2] * d[2]
    if (this.narrow[triangle]) return true
    if (this.draft > 0) return lean >= Math.max(Math.sin(this.draft) - NORMAL_NOISE, Math.sin(this.draft) / 2)
    if (lean >= 0 || lean < -STEEPEST_NOISE) return lean >= 0
    // Only a facet whose plan holds a disc two tolerances wide is ruled out here; nearer cases are for the rays.
    const plan = cornersOf(this.part.mesh, triangle).map((p) => along(p, d, -dot(p, d)))
    return -2 * lean * this.part.areas[triangle] <= this.tolerance * loopLength(plan)
  }

  /** Whether steel at the probe can travel `limit` along `d`. An obstacle thinner than the tolerance is noise. */
  reaches({ point, source }: Pick<Probe, 'point' | 'source'>, d: Vec3, limit = Infinity): boolean {
    if (!this.faces(source, d)) return false
    const normal = vectorAt(this.part.normals, source)
    if (!this.rays.blocked(along(point, normal, this.tolerance), d, limit)) return true
    const step = LIFT * this.tolerance
    const origin = along(point, normal, step)
    const x = perpendicular(d)
    const y = cross(d, x)

    return SIDESTEPS.some(([u, v]) => !this.rays.blocked(along(along(origin, x, u * step), y, v * step), d, limit))
  }

  /**
   * Cuts fragments at the shadow lines of each direction in turn, and sets bit k where direction k frees them.
   * The first `overlaid` directions cut them all; a later one cuts only what is still unreached, as do all once the
   * fragments are too many.
   */
  divide(surface: Surface, fragments: Fragments, directions: Vec3[], overlaid = 0): Fragments {
    const most = fragments.parent.length + MOST_FRAGMENTS
    directions.forEach(
      (d, k) => (fragments = this.cut(surface, fragments, d, k, k < overlaid && fragments.parent.length < most)),
    )
    // A corner that was too small to notice in its triangle may by now be a fragment of its own.
    if (directions.length > 1) directions.forEach((d, k) => (fragments = this.cut(surface, fragments, d, k, false)))
    return fragments
  }

  /** The patches of `members` that none of the directions frees, slivers apart. */
  trapped(surface: Surface, members: number[], directions: Vec3[]): Trapped[] {
    return this.unreachedIn(surface, this.divide(surface, uncut(surface, members), directions))
  }

  unreachedIn(surface: Surface, fragments: Fragments): Trapped[] {
    const affected = new Set(fragments.parent.filter((_, f) => !fragments.reach[f]))
    if (affected.size === 0) return []
    const cut = refined(
      surface,
      someFragments(fragments, (f) => affected.has(fragments.parent[f])),
      this.tolerance,
    )
    const hidden = allTriangles(cut).filter((t) => !cut.reach[t])
    return patchesOf(hidden, cut.twins)
      .filter((patch) => !isSliver(cut, patch, this.tolerance))
      .map((patch) => ({
        triangles: [...new Set(patch.map((t) => cut.parent[t]))],
        area: areaOfPatch(cut, patch),
        probes: probesOf(cut, patch, 8).map((probe) => ({ ...probe, triangle: cut.parent[probe.triangle] })),
        at: meanOf(
          cornersOf(
            cut.mesh,
            patch.reduce((a, b) => (cut.areas[b] > cut.areas[a] ? b : a)),
          ),
        ),
      }))
  }

  private cut(surface: Surface, fragments: Fragments, d: Vec3, bit: number, reachedToo: boolean): Fragments {
    const sourceOf = (t: number): number => surface.source[t]
    const isAsked = Array.from(
      fragments.parent,
      (t, f) => (reachedToo || !fragments.reach[f]) && this.glimpses(cornersOf(fragments.mesh, f), sourceOf(t), d),
    )
    if (!isAsked.includes(true)) return fragments
    const [asked, left] = [someFragments(fragments, (f) => isAsked[f]), someFragments(fragments, (f) => !isAsked[f])]
    const { mesh, source, reach } = divideByShadows(this.obstaclesOver(asked.mesh, d), d, asked.mesh, this.tolerance)
    const freed = (f: number, i: number): boolean => {
      if (reach[i] & FORWARD) return true
      // A wall that leans back by a hair is given to the other side there, though it is free on this side too.
      const whole = source[i - 1] !== f && source[i + 1] !== f
      return whole && this.reaches({ point: meanOf(cornersOf(mesh, i)), source: sourceOf(asked.parent[f]) }, d)
    }
    return joinedFragments(left, {
      mesh,
      parent: source.map((f) => asked.parent[f]),
      reach: source.map((f, i) => asked.reach[f] | (+freed(f, i) << bit)),
    })
  }

  /** Whether any of some points on a fragment is freed. Cutting one that is wholly hidden would be slow and useless. */
  private glimpses(corners: Vec3[], source: number, d: Vec3): boolean {
    if (!this.faces(source, d)) return false
    const centre = meanOf(corners)
    if (this.reaches({ point: centre, source }, d)) return true
    const isWide = altitudeOf(corners) > this.spacing
    return corners.some((from, k) => {
      const to = corners[(k + 1) % 3]
      const steps = Math.ceil(distance(from, to) / this.spacing)
      for (let i = 0; i < steps; i++) {
        if (isWide || this.reaches({ point: lerp(lerp(from, to, i / steps), centre, 0.05), source }, d)) return true
      }
      return false
    })
  }

  /** The part's triangles that can shade `patch` along `d`, so that a small patch costs little. */
  private obstaclesOver(patch: Mesh, d: Vec3): Mesh {
    const { mesh } = this.part
    const { x, y } = frameAlong(d)
    const outside = new Uint8Array(vertexCount(mesh))
    for (const [k, axis] of [x, y].entries()) {
      let [low, high] = [Infinity, -Infinity]
      for (let v = 0; v < vertexCount(patch); v++) {
        const level = dot(vectorAt(patch.positions, v), axis)
        low = Math.min(low, level - 3 * this.tolerance)
        high = Math.max(high, level + 3 * this.tolerance)
      }
      for (let v = 0; v < outside.length; v++) {
        const level = dot(vectorAt(mesh.positions, v), axis)
        outside[v] |= (level < low ? 1 : level > high ? 2 : 0) << (2 * k)
      }
    }
    const v = mesh.triangles
    const near = this.part.source.filter((t) => !(outside[v[3 * t]] & outside[v[3 * t + 1]] & outside[v[3 * t + 2]]))
    return subMesh(mesh, near)
  }
}
