import { z } from 'zod'
import { direction, field } from '../../../result/parameter-schema'
import { overhangAngleField } from '../../../fabrication/printing/overhang'
import { OBJECTIVES, wallAngleField } from '../../../fabrication/printing/support'

const PRACTICAL = { when: { mode: ['auto', 'practical', 'forming'] } }

export const orientSchema = z.object({
  mode: field(
    z.enum(['auto', 'practical', 'forming', 'strict']).default('auto'),
    'Mode',
    'Practical: least support, with the platform face free. Forming: first keeps support off the forming surface. ' +
      'Strict: least contact if all that faces down is supported, with a lower bound. ' +
      'Auto: forming on a mold piece or with picked faces, else practical',
  ),
  overhangAngle: overhangAngleField.meta({ ...overhangAngleField.meta(), ...PRACTICAL }),
  objective: field(
    z.enum(OBJECTIVES).default('material'),
    'Least',
    'Of the support: the material that a slicer would print, the volume that it takes up, or its area of contact',
    PRACTICAL,
  ),
  direction: field(
    direction.optional(),
    'Build direction',
    "Up from the plate, in the file's frame; by default the best",
    {
      widget: 'direction',
    },
  ),
  formingTriangles: field(
    z.array(z.int().min(0)).default([]),
    'Keep support off',
    "Triangles to keep free of support, besides a mold piece's forming surface",
    { when: { mode: ['auto', 'forming'] } },
  ),
  convergence: field(
    z.number().min(0.01).max(50).default(1),
    'Sampling precision',
    'Contact is sampled more finely until it changes by less than this',
    { unit: '%' },
  ),
  rounds: field(z.int().min(1).max(10).default(10), 'Most rounds', 'Of sampling; each doubles the rays'),
  wallAngle: wallAngleField,
  baseline: field(
    z.boolean().default(false),
    'Compare with chance',
    'Also gives the mean contact of 15 random directions',
  ),
})

export type OrientParameters = z.output<typeof orientSchema>
