import { z } from 'zod'
import { direction, field } from '../../result/parameter-schema'

/** A triangle's directions are the bits of one word, and the search may add 16. */
const MOST_DIRECTIONS = 15

export const toleranceField = field(
  z.number().min(1e-4).optional(),
  'Tolerance',
  'An undercut no deeper than this is noise; by default 0.0002 of the diagonal, and at least 0.01 mm',
  { unit: 'mm' },
)

export const regionsSchema = z.object({
  strategy: field(
    z.enum(['concave', 'visibility']).default('concave'),
    'Strategy',
    "Few connected regions that keep pockets whole; or one region per direction, with the file's axes preferred",
  ),
  draft: field(
    z.number().min(0).max(45).default(0),
    'Required draft',
    'Every face must have this much along its pull',
    { unit: '°' },
  ),
  directions: field(
    z.array(direction).max(MOST_DIRECTIONS).default([]),
    'Directions',
    'Pulls to use, best first; more are added only for surface that these do not reach',
    { widget: 'json' },
  ),
  tolerance: toleranceField,
})

export type RegionOptions = z.output<typeof regionsSchema>
