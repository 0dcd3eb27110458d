// What the search for a pull keeps about a part, and the one exact test.
import { frameAlong, pointOutOf, type Frame } from '../../geometry/frame'
import { radians } from '../../geometry/scalar'
import { dot, vectorAt, Z, type Vec3 } from '../../geometry/vec3'
import { facetsOf, type Facets } from '../../mesh/measure'
import { meshInto, toleranceOf, type Mesh } from '../../mesh/mesh'
import type { Part } from '../../mesh/part'
import { interferenceOf } from '../../visibility/interference'
import { sweepSceneOf, type SweepScene } from '../../visibility/sweep-scene'
import { seedDirections, type Seed } from './seeds'

export interface Survey {
  mesh: Mesh
  facets: Facets
  area: number
  tolerance: number
  /** The required draft, in radians. */
  draft: number
  seeds: Seed[]
  /** The part's own frame. Samples are laid out in it, so that the answer turns with the part. */
  frame: Frame
  /** With few probes: enough to rank the seeds. */
  scene: SweepScene
}

/** Probes stand this many tolerances off the surface. */
export const LIFT = 0.75
/** The share of the surface that probes in tight corners may report as trapped along a free pull. */
export const PROBE_NOISE = 2e-3

/** `draft` is in degrees. */
export function surveyOf({ mesh, faceIds }: Part, draft = 1): Survey {
  const facets = facetsOf(mesh)
  const tolerance = toleranceOf(mesh)
  const seeds = seedDirections(mesh, faceIds, facets)
  const main = seeds[0]?.direction ?? Z
  const second = seeds.find(({ direction }) => Math.abs(dot(direction, main)) < 0.9)
  const scene = sweepSceneOf(mesh, LIFT * tolerance, Math.min(4096, 512 + facets.areas.length), facets)
  // Seeds have no sign of their own: take it from a probe, which moves with the part.
  const offset = vectorAt(scene.probes, 0).map((x, k) => x - scene.probes[3 * (scene.weights.length >> 1) + k]) as Vec3
  const signed = (d: Vec3): Vec3 => d.map((x) => (dot(d, offset) < 0 ? -x : x)) as Vec3
  const frame = frameAlong(signed(main), second && signed(second.direction), scene.centre)
  const area = facets.areas.reduce((sum, one) => sum + one, 0)
  return { mesh, facets, area, tolerance, draft: radians(draft), seeds, frame, scene }
}

/** Up to `wanted` points of the surface that are locked along `direction`, on exact geometry. None: the pull is free. */
export function locksAlong({ mesh, frame: own, tolerance }: Survey, direction: Vec3, wanted = 1): Vec3[] {
  const frame = frameAlong(direction, Math.abs(dot(own.x, direction)) < 0.9 ? own.x : own.z, own.origin)
  const local = meshInto(frame, mesh)
  return interferenceOf(local, local, tolerance, Infinity, wanted).locks.map((p) => pointOutOf(frame, p))
}
