import type { Vec3 } from '../../../geometry/vec3'

/**
 * `overhang` is what a protrusion shades; `groove` runs all round the pull, outside or inside;
 * `intersecting` is side-cored depressions that meet with no edge loop between them.
 */
export type FeatureKind = 'protrusion' | 'overhang' | 'blind' | 'through' | 'groove' | 'intersecting' | 'sealed-void'

/**
 * - `none`: the two halves form it.
 * - `side-core`: any one of its directions frees it.
 * - `side-cores`: its directions free it only together.
 * - `lifter`: a direction frees it, but the part stops that move after `room`.
 * - `split-core`: some of it lies behind other surface of the same cavity, where no straight pull reaches.
 * - `not-moldable`: it has no opening.
 */
export type Verdict = 'none' | 'side-core' | 'side-cores' | 'lifter' | 'split-core' | 'not-moldable'

/** Lengths are in mm; directions are unit vectors in the part's frame. */
export interface Feature {
  /** From 1, in the order of the list. */
  id: number
  /** The number that a mold gives the undercut along this pull. A protrusion has none. */
  undercut?: number
  kind: FeatureKind
  verdict: Verdict
  directions: Vec3[]
  area: number
  /** The part of the area that neither half reaches. */
  undercutArea: number
  /** A depression's extent along its direction; with several or none, its width across the pull. A protrusion's height. */
  depth: number
  /** For a protrusion, its own; else what is trapped between the floors and roofs, which filling would add. */
  volume: number
  /** A point on it. */
  at: Vec3
  /** Its mouths, the loop that divides it from its parent, or a protrusion's foot. */
  loops: Vec3[][]
  /** The feature that it opens into, stands in or is shaded by. */
  parent?: number
  children: number[]
  /** How it meets other side-cored depressions: across a closed loop of convex edges, or without one. */
  intersection?: 'bounded' | 'unbounded'
  /** How far a lifter or split core can move along its direction before it meets the part. */
  room?: number
  /** For a split core: a point that no direction frees from outside. */
  trappedAt?: Vec3
}

/** A loop along which steel must seal against steel. */
export interface ShutOff {
  loop: Vec3[]
  /** The feature whose side core a half meets here. Without one, the two halves meet through a window. */
  feature?: number
}
