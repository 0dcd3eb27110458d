import { z } from 'zod'
import { direction, field } from '../../result/parameter-schema'

type Preset = 'injection' | 'cast'

/** Puts a field in the app's feed step, shown only under the given preset. */
const under = <T extends z.ZodType>(preset: Preset | undefined, schema: T): T =>
  schema.meta({ ...schema.meta(), step: 'feed', ...(preset && { when: { preset: [preset] } }) })

const MM = { unit: 'mm' }

/** Spread into the mold's schema. Sizes are the mold's own, and never scale with the part or its shrinkage. */
export const feedFields = {
  preset: under(
    undefined,
    field(
      z.enum(['bare', 'injection', 'cast']).default('bare'),
      'Preset',
      'The bare pieces; a tool for an injection press; or a mold to pour by hand',
    ),
  ),
  cavities: under(
    'injection',
    field(
      z
        .int()
        .min(1)
        .max(4)
        .refine((count) => count !== 3, 'a balanced runner feeds 1, 2 or 4 cavities')
        .default(1),
      'Cavities',
      '1, 2 or 4; the wall and block size are those of one',
    ),
  ),
  gate: under(
    'injection',
    field(
      z.enum(['auto', 'edge', 'direct']).default('auto'),
      'Gate',
      'An edge gate on the parting line; the sprue straight onto the part; or the one that suits the shape',
    ),
  ),
  runnerWidth: under(
    'injection',
    field(z.number().min(2).max(16).optional(), 'Runner width', "Follows the part's wall if not given", MM),
  ),
  ejectorDiameter: under(
    'injection',
    field(z.number().min(0.8).max(20).optional(), 'Ejector pins', 'Diameter; the largest that fits if not given', MM),
  ),
  cavityPressure: under(
    'injection',
    field(z.number().positive().max(250).default(50), 'Cavity pressure', 'For the clamp force; usually 28 to 76', {
      unit: 'MPa',
    }),
  ),
  pourUp: under(
    'cast',
    field(
      direction.optional(),
      'Up while pouring',
      "In the file's frame; the nearest face of the block is used. The best vented if not given",
      { widget: 'direction' },
    ),
  ),
  sprueDiameter: under(
    'cast',
    field(
      z.number().min(2).max(100).optional(),
      'Sprue',
      'Widest opening onto the part; 10 mm, or 30 mm for plaster and porcelain, if not given',
      MM,
    ),
  ),
  ventDiameter: under('cast', field(z.number().min(0.5).max(6).default(1.5), 'Vents', 'Width of each air vent', MM)),
  keyClearance: under(
    'cast',
    field(z.number().min(0.02).max(1).default(0.15), 'Key clearance', 'Gap on each side of a key', MM),
  ),
  boltDiameter: under(
    'cast',
    field(z.number().min(0).max(16).default(4), 'Bolts', 'Thread diameter; 0 for no bolt holes', MM),
  ),
  construction: under(
    'cast',
    field(
      z.enum(['block', 'shell']).default('block'),
      'Construction',
      'A solid block, or a shell with a flange at every joint',
    ),
  ),
  shellThickness: under(
    'cast',
    field(
      z.number().min(1).max(50).optional(),
      'Shell thickness',
      'Of a shell and its flanges; 3 mm, or more for a large part, if not given',
      MM,
    ),
  ),
}

export type FeedParameters = z.output<z.ZodObject<typeof feedFields>>
