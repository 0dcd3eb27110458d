// What is decided about undercuts, and the moving steel that follows from it. All is in the mold's frame, in mm.
import { frameAlong, type Frame } from '../../geometry/frame'
import type { Plane } from '../../geometry/plane'
import { cross, Z, type Vec3 } from '../../geometry/vec3'
import type { RayCaster } from '../../spatial/ray-caster'
import type { Treatment } from '../details-schema'
import type { MoldParameters } from '../schema'
import type { PlacedPart } from '../setup'
import type { Undercut } from '../undercuts/undercuts'
import type { Window } from './window'

export type Half = 'core' | 'cavity'

/** The share of one undercut that one action forms. */
export interface Share {
  undercut: Undercut
  direction: Vec3
  points: Vec3[]
  /** Its bounds in the action's frame. */
  window: Window
  /** It is a round bore. */
  isRound: boolean
  /** The travel that just clears it. */
  depth: number
  /** Where it meets the other shares of the undercut, each with the direction of that share. Normals point to them. */
  joints: (Plane & { other: Vec3 })[]
}

interface Moving {
  direction: Vec3
  shares: Share[]
  depth: number
  cost: number
}

/** A slide, a core pin or one block of a split. It comes from outside the block. */
export interface Slide extends Moving {
  kind: 'slide'
  isSplit: boolean
  /** The designer's least width. */
  width?: number
}

/** Steel inside one half, which retracts into the room between the part's walls. */
export interface InnerAction extends Moving {
  kind: 'lifter' | 'insert'
  half: Half
  stroke: number
  /** In the frame of the level direction: its sides, and its front. */
  left: number
  right: number
  front: number
  /** Heights: `heel` is just past the part on the half's side, and `crown` is in the part's wall on the other. */
  heel: number
  crown: number
  /** Its back at the heel. Towards the crown, a lifter's back leans with its rod. */
  back: number
}

export type Action = Slide | InnerAction

export interface Decision {
  undercut: Undercut
  treatment: Treatment
  side: 'outside' | 'inside'
  isChosen: boolean
  /**
   * For a bump-off: the half that the part is stripped from, if it is one alone; the stretch in percent; and whether
   * it may tear.
   */
  stripping?: { half?: Half; strain: number; isRisky: boolean }
  /** Set if its actions cannot reach its corners, which are filled: how deep they are, or 0 if that is noise. */
  cornerDepth?: number
  /** A sentence for the designer. */
  note: string
}

export interface Plan {
  decisions: Decision[]
  /** In the order in which they are cut from the block. */
  actions: Action[]
  cost: number
  /** The search among the slides' directions ran to its end. */
  proven: boolean
  /** Sentences on the designer's choices that could not be applied. */
  notes: string[]
}

/** What every step of planning works on. */
export interface Planning extends PlacedPart {
  parameters: MoldParameters
  /** Against the part inset by `ACTION_INSET`, so that steel may slide along its faces. */
  rays: RayCaster
  flawDepth: number
}

/** In tolerances: how far inside the part the actions' cutters run. */
export const ACTION_INSET = 0.3

/** The frame of an action: it retracts along +z, x is level, and y points up the pull. */
export const actionFrame = (direction: Vec3): Frame => frameAlong(direction, cross(Z, direction))

/** C = γ Lᵏ + C′ + χ L for one action that must travel L. */
export const costOf = (costs: MoldParameters, isInner: boolean, travel: number): number =>
  costs.machiningCost * travel ** costs.strokeExponent +
  (isInner ? costs.coreActionCost : costs.actionCost) +
  costs.cycleCost * travel
