import { z } from 'zod'
import { field } from '../../result/parameter-schema'

export const lengthField = (size: z.ZodNumber, preset: number, title: string, description: string) =>
  field(size.max(10_000).default(preset), title, description, { unit: 'mm' })

export const timeLimitField = field(
  z.number().positive().default(120),
  'Time limit',
  'The search ends after about this long, with the best that it has',
  { unit: 's' },
)
