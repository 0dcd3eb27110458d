// Two halves from the part's own triangles, where it has no undercut: the parting surface alone divides the stock.
import { distanceToTriangle } from '../../geometry/triangle'
import { along, cross, dot, length, scale, sub, vectorAt, type Vec3 } from '../../geometry/vec3'
import { cornersOf, joinedMeshes, meshOf, type Mesh } from '../../mesh/mesh'
import { nextHalfEdge, twinsOf } from '../../mesh/topology'
import { kernel, scoped, toMesh, toSolid } from '../../solid/manifold'
import { splitBySheet } from '../../solid/sheet-split'
import { gridOf, type PlanGrid } from '../../spatial/plan-grid'
import type { Setup } from '../setup'
import type { Pieces } from './cut'
import type { Parting } from '../parting/parting'
import type { Peeled } from './peel'
import { bodiesOf, stockMesh } from './stock'

/** In tolerances: how deep in the part the hem ends, and the width under which a triangle's normal is noise. */
const HEM_DEPTH = 0.6
const SLIVER = 0.02
const PUSHES = 3

/**
 * `fills` are convex pieces of plastic to add to the part. Undefined where the parting line leaves the part's material.
 * Nothing here says that the halves open.
 */
export function stitchedHalves(setup: Setup, { line, sheet }: Parting, fills: Vec3[][] = []): Pieces | undefined {
  const patches = [...line.patches, ...fills]
  const part = patches.length ? patched(setup, patches) : setup.part
  const halves = splitBySheet(stockMesh({ ...setup, part }), hemmed(sheet, gridOf(part), setup.tolerance))
  return halves && { part, actions: [], cavity: [halves[0]], core: [halves[1]], missed: [] }
}

/** The same from what side actions have left of the stock, if they have left it and themselves in one body each. */
export function stitchedAround(setup: Setup, { line, sheet }: Parting, peeled: Peeled): Pieces | undefined {
  const { part, grid, tolerance } = setup
  const { order, bodies, crumbs, rest } = peeled
  if (line.patches.length || crumbs.length || bodies.some(({ length }) => length !== 1)) return undefined
  const halves = splitBySheet(joinedMeshes(bodiesOf(toMesh(rest), tolerance)), hemmed(sheet, grid, tolerance))
  const actions = order.map(({ action, tool }, rank) => ({ action, tool, mesh: bodies[rank][0] }))
  return halves && { part, actions, cavity: [halves[0]], core: [halves[1]], missed: [] }
}

/** The line grazes the part at edges and steps. A hem tucks the sheet's border well into the material. */
function hemmed(sheet: Mesh, grid: PlanGrid, tolerance: number): Mesh {
  const [positions, triangles] = [[...sheet.positions], [...sheet.triangles]]
  const partners = new Map<number, number>()
  const partnerOf = (v: number): number => {
    const partner = partners.get(v) ?? positions.push(...sunk(vectorAt(positions, v), grid, tolerance)) / 3 - 1
    partners.set(v, partner)
    return partner
  }
  twinsOf(sheet).forEach((twin, h) => {
    if (twin >= 0) return
    const [from, to] = [sheet.triangles[h], sheet.triangles[nextHalfEdge(h)]]
    triangles.push(to, from, partnerOf(from), to, partnerOf(from), partnerOf(to))
  })
  return meshOf(positions, triangles)
}

/** The point, pushed behind all the faces that are near it. */
function sunk(p: Vec3, grid: PlanGrid, tolerance: number): Vec3 {
  const depth = HEM_DEPTH * tolerance
  const faces: { corner: Vec3; normal: Vec3 }[] = []
  grid.forEachAround(p, depth, (t) => {
    const [a, b, c] = cornersOf(grid.mesh, t)
    const normal = cross(sub(b, a), sub(c, a))
    const isSliver = length(normal) <= SLIVER * tolerance * Math.max(length(sub(b, a)), length(sub(c, a)))
    if (!isSliver && distanceToTriangle(p, a, b, c) < depth)
      faces.push({ corner: a, normal: scale(normal, 1 / length(normal)) })
  })
  for (let push = 0; push < PUSHES; push++)
    for (const { corner, normal } of faces) p = along(p, normal, -Math.max(0, depth + dot(sub(p, corner), normal)))
  return p
}

const patched = ({ part, tolerance }: Setup, patches: Vec3[][]): Mesh =>
  scoped((own) => {
    const solids = [toSolid(part), ...patches.map((corners) => kernel.Manifold.hull(corners))].map(own)
    return joinedMeshes(bodiesOf(toMesh(own(kernel.Manifold.union(solids))), tolerance))
  })
