import { z } from 'zod'
import { direction, field, pullField } from '../../../result/parameter-schema'

const mm = { unit: 'mm' }
const size = z.number().positive().max(100_000)
const gap = z.number().min(0).max(100)
const pitch = z.number().min(0.1).max(10_000)

export const laminateSchema = z.object({
  layer: field(size.optional(), 'Sheet thickness', 'By default a round size that gives about 40 layers', mm),
  clearance: field(gap.default(0.3), 'Clearance', 'The gap between pieces in each sheet, all taken from the waste', mm),
  beam: field(
    gap.optional(),
    'Beam width',
    'By default the clearance. A narrower beam cuts both sides of each gap',
    mm,
  ),
  margin: field(
    z.number().min(0).max(10_000).optional(),
    'Stock round the part',
    'By default a twentieth of its diagonal, and at least 3 mm',
    mm,
  ),
  block: field(z.tuple([size, size, size]).optional(), 'Block', 'Its three sides, instead of a margin', {
    ...mm,
    widget: 'vector',
  }),
  up: field(direction.optional(), 'Stacking direction', "In the file's frame; by default square to the part's faces", {
    widget: 'direction',
  }),
  tilt: field(z.number().min(0).max(45).default(0), 'Tilt', 'Leans the part, as level faces stay glued', { unit: '°' }),
  pull: pullField.meta({
    ...pullField.meta(),
    description:
      "Direction in which the upper half opens, in the file's frame; by default that of the least parting surface",
  }),
  cuts: field(
    z
      .array(z.object({ normal: direction, offset: z.number() }))
      .max(8)
      .default([]),
    'Cuts',
    'Planes in the file\'s frame that split undrawable plugs, such as [{"normal":[1,0,0],"offset":0}]',
    { widget: 'json' },
  ),
  maxSplits: field(
    z.int().min(0).max(100).default(16),
    'Most splits',
    'Plugs that still cannot be drawn after this many automatic splits are diced',
  ),
  merge: field(
    z.boolean().default(true),
    'Join plugs to halves',
    'A plug that can leave with a half is not cut from it',
  ),
  dice: field(
    pitch.default(5),
    'Dice size',
    'The grid for diced plugs, and for the comparison with dicing all waste',
    mm,
  ),
  burn: field(pitch.optional(), 'Burn pitch', 'Hatches the waste that is glued on a level face, to weaken it', {
    ...mm,
    unset: 'None',
  }),
})

export type LaminateParameters = z.output<typeof laminateSchema>
