// How much of the surface touches support: sampled, to rank directions, and exact, for the one that is chosen.
import { facetsOf } from '../../../mesh/measure'
import type { Contact } from '../../../fabrication/printing/exact-contact'
import { FLOOR, OVERHANG, WALL, type Build } from '../../../fabrication/printing/support'
import { Wall } from '../../../fabrication/printing/wall'

/** In mm². */
export interface ContactAreas {
  overhangs: number
  floors: number
  walls: number
  total: number
  /** Of the total, what lies on the forming surface. */
  forming: number
}

export interface Sampling {
  /** Sampling stops when a round moves the total by less than this share. */
  convergence: number
  rounds: number
}

/** Two coarse rounds can agree by chance, so the first has at least this many rays on floors, and on walls. */
const LEAST_RAYS = 4096

/** `touched` is the area in contact of each triangle. */
export function areasOf({ kinds }: Build, touched: Float64Array, isForming?: Uint8Array): ContactAreas {
  const byKind = [0, 0, 0, 0]
  let forming = 0
  for (let t = 0; t < touched.length; t++) {
    byKind[kinds[t]] += touched[t]
    if (isForming?.[t]) forming += touched[t]
  }
  const [overhangs, floors, walls] = [byKind[OVERHANG], byKind[FLOOR], byKind[WALL]]
  return { overhangs, floors, walls, total: overhangs + floors + walls, forming }
}

/** The area in contact of each triangle. What lies wholly at or below the height `free` is on the platform. */
export function exactlyTouched(build: Build, { mesh, source }: Contact, free: number): Float64Array {
  const touched = new Float64Array(build.kinds.length)
  facetsOf(mesh).areas.forEach((area, i) => {
    if (build.topOf(source[i]) > free) touched[source[i]] += area
  })
  return touched
}

/** The same, by rays from patches of the floors and strips of the walls, whose size halves with each round. */
export function sampledTouched(build: Build, free: number, { convergence, rounds }: Sampling): Float64Array {
  const { kinds, facets: { areas } } = build // prettier-ignore
  const touched = new Float64Array(areas.length)
  const [sums, counts, open]: number[][] = [[0, 0, 0, 0], [0, 0, 0, 0], []]
  for (let t = 0; t < areas.length; t++) {
    if (areas[t] === 0 || build.topOf(t) <= free) continue
    if (kinds[t] === OVERHANG) touched[t] = areas[t]
    else if (kinds[t] === FLOOR || kinds[t] === WALL) open.push(t)
    sums[kinds[t]] += areas[t]
    counts[kinds[t]]++
  }
  if (sums[OVERHANG] === 0) return touched
  const firstPatch = sums.map((sum, kind) => sum / Math.max(counts[kind], LEAST_RAYS))
  const halvings = new Int8Array(areas.length).fill(-1)
  for (let round = 0, before = NaN; round < rounds; round++) {
    let total = sums[OVERHANG]
    for (const t of open) {
      // A facet that is still smaller than a patch keeps its one ray.
      const depth = Math.max(0, Math.ceil(Math.log2(areas[t] / firstPatch[kinds[t]])) + round)
      if (depth !== halvings[t]) touched[t] = areas[t] * (kinds[t] === FLOOR ? floorShare : wallShare)(build, t, depth)
      halvings[t] = depth
      total += touched[t]
    }
    if (Math.abs(total - before) <= convergence * total) break
    before = total
  }
  return touched
}

/** Halves the facet `depth` times, each patch at its longest edge, and casts a ray from the middle of each. */
function floorShare(build: Build, t: number, depth: number): number {
  const { positions: p, triangles: v } = build.mesh
  const a = 3 * v[3 * t], b = 3 * v[3 * t + 1], c = 3 * v[3 * t + 2] // prettier-ignore
  return patchShare(build, depth, p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2])
}

// prettier-ignore
function patchShare(
  build: Build, depth: number,
  ax: number, ay: number, az: number, bx: number, by: number, bz: number, cx: number, cy: number, cz: number,
): number {
  if (depth === 0) return +build.isInSupport((ax + bx + cx) / 3, (ay + by + cy) / 3, (az + bz + cz) / 3)
  const ab = (ax - bx) ** 2 + (ay - by) ** 2, bc = (bx - cx) ** 2 + (by - cy) ** 2, ca = (cx - ax) ** 2 + (cy - ay) ** 2
  if (ab < bc || ab < ca) return patchShare(build, depth, bx, by, bz, cx, cy, cz, ax, ay, az)
  const x = (ax + bx) / 2, y = (ay + by) / 2, z = (az + bz) / 2
  return (patchShare(build, depth - 1, cx, cy, cz, ax, ay, az, x, y, z) + patchShare(build, depth - 1, bx, by, bz, cx, cy, cz, x, y, z)) / 2
}

function wallShare(build: Build, t: number, depth: number): number {
  const wall = new Wall(build, t)
  const [start, , end] = wall.stations
  const width = (end - start) / 2 ** depth
  let share = 0
  for (let k = 0; k < 2 ** depth && width > 0; k++) {
    const from = start + k * width
    if (wall.isTouchedAt(from + width / 2)) share += wall.shareBefore(from + width) - wall.shareBefore(from)
  }
  return share
}
