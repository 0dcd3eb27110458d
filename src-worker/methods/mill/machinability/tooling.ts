// Paints the surface by the tool that it takes.
import { boundsOf, boxSize } from '../../../geometry/box'
import { clipConvex, meanOf } from '../../../geometry/triangle'
import { add, angleBetween, distance, dot, lerp, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { CREASE, FLAT } from '../../../mesh/faces'
import { facesOf } from '../../../mesh/flat-faces'
import { areaOf } from '../../../mesh/measure'
import { cornersOf, meshOf, type Mesh } from '../../../mesh/mesh'
import { altitudeOf } from '../../../mesh/stitch'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import type { Sight } from '../../../design/undercuts/sight'
import { CutterTest, type Cutter } from './cutter'
import type { Setups } from './setups'

/** From the easiest to the hardest. */
export const TOOLING = { cutter: 0, longer: 1, smaller: 2, edm: 3, hidden: 4 }

/** Patches start as about this many squares, and are halved where their corners differ, down to an eighth. */
const PATCHES = 1500
const FINEST = 1 / 8

/** The surface to cut, divided further, with one of TOOLING for each triangle. */
export function toolingOf(
  { part, tolerance }: Sight,
  { directions, fragments, unreached }: Setups,
  cutter: Cutter,
  smallest: number,
): { mesh: Mesh; classes: Uint8Array } {
  const tests = directions.map((direction) => new CutterTest(part.mesh, direction, tolerance))
  const coarse = Math.sqrt(areaOf(fragments.mesh) / PATCHES)
  const fine = FINEST * coarse

  const { bends, flatOf } = facesOf(part.mesh)
  const facetsOfRounds = new Set<number>()
  bends.forEach((bend, h) => bend < -FLAT && bend > -CREASE && facetsOfRounds.add(flatOf[triangleOfHalfEdge(h)]))
  function toolAt(point: Vec3, normal: Vec3, t: number): number {
    const onRound = facetsOfRounds.has(flatOf[t])
    let tool = TOOLING.edm
    for (const test of tests) {
      const tip = test.tipFor(point, normal, cutter.diameter, onRound)
      if (tip && test.isLongEnough(tip, cutter)) return TOOLING.cutter
      if (tip) tool = TOOLING.longer
    }
    return tool === TOOLING.edm && tests.some((test) => test.tipFor(point, normal, smallest, onRound))
      ? TOOLING.smaller
      : tool
  }

  const { positions: vertices, triangles: corners } = part.mesh
  const sums = new Float64Array(vertices.length)
  corners.forEach((v, h) => sums.set(add(vectorAt(sums, v), vectorAt(part.normals, triangleOfHalfEdge(h))), 3 * v))
  function roundedNormalAt(point: Vec3, t: number): Vec3 | undefined {
    const gap = (v: number): number => distance(point, vectorAt(vertices, v))
    const nearest = corners.subarray(3 * t, 3 * t + 3).reduce((u, v) => (gap(v) < gap(u) ? v : u))
    const normal = unit(vectorAt(sums, nearest))
    const turn = angleBetween(normal, vectorAt(part.normals, t))
    return turn > FLAT && turn < CREASE / 2 ? normal : undefined
  }

  // CAD meshes are full of slivers, so near points that face the same way share one answer.
  const answers = new Map<number, { normal: Vec3; tool: number }[]>()
  function sharedToolAt(point: Vec3, t: number): number {
    const normal = vectorAt(part.normals, t)
    const key = point.reduce((sum, x) => sum * 131_072 + Math.round((1.5 * x) / fine), 0)
    const near = answers.get(key) ?? answers.set(key, []).get(key)!
    let answer = near.find((other) => dot(other.normal, normal) > 0.97)
    if (answer) return answer.tool
    near.push((answer = { normal, tool: toolAt(point, normal, t) }))
    // At the edge of a facet of a round, the cutter leans on the facets beyond it too.
    const rounded = answer.tool >= TOOLING.smaller && roundedNormalAt(point, t)
    if (rounded) answer.tool = Math.min(answer.tool, toolAt(point, rounded, t))
    return answer.tool
  }

  type Patch = { polygon: Vec3[]; tool: number }
  function painted(polygon: Vec3[], t: number): Patch[] {
    const box = boundsOf(polygon.flat())
    const sides = boxSize(box)
    const size = Math.max(...sides)
    if (size <= coarse) {
      const middle = meanOf(polygon)
      const tool = sharedToolAt(middle, t)
      if (size <= fine || polygon.every((p) => sharedToolAt(lerp(p, middle, 0.05), t) === tool))
        return [{ polygon, tool }]
    }
    const k = sides.indexOf(size)
    const patches = [1, -1]
      .map((side) => clipConvex(polygon, (p) => side * (p[k] - box.min[k] - size / 2)))
      .flatMap((half) => (half.length ? painted(half, t) : []))
    const tool = patches[0]?.tool ?? TOOLING.cutter
    return patches.every((patch) => patch.tool === tool) ? [{ polygon, tool }] : patches
  }

  const isHidden = new Set(unreached.flatMap(({ triangles }) => triangles))
  const [positions, classes]: number[][] = [[], []]
  fragments.parent.forEach((t, f) => {
    const outline = cornersOf(fragments.mesh, f)
    // A step or a sliver narrower than the tolerance takes no tool of its own.
    const isJudged = fragments.reach[f] && altitudeOf(cornersOf(part.mesh, t)) > tolerance
    const patches = isJudged
      ? painted(outline, t)
      : [{ polygon: outline, tool: !fragments.reach[f] && isHidden.has(t) ? TOOLING.hidden : TOOLING.cutter }]
    for (const { polygon, tool } of patches) {
      for (let k = 2; k < polygon.length; k++) {
        positions.push(...polygon[0], ...polygon[k - 1], ...polygon[k])
        classes.push(tool)
      }
    }
  })
  const triangles = Array.from({ length: 3 * classes.length }, (_, i) => i)
  return { mesh: meshOf(positions, triangles), classes: new Uint8Array(classes) }
}
