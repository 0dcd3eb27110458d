import { InputError } from '../../src-worker/errors'
import { boxSize } from '../../src-worker/geometry/box'
import { inlineJob } from '../../src-worker/job'
import { partOf } from '../../src-worker/mesh/part'
import { mold } from '../../src-worker/methods/mold/method'
import { isPiece } from '../../src-worker/result/result'
import { figure, run as roughing, toolsUsed } from '../methods/mill/rough/cases'
import { replay } from '../methods/mill/rough/simulate'
import { bareBoolean, bestOf, centred, geometricMean, table } from './measure'

export const title = 'roughing with the example tools: outcome, time as a multiple of a bare boolean, and a replay'

/** The parts whose mold pieces are roughed too. */
const MOLDED = /^enclosure/
const CELLS_ACROSS = 300

async function* subjectsOf(parts) {
  for (const { name, part } of parts) {
    yield { name, part }
    if (!MOLDED.test(name)) continue
    const { solids } = await mold.run(part, mold.schema.parse({}), inlineJob)
    for (const piece of solids.filter(isPiece)) yield { name: `  its ${piece.name}`, part: partOf(piece.mesh) }
  }
}

function refused(error) {
  if (error instanceof InputError) return { status: error.message }
  throw error
}

export async function run(parts) {
  const row = table('Part', 'Plan, s', 'Ratio', 'Tools used', 'Minutes', 'Rest, %', 'Replayed/planned volume', 'Faults')
  const ratios = []
  for await (const { name, part } of subjectsOf(parts)) {
    const baseline = await bestOf(1, () => bareBoolean(centred(part.mesh)))
    const { ms, value: result } = await bestOf(1, () => roughing(part.mesh).catch(refused))
    ratios.push(ms / baseline.ms)
    const timing = [name, (ms / 1000).toFixed(1), ratios.at(-1).toFixed(0)]
    if (result.status !== 'ok') {
      row(...timing, result.status, '', '', '', '')
      continue
    }
    const cell = Math.max(...boxSize(result.details.stock).slice(0, 2)) / CELLS_ACROSS
    const { faults, removed } = replay(result, part.mesh, { allowance: 0.3, cell: Math.max(0.2, cell) })
    const planned = figure(result, 'removedVolume')
    row(
      ...timing,
      toolsUsed(result).join(' '),
      figure(result, 'minutes'),
      ((100 * figure(result, 'restVolume')) / planned).toFixed(1),
      (removed / planned).toFixed(3),
      Object.entries(faults)
        .map((fault) => fault.join(': '))
        .join('; ') || 'none',
    )
  }
  console.log(`\nGeometric mean of the ratios: ${geometricMean(ratios).toFixed(1)}`)
}
