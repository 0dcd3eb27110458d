// Which points of a piece no straight cutter reaches, and what each of them looks out on.
import { seededRandom } from '../../../geometry/scalar'
import { bothWays, hemisphereSamples, ringAround } from '../../../geometry/sphere'
import { along, dot, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { areaOf, facetsOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { surfaceSamples, type SurfaceSample } from '../../../mesh/samples'
import { casterOf } from '../../../spatial/caster-of'
import type { RayCaster } from '../../../spatial/ray-caster'
import { probesOn } from '../../../fabrication/milling/probes'

/** A hidden point. A plane frees it just when it passes between the point and one of its blockers. */
export interface Target extends Omit<SurfaceSample, 'triangle'> {
  /**
   * Flat xyz: where the ray along each direction first meets the piece. The axes come first, each both ways.
   * A direction that the point faces away from gives the point itself.
   */
  blockers: Float64Array
}

const SPREAD = bothWays(hemisphereSamples(90))
/** Directions that nearly graze a face, which an even spread would miss along a narrow gap. */
const GRAZING = { count: 16, tilt: Math.PI / 2 - 0.02 }
/** The sine of the lean that an upright wall's facets may have. */
const UPRIGHT = 0.02
const AREA_PROBES = 2500
/** In tolerances. */
const NEIGHBOURHOOD = 150
/** A prime: striding by it visits every probe once, in an order that soon covers the whole piece. */
const STRIDE = 1_000_003

export class Access {
  private readonly rays: RayCaster
  private readonly normals: Float64Array
  private readonly square: Vec3[]
  /** The direction last found open in each neighbourhood, for points that face much the same way. */
  private readonly hints = new Map<number, Vec3>()

  /** Walls without draft are open along one exact direction only, so the part's own `axes` are always tried. */
  constructor(
    private readonly mesh: Mesh,
    axes: Vec3[],
    private readonly tolerance: number,
  ) {
    this.rays = casterOf(mesh)
    this.normals = facetsOf(mesh).normals
    this.square = bothWays(axes)
  }

  /** Up to `limit` hidden points from all over the piece. None means that the piece is accessible. */
  hidden(limit: number): Target[] {
    const probes = probesOn(this.mesh, AREA_PROBES, this.tolerance)
    const targets: Target[] = []
    for (let i = 0; i < probes.length && targets.length < limit; i++) {
      const target = this.targetAt(probes[(i * STRIDE) % probes.length])
      if (target) targets.push(target)
    }
    return targets
  }

  /** In mm²: the surface that is open along none of the axes, and so takes tilted setups or five axes. */
  tiltedArea(): number {
    const samples = surfaceSamples(this.mesh, 2 * AREA_PROBES, seededRandom(8))
    const tilted = samples.filter(({ point, normal }) =>
      this.square.every((d) => dot(d, normal) < -UPRIGHT || this.rays.blocked(along(point, normal, this.tolerance), d)),
    )
    return (areaOf(this.mesh) * tilted.length) / samples.length
  }

  /** Undefined if some direction is open. */
  targetAt({ point, normal }: Omit<SurfaceSample, 'triangle'>): Target | undefined {
    const origin = along(point, normal, this.tolerance)
    const cell = point.reduce((key, x) => key * 1024 + Math.round(x / (NEIGHBOURHOOD * this.tolerance)), 0)
    const place = normal.reduce((key, x) => key * 3 + Math.round(x), cell)
    const hint = this.hints.get(place)
    if (hint && dot(hint, normal) > -UPRIGHT && !this.rays.blocked(origin, hint)) return undefined
    const blockers: number[] = []
    const isOpen = (d: Vec3): boolean => {
      const hit = this.rays.firstHit(origin, d)
      if (!hit) this.hints.set(place, d)
      // Leaving through a face: the point is in a crevice narrower than the tolerance, which is noise.
      if (!hit || dot(vectorAt(this.normals, hit.triangle), d) > UPRIGHT) return true
      blockers.push(origin[0] + hit.distance * d[0], origin[1] + hit.distance * d[1], origin[2] + hit.distance * d[2])
      return false
    }
    for (const d of this.square) {
      if (dot(d, normal) < -UPRIGHT) blockers.push(...point)
      else if (isOpen(d)) return undefined
    }
    if (isOpen(normal) || SPREAD.some((d) => dot(d, normal) > 0 && isOpen(d))) return undefined
    if (ringAround(normal, GRAZING.tilt, GRAZING.count).some(isOpen)) return undefined
    return { point, normal, blockers: new Float64Array([...blockers, ...point]) }
  }
}
