// What a thin, long cutter reaches when a piece turns about one axis.
import { frameAlong } from '../../../geometry/frame'
import { along, dot, scale, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { RayCaster } from '../../../spatial/ray-caster'
import { ANGLE_SLACK } from '../../../fabrication/printing/overhang'
import { alignedFrame } from './axes'
import { centroidsOf } from './body'
import { grainOf } from './map'
import { refined, sampledTriangles } from './remesh'

/** About so many triangles are tested, and the smaller ones by area. */
const PROBES = 3000

export interface Turning {
  axis: Vec3
  /** The share of the area that no direction reaches. */
  hidden: number
}

/**
 * Tests `directions` even directions square to the axis, from centroids lifted by `lift` mm, so that faces along the
 * cutter count as reached. Without an axis, the best of the three to which the piece's normals align is taken.
 */
export function turningOf(mesh: Mesh, directions: number, lift: number, axis?: Vec3): Turning {
  const caster = new RayCaster(mesh)
  const probes = probesOf(refined(mesh, 3 * grainOf(mesh), PROBES), lift)
  const total = probes.reduce((sum, { area }) => sum + area, 0)
  const about = (axis: Vec3): Turning => {
    const { x, y } = frameAlong(axis)
    const step = (2 * Math.PI) / directions
    const ring = Array.from({ length: directions }, (_, k) =>
      along(scale(x, Math.cos(k * step)), y, Math.sin(k * step)),
    )
    let hidden = 0
    for (const { point, normal, area } of probes) {
      // The direction nearest the normal is the likeliest to be clear.
      const first = Math.round(Math.atan2(dot(normal, y), dot(normal, x)) / step) + directions
      const isReached = ring.some((_, k) => {
        const direction = ring[(first + k) % directions]
        return dot(normal, direction) >= -ANGLE_SLACK && !caster.blocked(point, direction)
      })
      if (!isReached) hidden += area
    }
    return { axis, hidden: hidden / total }
  }
  if (axis) return about(axis)
  const { x, y, z } = alignedFrame(mesh, PROBES / 10)
  let best = about(z)
  for (const other of [x, y]) if (best.hidden > 0) best = [best, about(other)].sort((a, b) => a.hidden - b.hidden)[0]
  return best
}

function probesOf(mesh: Mesh, lift: number): { point: Vec3; normal: Vec3; area: number }[] {
  const { normals, areas } = facetsOf(mesh)
  const centroids = centroidsOf(mesh)
  return sampledTriangles(areas, PROBES).map(({ triangle, area }) => {
    const normal = vectorAt(normals, triangle)
    return { point: along(vectorAt(centroids, triangle), normal, lift), normal, area }
  })
}
