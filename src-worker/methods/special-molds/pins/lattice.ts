// The box of pins. Lengths are in pin widths from its low corner, so that cells have whole coordinates.
import type { Vec3 } from '../../../geometry/vec3'

/** Wall 2k lies at the high end of axis k, and wall 2k + 1 at the low end. Ties go to the earlier wall. */
export const WALLS = ['+x', '-x', '+y', '-y', '+z', '-z']
export const axisOf = (wall: number): number => wall >> 1
export const signOf = (wall: number): number => (wall & 1 ? -1 : 1)
/** From the cavity towards the wall. */
export const towards = (wall: number): Vec3 => [0, 1, 2].map((k) => (k === axisOf(wall) ? signOf(wall) : 0)) as Vec3

/** Depths are whole multiples of this, so that they compare exactly and a face on a lattice plane is met exactly. */
export const DEPTH_STEP = 1 / 4096
export const stepped = (x: number): number => Math.round(x / DEPTH_STEP) * DEPTH_STEP

export interface Pin {
  wall: number
  /** Along the next axis after the wall's, and the one after that: y and z for an x wall. */
  row: number
  column: number
  /** From the wall to the centre of the tip. */
  depth: number
  /** The depth at which its centre line meets the part; Infinity if it misses. */
  target: number
  /** The sample that it meets, or −1, and the cosine at which that faces the wall. */
  sample: number
  facing: number
  role: 'forming' | 'sealing' | 'idle'
  /** Of a slanted tip: the depth gained per row and per column. */
  slope?: [number, number]
}

/** Two pins at right angles collide exactly when both enter one cell, so a cell belongs to one axis at most. */
export class Lattice {
  readonly strides: Vec3
  /** Per cell: 0 if no pin enters it, else the pins' axis plus one. */
  readonly owners: Uint8Array
  readonly walls: Pin[][]
  readonly pins: Pin[]

  constructor(readonly size: Vec3) {
    this.strides = [1, size[0], size[0] * size[1]]
    this.owners = new Uint8Array(size[0] * size[1] * size[2])
    this.walls = WALLS.map((_, wall) => {
      const [rows, columns] = this.extentOf(wall)
      return Array.from({ length: rows * columns }, (_, i): Pin => {
        const [row, column] = [Math.floor(i / columns), i % columns]
        return { wall, row, column, depth: 0, target: Infinity, sample: -1, facing: -1, role: 'idle' }
      })
    })
    this.pins = this.walls.flat()
  }

  extentOf(wall: number): [rows: number, columns: number] {
    return [this.size[(axisOf(wall) + 1) % 3], this.size[(axisOf(wall) + 2) % 3]]
  }

  pinAt(wall: number, row: number, column: number): Pin | undefined {
    const [rows, columns] = this.extentOf(wall)
    return row >= 0 && row < rows && column >= 0 && column < columns
      ? this.walls[wall][row * columns + column]
      : undefined
  }

  coordinateOf(cell: number, axis: number): number {
    return ((cell / this.strides[axis]) | 0) % this.size[axis]
  }

  /** The wall's pin whose way leads through the cell. */
  pinThrough(wall: number, cell: number): Pin {
    const [u, v] = [(axisOf(wall) + 1) % 3, (axisOf(wall) + 2) % 3]
    return this.walls[wall][this.coordinateOf(cell, u) * this.size[v] + this.coordinateOf(cell, v)]
  }

  opposite({ wall, row, column }: Pin): Pin {
    return this.pinAt(wall ^ 1, row, column)!
  }

  /** The distance from the pin's wall to the opposite one. */
  spanOf(pin: Pin): number {
    return this.size[axisOf(pin.wall)]
  }

  /** The cell that the pin enters at a whole `depth`. */
  cellAt({ wall, row, column }: Pin, depth: number): number {
    const { strides, size } = this
    const axis = axisOf(wall)
    const level = wall & 1 ? depth : size[axis] - 1 - depth
    return level * strides[axis] + row * strides[(axis + 1) % 3] + column * strides[(axis + 2) % 3]
  }

  /** The depth at which the wall's pin enters the cell. */
  depthOf(wall: number, cell: number): number {
    const level = this.coordinateOf(cell, axisOf(wall))
    return wall & 1 ? level : this.size[axisOf(wall)] - 1 - level
  }

  /** The point at `depth`, and at `u` and `v` from the low corner of the pin's section. */
  pointOf({ wall, row, column }: Pin, depth: number, u = 0.5, v = 0.5): Vec3 {
    const axis = axisOf(wall)
    const point: Vec3 = [0, 0, 0]
    point[axis] = wall & 1 ? depth : this.size[axis] - depth
    point[(axis + 1) % 3] = row + u
    point[(axis + 2) % 3] = column + v
    return point
  }

  isCrossed(pin: Pin, cell: number): boolean {
    return this.owners[cell] !== 0 && this.owners[cell] !== axisOf(pin.wall) + 1
  }

  /** Pushes the pin towards `goal`, until it meets the opposite tip or a cell of another axis. */
  advance(pin: Pin, goal: number): void {
    goal = Math.min(goal, this.spanOf(pin) - this.opposite(pin).depth)
    for (let depth = Math.floor(pin.depth); depth < goal; depth++) {
      const cell = this.cellAt(pin, depth)
      if (this.isCrossed(pin, cell)) goal = depth
      else this.owners[cell] = axisOf(pin.wall) + 1
    }
    pin.depth = Math.max(pin.depth, goal)
  }

  retract(pin: Pin, goal: number): void {
    const end = Math.min(pin.depth, Math.floor(this.spanOf(pin) - this.opposite(pin).depth))
    for (let depth = Math.ceil(goal); depth < end; depth++) this.owners[this.cellAt(pin, depth)] = 0
    pin.depth = Math.min(pin.depth, goal)
  }

  /**
   * Writes the cell's free space, which is always a box, as three low and three high sides from 0 to 1.
   * Returns whether there is any.
   */
  freeBox(cell: number, box: Float64Array): boolean {
    box[0] = box[1] = box[2] = 0
    box[3] = box[4] = box[5] = 1
    const axis = this.owners[cell] - 1
    if (axis < 0) return true
    const level = this.coordinateOf(cell, axis)
    box[axis] = Math.min(1, Math.max(0, this.pinThrough(2 * axis + 1, cell).depth - level))
    box[axis + 3] = Math.min(1, Math.max(0, this.size[axis] - this.pinThrough(2 * axis, cell).depth - level))
    return box[axis] < box[axis + 3]
  }
}
