// A quadtree over all axes: three faces of a cube, seen from its centre. The other three hold the same axes.
import { directionOutOf, type Frame } from './frame'
import { angleBetween, unit, type Vec3 } from './vec3'

export interface SphereCell {
  face: number
  /** The square's middle on the face, which runs from −1 to 1, and half of its side. */
  u: number
  v: number
  half: number
  direction: Vec3
  corners: Vec3[]
  /** Radians from `direction` to the farthest corner. */
  angle: number
}

const QUARTERS = [
  [-1, -1],
  [1, 1],
  [1, -1],
  [-1, 1],
]

function cellAt(frame: Frame, face: number, u: number, v: number, half: number): SphereCell {
  const towards = (a: number, b: number): Vec3 =>
    directionOutOf(frame, unit(face === 0 ? [a, b, 1] : face === 1 ? [1, a, b] : [b, 1, a]))
  const direction = towards(u, v)
  const corners = QUARTERS.map(([a, b]) => towards(u + a * half, v + b * half))
  const angle = Math.max(...corners.map((corner) => angleBetween(corner, direction)))
  return { face, u, v, half, direction, corners, angle }
}

export const rootCells = (frame: Frame): SphereCell[] => [0, 1, 2].map((face) => cellAt(frame, face, 0, 0, 1))

export const quartersOf = (frame: Frame, { face, u, v, half }: SphereCell): SphereCell[] =>
  QUARTERS.map(([a, b]) => cellAt(frame, face, u + (a * half) / 2, v + (b * half) / 2, half / 2))
