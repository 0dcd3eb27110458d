import { InputError } from '../../../errors'
import { boundsOf, boxCentre, boxSize } from '../../../geometry/box'
import { IDENTITY } from '../../../geometry/frame'
import { roundSize } from '../../../geometry/scalar'
import { meshInto } from '../../../mesh/mesh'
import { defineMethod } from '../../../result/method'
import { blankFrame } from '../../../design/pull/blank'
import { designOf, isTooFine, layoutOf } from './design'
import { reportOf } from './report'
import { NARROWEST_PIN, pinsSchema } from './schema'

const PINS_ALONG = 50
/** In pin widths: about the error of flat tips on a round part. An error over LOST_FEATURE is not that of steps. */
const USUAL_ERROR = 0.6
const LOST_FEATURE = 4

export const pins = defineMethod({
  name: 'pins',
  title: 'Set up a pin mold',
  summary:
    'Gives the depth of every pin in a box of six walls, with proof that the cavity is closed, and its true error',
  keywords: 'reconfigurable reusable adjustable discrete bed array',
  group: 'mold',
  schema: pinsSchema,
  async run({ mesh }, parameters, job) {
    const { pinWidth, maxError = Infinity, axes } = parameters
    const frame = axes === 'part' ? blankFrame(mesh) : { ...IDENTITY, origin: boxCentre(boundsOf(mesh.positions)) }
    const part = meshInto(frame, mesh)
    const layoutFor = (width: number) => layoutOf(part, frame, Math.max(NARROWEST_PIN, width), parameters)
    const longest = Math.max(...boxSize(boundsOf(part.positions)), ...(parameters.block ?? []))
    const first = layoutFor(pinWidth ?? roundSize(longest / PINS_ALONG))
    if (isTooFine(first))
      throw new InputError(`A box of ${first.size.join(' × ')} pins is too many: choose wider pins or a smaller box.`)

    let design = designOf(part, first, parameters, job)
    while (!pinWidth && design.measured && design.measured.greatest * design.width > maxError) {
      const { width, measured } = design
      let next = layoutFor(roundSize(Math.max(width / 2, Math.min(0.95 * width, maxError / USUAL_ERROR))))
      if (isTooFine(next)) next = layoutFor(roundSize(0.95 * width))
      if (isTooFine(next) || next.width === width || measured.greatest > LOST_FEATURE) break
      design = designOf(part, next, parameters, job)
    }
    job.progress('Building the walls', 0.85)
    return reportOf(frame, part, design, parameters)
  },
})
