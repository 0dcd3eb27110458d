// Meshes of the walls, the cavity and the idle space, straight from the lattice and without booleans.
import { meanOf } from '../../../geometry/triangle'
import type { Vec3 } from '../../../geometry/vec3'
import { meshOf, type Mesh } from '../../../mesh/mesh'
import type { Cavity } from './cavity'
import { CAVITY, facesOf, IDLE, mergedFaces, polygonsOf } from './faces'
import { DEPTH_STEP, WALLS, type Lattice } from './lattice'
import { isReplaced, slantedPolygons } from './slant'

export interface Shapes {
  /** The cavity's surface in loose triangles no larger than a pin, to measure and to paint. */
  tiles: Mesh
  /** Closed meshes, built on demand. */
  solids(): { cavity: Mesh; walls: Mesh[]; idle: Mesh }
}

export function shapesOf(lattice: Lattice, cavity: Cavity): Shapes {
  const faces = facesOf(lattice, cavity).filter((face) => !isReplaced(lattice, face))
  const slanted = WALLS.map((_, wall) => slantedPolygons(lattice, wall))
  const lining = slanted.flat().map((polygon) => [...polygon].reverse())
  return {
    tiles: looseMesh([...polygonsOf(faces, CAVITY), ...lining]),
    solids() {
      const merged = mergedFaces(faces)
      return {
        cavity: weldedMesh([...polygonsOf(merged, CAVITY), ...lining]),
        walls: slanted.map((polygons, wall) => weldedMesh([...polygonsOf(merged, wall), ...polygons])),
        idle: weldedMesh(polygonsOf(merged, IDLE)),
      }
    },
  }
}

function looseMesh(polygons: Vec3[][]): Mesh {
  const [positions, triangles]: number[][] = [[], []]
  for (const polygon of polygons) {
    const first = positions.length / 3
    for (const p of polygon) positions.push(p[0], p[1], p[2])
    for (let k = 2; k < polygon.length; k++) triangles.push(first, first + k - 1, first + k)
  }
  return meshOf(positions, triangles)
}

/** Convex polygons that close up, but for corners that lie on another's edge along an axis. */
function weldedMesh(polygons: Vec3[][]): Mesh {
  const points: Vec3[] = []
  /** Per axis, the vertices on each line along it. */
  const lines = [0, 1, 2].map(() => new Map<number, number[]>())
  const keyOf = (p: Vec3, axis: number): number => (p[(axis + 1) % 3] * 2 ** 23 + p[(axis + 2) % 3]) / DEPTH_STEP
  function vertexAt(p: Vec3): number {
    const known = lines[2].get(keyOf(p, 2))?.find((v) => points[v][2] === p[2])
    if (known !== undefined) return known
    lines.forEach((line, axis) => line.get(keyOf(p, axis))?.push(points.length) ?? line.set(keyOf(p, axis), [points.length])) // prettier-ignore
    return points.push(p) - 1
  }
  function between(from: Vec3, to: Vec3): number[] {
    const axis = [0, 1, 2].find((k) => keyOf(from, k) === keyOf(to, k))
    if (axis === undefined) return []
    const shareOf = (v: number): number => (points[v][axis] - from[axis]) / (to[axis] - from[axis])
    const line = lines[axis].get(keyOf(from, axis))!
    return line.filter((v) => shareOf(v) > 0 && shareOf(v) < 1).sort((a, b) => shareOf(a) - shareOf(b))
  }

  const triangles: number[] = []
  for (const corners of polygons.map((polygon) => polygon.map(vertexAt))) {
    const ring = corners.flatMap((v, i) => [v, ...between(points[v], points[corners[(i + 1) % corners.length]])])
    if (ring.length === corners.length && ring.length <= 4) {
      for (let k = 2; k < ring.length; k++) triangles.push(ring[0], ring[k - 1], ring[k])
      continue
    }
    const centre = points.push(meanOf(corners.map((v) => points[v]))) - 1
    ring.forEach((v, i) => triangles.push(centre, v, ring[(i + 1) % ring.length]))
  }
  return meshOf(points.flat(), triangles)
}
