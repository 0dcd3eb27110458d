// Standing pieces on the printer's plate.
import type { Vec2 } from 'manifold-3d'
import { boundsOf, boxSize } from '../../geometry/box'
import { directionOutOf, frameAlong, type Frame } from '../../geometry/frame'
import { radians } from '../../geometry/scalar'
import { add, type Vec3 } from '../../geometry/vec3'
import { meshInto, movedMesh, vertexCount, type Mesh } from '../../mesh/mesh'
import { kernel, scoped } from '../../solid/manifold'

export interface Placing {
  /** In it, the piece stands on z = 0, and its box starts at the origin. */
  frame: Frame
  size: Vec3
}

/** The file's own axes stay unless a turn makes the plan smaller by this factor. */
const WORTH_TURNING = 0.98
/** A length that exceeds the printer's by no more than this share of it fits. */
const ROUNDING = 1e-6
/** In mm. */
const SPACING = 5

/** How many lengths of `room` it takes to hold `size`. */
export const spansOf = (size: number, room: number): number => Math.max(1, Math.ceil(size / room - ROUNDING))

/** Turns the piece about `up` so that it takes the fewest plates of a printer's size, and then the smallest rectangle. */
export function placingOf(mesh: Mesh, up: Vec3, [width, depth]: number[] = [Infinity, Infinity]): Placing {
  const upright = frameAlong(up)
  const { positions: p } = meshInto(upright, mesh)
  const points = Array.from({ length: vertexCount(mesh) }, (_, v): Vec2 => [p[3 * v], p[3 * v + 1]])
  const [outline] = scoped((own) => own(kernel.CrossSection.hull([points])).toPolygons())
  const alongEdges = outline.map(([x, y], i) => Math.atan2(y - outline.at(i - 1)![1], x - outline.at(i - 1)![0]))
  const turns = [...Array.from({ length: 90 }, (_, i) => radians(i)), ...alongEdges]
  const [best] = turns
    .flatMap((turn) => {
      const [cos, sin] = [Math.cos(turn), Math.sin(turn)]
      const [x, y] = boxSize(boundsOf(outline.flatMap(([u, v]) => [u * cos + v * sin, v * cos - u * sin, 0])))
      const area = x * y * (turn === 0 ? WORTH_TURNING : 1)
      return [
        { axis: [cos, sin, 0] as Vec3, plates: spansOf(x, width) * spansOf(y, depth), area },
        { axis: [-sin, cos, 0] as Vec3, plates: spansOf(y, width) * spansOf(x, depth), area },
      ]
    })
    .sort((a, b) => a.plates - b.plates || a.area - b.area)
  const turned = frameAlong(up, directionOutOf(upright, best.axis))
  const box = boundsOf(meshInto(turned, mesh).positions)
  return { frame: { ...turned, origin: directionOutOf(turned, box.min) }, size: boxSize(box) }
}

/** Placed pieces side by side, in rows of about `width`; by default, in a square. */
export function inRows(meshes: Mesh[], width?: number): Mesh[] {
  const sizes = meshes.map(({ positions }) => boxSize(boundsOf(positions)))
  const room = width ?? 1.5 * Math.sqrt(sizes.reduce((sum, [x, y]) => sum + (x + SPACING) * (y + SPACING), 0))
  let [x, y, nextRow] = [0, 0, 0]
  return meshes.map((mesh, i) => {
    if (x > 0 && x + sizes[i][0] > room) [x, y] = [0, nextRow]
    const corner: Vec3 = [x, y, 0]
    x += sizes[i][0] + SPACING
    nextRow = Math.max(nextRow, y + sizes[i][1] + SPACING)
    return movedMesh(mesh, (p) => add(p, corner))
  })
}
