import { z } from 'zod'
import { direction, field } from '../../../result/parameter-schema'
import { overhangAngleField } from '../../../fabrication/printing/overhang'
import { OBJECTIVES, wallAngleField } from '../../../fabrication/printing/support'

const side = z.number().positive()
const FIXED = { when: { searchDirection: [false] } }

export const splitSchema = z.object({
  objective: field(
    z.enum(OBJECTIVES).optional(),
    'Least',
    'Of the support: the volume that it takes up, its area of contact, or the material that a slicer would print. ' +
      'By default the volume, or the material if the direction is searched',
  ),
  overhangAngle: overhangAngleField,
  searchDirection: field(z.boolean().default(false), 'Search the direction', 'Finds the direction of the cut too'),
  direction: field(direction.default([0, 0, 1]), 'Direction', "Square to the cut, in the file's frame", {
    widget: 'direction',
    ...FIXED,
  }),
  height: field(
    z.number().optional(),
    'Height',
    "Of the cut, along the direction from the file's origin; by default the best",
    {
      unit: 'mm',
      ...FIXED,
    },
  ),
  maxPieces: field(z.int().min(1).optional(), 'Most pieces', 'One plane can leave many; by default there is no limit', {
    unset: 'No limit',
  }),
  minThickness: field(
    z.number().positive().default(0.4),
    'Least thickness',
    'No piece is lower than this, and a thinner neck does not count as joining two',
    { unit: 'mm' },
  ),
  buildVolume: field(
    z.tuple([side, side, side]).optional(),
    'Build volume',
    "The printer's width, depth and height; pieces are cut further until they fit",
    { unit: 'mm', widget: 'vector', unset: 'No limit' },
  ),
  dowelDiameter: field(z.number().min(0).default(0), 'Dowel holes', 'Their diameter; two to a joint, and 0 for none', {
    unit: 'mm',
  }),
  wallAngle: wallAngleField,
})
