// The free space that holds the part, and the proof that it is closed.
import type { Vec3 } from '../../../geometry/vec3'
import { axisOf, signOf, WALLS, type Lattice, type Pin } from './lattice'

export interface Cavity {
  /** Per cell: whether its free space belongs to the cavity. */
  cells: Uint8Array
  /** A shortest way from the part to a wall, if there is one. `cells` is then unfinished. */
  leak?: Vec3[]
}

const SEED = 7

/** Which side of a free box faces the wall, and where that side lies when no tip holds it back. */
const sideOf = (wall: number): number => axisOf(wall) + (wall & 1 ? 0 : 3)
const isOpen = (box: Float64Array, wall: number): boolean => box[sideOf(wall)] === (wall & 1 ? 0 : 1)
const overlap = (a: Float64Array, b: Float64Array, k: number): boolean => a[k] < b[k + 3] && b[k] < a[k + 3]

/** Floods free space from inside the part through openings of positive area. Pins that share an edge seal. */
export function flood(lattice: Lattice, inside: number[]): Cavity {
  const { owners, strides } = lattice
  // The wall towards which the flood entered each cell, plus one.
  const cells = new Uint8Array(owners.length)
  const [here, there] = [new Float64Array(6), new Float64Array(6)]
  const queue: number[] = []
  const seed = (cell: number): void => {
    if (cells[cell] || !lattice.freeBox(cell, here)) return
    cells[cell] = SEED
    queue.push(cell)
  }
  inside.forEach(seed)
  // A sheet thinner than a pin may hold no cell's centre.
  for (const pin of lattice.pins) {
    if (pin.depth !== pin.target || pin.depth >= lattice.spanOf(pin)) continue
    const cell = lattice.cellAt(pin, Math.floor(pin.depth))
    if (!lattice.isCrossed(pin, cell)) seed(cell)
  }

  for (const cell of queue) {
    lattice.freeBox(cell, here)
    for (let wall = 0; wall < WALLS.length; wall++) {
      if (!isOpen(here, wall)) continue
      if (lattice.depthOf(wall, cell) === 0) return { cells, leak: pathTo(lattice, cells, cell, wall) }
      const axis = axisOf(wall)
      const next = cell + signOf(wall) * strides[axis]
      if (cells[next] || !lattice.freeBox(next, there) || !isOpen(there, wall ^ 1)) continue
      if (!overlap(here, there, (axis + 1) % 3) || !overlap(here, there, (axis + 2) % 3)) continue
      cells[next] = wall + 1
      queue.push(next)
    }
  }
  return { cells }
}

function pathTo(lattice: Lattice, cells: Uint8Array, last: number, wall: number): Vec3[] {
  const path = [lattice.pointOf(lattice.pinThrough(wall, last), 0)]
  for (let cell = last; ; cell -= signOf(cells[cell] - 1) * lattice.strides[axisOf(cells[cell] - 1)]) {
    path.unshift([0, 1, 2].map((k) => lattice.coordinateOf(cell, k) + 0.5) as Vec3)
    if (cells[cell] === SEED) return path
  }
}

/** For each pin that bounds a sealed cavity, the depth up to which it does. Beyond that it can be drawn back. */
export function neededDepths(lattice: Lattice, { cells }: Cavity): Map<Pin, number> {
  const needed = new Map<Pin, number>()
  const need = (wall: number, cell: number): void => {
    const pin = lattice.pinThrough(wall, cell)
    needed.set(pin, Math.max(needed.get(pin) ?? 0, Math.min(pin.depth, lattice.depthOf(wall, cell) + 1)))
  }
  const [here, there] = [new Float64Array(6), new Float64Array(6)]
  for (let cell = 0; cell < cells.length; cell++) {
    if (!cells[cell]) continue
    lattice.freeBox(cell, here)
    for (let wall = 0; wall < WALLS.length; wall++) {
      if (!isOpen(here, wall)) {
        need(wall, cell)
        continue
      }
      const next = cell + signOf(wall) * lattice.strides[axisOf(wall)]
      const axis = lattice.owners[next] - 1
      if (axis < 0) continue
      lattice.freeBox(next, there)
      if (axis !== axisOf(wall)) {
        if (there[axis] > here[axis]) need(2 * axis + 1, next)
        if (there[axis + 3] < here[axis + 3]) need(2 * axis, next)
      } else if (there[sideOf(wall)] === (wall & 1 ? 1 : 0)) need(wall, next)
    }
  }
  return needed
}

/** The cavity's air that is no part of the part: each cell counts by the steps that it lies beyond the part's neighbours. */
export function pocketsOf(lattice: Lattice, { cells }: Cavity, inside: number[]): number {
  const steps = new Uint16Array(cells.length)
  for (const cell of inside) steps[cell] = 1
  const queue = [...inside]
  let total = 0
  for (const cell of queue) {
    total += Math.max(0, steps[cell] - 2)
    for (let wall = 0; wall < WALLS.length; wall++) {
      const next = cell + signOf(wall) * lattice.strides[axisOf(wall)]
      if (!cells[next] || steps[next]) continue
      steps[next] = steps[cell] + 1
      queue.push(next)
    }
  }
  return total
}
