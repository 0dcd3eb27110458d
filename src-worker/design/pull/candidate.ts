// The figures of one pull, and what a designer makes of them.
import { frameAlong } from '../../geometry/frame'
import { angleBetweenAxes, ringAround } from '../../geometry/sphere'
import { dot, negate, type Vec3 } from '../../geometry/vec3'
import { ABOVE, BELOW, blockedSides } from '../../visibility/sweep'
import type { PullCandidate } from './candidate-schema'
import { extentAlong } from './seeds'
import type { Survey } from './survey'

/** A face drawn with exactly the required draft tessellates to a little less. */
export const DRAFT_SLACK = 0.98

/** `direction` has either sign. `undercutArea` is an estimate, and counts only when the pull is not free. */
export function candidateOf(survey: Survey, direction: Vec3, free: boolean, undercutArea: number): PullCandidate {
  const { facing, lowDraftArea } = areasAlong(survey, direction)
  const blocked = blockedSides(survey.scene, direction)
  const { sources, weights } = survey.scene
  const { normals: n } = survey.facets
  // Each layer of the shadow but the first has a trapped floor and a trapped roof.
  let hidden = 0
  for (let i = 0; !free && i < blocked.length; i++) {
    const t = 3 * sources[i]
    if (blocked[i] === (ABOVE | BELOW))
      hidden += (weights[i] * Math.abs(dot([n[t], n[t + 1], n[t + 2]], direction))) / 2
  }
  return {
    direction: facesOutward(survey, direction, blocked) ? direction : negate(direction),
    free,
    // A lock is at least a tolerance wide, even if no probe fell into it.
    undercutArea: free ? 0 : Math.max(undercutArea, survey.tolerance ** 2),
    projectedArea: facing - hidden,
    depth: extentAlong(survey.mesh, direction),
    lowDraftArea,
    natural: isNatural(survey, direction),
  }
}

export const isNatural = ({ seeds }: Survey, direction: Vec3): boolean =>
  seeds.some((seed) => seed.origin === 'faces' && angleBetweenAxes(seed.direction, direction) < 1e-5)

function areasAlong({ facets, draft }: Survey, [x, y, z]: Vec3): { facing: number; lowDraftArea: number } {
  const { normals: n, areas } = facets
  const least = DRAFT_SLACK * Math.sin(draft)
  let facing = 0
  let lowDraftArea = 0
  for (let t = 0; t < areas.length; t++) {
    const rise = Math.abs(n[3 * t] * x + n[3 * t + 1] * y + n[3 * t + 2] * z)
    facing += (rise * areas[t]) / 2
    if (rise < least) lowDraftArea += areas[t]
  }
  return { facing, lowDraftArea }
}

/**
 * Whether the outside is on the + side. A part shrinks onto walls that face its middle, so the side with more of
 * those is the core's; on a part with none, the side that bulges more is the cavity's.
 */
function facesOutward({ scene, facets, frame }: Survey, direction: Vec3, blocked: Uint8Array): boolean {
  const { probes: p, sources } = scene
  const { normals: n } = facets
  const [dx, dy, dz] = direction
  const middle = [0, 0, 0]
  for (let i = 0; i < p.length; i++) middle[i % 3] += p[i] / blocked.length
  let [lead, scale] = [0, 0]
  for (let i = 0; i < blocked.length; i++) {
    const t = 3 * sources[i]
    const x = p[3 * i] - middle[0], y = p[3 * i + 1] - middle[1], z = p[3 * i + 2] - middle[2] // prettier-ignore
    const rise = n[t] * dx + n[t + 1] * dy + n[t + 2] * dz
    const outward = n[t] * x + n[t + 1] * y + n[t + 2] * z - rise * (x * dx + y * dy + z * dz)
    const side = blocked[i] === BELOW ? 1 : blocked[i] === ABOVE ? -1 : 0
    lead += side * (outward < 0 ? outward : 0.1 * outward)
    scale += Math.abs(outward)
  }
  if (Math.abs(lead) > 2e-3 * scale) return lead > 0
  // Both sides alike: up in the file if the pull is one of its axes, else a sense that turns with the part.
  if (direction.some((x) => Math.abs(x) === 1)) return dx + dy + dz > 0
  return dot(direction, frame.z) + 0.37 * dot(direction, frame.x) + 0.11 * dot(direction, frame.y) > 0
}

/** How far, in mm along the pull, the outline's outermost points are from fitting one plane. */
function partingStep({ mesh, frame, tolerance }: Survey, direction: Vec3): number {
  const { positions: p } = mesh
  const [dx, dy, dz] = direction
  const towards = frameAlong(direction, Math.abs(dot(frame.x, direction)) < 0.9 ? frame.x : frame.z).x
  let [floor, ceiling] = [-Infinity, Infinity]
  for (const [x, y, z] of ringAround(direction, Math.PI / 2, 8, towards)) {
    let reach = -Infinity
    for (let i = 0; i < p.length; i += 3) reach = Math.max(reach, p[i] * x + p[i + 1] * y + p[i + 2] * z)
    let [low, high] = [Infinity, -Infinity]
    for (let i = 0; i < p.length; i += 3) {
      if (p[i] * x + p[i + 1] * y + p[i + 2] * z < reach - tolerance) continue
      const height = p[i] * dx + p[i + 1] * dy + p[i + 2] * dz
      low = Math.min(low, height)
      high = Math.max(high, height)
    }
    floor = Math.max(floor, low)
    ceiling = Math.min(ceiling, high)
  }
  return Math.max(0, floor - ceiling)
}

/**
 * What speaks against a pull apart from undercuts, as a pure number: walls with too little draft, a deep draw, a
 * parting line that leaves its plane, and an axis that is not the part's own.
 */
export function drawbackOf(survey: Survey, direction: Vec3): number {
  const { facing, lowDraftArea } = areasAlong(survey, direction)
  const depth = extentAlong(survey.mesh, direction)
  const size = Math.hypot(depth, Math.sqrt(facing))
  const seed = survey.seeds.find((one) => angleBetweenAxes(one.direction, direction) < 1e-5)
  const foreign =
    seed?.origin === 'faces' ? 0.5 * (1 - Math.sqrt(Math.min(1, seed.weight))) : seed?.origin === 'shape' ? 0.5 : 1
  return (0.5 * lowDraftArea) / survey.area + (0.7 * depth + 2 * partingStep(survey, direction)) / size + foreign
}
