// Points sorted into cubes of one size.
import { vectorAt, type Vec3 } from '../geometry/vec3'
import { DisjointSets } from '../mesh/disjoint-sets'

const CELLS_ACROSS = 2 ** 16

const keyAt = (x: number, y: number, z: number, size: number): number =>
  (Math.floor(x / size) * CELLS_ACROSS + Math.floor(y / size)) * CELLS_ACROSS + Math.floor(z / size)

export const cellKey = (p: Vec3, size: number): number => keyAt(p[0], p[1], p[2], size)

/** Numbers the cubes in the order in which they are first met. A Map would allocate each of their large keys. */
export class Cells {
  count = 0
  private keys = new Float64Array(64)
  /** A hash table with linear probing, at most half full. Each slot holds a cube's number plus one. */
  private slots = new Int32Array(128)

  constructor(private readonly size: number) {}

  /** The number of the cube that holds the point. A new cube gets `count`, which then grows. */
  numberAt(x: number, y: number, z: number): number {
    const key = keyAt(x, y, z, this.size)
    const slot = this.slotOf(key)
    if (this.slots[slot]) return this.slots[slot] - 1
    this.keys[this.count] = key
    this.slots[slot] = ++this.count
    if (this.count === this.keys.length) this.grow()
    return this.count - 1
  }

  private slotOf(key: number): number {
    const { keys, slots } = this
    const mask = slots.length - 1
    const mixed = Math.imul(Math.imul((key / 2 ** 32) | 0, 0x85ebca6b) ^ key, 0x9e3779b1)
    let slot = mixed >>> Math.clz32(mask)
    while (slots[slot] && keys[slots[slot] - 1] !== key) slot = (slot + 1) & mask
    return slot
  }

  private grow(): void {
    const keys = new Float64Array(4 * this.count)
    keys.set(this.keys)
    this.keys = keys
    this.slots = new Int32Array(2 * keys.length)
    for (let i = 0; i < this.count; i++) this.slots[this.slotOf(keys[i])] = i + 1
  }
}

/** Keeps the last of the points that it is given in each cube of the given size. */
export class Thinning {
  private readonly cells: Cells
  private readonly coordinates: number[] = []

  constructor(size: number) {
    this.cells = new Cells(size)
  }

  add(x: number, y: number, z: number): void {
    const at = 3 * this.cells.numberAt(x, y, z)
    this.coordinates[at] = x
    this.coordinates[at + 1] = y
    this.coordinates[at + 2] = z
  }

  points(): Vec3[] {
    return Array.from({ length: this.cells.count }, (_, i) => vectorAt(this.coordinates, i))
  }
}

/** Groups of point numbers, joined through neighbouring cubes of the given size. */
export function clustersOf(points: Vec3[], size: number): number[][] {
  const sets = new DisjointSets(points.length)
  const cells = new Map<number, number>()
  points.forEach((p, i) => {
    const key = cellKey(p, size)
    sets.join(i, cells.get(key) ?? i)
    cells.set(key, i)
  })
  for (const [key, point] of cells) {
    for (let k = 0; k < 13; k++) {
      const offset = ((Math.floor(k / 9) - 1) * CELLS_ACROSS + (Math.floor(k / 3) % 3) - 1) * CELLS_ACROSS + (k % 3) - 1
      sets.join(point, cells.get(key + offset) ?? point)
    }
  }
  return sets.groups()
}

/** One point in each cube of the given size. */
export function thinned(points: Vec3[], size: number): Vec3[] {
  const cells = new Cells(size)
  const kept: Vec3[] = []
  for (const p of points) kept[cells.numberAt(p[0], p[1], p[2])] = p
  return kept
}
