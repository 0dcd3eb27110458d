// Splits a solid by an open sheet without a boolean: only the triangles that the sheet passes through are touched.
import { boundsOf } from '../geometry/box'
import { DisjointSets } from '../mesh/disjoint-sets'
import { facetsOf } from '../mesh/measure'
import { triangleCount, vertexCount, type Mesh } from '../mesh/mesh'
import { compacted, firstEqualTriples } from '../mesh/repair/weld'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../mesh/topology'
import { Outlines } from './outlines'
import { seamsOf, type SeamPoint, type Seams } from './sheet-seams'

/** In float32 steps at the solid's greatest coordinate: how far the sheet is moved off any vertex that it lies on. */
const SHIFT = [0.00137, 0.00291, 0.01]
/** In the same steps: seam points closer together than this are one. */
const SAME_POINT = 2

/**
 * What lies in front of the sheet, and what lies behind it, as closed meshes in float32. The sheet faces up, and
 * its border stays outside the solid. Undefined if it does not, if the sheet leaves anything but one body on each
 * side, or if rounding would pinch one of them: a boolean is the answer then.
 */
export function splitBySheet(solid: Mesh, given: Mesh): [front: Mesh, back: Mesh] | undefined {
  const { min, max } = boundsOf(solid.positions)
  const step = 2 ** -23 * Math.max(...min.map(Math.abs), ...max.map(Math.abs))
  const sheet = { ...given, positions: given.positions.map((x, i) => x + SHIFT[i % 3] * step) }
  const seams = seamsOf(solid, sheet)
  if (!seams?.points.length) return undefined
  const twins = twinsOf(sheet)
  const inside = verticesInside(seams, twins)
  if (!inside) return undefined

  const seamed = new SeamedSurface(seams, twins)
  const walls = seamed.solidTriangles()
  const lids = seamed.sheetTriangles(inside)
  if (!walls || !lids) return undefined
  // The sheet closes the back as it is, and the front turned over.
  const triangles = new Uint32Array(walls.length + 2 * lids.length)
  triangles.set(walls)
  triangles.set(lids, walls.length)
  triangles.set(
    lids.reverse().map((v) => v + 1),
    walls.length + lids.length,
  )

  const bodies = new DisjointSets(seamed.positions.length / 3)
  for (let h = 0; h < triangles.length; h += 3) {
    bodies.join(triangles[h + 1], triangles[h])
    bodies.join(triangles[h + 2], triangles[h])
  }
  const merged = seamed.merging(SAME_POINT * step)
  const positions = seamed.positions.map(Math.fround)
  const roots = [lids[0] + 1, lids[0]].map((v) => bodies.find(v))
  const halves = roots.map(() => ({ corners: new Uint32Array(triangles.length), count: 0 }))
  for (let h = 0; h < triangles.length; h += 3) {
    const half = halves[roots.indexOf(bodies.find(triangles[h]))]
    if (!half) return undefined
    const a = merged[triangles[h]], b = merged[triangles[h + 1]], c = merged[triangles[h + 2]] // prettier-ignore
    if (a === b || b === c || c === a) continue
    half.corners[half.count++] = a
    half.corners[half.count++] = b
    half.corners[half.count++] = c
  }
  // A file loses the vertices' numbers, so a new one must not share its place.
  const [places, holders] = [firstEqualTriples(positions), new Int32Array(merged.length).fill(-1)]
  for (const { corners, count } of halves) {
    for (let h = 0; h < count; h++) {
      const v = corners[h], holder = holders[places[v]] // prettier-ignore
      if (holder >= 0 && holder !== v && Math.max(holder, v) >= vertexCount(solid)) return undefined
      holders[places[v]] = v
    }
  }
  const [front, back] = halves.map(({ corners, count }) =>
    compacted({ positions, triangles: corners.subarray(0, count) }),
  )
  return isSound(front) && isSound(back) ? [front, back] : undefined
}

/** 1 for each of the sheet's vertices that lies in the solid, counted from the border, which does not. */
function verticesInside({ onSheet }: Seams, twins: Int32Array): Uint8Array | undefined {
  const { triangles } = onSheet.mesh
  const count = vertexCount(onSheet.mesh)
  // Vertex v stands for "v is inside", count + v for the opposite, and the last item for the truth.
  const claims = new DisjointSets(2 * count + 1)
  twins.forEach((twin, h) => {
    const [from, to] = [triangles[h], triangles[nextHalfEdge(h)]]
    if (twin < 0) claims.join(count + from, 2 * count)
    if (twin > h) return
    const flip = onSheet.along(from, to).length % 2
    claims.join(from, to + flip * count)
    claims.join(count + from, to + (1 - flip) * count)
  })
  const isTrue = (claim: number): boolean => claims.find(claim) === claims.find(2 * count)
  const inside = new Uint8Array(count).map((_, v) => Number(isTrue(v)))
  return inside.some((is, v) => is && isTrue(count + v)) ? undefined : inside
}

/**
 * Both meshes, cut open along the seams. The solid's vertices keep their numbers. Each seam point and each vertex of
 * the sheet has two: one for the back, and the next for the front.
 */
class SeamedSurface {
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

/** Whether every edge joins exactly two triangles. */
function isSound(mesh: Mesh): boolean {
  const { triangles } = mesh
  const twins = twinsOf(mesh)
  if (twins.length === 0 || twins.includes(-1)) return false
  // Round each vertex runs one fan, and it meets no neighbour twice.
  const [leaving, metFrom] = [new Uint32Array(vertexCount(mesh)), new Int32Array(vertexCount(mesh)).fill(-1)]
  for (let h = 0; h < triangles.length; h++) leaving[triangles[h]] = h
  let walked = 0
  for (let v = 0; v < leaving.length; v++) {
    let h = leaving[v]
    do {
      const neighbour = triangles[twins[h]]
      if (metFrom[neighbour] === v) return false
      metFrom[neighbour] = v
      walked++
      h = nextHalfEdge(twins[h])
    } while (h !== leaving[v])
  }
  return walked === triangles.length
}
