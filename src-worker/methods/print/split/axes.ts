// Which axes are worth an exact search for the cut: an estimate from columns, for many of them.
import { radians } from '../../../geometry/scalar'
import { distinctAxes } from '../../../geometry/sphere'
import type { Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { surfaceMoments } from '../../../design/pull/moments'
import { withoutDust } from '../../../design/pull/refit'
import { columnsOf, forEachSupport, type Columns } from '../../../fabrication/printing/columns'
import { searchedSphere, squareAxes } from '../../../fabrication/printing/directions'
import { placingOf, spansOf } from '../../../fabrication/printing/plate'
import { restsOf } from '../../../fabrication/printing/rests'
import { withMargin } from '../../../fabrication/printing/support'
import { DENSITY, SKIN, Slicer, type Towers } from '../../../fabrication/printing/towers'
import { windowOf, type Terms } from './planes'

const COLUMNS = { search: 2000, rating: 6000 }
const BANDS = 128
const RESTS = 6
const FINALISTS = { own: 3, searched: 2 }

export interface Axis {
  direction: Vec3
  /** One of the part's own, to which its faces are square or parallel. */
  isOwn: boolean
  /** How many pieces it takes, at least, for the part's box to fit the printer. */
  builds: number
}

/**
 * The cheapest of evenly spaced cuts; by material if `towers` are given. What is in the cut's own band is taken to lie
 * on the platform.
 */
function estimateOf({ rule, objective, room, maxPieces }: Terms, columns: Columns, towers?: Towers[]): number {
  const { heights, facing, low, high, pitch } = columns
  const band = (high - low) / BANDS
  const costs = new Float64Array(BANDS + 1)
  for (const sense of [1, -1] as const) {
    // By band, counted from the platform's end: the change in the cost of a mm of height, and the cost of touching.
    const [perLength, touching] = [new Float64Array(BANDS + 1), new Float64Array(BANDS + 1)]
    const bandOf = (height: number): number =>
      Math.max(0, Math.round((sense > 0 ? height - low : high - height) / band))
    const stretch = (head: number, foot: number, price: number): void => {
      perLength[bandOf(head)] += price
      perLength[bandOf(foot)] -= price
    }
    if (towers) {
      const { heads, feet } = towers[sense > 0 ? 0 : 1]
      heads.forEach((head, i) => {
        stretch(head, feet[i], DENSITY)
        stretch(head, head - sense * Math.min(SKIN, Math.abs(head - feet[i])), 1 - DENSITY)
      })
    } else {
      forEachSupport(columns, sense, rule, (_, overhang, floor) => {
        if (objective === 'volume') return stretch(heights[overhang], floor < 0 ? -sense * Infinity : heights[floor], 1)
        for (const i of [overhang, floor])
          if (i >= 0) touching[bandOf(heights[i])] += 1 / Math.max(0.2, Math.abs(facing[i]))
      })
    }
    for (let k = BANDS, price = 0, cost = 0; k >= 0; k--) {
      costs[sense > 0 ? k : BANDS - k] += cost
      price += perLength[k]
      cost += touching[k] + price * band
    }
  }
  const [from, to] = windowOf(low, high, room[2]).map((height) => Math.round((height - low) / band))
  return pitch ** 2 * (maxPieces === 1 ? Math.min(costs[0], costs[BANDS]) : Math.min(...costs.subarray(from, to + 1)))
}

/** `mesh` is near the origin. */
export function promisingAxes(mesh: Mesh, terms: Terms): Axis[] {
  const facets = facetsOf(mesh)
  const slicer = terms.objective === 'material' ? new Slicer(mesh, facets) : undefined
  function rated(direction: Vec3, count: number, rule = terms.rule): { direction: Vec3; cost: number } {
    const { columns, towers } = slicer?.towersAlong(direction, rule, count) ?? {
      columns: columnsOf(mesh, facets.normals, direction, count),
    }
    return { direction, cost: estimateOf({ ...terms, rule }, columns, towers) }
  }
  const own = [
    ...squareAxes(facets),
    ...restsOf(mesh, facets)
      .slice(0, RESTS)
      .map(({ direction }) => direction),
    ...surfaceMoments(mesh, facets)
      .moments.principal()
      .map(({ axis }) => withoutDust(axis)),
  ].map((direction) => ({ direction }))
  const searched = searchedSphere(
    (axis) => [rated(axis, COLUMNS.search, withMargin(terms.rule))],
    (a, b) => a.cost - b.cost,
  )
  const ranked = (axes: { direction: Vec3 }[], isOwn: boolean): Axis[] =>
    axes
      .map(({ direction }) => ({
        ...rated(direction, COLUMNS.rating),
        isOwn,
        builds: buildsAlong(mesh, direction, terms),
      }))
      .sort((a, b) => a.builds - b.builds || a.cost - b.cost)
  return [
    ...ranked(distinctAxes(own, 1e-3), true).slice(0, FINALISTS.own),
    ...ranked(distinctAxes(searched, radians(15), FINALISTS.searched), false),
  ]
}

/** One cut comes anyway, so a part up to twice the printer's height counts as two builds, and so does one that fits. */
function buildsAlong(mesh: Mesh, direction: Vec3, { room, maxPieces }: Terms): number {
  if (room[0] === Infinity) return 1
  const [x, y, z] = placingOf(mesh, direction, room).size.map((size, k) => spansOf(size, room[k]))
  return x * y * Math.max(Math.min(2, maxPieces), z)
}
