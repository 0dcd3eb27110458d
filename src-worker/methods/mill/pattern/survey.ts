// Whether a solid can be milled front and back along an axis: no line along it may pass through a gap in the solid.
import { ringAround } from '../../../geometry/sphere'
import { meanOf } from '../../../geometry/triangle'
import { along, negate, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, type Mesh } from '../../../mesh/mesh'
import type { SurfaceSample } from '../../../mesh/samples'
import { altitudeOf } from '../../../mesh/stitch'

import { casterOf } from '../../../spatial/caster-of'
import { divideByShadows } from '../../../visibility/shadows'
import { blockedSides, TRAPPED } from '../../../visibility/sweep'
import type { SweepScene } from '../../../visibility/sweep-scene'
import { gridOf } from '../../../spatial/plan-grid'
import { probesOn, sceneWith, thinned } from '../../../fabrication/milling/probes'

/** Air along an axis with material at both ends, and the share of the probes that it stands for. */
export interface Gap {
  from: Vec3
  to: Vec3
  weight: number
}

const AREA_PROBES = 2500
const MOST_PROBES = 6000
const MOST_GAPS = 300

export class Survey {
  private readonly probes: SurfaceSample[]
  private readonly scene: SweepScene
  private readonly known = new Map<Vec3, Gap[]>()

  /** An undercut no deeper than `depth` is left to the file and sandpaper. */
  constructor(
    readonly mesh: Mesh,
    private readonly depth: number,
    private readonly tolerance: number,
  ) {
    const inAir = ({ point, normal }: SurfaceSample): boolean => !gridOf(mesh).contains(along(point, normal, tolerance))
    this.probes = thinned(probesOn(mesh, AREA_PROBES, tolerance), MOST_PROBES).filter(inAir)
    this.scene = sceneWith(mesh, this.probes, tolerance)
  }

  /** By the SIMD kernel: enough to rank axes, and to rule most of them out. */
  trappedAlong(axis: Vec3): Vec3[] {
    const blocked = this.probes.length ? blockedSides(this.scene, axis) : []
    return this.probes
      .filter((_, i) => blocked[i] === TRAPPED)
      .map(({ point, normal }) => along(point, normal, this.tolerance))
  }

  /** None only if exact shadows find none either. */
  gapsAlong(axis: Vec3): Gap[] {
    if (!this.known.has(axis)) {
      const gaps = this.gapsThrough(this.trappedAlong(axis), axis)
      this.known.set(axis, gaps.length ? gaps : this.gapsThrough(this.exactlyTrapped(axis), axis))
    }
    return this.known.get(axis)!
  }

  private exactlyTrapped(axis: Vec3): Vec3[] {
    const { mesh, source, reach } = divideByShadows(this.mesh, axis, this.mesh, this.tolerance)
    const { normals } = facetsOf(this.mesh)
    return [...reach.keys()]
      .filter((f) => !reach[f] && altitudeOf(cornersOf(mesh, f)) > this.tolerance / 2)
      .map((f) => along(meanOf(cornersOf(mesh, f)), vectorAt(normals, source[f]), this.tolerance))
      .filter((p) => !gridOf(this.mesh).contains(p))
  }

  private gapsThrough(points: Vec3[], axis: Vec3): Gap[] {
    if (points.length === 0) return []
    const rays = casterOf(this.mesh)
    const sideways = this.depth > this.tolerance ? ringAround(axis, Math.PI / 2, 8) : []
    const isShallow = (p: Vec3): boolean =>
      sideways.some(
        (d) =>
          !rays.blocked(p, d, this.depth) &&
          [axis, negate(axis)].some((way) => !rays.blocked(along(p, d, this.depth), way)),
      )
    const some = thinned(points, MOST_GAPS).filter((p) => !isShallow(p))
    const deep = some.length
      ? some
      : thinned(
          points.filter((p) => !isShallow(p)),
          MOST_GAPS,
        )
    const weight = some.length ? Math.max(1, points.length / MOST_GAPS) : 1
    return deep.flatMap((p) => {
      const [ahead, behind] = [axis, negate(axis)].map((d) => rays.firstHit(p, d)?.distance)
      return ahead && behind ? [{ from: along(p, axis, -behind), to: along(p, axis, ahead), weight }] : []
    })
  }
}
