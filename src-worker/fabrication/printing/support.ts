// The model of support that `orient` and `split` share. It fills the gap under every overhang, straight down to the
// next material or the platform. The build direction is +z.
import { z } from 'zod'
import { boundsOf } from '../../geometry/box'
import { radians } from '../../geometry/scalar'
import { facetsOf, type Facets } from '../../mesh/measure'
import { toleranceOf, type Mesh } from '../../mesh/mesh'
import { field } from '../../result/parameter-schema'
import { PlanGrid } from '../../spatial/plan-grid'
import { overhangLimit } from './overhang'

/** Limits on the z of a unit normal. */
export interface SupportRule {
  /** Up to this either way, a facet is an upright wall. */
  upright: number
  /** Beyond this downward, it is an overhang. */
  overhang: number
}

export const wallAngleField = field(
  z.number().min(1e-6).max(1).default(0.01),
  'Wall tolerance',
  'A face this near to the build direction is an upright wall, whichever way it was rounded',
  { unit: '°' },
)

/** Both in degrees. With an overhang angle of 0, all that faces down is supported. */
export function supportRule(overhangAngle: number, wallAngle: number): SupportRule {
  const upright = Math.sin(radians(wallAngle))
  return { upright, overhang: overhangAngle > wallAngle ? overhangLimit(overhangAngle) : upright }
}

export const OBJECTIVES = ['material', 'volume', 'contact'] as const
export type Objective = (typeof OBJECTIVES)[number]

/** A search would end right at the overhang angle, where slicers differ. This rule keeps it clear of there. */
export const withMargin = ({ upright, overhang }: SupportRule): SupportRule => ({
  upright,
  overhang: Math.max(upright, Math.sin(Math.asin(overhang) - radians(3))),
})

/** A slope faces down, but prints by itself. */
export const [OVERHANG, FLOOR, WALL, SLOPE] = [0, 1, 2, 3]

/** In tolerances: how far from a wall its support is looked for. A narrower ledge over it is noise. */
const WALL_GAP = 0.25

/** A mesh as it stands in the printer. */
export class Build {
  readonly facets: Facets
  /** Per triangle. */
  readonly kinds: Uint8Array
  readonly bottom: number
  readonly wallGap: number
  private readonly overhangs: PlanGrid
  private readonly slopes: PlanGrid

  constructor(
    readonly mesh: Mesh,
    rule: SupportRule,
  ) {
    this.bottom = boundsOf(mesh.positions).min[2]
    this.wallGap = WALL_GAP * toleranceOf(mesh)
    this.facets = facetsOf(mesh)
    const [overhangs, slopes]: number[][] = [[], []]
    this.kinds = new Uint8Array(this.facets.areas.length)
    for (let t = 0; t < this.kinds.length; t++) {
      const up = this.facets.normals[3 * t + 2]
      const kind = up > rule.upright ? FLOOR : up >= -rule.upright ? WALL : up < -rule.overhang ? OVERHANG : SLOPE
      if (kind === OVERHANG) overhangs.push(t)
      if (kind === SLOPE) slopes.push(t)
      this.kinds[t] = kind
    }
    this.overhangs = new PlanGrid(mesh, overhangs)
    this.slopes = new PlanGrid(mesh, slopes)
  }

  /** Whether the next surface above this point in the open is an overhang. */
  isInSupport(x: number, y: number, z: number): boolean {
    const gap = this.overhangs.rayLength(x, y, z)
    return gap < Infinity && gap <= this.slopes.rayLength(x, y, z)
  }

  /** The height of a triangle's highest corner. */
  topOf(t: number): number {
    const { positions: p, triangles: v } = this.mesh
    return Math.max(p[3 * v[3 * t] + 2], p[3 * v[3 * t + 1] + 2], p[3 * v[3 * t + 2] + 2])
  }
}
