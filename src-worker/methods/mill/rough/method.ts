import { InputError } from '../../../errors'
import { defineMethod } from '../../../result/method'
import type { Cutter } from './cutter'
import { DEFAULT_LIBRARY } from './library/default'
import { readLibrary } from './library/read'
import { planOf } from './plan'
import { roughResult } from './report'
import { roughSchema, type RoughParameters } from './schema'
import { setupOf } from './setup'

const MOST_CUTTERS = 24

function chosenFrom(library: Cutter[], { tools, tolerance }: RoughParameters): Cutter[] {
  const stray = tools?.find((number) => !library.some((cutter) => cutter.number === number))
  if (stray) throw new InputError(`The tool library has no flat end mill numbered ${stray}.`)
  const cutters = tools?.length ? library.filter(({ number }) => tools.includes(number)) : library
  if (cutters.length > MOST_CUTTERS)
    throw new InputError(
      `The tool library has ${cutters.length} end mills: list up to ${MOST_CUTTERS} of them in Tools.`,
    )
  const fine = cutters.find(({ diameter }) => diameter < 4 * tolerance)
  if (fine)
    throw new InputError(
      `Tool ${fine.number} is only ${fine.diameter} mm wide: check its unit, or set the tolerance to a quarter of that.`,
    )
  return cutters
}

export const rough = defineMethod({
  name: 'rough',
  title: 'Plan the roughing',
  summary: 'Chooses end mills, and writes three-axis G-code that clears the stock',
  keywords: 'cnc cam gcode toolpath machine machining cutter tool 3-axis',
  group: 'mill',
  schema: roughSchema,
  async run(part, parameters, job) {
    const library = readLibrary(parameters.library ?? DEFAULT_LIBRARY, parameters.holderDiameter)
    const cutters = chosenFrom(library.cutters, parameters)
    const setup = setupOf(part.mesh, parameters)
    return roughResult(part.name, setup, planOf(setup, cutters, parameters, job), library, parameters)
  },
})
