// Three-axis machinability and the fewest setups, after Su and Mukerjee (1991).
import { z } from 'zod'
import { InputError } from '../../../errors'
import { directionInto } from '../../../geometry/frame'
import { AXES, bothWays } from '../../../geometry/sphere'
import { unit } from '../../../geometry/vec3'
import { facesOf } from '../../../mesh/flat-faces'
import { meshInto, toleranceOf } from '../../../mesh/mesh'
import { blankFrame } from '../../../design/pull/blank'
import { Sight } from '../../../design/undercuts/sight'
import { defineMethod } from '../../../result/method'
import { direction, field } from '../../../result/parameter-schema'
import { lengthField } from '../../../fabrication/milling/parameter-schema'
import { reportOf } from './report'
import { fewestSetups } from './setups'
import { removalsOf, stockOf, trianglesToCut } from './stock'
import { toolingOf } from './tooling'

const MOST_HULL_FACES = 40

export const machinability = defineMethod({
  name: 'machinability',
  title: 'Check that it can be milled',
  summary: 'Finds the fewest three-axis setups, what each removes, and what takes a smaller cutter or EDM',
  keywords: 'cnc machine machining 3-axis reach access tool electrode',
  group: 'mill',
  schema: z.object({
    stock: field(
      z.enum(['box', 'hull']).default('box'),
      'Stock',
      'The blank: a box square to the part, or its convex hull',
    ),
    allowance: lengthField(
      z.number().min(0),
      0,
      'Allowance',
      "Extra stock all round; with none, the stock's faces need no cutting",
    ),
    approach: field(
      z.enum(['auto', 'square', 'any']).default('auto'),
      'Approach',
      'Square to the stock only, tilted too where that leaves surface out (auto), or whatever takes the fewest setups',
    ),
    directions: field(
      z.array(direction).max(100).default([]),
      'Further directions',
      "From the work towards the spindle, in the file's frame, such as [[1,0,1]]",
      { widget: 'json' },
    ),
    maxSetups: field(z.int().min(1).max(30).default(8), 'Most setups', 'Those that reach the most are kept'),
    cutterDiameter: lengthField(
      z.number().positive(),
      3,
      'Cutter diameter',
      'Of the finishing cutter, flat or ball-nosed',
    ),
    cuttingLength: lengthField(z.number().positive(), 25, 'Cutting length', 'Of its flutes'),
    overallLength: lengthField(z.number().positive(), 50, 'Overall length', 'From its tip to the holder'),
    holderDiameter: lengthField(z.number().positive(), 20, 'Holder diameter', 'Of the nose that grips the cutter'),
    smallestCutter: lengthField(
      z.number().positive(),
      1,
      'Smallest cutter',
      'What this diameter cannot form is left to EDM',
    ),
  }),
  async run(part, parameters, job) {
    const { cutterDiameter: diameter, cuttingLength, overallLength, holderDiameter } = parameters
    if (cuttingLength > overallLength) throw new InputError('The cutting length is more than the overall length.')
    const frame = blankFrame(part.mesh)
    const mesh = meshInto(frame, part.mesh)
    const sight = new Sight(mesh, toleranceOf(mesh))
    const stock = stockOf(mesh, parameters.stock, parameters.allowance)
    const ofStock = facesOf(stock).flats.slice(0, MOST_HULL_FACES)
    const given = parameters.directions.map((d) => directionInto(frame, unit(d)))

    job.progress('Choosing setups', 0.1)
    const setups = fewestSetups(sight, {
      triangles: trianglesToCut(mesh, stock, sight.tolerance),
      directions: [...bothWays(AXES), ...given, ...ofStock.map(({ normal }) => normal)],
      approach: parameters.approach,
      most: parameters.maxSetups,
    })
    job.progress('Trying the cutters', 0.5)
    const cutter = { diameter, cuttingLength, overallLength, holderDiameter }
    const tooling = toolingOf(sight, setups, cutter, Math.min(diameter, parameters.smallestCutter))
    job.progress('Measuring what is removed', 0.85)
    const removals = removalsOf(mesh, stock, setups.directions)
    return reportOf({ frame, mesh, faceIds: part.faceIds, stock, setups, tooling, removals })
  },
})
