import { z } from 'zod'
import { field } from '../../result/parameter-schema'

export const lengthField = (size: z.ZodNumber, preset: number, title: string, description: string) =>
  field(size.max(10_000).default(preset), title, description, { unit: 'mm' })

export const timeLimitField = field(
  z.number().positive().optional(),
  'Time limit',
  'Ends the search after about this long, in place of a fixed amount of work. The result may then vary between runs',
  { unit: 's', unset: 'No limit' },
)
