import { boundsOf, boxCentre } from '../geometry/box'
import type { Vec3 } from '../geometry/vec3'
import { facetsOf, type Facets } from '../mesh/measure'
import type { Mesh } from '../mesh/mesh'

/** A closed mesh and probes in the air just off it, in float32 about `centre`. Treat as immutable. */
export interface SweepScene {
  centre: Vec3
  vertices: Float32Array
  corners: Uint32Array
  normals: Float32Array
  probes: Float32Array
  /** The area that each probe stands for, and the triangle that it was lifted from. */
  weights: Float32Array
  sources: Uint32Array
}

/** Steps of a sequence that fills the unit square evenly: the reciprocals of the plastic number and its square. */
const STEP_U = 0.7548776662466927
const STEP_V = 0.5698402909980532

/**
 * Probes stand `lift` mm off the surface, so an undercut no deeper than that traps none. With a `count` they are
 * spread evenly by area, whatever the tessellation; without, there is one over the middle of each triangle.
 */
export function sweepSceneOf(mesh: Mesh, lift: number, count?: number, facets: Facets = facetsOf(mesh)): SweepScene {
  const { positions, triangles } = mesh
  const { normals, areas } = facets
  const centre = boxCentre(boundsOf(positions))
  const vertices = new Float32Array(positions.length)
  for (let i = 0; i < positions.length; i++) vertices[i] = positions[i] - centre[i % 3]

  const total = count ?? areas.length
  const probes = new Float32Array(3 * total)
  const weights = new Float32Array(total)
  const sources = new Uint32Array(total)
  const place = (probe: number, t: number, u: number, v: number, weight: number): void => {
    for (let k = 0; k < 3; k++) {
      const a = positions[3 * triangles[3 * t] + k]
      const b = positions[3 * triangles[3 * t + 1] + k]
      const c = positions[3 * triangles[3 * t + 2] + k]
      probes[3 * probe + k] = a - centre[k] + u * (b - a) + v * (c - a) + lift * normals[3 * t + k]
    }
    weights[probe] = weight
    sources[probe] = t
  }

  if (count === undefined) for (let t = 0; t < total; t++) place(t, t, 1 / 3, 1 / 3, areas[t])
  else {
    const share = areas.reduce((sum, area) => sum + area, 0) / count
    for (let probe = 0, t = 0, passed = areas[0]; probe < count; probe++) {
      // The odd offset keeps probes off the borders between equal triangles, where rounding would choose.
      while (passed < (probe + STEP_V) * share && t < areas.length - 1) passed += areas[++t]
      const u = ((probe + 0.5) * STEP_U) % 1
      const v = ((probe + 0.5) * STEP_V) % 1
      if (u + v > 1) place(probe, t, 1 - u, 1 - v, share)
      else place(probe, t, u, v, share)
    }
  }
  return { centre, vertices, corners: triangles, normals: new Float32Array(normals), probes, weights, sources }
}

/** A scene whose probes are the given points in the air, each of weight 1 and from no triangle. */
export function sceneWithProbes(mesh: Mesh, points: Vec3[]): SweepScene {
  const scene = sweepSceneOf(mesh, 0, 0)
  const probes = new Float32Array(3 * points.length).map(
    (_, i) => points[Math.floor(i / 3)][i % 3] - scene.centre[i % 3],
  )
  return { ...scene, probes, weights: new Float32Array(points.length).fill(1), sources: new Uint32Array(points.length) }
}
