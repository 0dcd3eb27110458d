// The plain shape of each side action, before the part's shadow is taken from it. All in the action's frame.
import { boxDiagonal } from '../../geometry/box'
import { clamp, radians } from '../../geometry/scalar'
import { type Vec3 } from '../../geometry/vec3'
import { triangleCount, subMesh, type Mesh } from '../../mesh/mesh'
import { NUDGE, type Setup } from '../setup'
import { type Window } from './window'

export interface Tool {
  /** The tool is the union of the convex hulls of these sets of points. */
  hulls: Vec3[][]
  /** Bounds all of them, as far as the part reaches. */
  window: Window
  /** Set for an inner action: the part beyond this depth is never reached, and casts no shadow on it. */
  reach?: number
  /** For an inner action: how far it retracts, and its rod's angle from the pull if it can be driven as a lifter. */
  stroke?: number
  rodAngle?: number
}

export interface ToolOptions {
  spacing: number
  partingLevel: number
  /** Rectangles and circles with flat ends; chamfered heads with straight sides; or chamfered heads that widen outward. */
  shape: 'square' | 'snug' | 'cones'
  /** Scales the shoulders, for another try. */
  boldness: number
  /** The action's place in the order. Each is a hair slimmer than the last: sides that coincide would leave it films. */
  rank: number
}

/** Of the sides of a slide, where they are clear of the part. */
export const SLIDE_TAPER = radians(3)
const MARGIN_SHARE = 0.02
export const marginOf = ({ bounds, wall, tolerance }: Setup, { boldness, rank }: ToolOptions): number =>
  boldness * clamp(MARGIN_SHARE * boxDiagonal(bounds), Math.min(0.8, wall / 8), wall / 4) - 4 * NUDGE * tolerance * rank

/** The triangles whose bounds come within `margin` of the window. */
export function withinWindow(mesh: Mesh, { min, max }: Window, margin: number): Mesh {
  const { positions, triangles } = mesh
  const chosen: number[] = []
  for (let t = 0; t < triangleCount(mesh); t++) {
    const meets = (k: number): boolean => {
      const a = positions[3 * triangles[3 * t] + k], b = positions[3 * triangles[3 * t + 1] + k], c = positions[3 * triangles[3 * t + 2] + k] // prettier-ignore
      return Math.min(a, b, c) < max[k] + margin && Math.max(a, b, c) > min[k] - margin
    }
    if (meets(0) && meets(1)) chosen.push(t)
  }
  return subMesh(mesh, chosen)
}
