import { inlineJob } from '../../src-worker/job'
import { polycube } from '../../src-worker/methods/print/polycube/method'
import { verified } from '../../src-worker/result/verify'
import { bareBoolean, bestOf, centred, fresh, table } from './measure'

export const title = 'polycube blocks: outcome, support, seconds, and multiples of a bare boolean'

export async function run(parts) {
  const row = table('Part', 'Verified', 'Pieces', 'Boxes', 'Map fit, %', 'Genus kept', 'Support whole, %', 'Split, %', 'Time, s', 'Ratio') // prettier-ignore
  for (const { name, part } of parts) {
    const baseline = await bestOf(2, () => bareBoolean(centred(part.mesh)))
    const { ms, value: result } = await bestOf(1, async () =>
      verified(await polycube.run(fresh(part), polycube.schema.parse({}), inlineJob)),
    )
    const figure = (key, digits) => result.figures.find((it) => it.key === key)?.value.toFixed(digits) ?? '–'
    row(
      name,
      result.status === 'ok' ? 'yes' : 'refused',
      figure('pieces', 0),
      figure('boxes', 0),
      figure('mapFit', 0),
      result.details.polycube?.keepsGenus ? 'yes' : 'no',
      figure('wholeSupport', 1),
      figure('splitSupport', 1),
      (ms / 1000).toFixed(1),
      (ms / baseline.ms).toFixed(0),
    )
  }
}
