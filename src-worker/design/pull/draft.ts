// Side, draft and undercuts of a part along one pull. What a face can be seen from decides its side.
import { frameAlong } from '../../geometry/frame'
import { degrees, radians } from '../../geometry/scalar'
import { dot, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf, type Facets } from '../../mesh/measure'
import { meshInto, toleranceOf, type Mesh } from '../../mesh/mesh'
import { trueNormalsOf, type Part } from '../../mesh/part'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../../mesh/topology'
import { interferenceOf } from '../../visibility/interference'
import { BACKWARD, divideByShadows, FORWARD, type DividedSurface } from '../../visibility/shadows'
import { ABOVE, BELOW, blockedSides } from '../../visibility/sweep'
import { sweepSceneOf } from '../../visibility/sweep-scene'
import { DRAFT_SLACK } from './candidate'
import { extentAlong } from './seeds'

/** The classes of a fragment, in the order of the legend. */
export const CAVITY_SIDE = 0
export const CORE_SIDE = 1
export const LOW_DRAFT = 2
export const UNDERCUT = 3

/** Sine of the draft below which a wall that is open both ways may go to either half. */
const UPRIGHT = 1e-3

/** The part's surface, in the part's frame, with partly hidden triangles divided. Arrays have one entry per fragment. */
export interface PullAnalysis extends DividedSurface {
  /** `reach` gives the side: FORWARD for the cavity, BACKWARD for the core, both for a wall that either can form. */
  classes: Uint8Array
  /** Degrees towards the half that forms the fragment; negative in an undercut. */
  drafts: Float32Array
  /** In mm², by class; they add up to the part's area. */
  areas: { cavity: number; core: number; lowDraft: number; undercut: number }
  /** The part's shadow along the pull, in mm². */
  projectedArea: number
  /** The part's extent along the pull, in mm. */
  depth: number
  /** In degrees, outside the undercuts, and a place that has it. */
  leastDraft: number
  leastDraftAt: Vec3
}

/**
 * `draft` is the required draft in degrees. Pass `free` if the exact test has been run on this pull already. Draft is
 * measured on the true normals of CAD faces where they are `known`.
 */
export function analysePull(
  mesh: Mesh,
  pull: Vec3,
  draft: number,
  free?: boolean,
  known?: Part['normals'],
): PullAnalysis {
  const [x, y, z] = unit(pull)
  const tolerance = toleranceOf(mesh)
  const facets = facetsOf(mesh)
  const normals = known ? trueNormalsOf({ mesh, normals: known }) : facets.normals
  const rises = facets.areas.map((_, t) => normals[3 * t] * x + normals[3 * t + 1] * y + normals[3 * t + 2] * z)
  // The exact test has the last word: along a free pull, whatever seems hidden is noise.
  const surface =
    (free ?? isFree(mesh, pull, tolerance))
      ? undivided(mesh, rises, blockedSides(sweepSceneOf(mesh, tolerance, undefined, facets), pull))
      : divideByShadows(mesh, pull, mesh, tolerance)
  const { source, reach } = surface

  const guides = guidesOf(mesh, facets, tolerance).map((guide, t) =>
    known && vectorAt(known, t).some(Boolean) ? t : guide,
  )
  const { areas: sizes } = facetsOf(surface.mesh)
  const required = DRAFT_SLACK * Math.sin(radians(draft))
  const classes = new Uint8Array(source.length)
  const drafts = new Float32Array(source.length)
  const totals = [0, 0, 0, 0]
  let [projectedArea, leastDraft, flattest] = [0, 90, 0]
  for (let f = 0; f < source.length; f++) {
    const rise = rises[guides[source[f]]]
    const toCore = reach[f] === BACKWARD || (reach[f] !== FORWARD && rise < -1e-6)
    // A face that leans away from its half by less than the tolerance is upright. A guide may lie across a crease.
    const leansBack = (toCore ? -rise : rise) < 0 && guides[source[f]] === source[f]
    const sine = reach[f] === 0 ? -Math.abs(rise) : leansBack ? 0 : Math.abs(rise)
    drafts[f] = degrees(Math.asin(Math.max(-1, Math.min(1, sine))))
    classes[f] = reach[f] === 0 ? UNDERCUT : sine < required ? LOW_DRAFT : toCore ? CORE_SIDE : CAVITY_SIDE
    totals[classes[f]] += sizes[f]
    if (reach[f] & FORWARD) projectedArea += sizes[f] * Math.max(0, dot(vectorAt(facets.normals, source[f]), [x, y, z]))
    if (reach[f] !== 0 && sizes[f] > 0 && drafts[f] < leastDraft) [leastDraft, flattest] = [drafts[f], f]
  }
  const [cavity, core, lowDraft, undercut] = totals
  return {
    ...surface,
    classes,
    drafts,
    areas: { cavity, core, lowDraft, undercut },
    projectedArea,
    depth: extentAlong(mesh, [x, y, z]),
    leastDraft,
    leastDraftAt: middleOf(surface.mesh, flattest),
  }
}

/** Along a free pull no shadow falls on the part, so one probe settles each triangle. */
function undivided(mesh: Mesh, rises: Float64Array, blocked: Uint8Array): DividedSurface {
  const reach = blocked.map((sides, t) => {
    if (sides === BELOW) return FORWARD
    if (sides === ABOVE) return BACKWARD
    return rises[t] > UPRIGHT ? FORWARD : rises[t] < -UPRIGHT ? BACKWARD : FORWARD | BACKWARD
  })
  return { mesh, source: Uint32Array.from(blocked.keys()), reach }
}

export function middleOf({ positions, triangles }: Mesh, t: number): Vec3 {
  const [a, b, c] = [0, 1, 2].map((k) => vectorAt(positions, triangles[3 * t + k]))
  return [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3, (a[2] + b[2] + c[2]) / 3]
}

function isFree(mesh: Mesh, pull: Vec3, tolerance: number): boolean {
  const local = meshInto(frameAlong(pull, undefined, vectorAt(mesh.positions, 0)), mesh)
  return interferenceOf(local, local, tolerance).locks.length === 0
}

/**
 * The triangle whose normal stands for each triangle: its own, but for a sliver narrower than the tolerance, whose
 * normal is noise. That takes the normal of the wider triangle across its longest edge, if there is one.
 */
function guidesOf(mesh: Mesh, { areas }: Facets, tolerance: number): Uint32Array {
  const { positions: p, triangles } = mesh
  const longest = new Uint32Array(areas.length)
  const widths = areas.map((area, t) => {
    let most = 0
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      const a = 3 * triangles[h], b = 3 * triangles[nextHalfEdge(h)] // prettier-ignore
      const squared = (p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2 + (p[a + 2] - p[b + 2]) ** 2
      if (squared >= most) [most, longest[t]] = [squared, h]
    }
    return (2 * area) / Math.sqrt(most) || 0
  })
  const guides = longest.map((_, t) => t)
  let twins: Int32Array | undefined
  for (let t = 0; t < areas.length; t++) {
    while (widths[guides[t]] < tolerance) {
      const across = triangleOfHalfEdge((twins ??= twinsOf(mesh))[longest[guides[t]]])
      if (!(widths[across] > widths[guides[t]])) break
      guides[t] = across
    }
  }
  return guides
}
