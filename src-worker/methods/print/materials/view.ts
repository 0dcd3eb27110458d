// A skin as seen along the direction in which a piece leaves: what lies over what, exactly.
import { frameAlong, pointInto, pointOutOf } from '../../../geometry/frame'
import type { Vec3 } from '../../../geometry/vec3'
import { meshInto, type Mesh } from '../../../mesh/mesh'
import { PlanGrid } from '../../../spatial/plan-grid'

/** The part's measures, in mm. It is centred on the origin. */
export interface Size {
  diagonal: number
  tolerance: number
  area: number
}

/**
 * Coordinates with +z along a direction. Walls parallel to it would have no area in plan, and borders on them no
 * inside, so the view has a trace of perspective. That keeps planes flat and moves no point by a third of the tolerance.
 */
export interface View {
  direction: Vec3
  into(p: Vec3): Vec3
  outOf(p: Vec3): Vec3
  meshOf(mesh: Mesh): Mesh
}

/** With a `lean` of 1 upright walls that face outward lean back, and with −1 they overhang. */
export function viewAlong(direction: Vec3, lean: number, { diagonal }: Size): View {
  // The eye is off the part's planes of symmetry, as a wall in line with it would stay edge-on.
  const frame = frameAlong(direction, [0.83, 0.47, 0.29], [0.0113 * diagonal, -0.0071 * diagonal, 0.0093 * diagonal])
  const taper = (lean * 2e-4) / diagonal
  const divided = ([x, y, z]: Vec3, k: number): Vec3 => [x / (1 + k * z), y / (1 + k * z), z / (1 + k * z)]
  return {
    direction: frame.z,
    into: (p) => divided(pointInto(frame, p), taper),
    outOf: (p) => pointOutOf(frame, divided(p, -taper)),
    meshOf(mesh) {
      const { positions, triangles } = meshInto(frame, mesh)
      return { positions: positions.map((x, i) => x / (1 + taper * positions[i - (i % 3) + 2])), triangles }
    },
  }
}

/** Twice the area in plan; positive if the triangle faces up. */
export function turnOf({ positions: p, triangles }: Mesh, t: number): number {
  const a = 3 * triangles[3 * t], b = 3 * triangles[3 * t + 1], c = 3 * triangles[3 * t + 2] // prettier-ignore
  return (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a])
}

/** Whether the other triangle is nowhere on the inner side of one of the edges of `t`. Exact for shared vertices. */
function isBeside({ positions: p, triangles }: Mesh, t: number, sign: number, other: Mesh, u: number): boolean {
  const q = other.positions
  for (let k = 0; k < 3; k++) {
    const a = 3 * triangles[3 * t + k], b = 3 * triangles[3 * t + ((k + 1) % 3)] // prettier-ignore
    let j = 0
    for (; j < 3; j++) {
      const v = 3 * other.triangles[3 * u + j]
      if (sign * ((p[b] - p[a]) * (q[v + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (q[v] - p[a])) > 0) break
    }
    if (j === 3) return true
  }
  return false
}

/** Numbers per corner of `overlap`: its x, y and z on the second triangle, then its three weights in the first. */
export const CORNER = 6
/** The polygon that the last call of `overlapOf` found. It is kept here so that a call allocates nothing. */
export const overlap = new Float64Array(12 * CORNER)
const clipped = overlap.slice()

/** Fills `overlap` with what two triangles share in plan, and returns the number of its corners. */
export function overlapOf(mesh: Mesh, t: number, other: Mesh, u: number): number {
  const turn = turnOf(mesh, t), otherTurn = turnOf(other, u) // prettier-ignore
  if (isBeside(mesh, t, turn, other, u) || isBeside(other, u, otherTurn, mesh, t)) return 0
  const { positions: p, triangles } = mesh
  for (let j = 0; j < 3; j++) {
    const v = 3 * other.triangles[3 * u + j]
    const x = other.positions[v], y = other.positions[v + 1] // prettier-ignore
    for (let k = 0; k < 3; k++) {
      const a = 3 * triangles[3 * t + ((k + 1) % 3)], b = 3 * triangles[3 * t + ((k + 2) % 3)] // prettier-ignore
      clipped[CORNER * j + k] = other.positions[v + k]
      clipped[CORNER * j + 3 + k] = ((p[b] - p[a]) * (y - p[a + 1]) - (p[b + 1] - p[a + 1]) * (x - p[a])) / turn
    }
  }
  return clip(clipped, overlap, clip(overlap, clipped, clip(clipped, overlap, 3, 3), 4), 5)
}

/** Keeps the part of a polygon where the number at `place` in each corner is not negative. */
function clip(from: Float64Array, to: Float64Array, count: number, place: number): number {
  let size = 0
  for (let i = 0; i < count; i++) {
    const a = CORNER * i, b = CORNER * ((i + 1) % count) // prettier-ignore
    const here = from[a + place], next = from[b + place] // prettier-ignore
    if (here >= 0) for (let k = 0; k < CORNER; k++) to[size++] = from[a + k]
    if (here * next >= 0) continue
    for (let k = 0; k < CORNER; k++) to[size++] = from[a + k] + (here / (here - next)) * (from[b + k] - from[a + k])
  }
  return size < 3 * CORNER ? 0 : size / CORNER
}

/**
 * Visits each pair in which one of `roofs` lies over one of `floors`, whichever way they face, with a point of the floor
 * that shows it, until `visit` returns false.
 */
export function forEachCover(
  plan: Mesh,
  floors: number[],
  roofs: number[],
  visit: (floor: number, roof: number, point: Vec3) => boolean,
): void {
  if (roofs.length === 0) return
  const grid = new PlanGrid(plan, roofs)
  const { positions: p, triangles } = plan
  const heightOf = (t: number, k: number): number => p[3 * triangles[3 * t + k] + 2]
  let goesOn = true
  for (const floor of floors) {
    const lowest = Math.min(heightOf(floor, 0), heightOf(floor, 1), heightOf(floor, 2))
    grid.forEachNear(plan, floor, (roof) => {
      if (!goesOn || roof === floor) return
      if (Math.max(heightOf(roof, 0), heightOf(roof, 1), heightOf(roof, 2)) <= lowest) return
      const count = overlapOf(plan, floor, plan, roof)
      let x = 0, y = 0, z = 0, roofZ = 0 // prettier-ignore
      for (let i = 0; i < CORNER * count; i += CORNER) {
        x += overlap[i]
        y += overlap[i + 1]
        roofZ += overlap[i + 2]
        for (let k = 0; k < 3; k++) z += overlap[i + 3 + k] * heightOf(floor, k)
      }
      if (roofZ > z) goesOn = visit(floor, roof, [x / count, y / count, z / count])
    })
    if (!goesOn) return
  }
}

/** Whether any two of the segments cross in plan. */
export function anyCross(segments: [Vec3, Vec3][]): boolean {
  const sorted = segments.map(([a, b]) => (a[0] < b[0] ? [a, b] : [b, a])).sort((s, t) => s[0][0] - t[0][0])
  const side = (a: Vec3, b: Vec3, p: Vec3): number => (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])
  return sorted.some(([a, b], i) => {
    for (let j = i + 1; j < sorted.length && sorted[j][0][0] <= b[0]; j++) {
      const c = sorted[j][0], d = sorted[j][1] // prettier-ignore
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) return true
    }
    return false
  })
}
