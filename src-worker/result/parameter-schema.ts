// Fields for the methods' schemas. Their metadata reaches flags and forms through z.toJSONSchema.
import { z } from 'zod'

/**
 * `widget` marks values with a short text form (1,0,0) or that only the app or JSON can give. `step` places a field
 * of the mold in the workbench, and `when` shows it only for certain values of other fields.
 */
export const field = <T extends z.ZodType>(
  schema: T,
  title: string,
  description: string,
  more: {
    unit?: string
    widget?: 'direction' | 'vector' | 'json' | 'file'
    step?: string
    when?: Record<string, (string | number | boolean)[]>
  } = {},
): T => schema.meta({ title, description, ...more })

export const vector = z.tuple([z.number(), z.number(), z.number()])
export const direction = vector.refine((d) => Math.hypot(...d) > 0, 'a direction cannot be 0,0,0')

export const pullField = field(
  direction.optional(),
  'Pull',
  "Direction in which the cavity opens, in the file's frame; found automatically if not given",
  { widget: 'direction' },
)
