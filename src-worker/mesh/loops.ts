import { add, cross, distance, scale, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import type { Mesh } from './mesh'
import { nextHalfEdge, triangleOfHalfEdge } from './topology'

/** The border of some triangles as closed loops of half-edges, with the triangles on their left seen from outside. */
export function borderLoops(members: number[], twins: Int32Array): number[][] {
  const inside = new Set(members)
  const onBorder = (h: number): boolean => !inside.has(triangleOfHalfEdge(twins[h]))
  const walked = new Set<number>()
  const loops: number[][] = []
  for (const t of members) {
    for (let start = 3 * t; start < 3 * t + 3; start++) {
      if (!onBorder(start) || walked.has(start)) continue
      const loop: number[] = []
      for (let h = start; !walked.has(h);) {
        walked.add(h)
        loop.push(h)
        // Turning about the vertex inside the set keeps apart loops that only touch.
        h = nextHalfEdge(h)
        while (!onBorder(h)) h = nextHalfEdge(twins[h])
      }
      loops.push(loop)
    }
  }
  return loops
}

export const loopPoints = ({ positions, triangles }: Mesh, loop: number[]): Vec3[] =>
  loop.map((h) => vectorAt(positions, triangles[h]))

export const halfEdgeVector = ({ positions, triangles }: Mesh, h: number): Vec3 =>
  sub(vectorAt(positions, triangles[nextHalfEdge(h)]), vectorAt(positions, triangles[h]))

export const loopLength = (points: Vec3[]): number =>
  points.reduce((sum, p, i) => sum + distance(p, points[(i + 1) % points.length]), 0)

/** Σ area × normal of any surface that the loop borders. Its part along a direction is the area seen from there. */
export function vectorArea(points: Vec3[]): Vec3 {
  let sum: Vec3 = [0, 0, 0]
  for (let i = 2; i < points.length; i++)
    sum = add(sum, cross(sub(points[i - 1], points[0]), sub(points[i], points[0])))
  return scale(sum, 0.5)
}
