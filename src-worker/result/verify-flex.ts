// A straight move along +z in which the part may give way sideways, as it does at a bump-off.
//
// The depth of an obstruction at a point is how far that point must step aside to pass the other solid: the distance,
// across the move, to the nearest line along the move that stays clear of that solid for the rest of the travel.
// It is measured from both solids, so that neither a narrow hook nor a thin blade counts as shallow.
import { boundsOf, boxSize } from '../geometry/box'
import { clipConvex, meanOf } from '../geometry/triangle'
import type { Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import { gridOf, type PlanGrid } from '../spatial/plan-grid'
import { CONTACT_GAP, inradiusBound, UPRIGHT_WIDTH } from '../visibility/interference'
import { overhangsOf, type Overhang } from '../visibility/overhangs'

const SHOWN_POINTS = 20
/** With this many, the nearest direction loses 0.12% of the reach. */
const DIRECTIONS = 64
const COMPASS = Array.from({ length: DIRECTIONS }, (_, i) => (2 * Math.PI * i) / DIRECTIONS).map((angle) => [
  Math.cos(angle),
  Math.sin(angle),
])
/** In tolerances: an obstruction is not divided further once it is this small. */
const LEAST_CELL = 0.25
/** The steel at a square corner of a lip is √2 times as far from the lip's edge as it is along the sides. */
const CORNER_REACH = 1.5
/** Shares of the allowed depth by which a point may fall short of it, greatest first. */
const SPARES = [1 / 2, 1 / 4, 1 / 8, 1 / 32]

export interface Passage {
  /** Points of the mover that are obstructed. None: the way is free. */
  hits: Vec3[]
  /** The move stops with the part still pushed aside by the other solid. */
  endsStretched?: boolean
}

interface FlexedMove {
  /** In mm, all three. */
  travel: number
  tolerance: number
  flex: number
  /** Whichever of the two meshes gives way. */
  part: Mesh
}

/** Moves `below` up past `above`. An obstruction counts where it is deeper than the tolerance and the flex together. */
export function flexedPassage(below: Mesh, above: Mesh, move: FlexedMove): Passage {
  const { travel, tolerance } = move
  const contact = CONTACT_GAP * tolerance
  const limits = { leastGap: -contact, greatestGap: travel - contact, leastWidth: UPRIGHT_WIDTH * tolerance }
  const gauges = [new DepthGauge(above, 1, move), new DepthGauge(below, -1, move)]
  const hits: Vec3[] = []
  let endsStretched = false
  for (const overhang of overhangsOf(below, above, limits)) {
    if (inradiusBound(overhang.polygon) <= 1e-6 * tolerance) continue
    const hit = gauges[0].tooDeepIn(overhang) ?? gauges[1].tooDeepIn(overhang)
    if (hit && hits.push(hit) >= SHOWN_POINTS) break
    endsStretched ||= travel < Infinity && overlapsAtEnd(gridOf(below), gridOf(above), overhang, move)
  }
  return { hits, endsStretched: endsStretched && hits.length === 0 }
}

/** Measures how deep the other solid's faces stand in the way of `solid`, which lies above them (+1) or below (−1). */
class DepthGauge {
  private readonly grid: PlanGrid
  private readonly reach: number
  private readonly isPart: boolean
  /** The direction that served last. Neighbouring obstructions mostly give way alike. */
  private heading = 0

  constructor(
    solid: Mesh,
    private readonly sign: 1 | -1,
    private readonly move: FlexedMove,
  ) {
    this.grid = gridOf(solid)
    this.reach = move.tolerance + move.flex
    this.isPart = solid === move.part
  }

  /** A point of the overhang that is too deep. Every point is judged: a cell passes whole, or is halved. */
  tooDeepIn({ polygon, gapAt }: Overhang): Vec3 | undefined {
    const { tolerance } = this.move
    const cells = [polygon]
    for (let cell = cells.pop(); cell; cell = cells.pop()) {
      const span = this.spanOf(cell, gapAt)
      if (this.hasClearLine(cell, span, this.reach)) continue
      const size = boxSize(boundsOf(cell.flat()))
      const longest = Math.max(...size)
      if (this.isPart && this.isCorner(cell, span)) continue
      if (longest < LEAST_CELL * tolerance) return meanOf(cell)
      const axis = size.indexOf(longest)
      const middle = Math.min(...cell.map((p) => p[axis])) + longest / 2
      const halves = [1, -1].map((side) => clipConvex(cell, (p) => side * (p[axis] - middle)))
      cells.push(...halves.filter((half) => half.length))
    }
    return undefined
  }

  /** The heights over which a cell's points pass the solid: from where they meet it to the end of the travel. */
  private spanOf(cell: Vec3[], gapAt: Overhang['gapAt']): [number, number] {
    const contact = CONTACT_GAP * this.move.tolerance
    const floors = cell.map((p) => p[2])
    const roofs = cell.map((p) => p[2] + gapAt(p))
    return this.sign > 0
      ? [Math.min(...roofs) + contact, Math.max(...floors) + this.move.travel]
      : [Math.min(...roofs) - this.move.travel, Math.max(...floors) - contact]
  }

  /** Whether one line that is clear over `span` lies within `reach` of the whole cell, in plan. */
  private hasClearLine(cell: Vec3[], span: [number, number], reach: number): boolean {
    const [x, y] = meanOf(cell)
    if (cell.some((p) => (p[0] - x) ** 2 + (p[1] - y) ** 2 >= reach ** 2)) return false
    // The farthest lines first. Nearer ones, in fewer directions, find the gap where a wall stands in a groove.
    for (let share = 1; share === 1 || share * reach > this.move.tolerance / 2; share /= 2) {
      for (let turn = 0; turn < DIRECTIONS; turn += share === 1 ? 1 : 4) {
        const heading = (this.heading + turn) % DIRECTIONS
        const [dx, dy] = COMPASS[heading]
        let way = Infinity
        for (const p of cell) {
          const ahead = (p[0] - x) * dx + (p[1] - y) * dy, aside = (p[0] - x) * dy - (p[1] - y) * dx // prettier-ignore
          way = Math.min(way, ahead + Math.sqrt(reach * reach - aside * aside))
        }
        if (!this.isClear(x + share * way * dx, y + share * way * dy, span)) continue
        this.heading = heading
        return true
      }
    }
    return false
  }

  private isClear(x: number, y: number, [from, to]: [number, number]): boolean {
    const next = this.grid.crossingsAt(x, y).find(({ z }) => z > from)
    return !next || (!next.up && next.z >= to)
  }

  /** Whether steel that is a little too far from the part's edge is still nowhere too deep under its surface. */
  private isCorner(cell: Vec3[], span: [number, number]): boolean {
    const { grid, reach } = this
    const [x, y] = meanOf(cell)
    const allowed = reach - Math.max(...cell.map((p) => Math.hypot(p[0] - x, p[1] - y)))
    if (allowed < reach / 2 || !this.hasClearLine(cell, span, CORNER_REACH * reach)) return false
    const top = Math.min(span[1], grid.bounds.max[2])
    // Depth grows no faster than distance, so a point that has room to spare answers for that much of the line.
    for (let z = Math.max(span[0], grid.bounds.min[2]); z <= top;) {
      const point: Vec3 = [x, y, z]
      const spare = grid.contains(point)
        ? SPARES.find((share) => grid.surfaceWithin(point, allowed - share * reach))
        : 0
      if (spare === undefined) return false
      z += spare ? spare * reach : allowed
    }
    return true
  }
}

/** Whether the solids share a point over this overhang, deeper than the tolerance in either, when the move ends. */
function overlapsAtEnd(below: PlanGrid, above: PlanGrid, { polygon }: Overhang, move: FlexedMove): boolean {
  const { travel, tolerance } = move
  const centre = meanOf(polygon)
  return [centre, ...polygon.map((corner) => meanOf([corner, centre]))].some(([x, y]) => {
    const heights = [
      ...below.crossingsAt(x, y).map(({ z }) => z + travel),
      ...above.crossingsAt(x, y).map(({ z }) => z),
    ]
    heights.sort((a, b) => a - b)
    return heights.slice(1).some((top, i) => {
      const z = (heights[i] + top) / 2
      const [inBelow, inAbove]: Vec3[] = [[x, y, z - travel], [x, y, z]] // prettier-ignore
      if (!below.contains(inBelow) || !above.contains(inAbove)) return false
      return !below.surfaceWithin(inBelow, tolerance / 2) || !above.surfaceWithin(inAbove, tolerance / 2)
    })
  })
}
