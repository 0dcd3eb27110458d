// Points that stand for a surface when asking what a cutter reaches.
import { seededRandom } from '../../geometry/scalar'
import { meanOf } from '../../geometry/triangle'
import { along, lerp, sub, vectorAt } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, type Mesh } from '../../mesh/mesh'
import { surfaceSamples, type SurfaceSample } from '../../mesh/samples'
import { altitudeOf } from '../../mesh/stitch'
import { sweepSceneOf, type SweepScene } from '../../visibility/sweep-scene'

/** How far a probe at a triangle's corner stands towards its middle. */
const OFF_CORNER = 0.03

/**
 * `count` probes spread by area, the middle of every triangle, and the corners of the large ones, where shadows start.
 * Triangles much narrower than the tolerance have no normal to trust, and get none.
 */
export function probesOn(mesh: Mesh, count: number, tolerance: number): SurfaceSample[] {
  const facets = facetsOf(mesh)
  const large = facets.areas.reduce((sum, area) => sum + area, 0) / count
  const isWide = facets.areas.map((_, t) => +(altitudeOf(cornersOf(mesh, t)) > tolerance / 2))
  const probes = surfaceSamples(mesh, count, seededRandom(3), facets).filter(({ triangle }) => isWide[triangle])
  facets.areas.forEach((area, triangle) => {
    if (!isWide[triangle]) return
    const corners = cornersOf(mesh, triangle)
    const [middle, normal] = [meanOf(corners), vectorAt(facets.normals, triangle)]
    probes.push({ point: middle, normal, triangle })
    if (area > large) for (const p of corners) probes.push({ point: lerp(p, middle, OFF_CORNER), normal, triangle })
  })
  return probes
}

/** At most `count` of the items, evenly spaced. */
export const thinned = <T>(items: T[], count: number): T[] =>
  items.length <= count ? items : Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)])

/** The SIMD kernel's scene for the given probes, each `lift` off the surface and of weight 1. */
export function sceneWith(mesh: Mesh, probes: SurfaceSample[], lift: number): SweepScene {
  const scene = sweepSceneOf(mesh, lift, 1)
  return {
    ...scene,
    probes: new Float32Array(probes.flatMap(({ point, normal }) => sub(along(point, normal, lift), scene.centre))),
    weights: new Float32Array(probes.length).fill(1),
    sources: Uint32Array.from(probes, ({ triangle }) => triangle),
  }
}
