// A polycube as filled cells between levels. Whatever the cells, it has axis-aligned faces and does not cross itself.
import type { Vec3 } from '../../../geometry/vec3'
import { DisjointSets } from '../../../mesh/disjoint-sets'
import type { Mesh } from '../../../mesh/mesh'
import { PlanGrid } from '../../../spatial/plan-grid'

/** Lines through each column of cells, in each of its two directions. */
const LINES = 3

/** `cell` moved by `steps` along `axis`. */
export const stepped = (cell: Vec3, axis: number, steps: number): Vec3 => cell.with(axis, cell[axis] + steps) as Vec3

export class Lattice {
  /** Cells along each axis. */
  readonly size: Vec3
  private readonly cells: Uint8Array

  /** `levels` ascend, in mm. Their indices are the polycube's integer coordinates. */
  constructor(
    readonly levels: number[][],
    isFilled: (cell: Vec3) => boolean,
  ) {
    this.size = levels.map(({ length }) => Math.max(0, length - 1)) as Vec3
    this.cells = new Uint8Array(this.size[0] * this.size[1] * this.size[2])
    this.forEachCell((cell) => this.set(cell, isFilled(cell)))
  }

  /** The cells that are mostly inside a closed surface, which may cross itself. */
  static of(surface: Mesh, levels: number[][]): Lattice {
    const grid = new PlanGrid(surface)
    const [xs, ys, zs] = levels
    const columns = new Map<number, Float64Array>()
    const sharesAt = (i: number, j: number): Float64Array => {
      const shares = new Float64Array(zs.length - 1)
      for (let line = 0; line < LINES ** 2; line++) {
        const x = xs[i] + ((xs[i + 1] - xs[i]) * ((line % LINES) + 0.5)) / LINES
        const y = ys[j] + ((ys[j + 1] - ys[j]) * (Math.floor(line / LINES) + 0.5)) / LINES
        let winding = 0
        grid.crossingsAt(x, y).forEach(({ z, up }, n, crossings) => {
          if ((winding += up ? -1 : 1) <= 0 || n + 1 === crossings.length) return
          for (let k = 0; k < shares.length; k++)
            shares[k] += Math.max(0, Math.min(zs[k + 1], crossings[n + 1].z) - Math.max(zs[k], z)) / (zs[k + 1] - zs[k])
        })
      }
      columns.set(i * ys.length + j, shares)
      return shares
    }
    return new Lattice(levels, ([i, j, k]) => (columns.get(i * ys.length + j) ?? sharesAt(i, j))[k] > LINES ** 2 / 2)
  }

  indexOf(cell: Vec3): number {
    return (cell[0] * this.size[1] + cell[1]) * this.size[2] + cell[2]
  }

  has(cell: Vec3): boolean {
    return this.at(cell[0], cell[1], cell[2]) === 1
  }

  set(cell: Vec3, filled: boolean): void {
    this.cells[this.indexOf(cell)] = Number(filled)
  }

  /** In ascending order. With `beyond` 1, it visits the corners of the cells. */
  forEachCell(action: (cell: Vec3) => void, beyond = 0): void {
    const [nx, ny, nz] = this.size.map((count) => count + beyond)
    for (let i = 0; i < nx; i++) for (let j = 0; j < ny; j++) for (let k = 0; k < nz; k++) action([i, j, k])
  }

  pointAt(corner: Vec3): Vec3 {
    return corner.map((level, axis) => this.levels[axis][level]) as Vec3
  }

  /** The cell that holds a point, which may lie outside the lattice. */
  cellAt(point: Vec3): Vec3 {
    return point.map((x, axis) => this.levels[axis].findLastIndex((level) => level <= x)) as Vec3
  }

  sizeOf(cell: Vec3): Vec3 {
    return cell.map((at, axis) => this.levels[axis][at + 1] - this.levels[axis][at]) as Vec3
  }

  /** The eight cells at a corner as bits. Bit 0 is the lowest cell; a step along axis k adds 2^k to the bit's number. */
  around([i, j, k]: Vec3): number {
    let bits = 0
    for (let n = 0; n < 8; n++) bits |= this.at(i - 1 + (n & 1), j - 1 + ((n >> 1) & 1), k - 1 + (n >> 2)) << n
    return bits
  }

  /** Fills cells until no two filled ones, and no two empty ones, touch only at an edge or a corner. */
  makeManifold(): void {
    for (let again = true; again;) {
      again = false
      this.forEachCell((corner) => {
        if (!IS_PINCHED[this.around(corner)]) return
        const volume = (cell: Vec3): number => this.sizeOf(cell).reduce((a, b) => a * b)
        const [smallest] = OCTANTS.map((n) => corner.map((x, axis) => x - 1 + ((n >> axis) & 1)) as Vec3)
          .filter((cell) => !this.has(cell) && volume(cell) > 0)
          .sort((a, b) => volume(a) - volume(b))
        this.set(smallest, (again = true))
      }, 1)
    }
  }

  /** The number of bodies, the Euler characteristic of the solid (half its surface's), and the number of corners. */
  topology(): { bodies: number; euler: number; corners: number; isPinched: boolean } {
    const sets = new DisjointSets(this.cells.length)
    const strides = [this.size[1] * this.size[2], this.size[2], 1]
    let [euler, corners, isPinched] = [0, 0, false]
    this.forEachCell((corner) => {
      const bits = this.around(corner)
      euler += EULER[bits]
      isPinched ||= IS_PINCHED[bits]
      corners += Number(isCorner(bits))
      for (let axis = 0; axis < 3 && bits & 128; axis++)
        if ((bits >> (7 - (1 << axis))) & 1) sets.join(this.indexOf(corner), this.indexOf(corner) - strides[axis])
    }, 1)
    const bodies = this.cells.reduce((sum, filled, n) => sum + Number(filled && sets.find(n) === n), 0)
    return { bodies, euler, corners, isPinched }
  }

  private at(i: number, j: number, k: number): number {
    const { size } = this
    if (i < 0 || j < 0 || k < 0 || i >= size[0] || j >= size[1] || k >= size[2]) return 0
    return this.cells[(i * size[1] + j) * size[2] + k]
  }
}

const OCTANTS = [...Array(8).keys()]
/** For each axis, the bits of the four cells on its high side. */
export const HIGH_SIDE = [0xaa, 0xcc, 0xf0]

/** The cells at a corner of the polycube change along all three axes. */
const isCorner = (bits: number): boolean =>
  HIGH_SIDE.every((high, axis) => (bits & high) >> (1 << axis) !== (bits & ~high))

const IS_PINCHED = Array.from({ length: 256 }, (_, bits) => {
  const sets = new DisjointSets(8)
  for (const n of OCTANTS)
    for (const other of [n ^ 1, n ^ 2, n ^ 4]) if (((bits >> n) & 1) === ((bits >> other) & 1)) sets.join(n, other)
  return sets.groups().length > 2
})

/** A corner's share of vertices − edges + faces − cells: itself, and those that lead from it up the axes. */
const EULER = Array.from({ length: 256 }, (_, bits) =>
  OCTANTS.reduce((sum, axes) => {
    const spanned = HIGH_SIDE.filter((_, axis) => (axes >> axis) & 1)
    return sum + (spanned.reduce((cells, high) => cells & high, bits) ? (-1) ** spanned.length : 0)
  }, 0),
)
