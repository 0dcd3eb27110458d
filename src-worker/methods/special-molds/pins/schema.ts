import { z } from 'zod'
import { field, vector } from '../../../result/parameter-schema'

/** In mm: five times the least tolerance, below which a pin would count as a film. */
export const NARROWEST_PIN = 0.05

const size = z.number().positive().max(100_000)

export const pinsSchema = z.object({
  pinWidth: field(
    z.number().min(NARROWEST_PIN).max(10_000).optional(),
    'Pin width',
    'The side of a square pin; by default a round size that gives about 50 pins along the part',
    { unit: 'mm' },
  ),
  maxError: field(
    size.optional(),
    'Allowed error',
    'A cavity that strays further is refused. Without a pin width, the pins are narrowed to meet it',
    { unit: 'mm', unset: 'No limit' },
  ),
  tips: field(z.enum(['flat', 'slanted']).default('flat'), 'Tips', "Slanted tips lie in the part's tangent plane"),
  fillHidden: field(
    z.boolean().default(false),
    'Fill hidden features',
    'Accept a part whose features no wall can reach, and mold it without them',
  ),
  stroke: field(size.optional(), 'Stroke', 'The furthest that a pin can leave its wall; unlimited by default', {
    unit: 'mm',
    unset: 'No limit',
  }),
  block: field(
    z.tuple([size, size, size]).optional(),
    'Inside of the box',
    'Its three sides, rounded down to whole pins; by default two pins larger than the part all round',
    { unit: 'mm', widget: 'vector' },
  ),
  axes: field(z.enum(['part', 'file']).default('part'), 'Walls square to', "The part's own faces, or the file's axes"),
  latticeOrigin: field(
    vector.optional(),
    'Lattice origin',
    "A point in the file's frame where the flanks of pins meet; by default the low corner of the part",
    { unit: 'mm', widget: 'vector' },
  ),
})

export type PinsParameters = z.output<typeof pinsSchema>
