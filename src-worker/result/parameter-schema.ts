// Fields for the methods' schemas. Their metadata reaches flags and forms through z.toJSONSchema.
import { z } from 'zod'

/**
 * `widget` marks values with a short text form (1,0,0), that only the app or JSON can give, or that are `paintLayers`.
 * A list of numbers whose key ends in `triangles` can be painted without a mark. `step` places a field
 * of the mold in the workbench, and `when` shows it only for certain values of other fields. `unset` says what an
 * empty field means, where that is not an automatic choice.
 */
export const field = <T extends z.ZodType>(
  schema: T,
  title: string,
  description: string,
  more: {
    unit?: string
    widget?: 'direction' | 'vector' | 'json' | 'file' | 'paint'
    unset?: string
    step?: string
    when?: Record<string, (string | number | boolean)[]>
  } = {},
): T => schema.meta({ title, description, ...more })

export const vector = z.tuple([z.number(), z.number(), z.number()])
export const direction = vector.refine((d) => Math.hypot(...d) > 0, 'a direction cannot be 0,0,0')

/** Triangles of the part by colour. Where layers overlap, the later one shows. */
export const paintLayers = z.array(
  z.object({
    colour: z.string().regex(/^#[0-9a-f]{6}$/i, 'a colour is written as #rrggbb'),
    triangles: z.array(z.int().min(0)),
  }),
)

export const pullField = field(
  direction.optional(),
  'Pull',
  "Direction in which the cavity opens, in the file's frame; found automatically if not given",
  { widget: 'direction' },
)
