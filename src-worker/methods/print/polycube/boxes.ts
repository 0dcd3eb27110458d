// Splits a polycube into boxes, along the two planes of each of its concave edges.
import type { Box } from '../../../geometry/box'
import type { Vec3 } from '../../../geometry/vec3'
import { HIGH_SIDE, stepped, type Lattice } from './lattice'

/** A side that two boxes share. */
export interface Side {
  /** The boxes below and above it. */
  boxes: [number, number]
  axis: number
  /** Flat along `axis`. */
  bounds: Box
}

export interface Boxes {
  /** In polycube space, in mm. */
  boxes: Box[]
  sides: Side[]
}

const bitCount = (bits: number): number => bits && (bits & 1) + bitCount(bits >> 1)

export function boxesOf(lattice: Lattice): Boxes {
  const planes = [0, 1, 2].map(() => new Set<number>())
  lattice.forEachCell((corner) => {
    const bits = lattice.around(corner)
    for (let axis = 0; axis < 3; axis++)
      if (bitCount(bits & HIGH_SIDE[axis]) === 3)
        for (const across of [(axis + 1) % 3, (axis + 2) % 3]) planes[across].add(corner[across])
  }, 1)

  // Between the planes no edge is concave, so what hangs together there is a box, and its lowest cell comes first.
  const owners = new Map<number, number>()
  const { boxes, sides }: Boxes = { boxes: [], sides: [] }
  lattice.forEachCell((first) => {
    if (!lattice.has(first) || owners.has(lattice.indexOf(first))) return
    const end = first.map((start, axis) => {
      let at = start + 1
      while (!planes[axis].has(at) && lattice.has(stepped(first, axis, at - start))) at++
      return at
    }) as Vec3
    for (let i = first[0]; i < end[0]; i++)
      for (let j = first[1]; j < end[1]; j++)
        for (let k = first[2]; k < end[2]; k++) owners.set(lattice.indexOf([i, j, k]), boxes.length)
    const [min, max] = [lattice.pointAt(first), lattice.pointAt(end)]
    for (let axis = 0; axis < 3; axis++) {
      const below = stepped(first, axis, -1)
      if (!lattice.has(below)) continue
      const bounds = { min, max: max.with(axis, min[axis]) as Vec3 }
      sides.push({ boxes: [owners.get(lattice.indexOf(below))!, boxes.length], axis, bounds })
    }
    boxes.push({ min, max })
  })
  return { boxes, sides }
}

/** The smallest box around some boxes. */
export const hullOf = (boxes: Box[]): Box =>
  boxes.reduce((a, b) => ({
    min: a.min.map((x, k) => Math.min(x, b.min[k])) as Vec3,
    max: a.max.map((x, k) => Math.max(x, b.max[k])) as Vec3,
  }))

export const boxVolume = ({ min, max }: Box): number => (max[0] - min[0]) * (max[1] - min[1]) * (max[2] - min[2])

/** The four corners of a box that is flat along `axis`, counter-clockwise seen from above. */
export function rectangleOf({ min, max }: Box, axis: number): Vec3[] {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3]
  return [min, min.with(u, max[u]), max, min.with(v, max[v])] as Vec3[]
}

/** From the point stored at `3 * index`; zero inside the box. */
export function distanceToBox({ min, max }: Box, points: ArrayLike<number>, index: number): number {
  let sum = 0
  for (let k = 0; k < 3; k++) sum += Math.max(0, min[k] - points[3 * index + k], points[3 * index + k] - max[k]) ** 2
  return Math.sqrt(sum)
}

/** For each point, which of the boxes is nearest. */
export function nearestBoxes(boxes: Box[], points: Float64Array): Int32Array {
  return new Int32Array(points.length / 3).map((_, v) => {
    let [nearest, least] = [0, Infinity]
    for (let b = 0; b < boxes.length && least > 0; b++) {
      const distance = distanceToBox(boxes[b], points, v)
      if (distance < least) [nearest, least] = [b, distance]
    }
    return nearest
  })
}
