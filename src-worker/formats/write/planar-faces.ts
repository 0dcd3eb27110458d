// Merges the coplanar triangles of a closed mesh into faces with holes.
import { boundsOf, grownBox } from '../../geometry/box'
import { closestOnSegment } from '../../geometry/triangle'
import { along, cross, distance, dot, scale, sub, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { loopLength, vectorArea } from '../../mesh/loops'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, type Mesh } from '../../mesh/mesh'
import { boxTreeOf, meetingPairs } from '../../mesh/repair/box-tree'
import { simpleLoops } from '../../mesh/repair/simple-loops'
import { nextHalfEdge, triangleOfHalfEdge } from '../../mesh/topology'

export interface PlanarFace {
  origin: Vec3
  normal: Vec3
  /** Half-edges with the face on their left: the outer loop, then the holes. */
  loops: number[][]
}

/** In units of the flatness. Readers heal a narrower hole away, and lose what stood in it. */
const NARROWEST_HOLE = 200

/** Whether two of a face's edges that share no vertex cross, or come within `gap`. */
function crosses(mesh: Mesh, rim: number[], normal: Vec3, gap: number): boolean {
  if (rim.length <= 3) return false
  const ends = rim.map((h) => [mesh.triangles[h], mesh.triangles[nextHalfEdge(h)]])
  const edges = ends.map((pair) => pair.map((v) => vectorAt(mesh.positions, v)))
  const boxes = edges.map((edge) => grownBox(boundsOf(edge.flat()), gap)).flatMap(({ min, max }) => [...min, ...max])
  const side = ([a, b]: Vec3[], p: Vec3): number => dot(cross(sub(b, a), sub(p, a)), normal)
  const parts = (edge: Vec3[], [p, q]: Vec3[]): boolean => side(edge, p) * side(edge, q) < 0
  const nears = ([a, b]: Vec3[], other: Vec3[]): boolean =>
    other.some((p) => distance(p, closestOnSegment(p, a, b)) < gap)
  return !meetingPairs(boxTreeOf(Float64Array.from(boxes)), (i, j) => {
    const [e, f] = [edges[i], edges[j]]
    return ends[i].some((v) => ends[j].includes(v)) || !((parts(e, f) && parts(f, e)) || nears(e, f) || nears(f, e))
  })
}

/** Every vertex of a face lies within about `flatness` mm of its plane. */
export function planarFaces(mesh: Mesh, twins: Int32Array, flatness: number): PlanarFace[] {
  const { normals, areas } = facetsOf(mesh)
  const startOf = (h: number): Vec3 => vectorAt(mesh.positions, mesh.triangles[h])
  const sidesOf = (t: number): number[] => [3 * t, 3 * t + 1, 3 * t + 2]
  const regionOf = new Int32Array(areas.length).fill(-1)

  /** The plane follows the region as it grows, as one triangle's is too rough to carry far. */
  function grow(seed: number, slack: number, most: number): { members: number[]; origin: Vec3; normal: Vec3 } {
    const origin = startOf(3 * seed)
    let normal = vectorAt(normals, seed)
    let sum = scale(normal, areas[seed])
    const members = [seed]
    regionOf[seed] = seed
    for (const t of members) {
      for (const h of sidesOf(t)) {
        const other = triangleOfHalfEdge(twins[h])
        if (members.length >= most || regionOf[other] >= 0 || dot(vectorAt(normals, other), normal) < 0.9) continue
        if (cornersOf(mesh, other).some((p) => Math.abs(dot(sub(p, origin), normal)) > slack)) continue
        regionOf[other] = seed
        members.push(other)
        normal = unit((sum = along(sum, vectorAt(normals, other), areas[other])))
      }
    }
    return { members, origin, normal }
  }

  /** A region that drifts off its plane, folds over or has a fragile hole is tried again flatter, then smaller. */
  function faceAround(seed: number): PlanarFace | undefined {
    for (let [slack, most] = [flatness, Infinity]; most > 1;) {
      const { members, origin, normal } = grow(seed, slack, most)
      const rim = members.flatMap(sidesOf).filter((h) => regionOf[triangleOfHalfEdge(twins[h])] !== seed)
      const loops = simpleLoops(mesh.triangles, rim)
      /** Negative for a hole. */
      const widthOf = (loop: number[]): number =>
        (2 * dot(vectorArea(loop.map(startOf)), normal)) / loopLength(loop.map(startOf))
      const holes = loops.filter((loop) => widthOf(loop) < -NARROWEST_HOLE * flatness)
      const outer = loops.filter((loop) => !holes.includes(loop))
      const isFlat = rim.every((h) => Math.abs(dot(sub(startOf(h), origin), normal)) <= 2 * flatness)
      const loopsTouch =
        new Set(rim.map((h) => mesh.triangles[h])).size < rim.length || crosses(mesh, rim, normal, 2 * flatness)
      if (isFlat && !loopsTouch && outer.length === 1 && widthOf(outer[0]) > 0)
        return { origin, normal, loops: [...outer, ...holes] }
      for (const t of members) regionOf[t] = -1
      if (!isFlat && slack === flatness) slack /= 8
      else most = members.length >> 1
    }
  }

  function alone(t: number): PlanarFace {
    regionOf[t] = t
    return { origin: startOf(3 * t), normal: areas[t] ? vectorAt(normals, t) : [0, 0, 1], loops: [sidesOf(t)] }
  }

  const faces: PlanarFace[] = []
  for (const seed of [...areas.keys()].sort((a, b) => areas[b] - areas[a])) {
    if (regionOf[seed] < 0) faces.push(faceAround(seed) ?? alone(seed))
  }
  return faces
}
