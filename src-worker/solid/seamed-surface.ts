// A closed surface and a sheet, triangulated again along the seams where they meet.
import { DisjointSets } from '../mesh/disjoint-sets'
import { facetsOf } from '../mesh/measure'
import { triangleCount, vertexCount } from '../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge } from '../mesh/topology'
import { Outlines } from './outlines'
import type { SeamPoint, Seams } from './sheet-seams'

/**
 * Both meshes, cut open along the seams. The solid's vertices keep their numbers. Each seam point and each vertex of
 * the sheet has two: one for the back, and the next for the front.
 */
export class SeamedSurface {
  readonly positions: Float64Array
  private readonly firstOfSeams: number
  private readonly firstOfSheet: number
  /** Level triangles of the sheet that hang together are one face, and their common edges cut nothing. */
  private readonly faces: DisjointSets
  private readonly corners: SeamPoint[]
  private readonly isCorner: Uint8Array

  constructor(
    private readonly seams: Seams,
    private readonly twins: Int32Array,
  ) {
    const { points, onSolid, onSheet } = seams
    const { positions: p, triangles } = onSheet.mesh
    this.firstOfSeams = vertexCount(onSolid.mesh)
    this.firstOfSheet = this.firstOfSeams + 2 * points.length
    const positions = (this.positions = new Float64Array(3 * this.firstOfSheet + 2 * p.length))
    positions.set(onSolid.mesh.positions)
    for (const point of points) {
      const { low, high, share, onSheetEdge } = point
      const q = onSheetEdge ? p : positions
      for (let k = 0, at = 3 * this.backOf(point); k < 3; k++, at++)
        positions[at] = positions[at + 3] = q[3 * low + k] + share * (q[3 * high + k] - q[3 * low + k])
    }
    for (let i = 0; i < p.length; i++) {
      const at = 3 * this.firstOfSheet + 2 * i - (i % 3)
      positions[at] = positions[at + 3] = p[i]
    }

    this.faces = new DisjointSets(triangleCount(onSheet.mesh))
    const heightAt = (h: number): number => p[3 * triangles[h] + 2]
    const { normals } = facetsOf(onSheet.mesh)
    const isLevel = (t: number): boolean =>
      normals[3 * t + 2] > 0 && heightAt(3 * t) === heightAt(3 * t + 1) && heightAt(3 * t) === heightAt(3 * t + 2)
    twins.forEach((twin, h) => {
      const [s, t] = [triangleOfHalfEdge(h), triangleOfHalfEdge(twin)]
      if (twin > h && isLevel(s) && isLevel(t)) this.faces.join(s, t)
    })
    this.isCorner = new Uint8Array(points.length)
    for (const { next, sheetTriangle } of points)
      this.isCorner[next.index] = Number(
        !next.onSheetEdge || this.faces.find(sheetTriangle) !== this.faces.find(next.sheetTriangle),
      )
    this.corners = points.filter(({ index }) => this.isCorner[index])
  }

  /** The solid's surface, parted at the seams. */
  solidTriangles(): number[] | undefined {
    const { onSolid } = this.seams
    const { triangles } = onSolid.mesh
    const cut = this.cornersBy(({ solidTriangle }) => solidTriangle)
    const made: number[] = []
    for (let t = 0; 3 * t < triangles.length; t++) {
      const corners = cut.get(t)
      if (!corners) {
        made.push(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2])
        continue
      }
      const own = [...triangles.subarray(3 * t, 3 * t + 3)]
      const sides = [0, 1].map(() => new Outlines(this.positions, own))
      for (const point of corners) {
        const [from, to] = [this.backOf(point), this.backOf(this.cornerAfter(point))]
        sides[0].add(to, from)
        sides[1].add(from + 1, to + 1)
      }
      const edges = own.map((from, k) => onSolid.along(from, own[(k + 1) % 3]))
      const first = edges.findIndex(({ length }) => length)
      // Where the seam closes within the triangle, it is a hole in the side that has the triangle's rim.
      let side =
        first < 0
          ? Number(sides[1].area() < 0)
          : Number(edges[first][0].fromFront === own[first] < own[(first + 1) % 3])
      for (let i = 0, k = Math.max(first, 0); i < 3; i++, k = (k + 1) % 3) {
        let from = own[k]
        for (const point of edges[k]) {
          sides[side].add(from, this.backOf(point) + side)
          side = 1 - side
          from = this.backOf(point) + side
        }
        sides[side].add(from, own[(k + 1) % 3])
      }
      if (!sides.every((outlines) => outlines.fill(made))) return undefined
    }
    return made
  }

  /** What of the sheet lies in the solid, on the back's vertices. */
  sheetTriangles(inside: Uint8Array): number[] | undefined {
    const { onSheet } = this.seams
    const { triangles } = onSheet.mesh
    const cut = this.cornersBy(({ sheetTriangle }) => this.faces.find(sheetTriangle))
    const numberOf = (v: number): number => this.firstOfSheet + 2 * v
    const made: number[] = []
    for (const members of this.faces.groups()) {
      const face = this.faces.find(members[0])
      const outlines = new Outlines(this.positions, [...triangles.subarray(3 * face, 3 * face + 3)].map(numberOf))
      for (const point of cut.get(face) ?? []) outlines.add(this.backOf(point), this.backOf(this.cornerAfter(point)))
      for (const t of members) {
        for (let h = 3 * t; h < 3 * t + 3; h++) {
          if (this.twins[h] < 0 || this.faces.find(triangleOfHalfEdge(this.twins[h])) === face) continue
          const [from, to] = [triangles[h], triangles[nextHalfEdge(h)]]
          const stops = [numberOf(from), ...onSheet.along(from, to).map((point) => this.backOf(point)), numberOf(to)]
          for (let i = 1 - inside[from]; i + 1 < stops.length; i += 2) outlines.add(stops[i], stops[i + 1])
        }
      }
      if (!outlines.fill(made)) return undefined
    }
    return made
  }

  /** The vertex that stands for each: a seam point gives way to a neighbour within `reach`, and the solid's to none. */
  merging(reach: number): Uint32Array {
    const { positions: p, firstOfSeams, firstOfSheet } = this
    const sets = new DisjointSets(p.length / 3)
    const join = (a: number, b: number): void => {
      if (Math.hypot(p[3 * a] - p[3 * b], p[3 * a + 1] - p[3 * b + 1], p[3 * a + 2] - p[3 * b + 2]) > reach) return
      const [first, second] = [sets.find(a), sets.find(b)]
      if (Math.max(first, second) >= firstOfSeams) sets.join(Math.max(first, second), Math.min(first, second))
    }
    for (const point of this.corners) {
      const own = this.backOf(point)
      for (const end of [point.low, point.high]) join(own, point.onSheetEdge ? firstOfSheet + 2 * end : end)
      join(own, this.backOf(this.cornerAfter(point)))
    }
    return new Uint32Array(p.length / 3).map((_, v) => (v < firstOfSeams ? v : sets.find(v - ((v - firstOfSeams) & 1))))
  }

  private backOf({ index }: SeamPoint): number {
    return this.firstOfSeams + 2 * index
  }

  private cornerAfter({ next }: SeamPoint): SeamPoint {
    while (!this.isCorner[next.index]) next = next.next
    return next
  }

  private cornersBy(keyOf: (point: SeamPoint) => number): Map<number, SeamPoint[]> {
    const groups = new Map<number, SeamPoint[]>()
    for (const point of this.corners) if (!groups.get(keyOf(point))?.push(point)) groups.set(keyOf(point), [point])
    return groups
  }
}
