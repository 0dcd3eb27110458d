// The two halves. Unrolled about the hinge, the swing is a straight pull, so the parting surface is an ordinary mold's.
import { boundsOf, boxDiagonal, type Box } from '../../../geometry/box'
import { radians } from '../../../geometry/scalar'
import { distance, lerp, type Vec3 } from '../../../geometry/vec3'
import { flippedMesh, joinedMeshes, movedMesh, type Mesh } from '../../../mesh/mesh'
import { reachOf, Unrolling } from '../../../mesh/unroll'
import type { Curve, Solid } from '../../../result/result'
import { SAG } from '../../../result/verify-swing'
import { kernel, scoped, toMesh, toSolid } from '../../../solid/manifold'
import { gridOf } from '../../../spatial/plan-grid'
import { partingOf } from '../../../design/parting/parting'
import { blockMesh, bodiesOf } from '../../../design/cut/stock'
import { moldSchema } from '../../../design/schema'
import { boreRadius, hingeRadius, knucklesOf } from './knuckles'
import type { ClamshellParameters } from './schema'

export interface Halves {
  whole: Mesh
  /** The part, the cavity, the core, then the voids. */
  solids: Solid[]
  curves: Curve[]
  block: Box
  knuckles: number
  /** Dents along the parting line were filled. */
  trued: boolean
}

/** In tolerances: how deep inside the part the cutter runs. */
const INSET = 0.3
/** The block ends at −90°, and the cutter a little beyond. */
const CUTTER_END = radians(-95)

export const wallOf = (part: Mesh, { wall }: ClamshellParameters): number =>
  wall ?? Math.max(8, 0.1 * boxDiagonal(boundsOf(part.positions)))

/** `part` is in the mold's frame: the hinge is the x axis, the main parting plane is z = 0, and the part lies in y > 0. */
export function halvesOf(part: Mesh, tolerance: number, wall: number, parameters: ClamshellParameters): Halves {
  const { min, max } = boundsOf(part.positions)
  const depth = Math.max(wall, 2 * hingeRadius(parameters))
  const block: Box = {
    min: [Math.floor(min[0] - wall), 0, Math.floor(Math.min(min[2] - wall, -depth))],
    max: [Math.ceil(max[0] + wall), Math.ceil(max[1] + wall), Math.ceil(Math.max(max[2] + wall, depth))],
  }
  const stock = blockMesh(block)
  const reach = reachOf(stock)
  const unrolling = new Unrolling(reach, SAG * tolerance)
  const flat = unrolling.unrolled(part)
  const grid = gridOf(flat)
  // The cutter reaches 1 mm beyond this box, which takes it into the bore.
  const sheet: Box = {
    min: [block.min[0], 1 + boreRadius(parameters) / 2, -2 * reach],
    max: [block.max[0], reach, 2 * reach],
  }
  const { line, cutter } = partingOf(
    { part: flat, grid, bounds: grid.bounds, tolerance, block: sheet, wall },
    INSET * tolerance,
    moldSchema.parse({ parting: 'stepped', partingLevel: 0, land: wall / 2 }),
  )
  const sector = movedMesh(cutter, ([x, y, z]) => [x, y, z < sheet.min[2] ? CUTTER_END * y : z])

  return scoped((own) => {
    const { Manifold } = kernel
    let steel = own(toSolid(joinedMeshes([stock, flippedMesh(part)])))
    let molded = part
    if (line.patches.length) {
      const patches = line.patches.map((corners) => unrolling.rolled(toMesh(own(Manifold.hull(corners)))))
      const plastic = own(Manifold.union(patches.map((patch) => own(toSolid(patch)))))
      steel = own(steel.subtract(plastic))
      molded = bodiesOf(toMesh(own(own(toSolid(part)).add(plastic))), tolerance)[0]
    }
    const halves = steel
      .split(own(toSolid(unrolling.rolled(sector))))
      .map(own)
      .reverse()
    const { count, bore, knuckles, reliefs } = knucklesOf(block, parameters, own)
    const roles = ['cavity', 'core'] as const
    const pieces = roles.map((role, k): Solid => {
      const half = own(own(own(halves[k].subtract(reliefs[k])).add(knuckles[k])).subtract(bore))
      return { name: role, role, mesh: joinedMeshes(bodiesOf(toMesh(half), tolerance)) }
    })
    const clearances = roles.map((role, k): Solid => {
      const gap = own(Manifold.difference([own(halves[k].intersect(reliefs[k])), knuckles[1 - k], bore]))
      return { name: `${role}-clearance`, role: 'void', mesh: joinedMeshes(bodiesOf(toMesh(gap), tolerance)) }
    })

    const counts = { 'parting-line': 0, 'shut-off': 0 }
    const curves = line.loops.map(({ inner, points }): Curve => {
      const kind = inner ? 'shut-off' : 'parting-line'
      const corners = points.map(({ at, z }): Vec3 => [...at, z])
      return { name: `${kind}-${++counts[kind]}`, kind, closed: true, points: rolledLoop(unrolling, corners) }
    })
    return {
      whole: toMesh(own(Manifold.union([own(toSolid(stock)), ...knuckles, bore]))),
      solids: [
        { name: 'part', role: 'part', mesh: molded },
        ...pieces,
        ...clearances,
        { name: 'pin-bore', role: 'void', mesh: toMesh(bore) },
      ],
      curves,
      block,
      knuckles: count,
      trued: molded !== part,
    }
  })
}

/** A straight stretch becomes an arc, so it gets a point for each wedge that it crosses. */
function rolledLoop(unrolling: Unrolling, corners: Vec3[]): Vec3[] {
  return corners.flatMap((from, i) => {
    const to = corners[(i + 1) % corners.length]
    if (distance(from, to) === 0) return []
    const count = Math.max(1, Math.ceil(Math.abs(to[2] / to[1] - from[2] / from[1]) / unrolling.side))
    return Array.from({ length: count }, (_, k) => unrolling.rolledPoint(lerp(from, to, k / count)))
  })
}
