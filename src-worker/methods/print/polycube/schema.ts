import { z } from 'zod'
import { cross, length, unit } from '../../../geometry/vec3'
import { direction, field, vector } from '../../../result/parameter-schema'
import { overhangAngleField } from '../../../fabrication/printing/overhang'

/** Over the compactness, this is the default limit on pieces. */
const PIECES = 75

export const schema = z.object({
  compactness: field(
    z.number().min(0.5).max(20).default(5),
    'Compactness',
    'Higher gives a simpler polycube and fewer pieces; lower keeps small features',
  ),
  maxPieces: field(
    z.int().min(1).max(200).optional(),
    'Most pieces',
    `Boxes stay joined rather than exceed this, though the chamber may add cuts; by default ${PIECES} over the compactness`,
  ),
  chamber: field(
    vector.refine((size) => size.every((x) => x > 0), 'a chamber needs three positive sizes').optional(),
    'Chamber',
    'Width, depth and height of the printer; larger pieces are cut again until they fit',
    { unit: 'mm', widget: 'vector', unset: 'No limit' },
  ),
  overhangAngle: overhangAngleField,
  rotarySamples: field(
    z.int().min(2).max(360).default(40),
    'Rotary directions',
    'How many directions around the fourth axis the cutter may come from',
  ),
  rotaryAxes: field(
    z.record(z.string(), direction).optional(),
    'Rotary axes',
    'Replaces the suggested fourth axis of a piece, in the file\'s frame, such as {"piece-2":[0,0,1]}',
    { widget: 'json' },
  ),
  axes: field(
    z
      .tuple([direction, direction])
      .refine(([x, z]) => length(cross(unit(x), unit(z))) > 1e-3, 'the two axes cannot be parallel')
      .optional(),
    'Polycube axes',
    "Its x and z in the file's frame, such as [[1,0,0],[0,0,1]]; found automatically if not given",
    { widget: 'json' },
  ),
  map: field(
    z.array(z.tuple([vector, vector])).optional(),
    'Your own map',
    "For each vertex, its place in the file's frame and in a polycube, in mm: [[[x,y,z],[u,v,w]],…]",
    { widget: 'json', unset: 'None' },
  ),
})

export type Parameters = z.output<typeof schema>

export const piecesAllowed = ({ maxPieces, compactness }: Parameters): number =>
  maxPieces ?? Math.round(PIECES / compactness)
