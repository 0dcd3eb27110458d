// Exactly where support touches a part. What lies next above a point changes only under the borders of the overhangs
// and of the slopes, so each floor and wall is cut under those, and one ray decides each cell.
import { clipConvex, meanOf } from '../../geometry/triangle'
import { dot, vectorAt, type Vec3 } from '../../geometry/vec3'
import { cornersOf, meshOf, type Mesh } from '../../mesh/mesh'
import { triangleOfHalfEdge, twinsOf } from '../../mesh/topology'
import { edgesAsMesh } from '../../visibility/contours'
import { PlanGrid } from '../../spatial/plan-grid'
import { FLOOR, OVERHANG, SLOPE, WALL, type Build } from './support'
import { Wall } from './wall'

/** The touched surface, with a platform far below: every overhang, and the floors and walls under them. */
export interface Contact {
  /** Unwelded. */
  mesh: Mesh
  /** The part's triangle that each one lies in. */
  source: Uint32Array
}

/** In plan: x and y of one end, then of the other. */
type Segment = [number, number, number, number]

/** Of the gap kept from walls: a border this near to a cut or an edge lies on it. */
const ON_LINE = 1e-5

const ONE_TRIANGLE = new Uint32Array([0, 1, 2])

export function exactContact(build: Build, twins = twinsOf(build.mesh)): Contact {
  const { mesh, kinds, facets } = build
  const halfEdges: number[] = []
  twins.forEach((twin, h) => {
    const [kind, other] = [kinds[triangleOfHalfEdge(h)], kinds[triangleOfHalfEdge(twin)]]
    if (kind !== other && (kind === OVERHANG || (kind === SLOPE && other !== OVERHANG))) halfEdges.push(h)
  })
  const borders = new PlanGrid(edgesAsMesh(mesh, halfEdges), undefined, 4)
  const [positions, source]: number[][] = [[], []]
  kinds.forEach((kind, t) => {
    if (kind === SLOPE || facets.areas[t] === 0) return
    const cells =
      kind === FLOOR
        ? floorCells(build, borders, t)
        : kind === WALL
          ? wallCells(build, borders, t)
          : [cornersOf(mesh, t)]
    for (const cell of cells) {
      for (let k = 2; k < cell.length; k++) {
        for (const p of [cell[0], cell[k - 1], cell[k]]) positions.push(p[0], p[1], p[2])
        source.push(t)
      }
    }
  })
  const triangles = new Uint32Array(positions.length / 3).map((_, i) => i)
  return { mesh: meshOf(positions, triangles), source: new Uint32Array(source) }
}

/** The stretches of the borders that pass over a floor triangle. */
function bordersOver({ mesh, facets, wallGap }: Build, borders: PlanGrid, t: number, corners: Vec3[]): Segment[] {
  // Half-spaces, as a x + b y + c z + d > 0: inside each edge in plan, and above the floor.
  const limits: number[] = []
  corners.forEach(([x, y], k) => {
    const [a, b] = [y - corners[(k + 1) % 3][1], corners[(k + 1) % 3][0] - x]
    limits.push(a, b, 0, -a * x - b * y - ON_LINE * wallGap * Math.sqrt(a * a + b * b))
  })
  const normal = vectorAt(facets.normals, t)
  limits.push(...normal, -dot(normal, corners[0]))

  const { positions: p, triangles: ends } = borders.mesh
  const segments: Segment[] = []
  borders.forEachNear(mesh, t, (edge) => {
    const i = 3 * ends[3 * edge], j = 3 * ends[3 * edge + 1] // prettier-ignore
    let from = 0, to = 1 // prettier-ignore
    for (let k = 0; k < 16; k += 4) {
      const first = limits[k] * p[i] + limits[k + 1] * p[i + 1] + limits[k + 2] * p[i + 2] + limits[k + 3]
      const last = limits[k] * p[j] + limits[k + 1] * p[j + 1] + limits[k + 2] * p[j + 2] + limits[k + 3]
      if (first <= 0 && last <= 0) return
      if (first < 0) from = Math.max(from, first / (first - last))
      if (last < 0) to = Math.min(to, first / (first - last))
    }
    if (from < to) segments.push(stretchOf([p[i], p[i + 1], p[j], p[j + 1]], from, to))
  })
  return segments
}

function stretchOf([x0, y0, x1, y1]: Segment, from: number, to: number): Segment {
  return [x0 + from * (x1 - x0), y0 + from * (y1 - y0), x0 + to * (x1 - x0), y0 + to * (y1 - y0)]
}

/** Divides the floor along one border at a time, and hands each side the borders that are left on it. */
function floorCells(build: Build, borders: PlanGrid, t: number): Vec3[][] {
  const corners = cornersOf(build.mesh, t)
  const near = ON_LINE * build.wallGap
  const waiting = [{ cell: corners as Vec3[], segments: bordersOver(build, borders, t, corners) }]
  const touched: Vec3[][] = []
  let isWhole = true
  while (waiting.length) {
    const { cell, segments } = waiting.pop()!
    if (cell.length === 0) continue
    if (segments.length === 0) {
      if (build.isInSupport(...meanOf(cell))) touched.push(cell)
      else isWhole = false
      continue
    }
    const [[x0, y0, x1, y1]] = segments.splice(segments.length >> 1, 1)
    const length = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2)
    if (length < near) {
      waiting.push({ cell, segments })
      continue
    }
    const across = (x: number, y: number): number => ((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) / length
    const [left, right]: Segment[][] = [[], []]
    for (const segment of segments) {
      const first = across(segment[0], segment[1]), last = across(segment[2], segment[3]) // prettier-ignore
      const isLeft = first > near || last > near, isRight = first < -near || last < -near // prettier-ignore
      if (isLeft && isRight) {
        const share = first / (first - last)
        left.push(first > 0 ? stretchOf(segment, 0, share) : stretchOf(segment, share, 1))
        right.push(first > 0 ? stretchOf(segment, share, 1) : stretchOf(segment, 0, share))
      } else if (isLeft) left.push(segment)
      else if (isRight) right.push(segment)
    }
    waiting.push(
      { cell: clipConvex(cell, (p) => across(p[0], p[1])), segments: left },
      { cell: clipConvex(cell, (p) => -across(p[0], p[1])), segments: right },
    )
  }
  return isWhole ? [corners] : touched
}

/** Upright strips, between the places where borders cross over the wall. */
function wallCells(build: Build, borders: PlanGrid, t: number): Vec3[][] {
  const wall = new Wall(build, t)
  const [start, , end] = wall.stations
  if (!(start < end)) return []
  const corners = cornersOf(build.mesh, t)
  const { positions: p, triangles: ends } = borders.mesh
  const cuts = [start, end]
  const margin = 2 * build.wallGap
  const line = [start, end, end].flatMap((station) => [...wall.pointAt(station), 0])
  borders.forEachNear({ positions: new Float64Array(line), triangles: ONE_TRIANGLE }, 0, (edge) => {
    const i = 3 * ends[3 * edge], j = 3 * ends[3 * edge + 1] // prettier-ignore
    const first = wall.offsetOf(p[i], p[i + 1]) - wall.clear, last = wall.offsetOf(p[j], p[j + 1]) - wall.clear // prettier-ignore
    if (first > 0 === last > 0) return
    const share = first / (first - last)
    const station = wall.stationOf(p[i] + share * (p[j] - p[i]), p[i + 1] + share * (p[j + 1] - p[i + 1]))
    if (station > start + margin && station < end - margin) cuts.push(station)
  })
  cuts.sort((a, b) => a - b)
  const strips: [number, number][] = []
  for (let k = 1; k < cuts.length; k++) {
    if (cuts[k] === cuts[k - 1] || !wall.isTouchedAt((cuts[k - 1] + cuts[k]) / 2)) continue
    const last = strips.at(-1)
    if (last?.[1] === cuts[k - 1]) last[1] = cuts[k]
    else strips.push([cuts[k - 1], cuts[k]])
  }
  return strips.map(([from, to]) => {
    const after = clipConvex(corners, ([x, y]) => wall.stationOf(x, y) - from)
    return clipConvex(after, ([x, y]) => to - wall.stationOf(x, y))
  })
}
