// The plan of an interface: a triangulation of what a border encloses, which can be refined.
import { boundsOf, boxCentre, boxSize } from '../../../geometry/box'
import { LATTICE_RANGE, LatticeTriangulation } from '../../../geometry/lattice-triangulation'
import { clamp } from '../../../geometry/scalar'
import { meanOf } from '../../../geometry/triangle'
import { add, along, cross, length, sub, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { meshOf } from '../../../mesh/mesh'
import { altitudeOf } from '../../../mesh/stitch'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../../../mesh/topology'

/** The triangulation's own four corners come before our points. */
const FRAME = 4
/** About how many evenly spread points a sheet starts with, and the most places that are tried for them. */
const [FEWEST_POINTS, MOST_POINTS] = [80, 500]
const MOST_PLACES = 5000
/** The z of a unit normal under which a triangle is steep. */
const STEEP = 0.2

export class SheetPlan {
  /** x, y and z: the border's points, then the inner ones. */
  readonly points: number[]
  readonly borderPoints: number
  private readonly lattice: number[]
  private readonly occupied = new Map<number, number>()
  private readonly centre: Vec3
  private readonly step: number

  /** `edges` are pairs of indices into `border`, with the inside on their left. */
  constructor(
    border: Vec3[],
    private readonly edges: [number, number][],
  ) {
    const box = boundsOf(border.flat())
    this.centre = boxCentre(box)
    this.step = (0.6 * Math.max(boxSize(box)[0], boxSize(box)[1])) / LATTICE_RANGE
    this.lattice = [-1, -1, 1, -1, 1, 1, -1, 1].map((sign) => sign * LATTICE_RANGE)
    this.points = []
    for (const point of border) this.add(point)
    this.borderPoints = border.length
    // Two points of the border in one place leave no inside to triangulate.
    if (this.count < border.length) this.edges = []
  }

  get count(): number {
    return this.points.length / 3
  }

  /** Returns the index of the new point, or of the old one that is in its place. */
  add(point: Vec3): number {
    const [x, y] = [0, 1].map((k) => Math.round((point[k] - this.centre[k]) / this.step))
    const key = 4 * LATTICE_RANGE * x + y
    if (!this.occupied.has(key)) {
      this.occupied.set(key, this.count)
      this.lattice.push(x, y)
      this.points.push(...point)
    }
    return this.occupied.get(key)!
  }

  /** The distance in plan to the border, negative outside it, and the border's height there. */
  fromBorder(x: number, y: number): { inside: number; z: number } {
    const p = this.points
    let [least, z, isInside] = [Infinity, 0, false]
    for (const edge of this.edges) {
      const a = 3 * edge[0], b = 3 * edge[1] // prettier-ignore
      const dx = p[b] - p[a], dy = p[b + 1] - p[a + 1], px = x - p[a], py = y - p[a + 1] // prettier-ignore
      if (p[a + 1] > y !== p[b + 1] > y && px < (dx * py) / dy) isInside = !isInside
      const s = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy)))
      const square = (px - s * dx) ** 2 + (py - s * dy) ** 2
      if (square >= least) continue
      least = square
      z = p[a + 2] + s * (p[b + 2] - p[a + 2])
    }
    return { inside: (isInside ? 1 : -1) * Math.sqrt(least), z }
  }

  /** Points of a triangular grid that are well inside, about `wanted` apart and each at the height of the nearest border. */
  spread(wanted: number): Vec3[] {
    const { min, max } = boundsOf(this.points)
    const area = this.edges.reduce((sum, edge) => {
      const [a, b] = edge.map((v) => vectorAt(this.points, v))
      return sum + (a[0] * b[1] - a[1] * b[0]) / 2
    }, 0)
    const [width, depth] = boxSize({ min, max })
    const spacing = Math.max(
      Math.sqrt(Math.max(area / clamp(area / wanted ** 2, FEWEST_POINTS, MOST_POINTS), (width * depth) / MOST_PLACES)),
      (width + depth) / 400,
    )
    const found: Vec3[] = []
    for (let row = 0, y = min[1]; y < max[1]; row++, y += 0.866 * spacing) {
      for (let x = min[0] + ((row % 2) * spacing) / 2; x < max[0]; x += spacing) {
        const { inside, z } = this.fromBorder(x, y)
        if (inside > 0.45 * spacing) found.push([x, y, z])
      }
    }
    return found
  }

  /** Counter-clockwise triangles of the inside. Nothing if the border crosses or touches itself. */
  triangulate(): Uint32Array | undefined {
    if (this.edges.length === 0) return undefined
    const all = new LatticeTriangulation(this.lattice)
    for (const [a, b] of this.edges) all.constrain(a + FRAME, b + FRAME)
    all.relax()
    const { corners, twins } = all
    const keyOf = (a: number, b: number): number => a * (this.count + FRAME) + b
    const border = new Set(this.edges.map(([a, b]) => keyOf(a + FRAME, b + FRAME)))
    const isBorder = (h: number): boolean => border.has(keyOf(corners[h], corners[nextHalfEdge(h)]))
    const starts = [...corners.keys()].filter(isBorder)
    if (starts.length < this.edges.length) return undefined
    const inside = new Set(starts.map(triangleOfHalfEdge))
    for (const t of inside) {
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        if (corners[h] < FRAME || isBorder(twins[h])) return undefined
        if (!isBorder(h)) inside.add(triangleOfHalfEdge(twins[h]))
      }
    }
    return this.withoutEars([...inside].flatMap((t) => vectorAt(corners, t).map((v) => v - FRAME)))
  }

  /** Flips away triangles of three border points where it can. On a steep wall they would lie in the surface. */
  private withoutEars(corners: number[]): Uint32Array {
    const { lattice: xy, borderPoints } = this
    const twins = twinsOf(meshOf(this.points, corners))
    const turnsLeft = (...points: number[]): boolean => {
      const [a, b, c] = points.map((v) => 2 * (v + FRAME))
      return (xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]) > (xy[b + 1] - xy[a + 1]) * (xy[c] - xy[a])
    }
    const join = (h: number, twin: number): void => {
      twins[h] = twin
      if (twin >= 0) twins[twin] = h
    }
    const waiting = [...corners.keys()]
    for (const ab of waiting) {
      const ba = twins[ab]
      if (ab < 0 || ba < 0 || corners[ab] >= borderPoints || corners[ba] >= borderPoints) continue
      const [bc, ad] = [ab, ba].map(nextHalfEdge)
      const [ca, db] = [bc, ad].map(nextHalfEdge)
      const [a, b, c, d] = [ab, ba, ca, db].map((h) => corners[h])
      if (c >= borderPoints || d < borderPoints || !turnsLeft(a, d, c) || !turnsLeft(d, b, c)) continue
      ;[corners[ab], corners[ba]] = [d, c]
      const [beyondCa, beyondDb] = [twins[ca], twins[db]]
      join(ab, beyondDb)
      join(ba, beyondCa)
      join(ca, db)
      waiting.push(twins[bc], beyondCa)
    }
    return Uint32Array.from(corners)
  }

  /** For each steep triangle with two edges on the border, a point of the inside that their corner can be joined to. */
  earPoints(triangles: Uint32Array): Vec3[] {
    const border = new Set(this.edges.map(([a, b]) => a * this.count + b))
    const found: Vec3[] = []
    triangles.forEach((tip, h) => {
      const [next, last] = [triangles[nextHalfEdge(h)], triangles[nextHalfEdge(nextHalfEdge(h))]]
      if (!border.has(tip * this.count + next) || !border.has(last * this.count + tip)) return
      const corner = vectorAt(this.points, tip)
      const arms = [next, last].map((v) => sub(vectorAt(this.points, v), corner))
      if (Math.abs(unit(cross(arms[0], arms[1]))[2]) > STEEP) return
      const [a, b] = arms.map(([x, y]): Vec3 => [x, y, 0])
      const reach = 0.4 * Math.max(length(a), length(b))
      const point = along(corner, unit(add(unit(a), unit(b))), reach)
      if (this.fromBorder(point[0], point[1]).inside > 0.02 * reach) found.push(point)
    })
    return found
  }

  /** The middles of inner edges and of triangles that have only border points: those might lie in the surface. */
  chordMiddles(triangles: Uint32Array, noise: number): Vec3[] {
    const keyOf = (a: number, b: number): number => Math.min(a, b) * this.count + Math.max(a, b)
    const pointsOf = (corners: number[]): Vec3[] => corners.map((v) => vectorAt(this.points, v))
    const sidesOf = ([a, b, c]: Vec3): [number, number][] => [[a, b], [b, c], [c, a]] // prettier-ignore
    const border = new Set(this.edges.map((edge) => keyOf(...edge)))
    const wide: Vec3[] = []
    for (let t = 0; 3 * t < triangles.length; t++) {
      const corners = vectorAt(triangles, t)
      const onBorder = corners.filter((v) => v < this.borderPoints).length
      // An edge that skips points of a straight border is that border, but for rounding.
      if (onBorder === 3 && altitudeOf(pointsOf(corners)) < noise)
        for (const side of sidesOf(corners)) border.add(keyOf(...side))
      else if (onBorder > 1) wide.push(corners)
    }
    return wide.flatMap((corners) => {
      const inner = sidesOf(corners).filter((side) => !border.has(keyOf(...side)))
      const chords = inner.filter(([a, b]) => a < b && b < this.borderPoints)
      return (inner.length ? chords : [corners]).map((ends) => meanOf(pointsOf(ends)))
    })
  }
}
