import { laminate } from '../../src-worker/methods/print/laminate/method'
import { bareBoolean, bestOf, centred, table } from './measure'
import { timedRun } from './timed-run'

export const title =
  'laminated stock: plugs, cutting efficiency against dicing, seconds, and multiples of a bare boolean'

export async function run(parts) {
  const row = table('Part', 'Outcome'.padStart(20), 'Efficiency, %', 'Diced, %', 'Time, s', 'Ratio')
  for (const { name, part } of parts) {
    const baseline = await bestOf(2, () => bareBoolean(centred(part.mesh)))
    const { ms, status, figures } = await timedRun(laminate, part)
    row(
      name,
      status === 'ok' ? `${figures.plugs} pulled, ${figures.diced} diced` : 'refused',
      figures.efficiency?.toFixed(0) ?? '',
      figures.gridEfficiency?.toFixed(0) ?? '',
      (ms / 1000).toFixed(1),
      (ms / baseline.ms).toFixed(0),
    )
  }
}
