// Merges the coplanar triangles of a closed mesh into faces with holes.
import { along, dot, scale, sub, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, type Mesh } from '../../mesh/mesh'
import { simpleLoops } from '../../mesh/repair/loops'
import { loopNormal } from '../../mesh/repair/triangulate'
import { triangleOfHalfEdge } from '../../mesh/topology'

export interface PlanarFace {
  origin: Vec3
  normal: Vec3
  /** Half-edges with the face on their left: the outer loop, then the holes. */
  loops: number[][]
}

/** Every vertex of a face lies within about `flatness` mm of its plane. */
export function planarFaces(mesh: Mesh, twins: Int32Array, flatness: number): PlanarFace[] {
  const { normals, areas } = facetsOf(mesh)
  const startOf = (h: number): Vec3 => vectorAt(mesh.positions, mesh.triangles[h])
  const sidesOf = (t: number): number[] => [3 * t, 3 * t + 1, 3 * t + 2]
  const regionOf = new Int32Array(areas.length).fill(-1)

  /** The plane follows the region as it grows, as one triangle's is too rough to carry far. */
  function grow(seed: number, slack: number): { members: number[]; origin: Vec3; normal: Vec3 } {
    const origin = startOf(3 * seed)
    let normal = vectorAt(normals, seed)
    let sum = scale(normal, areas[seed])
    const members = [seed]
    regionOf[seed] = seed
    for (const t of members) {
      for (const h of sidesOf(t)) {
        const other = triangleOfHalfEdge(twins[h])
        if (regionOf[other] >= 0 || dot(vectorAt(normals, other), normal) < 0.9) continue
        if (cornersOf(mesh, other).some((p) => Math.abs(dot(sub(p, origin), normal)) > slack)) continue
        regionOf[other] = seed
        members.push(other)
        normal = unit((sum = along(sum, vectorAt(normals, other), areas[other])))
      }
    }
    return { members, origin, normal }
  }

  /** Nothing if the region has drifted off its plane or folds over. */
  function faceAround(seed: number, slack: number): PlanarFace | undefined {
    const { members, origin, normal } = grow(seed, slack)
    const rim = members.flatMap(sidesOf).filter((h) => regionOf[triangleOfHalfEdge(twins[h])] !== seed)
    const loops = simpleLoops(mesh.triangles, rim)
    const isOuter = (loop: number[]): boolean => dot(loopNormal(loop.map(startOf)), normal) > 0
    const outer = loops.filter(isOuter)
    if (outer.length === 1 && rim.every((h) => Math.abs(dot(sub(startOf(h), origin), normal)) <= 2 * flatness)) {
      return { origin, normal, loops: [outer[0], ...loops.filter((loop) => loop !== outer[0])] }
    }
    for (const t of members) regionOf[t] = -1
  }

  function alone(t: number): PlanarFace {
    regionOf[t] = t
    return { origin: startOf(3 * t), normal: areas[t] ? vectorAt(normals, t) : [0, 0, 1], loops: [sidesOf(t)] }
  }

  const faces: PlanarFace[] = []
  for (const seed of [...areas.keys()].sort((a, b) => areas[b] - areas[a])) {
    if (regionOf[seed] < 0) faces.push(faceAround(seed, flatness) ?? faceAround(seed, flatness / 8) ?? alone(seed))
  }
  return faces
}
