import { z } from 'zod'
import { direction, field, pullField, vector } from '../result/parameter-schema'
import { TREATMENTS } from './details-schema'
import { feedFields } from './feed/schema'
import { MATERIALS } from './materials-schema'

const triangles = z.array(z.int().nonnegative())

/** A slide that the designer asks for. It forms the undercuts that it can reach, and the listed triangles of the part. */
const slide = z.object({ direction, triangles: triangles.default([]) })

/**
 * The designer's choice for one undercut. The undercut is named by some of its `triangles`, which follow a revision of
 * the part, or else by a point `at` or near it, in the file's frame. What is left out stays automatic.
 */
const treatmentChoice = z
  .object({
    at: vector.optional(),
    triangles: triangles.default([]),
    treatment: z.enum(TREATMENTS).exclude(['unsolved']).optional(),
    /** The way in which the steel leaves the undercut. */
    direction: direction.optional(),
    /** In mm: the width of the action's body, across its direction and the pull. It never shrinks below the undercut. */
    width: z.number().positive().optional(),
  })
  .refine(({ at, triangles }) => at || triangles.length > 0, 'name the undercut by a point "at" it, or by "triangles"')

export type TreatmentChoice = z.output<typeof treatmentChoice>

/** Lengths are those of the mold, after shrinkage; directions are in the file's frame. */
export const moldSchema = z.object({
  material: field(
    z.enum(MATERIALS).default('abs'),
    'Material',
    'Sets the shrinkage, and how far the part may stretch at a bump-off',
  ),
  shrinkage: field(z.number().min(-10).max(30).optional(), 'Shrinkage', "Overrides the material's value", {
    unit: '%',
  }),
  pull: pullField,
  draft: field(z.number().min(0).max(45).default(1), 'Required draft', 'Faces with less are reported', { unit: '°' }),
  kind: field(
    z.enum(['auto', 'two-piece', 'slides', 'puzzle']).default('auto'),
    'Kind of mold',
    'Two halves only; halves with side actions; loose pieces taken off in order; or the simplest that works',
  ),
  undercuts: field(
    z.enum(['release', 'fill']).default('release'),
    'Undercuts',
    'Release them with further pieces, or fill them, which changes the part',
  ),
  fillDepth: field(
    z.number().positive().optional(),
    'Fill up to',
    'Undercuts no deeper than this are filled instead of getting a side action; by default 0.1 mm',
    { unit: 'mm', step: 'actions' },
  ),
  parting: field(
    z.enum(['auto', 'flat', 'stepped', 'free-form']).default('auto'),
    'Parting surface',
    'One plane with upright shut-offs; lands that step to one plane; a surface that follows the parting line; or the simplest that works',
  ),
  partingLine: field(
    z.enum(['silhouette', 'sliced']).default('silhouette'),
    'Parting line',
    "On the part's silhouette; or bridged smoothly across its facets, with plastic in the gaps that this opens",
  ).meta({ step: 'parting' }),
  truingDepth: field(z.number().positive().max(2).optional(), 'Truing depth', 'The deepest gap under a sliced line', {
    unit: 'mm',
  }).meta({ step: 'parting', when: { partingLine: ['sliced'] } }),
  partingLevel: field(
    z.number().optional(),
    'Parting level',
    "Height of the main parting plane above the part's lowest point",
    { unit: 'mm' },
  ),
  land: field(z.number().positive().optional(), 'Land', 'How far the parting surface leaves the part before it steps', {
    unit: 'mm',
  }),
  wall: field(z.number().positive().optional(), 'Wall', 'Least steel around the part', { unit: 'mm' }),
  block: field(
    z.tuple([z.number().positive(), z.number().positive(), z.number().positive()]).optional(),
    'Block size',
    'Length, width and height along the pull; overrides the wall',
    { unit: 'mm', widget: 'vector' },
  ),
  cavityTriangles: field(triangles.default([]), 'Cavity faces', 'Triangles of the part that the cavity must form', {
    widget: 'json',
  }),
  coreTriangles: field(triangles.default([]), 'Core faces', 'Triangles of the part that the core must form', {
    widget: 'json',
  }),
  slides: field(z.array(slide).optional(), 'Slides', 'Use these slides and no others', { widget: 'json' }),
  treatments: field(
    z.array(treatmentChoice).default([]),
    'Treatments',
    'For single undercuts: the treatment, its direction or its width',
    { widget: 'json' },
  ),
  actionCost: field(z.number().nonnegative().default(5000), 'Cost per slide', 'Actuator and assembly', { unit: '$' }),
  coreActionCost: field(
    z.number().nonnegative().default(10000),
    'Cost per lifter',
    'Actuator and assembly of an action inside the core',
    { unit: '$' },
  ),
  machiningCost: field(
    z.number().nonnegative().default(2),
    'Machining cost',
    'Multiplies the stroke raised to the exponent',
    { unit: '$' },
  ),
  strokeExponent: field(
    z.number().min(1).max(4).default(2),
    'Stroke exponent',
    'How fast machining cost grows with the stroke',
  ),
  cycleCost: field(z.number().nonnegative().default(18.227), 'Cycle cost', 'Cycle time lost per mm of stroke', {
    unit: '$/mm',
  }),
  timeLimit: field(
    z.number().positive().optional(),
    'Search time',
    'No further design is begun after this long, so the result may depend on the machine',
    { unit: 's', unset: 'No limit' },
  ),
  ...feedFields,
})

export type MoldParameters = z.output<typeof moldSchema>
