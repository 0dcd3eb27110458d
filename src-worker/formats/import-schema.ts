import { z } from 'zod'
import type { Vec3 } from '../geometry/vec3'
import type { Change } from '../mesh/part'
import { field } from '../result/parameter-schema'

export const MM_PER_UNIT = { mm: 1, cm: 10, m: 1000, inch: 25.4 }
export type Unit = keyof typeof MM_PER_UNIT

/** For file dialogs only: formats are recognised by content. */
export const IMPORT_EXTENSIONS = ['step', 'stp', 'stpz', 'iges', 'igs', 'stl', 'obj', 'ply', 'off', '3mf', 'zip', 'gz']

export const importSchema = z.object({
  units: field(
    z.enum(['mm', 'cm', 'm', 'inch']).optional(),
    'Units',
    "What the file's numbers mean; by default the unit that it declares, else mm",
  ),
  scale: field(z.number().positive().default(1), 'Scale', 'Enlarges the part by this factor, after the units'),
  quality: field(
    z.enum(['coarse', 'normal', 'fine']).default('normal'),
    'Tessellation',
    'How closely triangles follow the curved faces of STEP and IGES files',
  ),
  body: field(
    z.number().int().min(1).optional(),
    'Body',
    'Number of the one body to use, from 1; by default all are united',
  ),
})

export type ImportOptions = z.output<typeof importSchema>

export type ImportFormat = 'STEP' | 'IGES' | 'STL' | 'OBJ' | 'PLY' | 'OFF' | '3MF'

export type BodyReport = {
  name: string
  triangles: number
  /** Null for an open body. */
  volumeMm3: number | null
  sizeMm: Vec3
}

/** What `inspect --json` prints. */
export type ImportReport = {
  name: string
  format: ImportFormat
  triangles: number
  /** In the file, before any is picked or united. */
  bodies: number
  /** Separate lumps in the part, after picking or uniting. */
  lumps: number
  /** Along the file's own axes. */
  sizeMm: Vec3
  /** Null for an open surface. */
  volumeMm3: number | null
  areaMm2: number
  watertight: boolean
  repairs: string[]
  /** What import did to the shape, each with its place. Projects of early releases have neither this nor `warnings`. */
  changes?: Change[]
  defects: string[]
  /** About the file's names, not its shape. */
  warnings?: string[]
  /** A `Unit`, or another that a file can declare: `micron`, `foot`, `0.5 mm`. Null for a unitless file. */
  declaredUnit: string | null
  appliedUnit: string
  /** A guess from the size: for unitless files, and for those whose declared unit gives an absurd size. */
  likelyUnit: Unit | null
  cadFaces: number | null
  /** Every body of the file; the option `body` counts along this list. */
  bodyList: BodyReport[]
}

/** The unit that the part's size suggests, until the user has chosen one. */
export function offeredUnit({
  report,
  importOptions,
}: {
  report: unknown
  importOptions: { units?: unknown }
}): Unit | undefined {
  const { likelyUnit, appliedUnit } = report as ImportReport
  return likelyUnit && likelyUnit !== appliedUnit && !importOptions.units ? likelyUnit : undefined
}
