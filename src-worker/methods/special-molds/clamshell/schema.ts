import { z } from 'zod'
import { direction, field, vector } from '../../../result/parameter-schema'
import { moldSchema } from '../../../design/schema'

const { material, shrinkage, wall } = moldSchema.shape

/** Points and directions are in the file's frame. */
export const clamshellSchema = z.object({
  hinge: field(
    vector.optional(),
    'Hinge point',
    "A point on the hinge, in the file's frame; searched for if not given",
    {
      unit: 'mm',
      widget: 'vector',
    },
  ),
  axis: field(direction.optional(), 'Hinge direction', "In the file's frame; searched for if not given", {
    widget: 'direction',
  }),
  release: field(
    z.enum(['auto', 'swing', 'straight']).default('auto'),
    'Release',
    'Both halves must turn off the part; the part must lift straight out of the open mold; or either',
  ),
  opening: field(z.number().min(60).max(135).default(120), 'Opening', 'How far the cavity swings', { unit: '°' }),
  pinDiameter: field(z.number().min(1).max(20).default(3), 'Pin diameter', 'Of the rod that joins the knuckles', {
    unit: 'mm',
  }),
  clearance: field(
    z.number().min(0.05).max(1).default(0.3),
    'Hinge clearance',
    "Around and between the knuckles, and on the bore's diameter",
    { unit: 'mm' },
  ),
  material,
  shrinkage,
  wall,
})

export type ClamshellParameters = z.output<typeof clamshellSchema>
