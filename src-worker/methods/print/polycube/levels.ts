// From a surface with flat charts to a coarse lattice: levels that nearly agree become one, which removes thin boxes.
import type { Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { axisOf, chartsOf } from './labels'
import { Lattice, stepped } from './lattice'

const MOST_LEVELS = 24
/** In gaps: levels this near are one, whatever lies between them. */
const SAME = 0.01
/** In gaps squared: a wall or a slot of more area than this is not snapped away, however thin. */
const SMALL_FEATURE = 1.5

interface Level {
  at: number
  area: number
  triangles: number[]
}

const joined = (a: Level, b: Level): Level => ({
  at: (a.at * a.area + b.at * b.area) / (a.area + b.area),
  area: a.area + b.area,
  triangles: a.triangles.concat(b.triangles),
})

/**
 * The lattice of `flat`, and the level in it of each triangle. Levels less than `gap` mm apart are joined, unless that
 * takes the Euler characteristic further from `euler`, pinches a neck or parts a body.
 */
export function snapped(
  flat: Mesh,
  labels: Int32Array,
  gap: number,
  euler: number,
): { lattice: Lattice; levelOf: Float64Array } {
  const levels = chartLevels(flat, labels).map((row) => thinned(row, SAME * gap))
  const heights = (rows: Level[][]): number[][] => rows.map((row) => row.map(({ at }) => at))
  let lattice = Lattice.of(flat, heights(levels))
  lattice.makeManifold()
  let shape = lattice.topology()

  const refused = new Set<Level>()
  for (;;) {
    const [thinnest] = levels
      .flatMap((row, axis) => row.slice(1).map((top, slab) => ({ axis, slab, top, depth: top.at - row[slab].at })))
      .filter(({ axis, top, depth }) => depth < gap && levels[axis].length > 2 && !refused.has(top))
      .sort((a, b) => a.depth - b.depth)
    if (!thinnest) break
    const { axis, slab, top } = thinnest
    refused.add(top)
    if (featureArea(lattice, axis, slab) > SMALL_FEATURE * gap ** 2) continue
    const row = levels[axis].toSpliced(slab, 2, joined(levels[axis][slab], top))
    const fewer = new Lattice(heights(levels.with(axis, row)), (cell) =>
      lattice.has(cell[axis] < slab ? cell : stepped(cell, axis, 1)),
    )
    const next = fewer.topology()
    if (next.isPinched || next.bodies > shape.bodies || Math.abs(next.euler - euler) > Math.abs(shape.euler - euler))
      continue
    ;[levels[axis], lattice, shape] = [row, fewer, next]
  }

  const levelOf = new Float64Array(labels.length)
  for (const { at, triangles } of levels.flat()) for (const t of triangles) levelOf[t] = at
  return { lattice, levelOf }
}

/** For each axis, the mean levels of the charts that face it, ascending. */
function chartLevels(flat: Mesh, labels: Int32Array): Level[][] {
  const { areas } = facetsOf(flat)
  const levels: Level[][] = [[], [], []]
  for (const triangles of chartsOf(flat, labels)) {
    const axis = axisOf(labels[triangles[0]])
    let [area, moment] = [0, 0]
    for (const t of triangles) {
      const weight = areas[t] + 1e-30
      area += weight
      for (let k = 0; k < 3; k++) moment += (weight * flat.positions[3 * flat.triangles[3 * t + k] + axis]) / 3
    }
    levels[axis].push({ at: moment / area, area, triangles })
  }
  return levels.map((row) => row.sort((a, b) => a.at - b.at))
}

/** Joins levels within `same` mm, and then those that sweep the least volume, until few enough are left. */
function thinned(row: Level[], same: number): Level[] {
  const kept: Level[] = []
  for (const level of row)
    kept.push(kept.length && level.at - kept[kept.length - 1].at < same ? joined(kept.pop()!, level) : level)
  while (kept.length > MOST_LEVELS) {
    const swept = kept.slice(1).map((top, i) => (top.at - kept[i].at) * Math.min(top.area, kept[i].area))
    const i = swept.indexOf(Math.min(...swept))
    kept.splice(i, 2, joined(kept[i], kept[i + 1]))
  }
  return kept
}

/** The area over which a slab differs from both its neighbours: the walls and slots that would go with it. */
function featureArea(lattice: Lattice, axis: number, slab: number): number {
  let area = 0
  lattice.forEachCell((cell: Vec3) => {
    if (cell[axis] !== slab || [-1, 1].some((by) => lattice.has(stepped(cell, axis, by)) === lattice.has(cell))) return
    const size = lattice.sizeOf(cell)
    area += size[(axis + 1) % 3] * size[(axis + 2) % 3]
  })
  return area
}
