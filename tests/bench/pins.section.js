import { pins } from '../../src-worker/methods/special-molds/pins/method'
import { bareBoolean, bestOf, centred, table } from './measure'
import { timedRun } from './timed-run'

export const title = 'pin molds, with hidden features filled: error in mm, seconds, and multiples of a bare boolean'

export async function run(parts) {
  const row = table('Part', 'Outcome'.padStart(16), 'Pin, mm', 'Pins', 'Greatest', 'Mean', 'Time, s', 'Ratio')
  for (const { name, part } of parts) {
    const baseline = await bestOf(2, () => bareBoolean(centred(part.mesh)))
    const { ms, status, figures, warnings } = await timedRun(pins, part, { fillHidden: true })
    const isFilled = warnings.some(({ message }) => message.startsWith('No wall can reach'))
    row(
      name,
      status !== 'ok' ? 'refused' : isFilled ? 'sealed, filled' : 'sealed',
      figures.pinWidth,
      figures.formingPins + figures.sealingPins,
      figures.maxError?.toFixed(2) ?? '',
      figures.meanError?.toFixed(3) ?? '',
      (ms / 1000).toFixed(1),
      (ms / baseline.ms).toFixed(0),
    )
  }
}
