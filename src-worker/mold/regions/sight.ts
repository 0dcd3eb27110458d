// Which of the part's surface a straight pull frees: asked of single points, or of whole patches exactly.
import { frameAlong } from '../../geometry/frame'
import { meanOf } from '../../geometry/triangle'
import { along, cross, dot, perpendicular, vectorAt, type Vec3 } from '../../geometry/vec3'
import { patchesOf } from '../../mesh/faces'
import { loopLength } from '../../mesh/loops'
import { cornersOf, joinedMeshes, subMesh, toleranceOf, vertexCount, type Mesh } from '../../mesh/mesh'
import { altitudeOf } from '../../mesh/stitch'
import { NORMAL_NOISE } from '../../solvers/direction-lp'
import { RayCaster } from '../../visibility/ray-caster'
import { divideByShadows, FORWARD } from '../../visibility/shadows'
import {
  allTriangles,
  areaOfPatch,
  isSliver,
  probesOf,
  refined,
  surfaceOf,
  type Fragments,
  type Probe,
  type Surface,
} from './surface'

/** The sine of the most that a facet may lean back and still be noise. */
const STEEPEST_NOISE = 0.3
/** Rays start this share of the tolerance off the surface, and a blocked one is tried again as far to each side. */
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

  /** `draft`, in radians, is what a face needs in order to count as freed. */
  constructor(
    mesh: Mesh,
    readonly tolerance = toleranceOf(mesh),
    readonly draft = 0,
  ) {
    this.part = surfaceOf(mesh)
    this.rays = new RayCaster(mesh)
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
    const step = LIFT * this.tolerance
    const origin = along(point, vectorAt(this.part.normals, source), step)
    if (!this.rays.blocked(origin, d, limit)) return true
    const x = perpendicular(d)
    const y = cross(d, x)

    return SIDESTEPS.some(([u, v]) => !this.rays.blocked(along(along(origin, x, u * step), y, v * step), d, limit))
  }

  /**
   * Cuts some triangles at the shadow lines of each direction in turn. The first `overlaid` directions cut them all; a
   * later one cuts only what is still unreached, as do all once the fragments are too many.
   */
  divide(surface: Surface, members: number[], directions: Vec3[], overlaid = 0): Fragments {
    let mesh = subMesh(surface.mesh, members)
    let [parent, reach] = [members, members.map(() => 0)]
    directions.forEach((d, k) => {
      const once = k >= overlaid || parent.length > members.length + MOST_FRAGMENTS
      const [asked, left]: number[][] = [[], []]
      parent.forEach((t, f) => ((once && reach[f]) || !this.faces(surface.source[t], d) ? left : asked).push(f))
      if (asked.length === 0) return
      const patch = subMesh(mesh, asked)
      const divided = divideByShadows(this.obstaclesOver(patch, d), d, patch, this.tolerance)
      const from = Array.from(divided.source, (i) => asked[i])
      const reached = from.map((f, i) => {
        if (divided.reach[i] & FORWARD) return true
        // A wall that leans back by a hair is given to the other side there, though it is free on this side too.
        const whole = from[i - 1] !== f && from[i + 1] !== f
        return (
          whole &&
          this.reaches({ point: meanOf(cornersOf(patch, divided.source[i])), source: surface.source[parent[f]] }, d)
        )
      })
      mesh = joinedMeshes([subMesh(mesh, left), divided.mesh])
      reach = [...left.map((f) => reach[f]), ...from.map((f, i) => reach[f] | (+reached[i] << k))]
      parent = [...left, ...from].map((f) => parent[f])
    })
    return { mesh, parent: new Uint32Array(parent), reach: new Uint32Array(reach) }
  }

  /** The patches of `members` that none of the directions frees, slivers apart. Exact. */
  trapped(surface: Surface, members: number[], directions: Vec3[]): Trapped[] {
    const fragments = this.divide(surface, members, directions)
    if (!fragments.reach.includes(0)) return []
    const cut = refined(surface, fragments, this.tolerance)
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
