// Two halves from the part's own triangles, with no boolean: the parting surface alone divides the steel.
import { distanceToTriangle } from '../../geometry/triangle'
import { along, cross, dot, length, scale, sub, vectorAt, type Vec3 } from '../../geometry/vec3'
import { areaOf, volumeOf } from '../../mesh/measure'
import { cornersOf, meshOf, type Mesh } from '../../mesh/mesh'
import { nextHalfEdge, twinsOf } from '../../mesh/topology'
import { splitBySheet } from '../../solid/sheet-split'
import { gridOf, type PlanGrid } from '../../spatial/plan-grid'

/** In tolerances: how deep in the part the hem ends, and the width under which a triangle's normal is noise. */
const HEM_DEPTH = 0.6
const SLIVER = 0.02
const PUSHES = 3

/**
 * The cavity and the core of `steel`, which lies round `part`. Undefined where the sheet does not divide it into two
 * bodies that hold all of it. Nothing here says that the halves open.
 */
export function stitchedHalves(steel: Mesh, part: Mesh, sheet: Mesh, tolerance: number): [Mesh, Mesh] | undefined {
  const halves = splitBySheet(steel, hemmed(sheet, gridOf(part), tolerance))
  return halves && holdAllOf(steel, halves) ? halves : undefined
}

/** Whether the volumes add up, to within what rounding the corners to single precision can change. */
export function holdAllOf(whole: Mesh, sides: Mesh[]): boolean {
  const rounding = 2 ** -23 * whole.positions.reduce((most, x) => Math.max(most, Math.abs(x)), 0)
  return Math.abs(sides.reduce((sum, side) => sum - volumeOf(side), volumeOf(whole))) <= rounding * areaOf(whole)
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
