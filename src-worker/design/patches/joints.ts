// The joint under each piece: a smooth height field along its direction. The piece is all that is open above it.
import type { Frame } from '../../geometry/frame'
import type { Vec3 } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import { gridOf, PlanGrid } from '../../spatial/plan-grid'
import type { Setup } from '../setup'
import { columnsOf, FACING, FIRM, IN_PART, isDuty, PROBE, SEAMLESS, type Air } from './air'
import { smoothField, type Wishes } from './field'
import { groundOf } from './ground'
import { nearestPatches } from './order'

export interface Joint {
  piece: number
  /** The piece's direction is its +z. */
  frame: Frame
  /** In that frame. Without one, the piece takes all that it can. */
  ground?: Mesh
  /** The first half to come off stops at the parting surface too. */
  parts: boolean
  /** Air that no later piece can take. */
  needs: Vec3[]
}

/** Weights of wishes, against 1 for the smoothness between two cells. */
const SURFACE = 1
const PAINTED = 20
const DUTY = 2
const HIDDEN = 0.5
const COLUMN = 0.06
/** Only air that a piece can take has a full vote on where its joint runs. */
const FAINT = 0.1

/** Plans each joint on the air that the cuts before it have left. */
export interface JointPlanner {
  order: number[]
  /** Call it for each piece, in the order. */
  jointOf(piece: number): Joint
  /** For a body that the last piece would have taken, and that went back to the stock: later pieces must plan for it. */
  putBack(body: Mesh): void
}

/** `coreSide` is the solid under the parting surface of the pull, which pieces 0 and 1 leave along. */
export function jointPlanner(setup: Setup, air: Air, order: number[], coreSide: Mesh): JointPlanner {
  const { lattice, points, open, flags, wishes, local } = air
  const left = Uint8Array.from(flags, (flag) => Number(!(flag & IN_PART)))
  const nearest = nearestPatches(air)
  const overhead = overPatches(air)
  let later = 2 ** order.length - 1
  const jointOf = (piece: number): Joint => {
    later &= ~(1 << piece)
    const frame = air.frames[piece]
    const parts = piece < 2 && ((later >> (1 - piece)) & 1) === 1
    const rivals = parts ? later & ~3 : later
    const live = parts
      ? left.map((is, i) => Number(is && gridOf(coreSide).contains(points[i]) === (piece === 1)))
      : left
    const duties: number[] = []
    for (let point = 0; point < live.length; point++)
      if (live[point] && isDuty(air, point, piece, later)) duties.push(point)
    let ground: Mesh | undefined
    if (rivals) {
      const start = Float32Array.from(nearest, (owner) => (owner === piece ? 1 : (rivals >> owner) & 1 ? -1 : 0))
      const field = smoothField(lattice, live, wishesFor(air, live, overhead, piece, later, rivals), start)
      const votes = field.map((value, cell) => value * (live[cell] && (open[cell] >> piece) & 1 ? 1 : FAINT))
      const [triangles, spared]: number[][] = [[], []]
      air.probes.forEach((probe, t) => {
        if (!live[probe]) return
        if (isDuty(air, probe, piece, later)) triangles.push(t)
        else if (wishes[probe] >= 0 && (rivals >> wishes[probe]) & 1 && flags[probe] & FIRM) spared.push(t)
      })
      const [probes, bulk] = [PROBE, 0].map((kind) => duties.filter((point) => (flags[point] & PROBE) === kind))
      const reserved = [...live.keys()].filter((i) => flags[i] === FIRM && live[i] && (rivals >> wishes[i]) & 1)
      ground = groundOf(setup, air, piece, { field, votes, bulk, probes, triangles, spared, reserved })
    }
    const floor = ground && new PlanGrid(ground)
    const flat = local[piece]
    for (let i = 0; i < left.length; i++) {
      if (!live[i] || !((open[i] >> piece) & 1)) continue
      if (!floor || floor.rayLength(flat[3 * i], flat[3 * i + 1], flat[3 * i + 2]) === Infinity) left[i] = 0
    }
    const needs = duties.filter((point) => !(open[point] & later)).map((point) => points[point])
    return { piece, frame, ground, parts, needs }
  }
  const putBack = (body: Mesh): void => {
    const grid = gridOf(body)
    points.forEach((p, i) => grid.contains(p) && (left[i] = 1))
  }
  return { order, jointOf, putBack }
}

/** Per cell, a bit for each piece whose patch it lies over: that piece's way out. */
function overPatches(air: Air): Uint32Array {
  const { lattice, local, open, flags, wishes } = air
  const over = new Uint32Array(lattice.size)
  local.forEach((flat, piece) => {
    const { columnOf, columns } = columnsOf(air, piece)
    const floors = new Float32Array(columns).fill(Infinity)
    wishes.forEach((wish, i) => {
      if (wish === piece && flags[i] & FACING) floors[columnOf[i]] = Math.min(floors[columnOf[i]], flat[3 * i + 2])
    })
    for (let i = 0; i < over.length; i++) if (flat[3 * i + 2] > floors[columnOf[i]]) over[i] |= open[i] & (1 << piece)
  })
  return over
}

function wishesFor(
  air: Air,
  live: Uint8Array,
  over: Uint32Array,
  piece: number,
  later: number,
  rivals: number,
): Wishes {
  const { lattice, open, flags, wishes, homes } = air
  const [sums, weights] = [new Float32Array(lattice.size), new Float32Array(lattice.size)]
  const wish = (point: number, weight: number): void => {
    sums[homes[point]] += weight
    weights[homes[point]] += Math.abs(weight)
  }
  for (let i = 0; i < live.length; i++) {
    if (!live[i]) continue
    const strength = flags[i] & SEAMLESS ? PAINTED : SURFACE
    if (isDuty(air, i, piece, later)) wish(i, Math.max(DUTY, strength))
    else if (wishes[i] === piece) wish(i, strength)
    else if (wishes[i] >= 0 && (rivals >> wishes[i]) & 1) wish(i, -strength)
    else if (i >= lattice.size) continue
    // Keeping the joint off the piece's own shadows spares its neighbours feather edges.
    else if (!((open[i] >> piece) & 1)) wish(i, -HIDDEN)
    else if ((over[i] >> piece) & 1) wish(i, COLUMN)
    else if (over[i] & rivals) wish(i, -COLUMN)
  }
  return { sums, weights }
}
