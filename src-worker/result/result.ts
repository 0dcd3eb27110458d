// What every method returns. One viewer, one exporter and one verifier serve them all.
import type { Frame } from '../geometry/frame'
import type { Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json | undefined }

/** `part` is the shape as molded and `void` is empty on purpose. Every other role is a piece. */
export type Role = 'part' | 'void' | 'cavity' | 'core' | 'slide' | 'lifter' | 'insert' | 'piece'

export interface Solid {
  /** Unique in its result: lower-case letters, digits and hyphens. */
  name: string
  role: Role
  mesh: Mesh
  /** #rrggbb, for a solid that stands for a material. The others are coloured by role. */
  colour?: string
}

export interface Step {
  move: string[]
  direction: Vec3
  /** In mm. Without it, and without a hinge, the solids travel for good. */
  distance?: number
  /** A point on the axis: the solids turn by `degrees` about `direction`, by the right-hand rule. */
  hinge?: Vec3
  degrees?: number
  /** It runs during the step before it, as a lifter moves in while it rises. Both are straight and have a distance. */
  simultaneous?: boolean
  /** In mm: how far the part, and only the part, may give way during this step, as it does at a bump-off. */
  flex?: number
}

export interface LegendEntry {
  label: string
  /** #rrggbb */
  colour: string
}

/** A surface painted per triangle, by class or by value. One that `standsAlone` is another shape than the part's. */
export type Colouring = { name: string; mesh: Mesh; standsAlone?: boolean } & (
  { classes: Uint8Array; legend: LegendEntry[] } | { values: Float32Array; unit: string; range: [number, number] }
)

export interface Curve {
  name: string
  /** Such as `parting-line`, `shut-off` or `toolpath`. */
  kind: string
  points: Vec3[]
  closed: boolean
}

export interface Figure {
  /** Stable, for programs. */
  key: string
  label: string
  value: number | string
  /** `mm`, `mm²` and `mm³` are converted for display in inches. */
  unit?: string
}

/** A column of a table, or an axis of a plot. */
export interface Heading {
  label: string
  unit?: string
}

export interface Table {
  title: string
  /** How to read it. */
  note?: string
  columns: Heading[]
  rows: {
    cells: (number | string)[]
    /** Says more about the row. */
    note?: string
    /** The row that the result is for. */
    isChosen?: boolean
    /** The parameters that would make it that row. */
    choices?: { [key: string]: Json }
  }[]
}

export interface Plot {
  title: string
  x: Heading
  y: Heading
  /** In order of x. */
  points: [number, number][]
  /** The point that the result is for. */
  chosen?: [number, number]
  /** Stretches of x that were ruled out. */
  excluded?: [number, number][]
}

export interface Warning {
  message: string
  /**
   * `undercut`: of an analysis, and silent once a mold releases it. `shop`: a shop finding, set by the verifier alone.
   * `import`: how the part differs from its file, or a defect of it.
   */
  kind?: 'undercut' | 'shop' | 'import'
  at?: Vec3
}

/** Something that the verifier found wrong. */
export interface Fault {
  check: 'solids' | 'tiling' | 'cavity' | 'motion'
  message: string
  /** Places that show it, in the closed position. */
  points: Vec3[]
}

/** What a toolmaker would object to in a mold that opens. */
export interface ShopFinding {
  rule: 'drive' | 'thin-steel' | 'rubbing'
  /** The name of the piece. */
  solid: string
  /** A sentence, with the figure and its limit. */
  message: string
  /** In the closed position. */
  at: Vec3
}

export interface Verification {
  /** In mm. */
  tolerance: number
  faults: Fault[]
  /** Only there if the shop rules were judged. */
  findings?: ShopFinding[]
}

export interface Result {
  status: 'ok' | 'infeasible'
  /** Why no design was found. */
  reason?: string
  /** Where a design that passes verification falls short of the method's goal, in a few words that head its verdict. */
  caveat?: string
  /** How a mold is worked. One for a press, whose pull is +z, is also judged by the shop rules. */
  tooling?: 'press' | 'hand'
  /** The frame of all geometry here, given in the part's frame. */
  frame: Frame
  /** What the solids fill: the block of a mold, or the part of a split. A pure analysis has none. */
  whole?: Mesh
  solids: Solid[]
  steps?: Step[]
  /** A melt-away mold, which needs no steps. */
  sacrificial?: boolean
  colourings: Colouring[]
  curves: Curve[]
  figures: Figure[]
  /** For the app to show. A method puts what programs need of them in `details` or `files`. */
  tables?: Table[]
  plots?: Plot[]
  warnings: Warning[]
  /** Further files for the export folder, such as G-code or CSV. */
  files: { name: string; bytes: Uint8Array }[]
  /** The method's own findings, written to result.json under `details`. */
  details: { [key: string]: Json | undefined }
  /** Set by the verifier, which ignores what it finds here. */
  verification?: Verification
}

export const isPiece = ({ role }: { role: Role }): boolean => role !== 'part' && role !== 'void'

export const resultOf = (frame: Frame, fields: Partial<Result> = {}): Result => ({
  status: 'ok',
  frame,
  solids: [],
  colourings: [],
  curves: [],
  figures: [],
  warnings: [],
  files: [],
  details: {},
  ...fields,
})
