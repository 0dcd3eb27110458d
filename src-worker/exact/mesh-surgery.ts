// Collapses and flips on a closed mesh that never refuse. Where one pinches the surface, the surface comes apart there,
// so that a fin without thickness drops off instead of blocking the change.
import { vectorAt, type Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import { nextHalfEdge as next, triangleOfHalfEdge, twinsOf } from '../mesh/topology'

export class MeshSurgery {
  readonly triangles: Uint32Array
  readonly twins: Int32Array
  readonly isGone: Uint8Array
  /** A vertex that is made by a pinch is the same point as the one that it came from. */
  readonly points: Vec3[]

  constructor(mesh: Mesh) {
    this.triangles = mesh.triangles.slice()
    this.twins = twinsOf(mesh).slice()
    this.isGone = new Uint8Array(mesh.triangles.length / 3)
    this.points = Array.from({ length: mesh.positions.length / 3 }, (_, v) => vectorAt(mesh.positions, v))
  }

  startOf = (h: number): Vec3 => this.points[this.triangles[h]]

  /** Moves the start of `h` on to its end. Gives the triangles that changed. */
  collapse(h: number): number[] {
    const { triangles, twins } = this
    const [twin, leaving] = [twins[h], this.fan(h)]
    const isPair = triangles[next(next(h))] === triangles[next(next(twin))]
    for (const g of [h, twin]) this.isGone[triangleOfHalfEdge(g)] = 1
    if (isPair) return []
    const kept = triangles[next(h)]
    for (const g of leaving) triangles[g] = kept
    const survivor = twins[next(next(h))]
    for (const g of [h, twin]) this.link(twins[next(g)], twins[next(next(g))])
    this.partAt(survivor)
    return leaving.map(triangleOfHalfEdge)
  }

  /** Replaces the edge of `h` by the other diagonal of its two triangles, which both keep their numbers. */
  flip(h: number): void {
    const { triangles, twins } = this
    const twin = twins[h]
    const [apex, otherApex] = [h, twin].map((g) => triangles[next(next(g))])
    if (apex === otherApex) return void this.collapse(h)
    const [outer, otherOuter] = [twins[next(h)], twins[next(twin)]]
    triangles[next(h)] = otherApex
    triangles[next(twin)] = apex
    this.link(h, otherOuter)
    this.link(twin, outer)
    this.link(next(h), next(twin))
    this.partAt(next(h))
  }

  private link(g: number, h: number): void {
    this.twins[g] = h
    this.twins[h] = g
  }

  /** The half-edges that leave the start of `h`. */
  private fan(h: number): number[] {
    const leaving = [h]
    for (let g = next(this.twins[h]); g !== h; g = next(this.twins[g])) leaving.push(g)
    return leaving
  }

  /** Two edges between the same two vertices form a ring of no width. The surface is cut along it, and closed on both sides. */
  private partAt(start: number): void {
    const { triangles, twins, points } = this
    const seen = new Map<number, number>()
    for (const h of this.fan(start)) {
      const other = seen.get(triangles[next(h)])
      seen.set(triangles[next(h)], h)
      if (other === undefined) continue
      const twin = twins[h]
      this.link(h, twins[other])
      this.link(other, twin)
      for (const g of [h, next(h)]) {
        const copy = points.push(points[triangles[g]]) - 1
        for (const leaving of this.fan(g)) triangles[leaving] = copy
      }
      return [h, other].forEach((g) => this.partAt(g))
    }
  }
}
