// One joint as a height field: the zero level of a smooth field, bent where it must be to clear or spare the surface.
import { boundsOf } from '../../geometry/box'
import { pointOutOf, type Frame } from '../../geometry/frame'
import { clamp } from '../../geometry/scalar'
import { vectorAt, type Vec3 } from '../../geometry/vec3'
import { cornersOf, meshInto, type Mesh } from '../../mesh/mesh'
import { blockMesh } from '../cut/stock'
import type { Setup } from '../setup'
import type { Air, Lattice } from './air'
import { sampled } from './field'
import { groundMesh } from './ground-mesh'
import { finerPlan, interpolated, lowerAt, lowerTo, smoothUnder, softened, tapered, type Plan } from './height-map'

/** What a joint is made from. Geometry is in the mold's frame. */
export interface Aims {
  /** Per cell: positive where the piece should be; and the same, weighted by how much that matters. */
  field: Float32Array
  votes: Float32Array
  /** What the piece must take: points that stand for the air round them, probes of the surface, and its triangles. */
  bulk: number[]
  probes: number[]
  triangles: number[]
  /** Triangles that later pieces need some room in front of. */
  spared: number[]
  /** Points that later pieces have claimed. */
  reserved: number[]
}

/** Rise over run of the steepest joint: 11° of draft, or 5° where there is no room for more. */
const STEEP = 5
const STEEPEST = 11
/** In cells of the lattice: the step of the smooth plan, and how closely the joint's mesh follows it. */
const STEP = 0.5
const SLACK = 0.04
/** Fine steps in one of those. */
const FINER = 3

export function groundOf({ block }: Setup, air: Air, piece: number, aims: Aims): Mesh {
  const { lattice } = air
  const frame = air.frames[piece]
  const step = STEP * lattice.cell
  const { min, max } = boundsOf(meshInto(frame, blockMesh(block)).positions)
  const [columns, rows] = [0, 1].map((k) => Math.ceil((max[k] - min[k]) / step) + 9)
  const plan: Plan = { x: min[0] - 4 * step, y: min[1] - 4 * step, step, columns, rows }
  const fine = finerPlan(plan, FINER)
  const [bottom, top] = [min[2] - 4 * step, max[2] + 4 * step]

  const [surface, cushion] = [air.surface, air.cushion].map((mesh) => meshInto(frame, mesh))
  const ceilingsOn = (on: Plan, points: number[], triangles: number[]): Float32Array => {
    const heights = new Float32Array(on.columns * on.rows).fill(top + step)
    const flat = air.local[piece]
    for (const i of points) lowerAt(on, heights, flat[3 * i], flat[3 * i + 1], flat[3 * i + 2])
    for (const t of triangles) lowerTo(on, heights, cornersOf(surface, t), 1)
    return heights.map((z) => z - on.step)
  }
  // Floors are kept as depths, so that the tools for ceilings serve them too.
  const depths = new Float32Array(columns * rows).fill(-bottom)
  for (const t of aims.spared) lowerTo(plan, depths, cornersOf(cushion, t), -1)
  for (const i of aims.reserved) {
    const [x, y, z] = vectorAt(air.local[piece], i)
    for (const [u, v] of [
      [-1, -1],
      [-1, 1],
      [1, -1],
      [1, 1],
    ])
      lowerAt(plan, depths, x + (u * step) / 2, y + (v * step) / 2, -z - step)
  }
  const floors = softened(plan, tapered(plan, depths, STEEP))

  const level = softened(plan, softened(plan, tapered(plan, zeroLevel(lattice, frame, plan, bottom, top, aims), STEEP)))
  // The joint keeps well clear of the piece's own surface, unless a later piece needs the room. Bulk air comes first.
  const roof = smoothUnder(plan, ceilingsOn(plan, aims.probes, aims.triangles), STEEP)
  const bulkRoof = smoothUnder(plan, ceilingsOn(plan, aims.bulk, []), STEEP)
  const spaced = softened(
    plan,
    level.map((z, node) => Math.max(-floors[node], Math.min(z, roof[node]))),
  )
  const wanted = spaced.map((z, node) => Math.min(z, bulkRoof[node]))
  const ceilings = ceilingsOn(fine, aims.probes, aims.triangles)
  const tightRoof = smoothUnder(fine, ceilings, STEEPEST)
  const heights = interpolated(plan, wanted, FINER).map((z, node) => Math.min(z, tightRoof[node]))

  const slack = wanted.map((z, node) => {
    const p = pointOutOf(frame, [plan.x + step * (node % columns), plan.y + step * Math.floor(node / columns), z])
    const inBlock = p.every((at, k) => at > block.min[k] - 2 * step && at < block.max[k] + 2 * step)
    return inBlock ? SLACK * lattice.cell : step
  })
  return groundMesh(fine, heights, ceilings, interpolated(plan, slack, FINER))
}

/** In each column, the height above which the votes add up to most. */
function zeroLevel(
  lattice: Lattice,
  frame: Frame,
  plan: Plan,
  bottom: number,
  top: number,
  { field, votes }: Aims,
): Float32Array {
  const { step, columns, rows } = plan
  const [dx, dy, dz] = frame.z.map((d) => -d)
  return new Float32Array(columns * rows).map((_, node) => {
    const start: Vec3 = [plan.x + step * (node % columns), plan.y + step * Math.floor(node / columns), top]
    const [x, y, z] = pointOutOf(frame, start).map((at, k) => (at - lattice.first[k]) / lattice.cell)
    let [sum, most, depth] = [0, 0, 0]
    for (let i = 0; i * lattice.cell < top - bottom; i++) {
      sum += sampled(lattice, votes, x + i * dx, y + i * dy, z + i * dz)
      if (sum > most) [most, depth] = [sum, i]
    }
    const above = sampled(lattice, field, x + depth * dx, y + depth * dy, z + depth * dz)
    const below = sampled(lattice, field, x + (depth + 1) * dx, y + (depth + 1) * dy, z + (depth + 1) * dz)
    return top - lattice.cell * (depth + (above > below ? clamp(above / (above - below), 0, 1) : 0))
  })
}
