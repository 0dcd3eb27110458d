// The part as the waste meets it: what touches it, and what can be drawn past it.
import { boundsOf, boxCentre, boxDiagonal } from '../../../geometry/box'
import { frameAlong } from '../../../geometry/frame'
import { seededRandom } from '../../../geometry/scalar'
import { meanOf } from '../../../geometry/triangle'
import { along, cross, dot, length, negate, sub, vectorAt, Z, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, meshInto, subMesh, toleranceOf, triangleCount, type Mesh } from '../../../mesh/mesh'
import { surfaceSamples } from '../../../mesh/samples'
import { altitudeOf } from '../../../mesh/stitch'
import { collisions } from '../../../result/verify-motion'
import { toSolid, type Manifold, type Own } from '../../../solid/manifold'
import { Saw } from '../../../solid/saw'
import { casterOf } from '../../../spatial/caster-of'
import { gridOf } from '../../../spatial/plan-grid'
import { visibilityMap, type VisibilityMap } from './visibility-map'

const PROBES = 240
/** In tolerances: a face lies on another solid if that holds a point this far in front of it. */
export const TOUCH = 0.1
/** Picks one of two opposed faces: the one that looks this way. No real face runs along it. */
export const OBLIQUE: Vec3 = [0.4472135, 0.6180339, 0.6465549]

export class Workshop {
  readonly tolerance: number
  readonly solid: Manifold
  readonly saw: Saw
  private readonly probes = new WeakMap<Mesh, Vec3[]>()

  constructor(
    readonly part: Mesh,
    readonly own: Own,
  ) {
    this.tolerance = toleranceOf(part)
    this.solid = own(toSolid(part))
    this.saw = new Saw(own, this.tolerance)
  }

  /** Only the faces shared with the part count, never the lid on the hull or a cut. */
  mapOf(plug: Mesh): VisibilityMap {
    const { normals } = facetsOf(plug)
    const walls: Vec3[] = []
    for (let t = 0; t < triangleCount(plug); t++) {
      const [corners, normal] = [cornersOf(plug, t), vectorAt(normals, t)]
      // The normal of a sliver is noise.
      if (altitudeOf(corners) < this.tolerance) continue
      if (gridOf(this.part).contains(along(meanOf(corners), normal, TOUCH * this.tolerance))) walls.push(negate(normal))
    }
    return visibilityMap(walls)
  }

  /** Points spread over the plug, a tolerance under its surface, so that it may slide along the part. */
  probesOf(plug: Mesh): Vec3[] {
    if (!this.probes.has(plug)) {
      const points = surfaceSamples(plug, PROBES, seededRandom())
        .map(({ point, normal }) => along(point, normal, -this.tolerance))
        .filter((point) => gridOf(plug).contains(point) && !gridOf(plug).surfaceWithin(point, this.tolerance / 2))
      this.probes.set(plug, points)
    }
    return this.probes.get(plug)!
  }

  isBlocked(point: Vec3, direction: Vec3, travel = Infinity): boolean {
    return casterOf(this.part).blocked(point, direction, travel)
  }

  /** Exact, by the verifier's own test, once a few rays have found nothing in the way. */
  clearsPart(plug: Mesh, direction: Vec3, travel = Infinity): boolean {
    const isStopped = this.probesOf(plug).some((p) => this.isBlocked(p, direction, travel))
    return !isStopped && this.clears(plug, this.part, direction, travel)
  }

  clears(mover: Mesh, obstacle: Mesh, direction: Vec3, travel = Infinity): boolean {
    const [from, to] = [boundsOf(mover.positions), boundsOf(obstacle.positions)]
    const reach = (boxDiagonal(from) + boxDiagonal(to)) / 2
    const way = sub(boxCentre(to), boxCentre(from))
    if (dot(way, direction) < -reach || length(cross(way, direction)) > reach) return true

    const frame = frameAlong(direction)
    const [below, above] = [meshInto(frame, mover), meshInto(frame, obstacle)]
    const { min, max } = boundsOf(below.positions)
    const { positions: p, triangles } = above
    const near: number[] = []
    for (let h = 0; h < triangles.length; h += 3) {
      const isApart = (k: number): boolean => {
        const a = p[3 * triangles[h] + k], b = p[3 * triangles[h + 1] + k], c = p[3 * triangles[h + 2] + k] // prettier-ignore
        return Math.max(a, b, c) < min[k] - this.tolerance || (k < 2 && Math.min(a, b, c) > max[k] + this.tolerance)
      }
      if (!isApart(0) && !isApart(1) && !isApart(2)) near.push(h / 3)
    }
    return near.length === 0 || collisions(below, subMesh(above, near), Z, this.tolerance, travel).length === 0
  }
}
