// What is seen from +z, as a plane triangulation in which each triangle shows one triangle of the scene.
import { LatticePoints, LatticeTriangulation } from '../geometry/lattice-triangulation'
import { meshOf, type Mesh } from '../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../mesh/topology'
import { borderHalfEdges, edgesAsMesh } from './contours'
import { trianglesFacing } from './overhangs'
import { PlanGrid } from '../spatial/plan-grid'

export interface TopView {
  xy: number[]
  plan: LatticeTriangulation
  /** The scene's triangle that each triangle of the plan shows. */
  shown: Int32Array
}

/** How far beside an edge its visibility is probed, in lattice steps. */
const PROBE = 1e-3
/** In lattice steps: a narrower triangle has its centre within rounding of its edges. */
const SLIVER = 3

/**
 * The scene's x and y are integers, and its z is in the same unit. Its triangles from `firstGround` on are a
 * height field that fills the scene's bounding rectangle, and that all other triangles hide, even from below.
 * Edges are rounded to the lattice, so borders are right to within one step.
 */
export function topViewOf(scene: Mesh, firstGround: number): TopView {
  const facingUp = trianglesFacing(scene, 1, 0)
  const grid = new PlanGrid(scene, facingUp, 3)
  const topAt = (x: number, y: number): { triangle: number; z: number } | undefined => {
    const crossings = grid.crossingsAt(x, y)
    return crossings.findLast(({ triangle }) => triangle < firstGround) ?? crossings.at(-1)
  }

  const { min, max } = grid.bounds
  const points = new LatticePoints()
  for (const [x, y] of [min, [max[0], min[1]], max, [min[0], max[1]]]) points.add(x, y)
  const segments = visibleSegments(scene, facingUp, firstGround, topAt)
  const ends = Array.from({ length: segments.length / 2 }, (_, i) => points.add(segments[2 * i], segments[2 * i + 1]))
  const { xy } = points
  const plan = new LatticeTriangulation(xy)
  constrainRounded(plan, xy, segments, ends)

  return { xy, plan, shown: shownBy(plan, xy, (x, y) => topAt(x, y)?.triangle ?? firstGround) }
}

/** A sliver's centre may lie across an edge that rounding moved, so it asks its wider neighbours in the same face first. */
function shownBy(
  { corners, twins, fixed }: LatticeTriangulation,
  xy: number[],
  topAt: (x: number, y: number) => number,
): Int32Array {
  const shown = new Int32Array(corners.length / 3).fill(-1)
  const widths = new Float64Array(shown.length).map((_, t) => {
    const a = 2 * corners[3 * t], b = 2 * corners[3 * t + 1], c = 2 * corners[3 * t + 2] // prettier-ignore
    const ux = xy[b] - xy[a], uy = xy[b + 1] - xy[a + 1], vx = xy[c] - xy[a], vy = xy[c + 1] - xy[a + 1] // prettier-ignore
    return (
      (ux * vy - uy * vx) / Math.sqrt(Math.max(ux * ux + uy * uy, vx * vx + vy * vy, (ux - vx) ** 2 + (uy - vy) ** 2))
    )
  })
  const look = (t: number): void => {
    const a = 2 * corners[3 * t], b = 2 * corners[3 * t + 1], c = 2 * corners[3 * t + 2] // prettier-ignore
    shown[t] = topAt((xy[a] + xy[b] + xy[c]) / 3, (xy[a + 1] + xy[b + 1] + xy[c + 1]) / 3)
  }
  const spread = (reached: number[]): void => {
    for (const t of reached) {
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const beside = triangleOfHalfEdge(twins[h])
        if (beside < 0 || fixed[h] || shown[beside] >= 0) continue
        shown[beside] = shown[t]
        reached.push(beside)
      }
    }
  }
  const wide = [...shown.keys()].filter((t) => widths[t] >= SLIVER)
  wide.forEach(look)
  spread(wide)
  for (const t of [...shown.keys()].filter((t) => shown[t] < 0).sort((s, t) => widths[t] - widths[s])) {
    if (shown[t] >= 0) continue
    look(t)
    spread([t])
  }
  return shown
}

/** The visible stretches of the upward triangles' edges: x0, y0, x1, y1 each. Visibility changes only at silhouettes. */
function visibleSegments(
  scene: Mesh,
  facingUp: number[],
  firstGround: number,
  topAt: (x: number, y: number) => { triangle: number; z: number } | undefined,
): number[] {
  const { positions: p, triangles } = scene
  const twins = twinsOf(scene)
  const border = borderHalfEdges(scene, facingUp, twins)
  const isBorder = new Uint8Array(triangles.length)
  for (const h of border) isBorder[h] = 1
  const silhouettes = new PlanGrid(edgesAsMesh(scene, border), undefined, 4)
  const edges: number[] = []
  for (const t of facingUp) {
    for (let h = 3 * t; h < 3 * t + 3; h++) if (isBorder[h] ? t < firstGround : h < twins[h]) edges.push(h)
  }
  const edgeMesh = edgesAsMesh(scene, edges)
  const segments: number[] = []

  edges.forEach((h, edge) => {
    const a = 3 * triangles[h], b = 3 * triangles[nextHalfEdge(h)] // prettier-ignore
    const dx = p[b] - p[a], dy = p[b + 1] - p[a + 1] // prettier-ignore
    const stops = [0, 1]
    silhouettes.forEachNear(edgeMesh, edge, (other) => {
      const c = 3 * triangles[border[other]], d = 3 * triangles[nextHalfEdge(border[other])] // prettier-ignore
      const sideC = dx * (p[c + 1] - p[a + 1]) - dy * (p[c] - p[a])
      const sideD = dx * (p[d + 1] - p[a + 1]) - dy * (p[d] - p[a])
      if (sideC * sideD > 0 || sideC === sideD) return
      const at = ((p[c] - p[a]) * (p[d + 1] - p[c + 1]) - (p[c + 1] - p[a + 1]) * (p[d] - p[c])) / (sideD - sideC)
      if (at > 0 && at < 1) stops.push(at)
    })
    if (stops.length > 2) stops.sort((s, t) => s - t)

    const aside = PROBE / Math.sqrt(dx * dx + dy * dy)
    const covered = (at: number, side: number): boolean => {
      const top = topAt(p[a] + at * dx - side * dy, p[a + 1] + at * dy + side * dx)
      if (!top || top.triangle >= firstGround) return false
      if (top.triangle === triangleOfHalfEdge(h) || top.triangle === triangleOfHalfEdge(twins[h])) return false
      return h >= 3 * firstGround || top.z > p[a + 2] + at * (p[b + 2] - p[a + 2]) + 1
    }
    let extending = false
    for (let i = 1; i < stops.length; i++) {
      const [from, to] = [stops[i - 1], stops[i]]
      if (from === to) continue
      const seen = !covered((from + to) / 2, aside) || !covered((from + to) / 2, -aside)
      if (seen && extending) segments.length -= 2
      else if (seen) segments.push(p[a] + from * dx, p[a + 1] + from * dy)
      if (seen) segments.push(p[a] + to * dx, p[a + 1] + to * dy)
      extending = seen
    }
  })
  return segments
}

/** Snap rounding: each segment bends through the point of every lattice cell that it passes, so none cross. */
function constrainRounded(plan: LatticeTriangulation, xy: number[], segments: number[], ends: number[]): void {
  const count = xy.length / 2
  const covers = new Float64Array(9 * count)
  for (let i = 0; i < count; i++) {
    const [x, y] = [xy[2 * i], xy[2 * i + 1]]
    for (let k = 0; k < 3; k++) {
      covers[9 * i + 3 * k] = x + (k === 1 ? 3 : -1)
      covers[9 * i + 3 * k + 1] = y + (k === 2 ? 3 : -1)
    }
  }
  const cells = new PlanGrid(
    { positions: covers, triangles: new Uint32Array(3 * count).map((_, i) => i) },
    undefined,
    4,
  )
  const probe = meshOf(new Float64Array(6), [0, 1, 1])
  for (let s = 0; s < ends.length; s += 2) {
    const x = (probe.positions[0] = segments[2 * s]), y = (probe.positions[1] = segments[2 * s + 1]) // prettier-ignore
    const dx = (probe.positions[3] = segments[2 * s + 2]) - x, dy = (probe.positions[4] = segments[2 * s + 3]) - y // prettier-ignore
    const reach = (0.5 + 1e-6) * (Math.abs(dx) + Math.abs(dy))
    const station = (point: number): number => (xy[2 * point] - x) * dx + (xy[2 * point + 1] - y) * dy
    const [first, last] = [station(ends[s]), station(ends[s + 1])]
    const passed: number[] = []
    cells.forEachNear(probe, 0, (point) => {
      if (Math.abs(dx * (xy[2 * point + 1] - y) - dy * (xy[2 * point] - x)) > reach) return
      if (station(point) > first && station(point) < last) passed.push(point)
    })
    let from = ends[s]
    for (const point of passed.sort((a, b) => station(a) - station(b))) {
      plan.constrain(from, point)
      from = point
    }
    plan.constrain(from, ends[s + 1])
  }
}
