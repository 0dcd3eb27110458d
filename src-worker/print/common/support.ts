// The model of support that `orient` and `split` share. It fills the gap under every overhang, straight down to the
// next material or the platform. The build direction is +z.
import { z } from 'zod'
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { radians } from '../../geometry/scalar'
import { facetsOf, type Facets } from '../../mesh/measure'
import type { Mesh } from '../../mesh/mesh'
import { field } from '../../result/parameter-schema'
import { PlanGrid } from '../../visibility/plan-grid'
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

/** Slicers print support as a lattice that fills this share of its volume, with a solid skin, in mm, at each end. */
export const [DENSITY, SKIN] = [0.15, 0.6]

/** In mm³. `ends` is the area in plan of the overhangs and floors that the support touches. */
export const materialOf = (volume: number, ends: number): number => DENSITY * volume + SKIN * ends

/** A slope faces down, but prints by itself. */
export const [OVERHANG, FLOOR, WALL, SLOPE] = [0, 1, 2, 3]

/** Of the diagonal: how far from a wall its support is looked for. */
const WALL_GAP = 2e-6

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
    const box = boundsOf(mesh.positions)
    this.bottom = box.min[2]
    this.wallGap = WALL_GAP * boxDiagonal(box)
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
