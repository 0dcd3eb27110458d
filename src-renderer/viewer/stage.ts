// What the viewer is asked to show. Every `frame` is given in the part's own coordinates.
import {
  pointInto,
  pointOutOf,
  type Colouring,
  type Curve,
  type Frame,
  type Mesh,
  type Step,
  type Vec3,
} from '../../src-worker/api'

export type Paint =
  | { colour: string }
  /** sRGB bytes, three per triangle. */
  | { colours: Uint8Array }
  | { colouring: Colouring }
  /** Draft and undercuts, worked out on the GPU. `pull` is in the body's frame. */
  | { pull: Vec3; draft: number }

export interface Body {
  /** Unique on its stage. */
  name: string
  mesh: Mesh
  frame: Frame
  /** Without it only the edges are drawn, though the body can still be picked. */
  paint?: Paint
  faceIds?: Uint32Array
  hasEdges?: boolean
  /** Gets a cap where the section plane cuts it, for which it must be closed. */
  capped?: boolean
  glass?: boolean
  /** It is in the list of solids, where it can be hidden. */
  listed?: boolean
  /** Where surfaces coincide, the higher layer shows. From 0 to 3. */
  layer?: number
}

export interface Stage {
  /** Shown with its z up. */
  frame: Frame
  bodies: Body[]
  curves: (Curve & { frame: Frame })[]
  /** In the stage's frame; they name bodies. */
  steps: Step[]
}

/** A direction drawn through the middle of the stage, given in the part's frame. */
export interface Arrow {
  label: string
  direction: Vec3
  colour: string
  /** Makes its tip a handle. `done` is false while it is being dragged. */
  aim?(direction: Vec3, done: boolean): void
}

export interface Section {
  axis: 0 | 1 | 2
  /** From 0 to 1 across the stage. */
  at: number
  flipped: boolean
}

/** A place on a body's surface. */
export interface Hit {
  body: Body
  triangle: number
  /** In the stage's frame, where the body now is. */
  point: Vec3
  /** The same place in the body's own coordinates. */
  local: Vec3
}

export const pointBetween = (from: Frame, to: Frame, point: Vec3): Vec3 => pointInto(to, pointOutOf(from, point))
