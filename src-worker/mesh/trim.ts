import { lerp, vectorAt } from '../geometry/vec3'
import { meshOf, vertexCount, type Mesh } from './mesh'

/** The surface above (+1) or below (−1) the plane z = `level`, still welded, and open at the cut. */
export function trimmedAt(mesh: Mesh, level: number, side: 1 | -1): Mesh {
  const positions = Array.from(mesh.positions)
  const triangles: number[] = []
  const cuts = new Map<number, number>()
  const height = (v: number): number => side * (positions[3 * v + 2] - level)
  const cutBetween = (kept: number, lost: number): number => {
    const key = kept * vertexCount(mesh) + lost
    let cut = cuts.get(key)
    if (cut === undefined) {
      const point = lerp(
        vectorAt(positions, kept),
        vectorAt(positions, lost),
        height(kept) / (height(kept) - height(lost)),
      )
      cuts.set(key, (cut = positions.push(...point) / 3 - 1))
    }
    return cut
  }
  for (let h = 0; h < mesh.triangles.length; h += 3) {
    const polygon: number[] = []
    for (let k = 0; k < 3; k++) {
      const [from, to] = [mesh.triangles[h + k], mesh.triangles[h + ((k + 1) % 3)]]
      if (height(from) > 0) polygon.push(from)
      if (height(from) > 0 !== height(to) > 0)
        polygon.push(height(from) > 0 ? cutBetween(from, to) : cutBetween(to, from))
    }
    for (let k = 2; k < polygon.length; k++) triangles.push(polygon[0], polygon[k - 1], polygon[k])
  }
  return meshOf(positions, triangles)
}
