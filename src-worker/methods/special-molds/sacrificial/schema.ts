import { z } from 'zod'
import { direction, field, vector } from '../../../result/parameter-schema'
import { lengthField, timeLimitField } from '../../../fabrication/milling/parameter-schema'

/** A feature that is added to its parent or taken from it. The part's main body is the root, and is not listed. */
const featureNode = z.strictObject({
  name: z.string().optional(),
  operation: z.enum(['add', 'subtract']).default('add'),
  /** A point within the feature's outline, on the flat face by which it attaches. */
  at: vector,
  /** Square to that face, into the feature. */
  direction,
  get children() {
    return z.array(featureNode).optional()
  },
})

export type FeatureNode = z.output<typeof featureNode>

/** Points and directions are in the file's frame; lengths are those of the mold. */
export const sacrificialSchema = z.object({
  strategy: field(
    z.enum(['planes', 'features']).default('planes'),
    'Strategy',
    'The fewest cutting planes, or cuts between features that also leave no corner for a round cutter to miss',
  ),
  shrinkage: field(z.number().min(-10).max(30).default(0), 'Shrinkage', 'Of the casting', { unit: '%' }),
  wall: lengthField(z.number().min(1), 10, 'Wall', 'The least material round the part'),
  maxCuts: field(z.int().min(1).max(40).default(10), 'Most cutting planes', 'By features, this many for each purpose'),
  oblique: field(
    z.boolean().default(true),
    'Oblique planes',
    "Allows planes square to none of the part's axes, where they save a cut",
  ),
  planes: field(
    z
      .array(z.strictObject({ point: vector, normal: direction }))
      .max(40)
      .default([]),
    'Given planes',
    'Used wherever they open something, such as [{"point":[0,0,5],"normal":[0,0,1]}]',
    { widget: 'json' },
  ),
  protect: field(
    z.array(vector).default([]),
    'Protected faces',
    'A point on each face that must carry no seam, such as [[0,0,10]]',
    { widget: 'json' },
  ),
  tree: field(z.array(featureNode).optional(), 'Feature tree', 'Recognised from the part if not given', {
    widget: 'json',
  }),
  smallestCutter: lengthField(
    z.number().positive(),
    2,
    'Smallest cutter',
    'The room that a concave edge needs beyond its ends',
  ),
  sprueDiameter: lengthField(
    z.number().min(0),
    8,
    'Sprue diameter',
    'At the gate, and less where the part has no room; 0 for no sprue',
  ),
  up: field(direction.optional(), 'Up', 'While pouring; found automatically if not given', { widget: 'direction' }),
  spruePiece: field(z.int().min(1).optional(), 'Sprue piece', 'The number of the piece that the gate lies in'),
  pinDiameter: lengthField(
    z.number().min(0),
    4,
    'Pin diameter',
    'Of the dowels, and less where a joint has no room; 0 for no pins',
  ),
  timeLimit: timeLimitField,
})

export type SacrificialParameters = z.output<typeof sacrificialSchema>
