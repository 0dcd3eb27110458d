import { incircle } from 'robust-predicates'

const next = (h: number): number => (h % 3 === 2 ? h - 2 : h + 1)
const previous = (h: number): number => (h % 3 === 0 ? h + 2 : h - 1)

/** Coordinates within ± this keep every orientation test exact in doubles, and fit float32. */
export const LATTICE_RANGE = 2 ** 23

/**
 * A constrained Delaunay triangulation of distinct integer points. Projected CAD meshes are full of collinear points
 * and edges that all but cross, so no input is an error here: a constraint bends at any point that lies on it, and
 * overrides an earlier one that it crosses.
 */
export class LatticeTriangulation {
  /** Counter-clockwise. Half-edge h runs from corners[h] to the next corner of its triangle. */
  readonly corners: Int32Array
  /** -1 on the frame. */
  readonly twins: Int32Array
  /** 1 for the half-edges of constraints. */
  readonly fixed: Uint8Array
  /** A half-edge that leaves each point. */
  private readonly leaving: Int32Array
  private size = 0

  /** Points 0 to 3 are a rectangular frame, counter-clockwise, and all others lie strictly inside it. */
  constructor(private readonly xy: ArrayLike<number>) {
    const count = xy.length / 2
    this.corners = new Int32Array(3 * (2 * count - 6))
    this.twins = new Int32Array(this.corners.length)
    this.fixed = new Uint8Array(this.corners.length)
    this.leaving = new Int32Array(count)
    this.write(this.allocate(), 0, 1, 2, -1, -1, -1)
    this.write(this.allocate(), 0, 2, 3, 2, -1, -1)
    let near = 0
    for (const point of this.insertionOrder()) {
      this.insert(point, this.leaving[near])
      near = point
    }
  }

  /** Makes the segment between two points an edge, or a chain of edges. */
  constrain(from: number, to: number): void {
    while (from !== to) {
      const crossed: number[] = []
      const reached = this.trace(from, to, crossed)
      this.clear(from, reached, crossed)
      const edge = this.find(from, reached)
      if (edge >= 0 && this.twins[edge] >= 0) this.fixed[edge] = this.fixed[this.twins[edge]] = 1
      from = reached
    }
  }

  /** Constraints leave slivers beside them; this makes the rest Delaunay again. */
  relax(): void {
    const pending = Array.from(this.corners, (_, h) => h)
    for (let h = pending.pop(); h !== undefined; h = pending.pop()) {
      if (this.fixed[h] || this.isDelaunay(h)) continue
      const twin = this.twins[h]
      this.flip(h)
      pending.push(h, next(h), twin, next(twin))
    }
  }

  /** Twice the signed area. */
  private turn(a: number, b: number, c: number): number {
    const { xy } = this
    return (
      (xy[2 * b] - xy[2 * a]) * (xy[2 * c + 1] - xy[2 * a + 1]) -
      (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c] - xy[2 * a])
    )
  }

  /** Coarse to fine, and each round along a Z-curve: short walks, and few flips even for points along curves. */
  private insertionOrder(): Uint32Array {
    const { xy } = this
    const count = xy.length / 2
    const keys = new Float64Array(count - 4)
    for (let point = 4; point < count; point++) {
      const column = Math.floor((1024 * (xy[2 * point] - xy[0])) / (xy[4] - xy[0]))
      const row = Math.floor((1024 * (xy[2 * point + 1] - xy[1])) / (xy[5] - xy[1]))
      let curve = 0
      for (let bit = 0; bit < 10; bit++)
        curve |= (((column >> bit) & 1) << (2 * bit)) | (((row >> bit) & 1) << (2 * bit + 1))
      const round = 16 - (Math.clz32(Math.imul(point, 0x9e3779b1)) >> 1)
      keys[point - 4] = (round * 2 ** 20 + curve) * 2 ** 26 + point
    }
    return Uint32Array.from(keys.sort(), (key) => key % 2 ** 26)
  }

  private allocate(): number {
    return (this.size += 3) - 3
  }

  private link(h: number, twin: number): void {
    this.twins[h] = twin
    if (twin >= 0) this.twins[twin] = h
  }

  private write(h: number, a: number, b: number, c: number, ab: number, bc: number, ca: number): void {
    this.leaving[(this.corners[h] = a)] = h
    this.leaving[(this.corners[h + 1] = b)] = h + 1
    this.leaving[(this.corners[h + 2] = c)] = h + 2
    this.link(h, ab)
    this.link(h + 1, bc)
    this.link(h + 2, ca)
  }

  private insert(point: number, start: number): void {
    const { corners, twins } = this
    let h = start
    for (let passed = 0; passed < 3;) {
      if (this.turn(corners[h], corners[next(h)], point) < 0) [h, passed] = [twins[h], 0]
      h = next(h)
      passed++
    }
    h -= h % 3
    const [a, b, c] = [corners[h], corners[h + 1], corners[h + 2]]
    const [ab, bc, ca] = [twins[h], twins[h + 1], twins[h + 2]]
    const [second, third] = [this.allocate(), this.allocate()]
    this.write(h, a, b, point, ab, -1, -1)
    this.write(second, b, c, point, bc, -1, h + 1)
    this.write(third, c, a, point, ca, h + 2, second + 1)
    // A point on an edge leaves a flat triangle, which the first flip removes.
    const pending = [h, second, third]
    for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
      if (this.isDelaunay(edge)) continue
      const twin = twins[edge]
      this.flip(edge)
      pending.push(edge, next(twin))
    }
  }

  private isDelaunay(h: number): boolean {
    const { corners, xy } = this
    if (this.twins[h] < 0) return true
    const a = 2 * corners[h], b = 2 * corners[next(h)], c = 2 * corners[previous(h)], d = 2 * corners[previous(this.twins[h])] // prettier-ignore
    return incircle(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1], xy[d], xy[d + 1]) <= 0
  }

  /** Triangles abc and bad become dbc and cad. The new diagonal is previous(h), from c to d. */
  private flip(h: number): void {
    const { corners, twins, fixed, leaving } = this
    const twin = twins[h]
    const [ca, db] = [previous(h), previous(twin)]
    leaving[corners[h]] = next(twin)
    leaving[corners[twin]] = next(h)
    corners[h] = corners[db]
    corners[twin] = corners[ca]
    fixed[h] = fixed[db]
    fixed[twin] = fixed[ca]
    fixed[ca] = fixed[db] = 0
    const [beyondCa, beyondDb] = [twins[ca], twins[db]]
    this.link(h, beyondDb)
    this.link(twin, beyondCa)
    this.link(ca, db)
  }

  /** The first half-edge leaving `point` that `wanted` accepts, or -1. */
  private around(point: number, wanted: (h: number) => boolean): number {
    const first = this.leaving[point]
    let h = first
    do {
      if (wanted(h)) return h
      h = this.twins[previous(h)]
    } while (h >= 0 && h !== first)
    if (h === first) return -1
    // A corner of the frame: the fan is open, so look the other way too.
    for (h = this.twins[first]; h >= 0; h = this.twins[h]) if (wanted((h = next(h)))) return h
    return -1
  }

  private find(from: number, to: number): number {
    return this.around(from, (h) => this.corners[next(h)] === to)
  }

  /** Walks from `from` toward `to` as far as the first point on the way, and lists the crossed edges' ends. */
  private trace(from: number, to: number, crossed: number[]): number {
    const { corners } = this
    const wedge = this.around(
      from,
      (h) => this.turn(from, corners[next(h)], to) >= 0 && this.turn(from, corners[previous(h)], to) <= 0,
    )
    for (const point of [corners[next(wedge)], corners[previous(wedge)]])
      if (this.turn(from, point, to) === 0) return point
    for (let h = next(wedge); ;) {
      crossed.push(corners[h], corners[next(h)])
      const beyond = this.twins[h]
      const apex = corners[previous(beyond)]
      const side = this.turn(from, to, apex)
      if (side === 0) return apex
      h = side > 0 ? next(beyond) : previous(beyond)
    }
  }

  /** Flips the crossed edges out of the way. One of them always lies in a convex quadrilateral. */
  private clear(from: number, to: number, crossed: number[]): void {
    const { corners } = this
    for (let i = 0; i < crossed.length; i += 2) {
      const [a, b] = [crossed[i], crossed[i + 1]]
      const h = this.find(a, b)
      const [c, d] = [corners[previous(h)], corners[previous(this.twins[h])]]
      if (this.turn(d, b, c) <= 0 || this.turn(c, a, d) <= 0) {
        crossed.push(a, b)
        continue
      }
      this.flip(h)
      if (this.turn(from, to, c) * this.turn(from, to, d) < 0) crossed.push(c, d)
    }
  }
}

/** Numbers distinct integer points in the order in which they first come. */
export class LatticePoints {
  readonly xy: number[] = []
  private readonly numbers = new Map<number, number>()

  /** Rounds to the lattice. */
  add(x: number, y: number): number {
    const [column, row] = [Math.round(x), Math.round(y)]
    const key = column * 4 * LATTICE_RANGE + row
    let number = this.numbers.get(key)
    if (number === undefined) this.numbers.set(key, (number = this.xy.push(column, row) / 2 - 1))
    return number
  }
}
