// Parting directions: one for each vertex, arc and cell that the hull faces' great circles make on the sphere.
import { distinctAxes } from '../../../geometry/sphere'
import { add, along, cross, dot, negate, perpendicular, scale, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'

/** The work grows with the cube of this. */
const MOST_CIRCLES = 20
/** Radians within which normals, or points of the sphere, are one. */
const SAME = 1e-4
/** Radians between the circles that are kept of a curved hull. */
const THINNED = 0.15

export interface Arrangement {
  vertices: Vec3[]
  arcs: Vec3[]
  cells: Vec3[]
}

/** The hull's distinct normals, opposites as one. A curved hull is thinned to those of its largest faces. */
export function circlesOf(hull: Mesh): { normals: Vec3[]; thinned: boolean } {
  const { normals, areas } = facetsOf(hull)
  const total = areas.reduce((sum, area) => sum + area, 0)
  const faces = [...areas]
    .map((area, t) => ({ direction: vectorAt(normals, t), area }))
    .filter(({ area }) => area > 1e-7 * total)
    .sort((a, b) => b.area - a.area)
  const all = distinctAxes(faces, SAME, MOST_CIRCLES + 1)
  const thinned = all.length > MOST_CIRCLES
  return {
    normals: (thinned ? distinctAxes(faces, THINNED, MOST_CIRCLES) : all).map((face) => face.direction),
    thinned,
  }
}

/** A cell is known by the side that it lies on of every circle, so none has to be traced. */
export function arrangementOf(normals: Vec3[]): Arrangement {
  const crossings = normals.flatMap((a, i) => normals.slice(i + 1).map((b) => ({ direction: unit(cross(a, b)) })))
  const vertices = distinctAxes(crossings, SAME).flatMap(({ direction }) => [direction, negate(direction)])
  const arcs: Vec3[] = []
  const cornerSums = new Map<string, Vec3>()
  normals.forEach((normal, i) => {
    const x = perpendicular(normal)
    const y = cross(normal, x)
    const at = (turn: number): Vec3 => along(scale(x, Math.cos(turn)), y, Math.sin(turn))
    const turns = vertices
      .filter((vertex) => Math.abs(dot(vertex, normal)) <= SAME)
      .map((vertex) => Math.atan2(dot(vertex, y), dot(vertex, x)))
      .sort((a, b) => a - b)
    turns.forEach((from, k) => {
      const to = turns[k + 1] ?? turns[0] + 2 * Math.PI
      const middle = at((from + to) / 2)
      arcs.push(middle)
      for (const side of [true, false]) {
        const key = normals.map((other, j) => Number(j === i ? side : dot(other, middle) > 0)).join('')
        cornerSums.set(key, add(cornerSums.get(key) ?? [0, 0, 0], add(at(from), at(to))))
      }
    })
  })
  return { vertices, arcs, cells: [...cornerSums.values()].map(unit) }
}
