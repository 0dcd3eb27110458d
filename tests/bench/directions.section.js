import { inlineJob } from '../../src-worker/job'
import { triangleCount } from '../../src-worker/mesh/mesh'
import { mapDirections } from '../../src-worker/methods/study/directions/method'
import { bestOf, fresh, table, verdict } from './measure'

const LIMIT = 10

export const title = `is any pull free? One thread, map included`

export async function run(parts) {
  const row = table('Part', 'Triangles', 'Verdict', 'Seconds', 'Witnesses', 'Regions', 'Arcs', 'Points', 'Turned')
  let decided = 0
  for (const { name, part } of parts) {
    const { ms, value: map } = await bestOf(1, () => mapDirections(fresh(part), inlineJob, 1))
    if (map.verdict !== 'unknown' && ms <= 1000 * LIMIT) decided++
    const counts = [map.witnesses, map.regions, map.arcs, map.points].map(({ length }) => length)
    row(name, triangleCount(part.mesh), map.verdict, (ms / 1000).toFixed(2), ...counts, map.revolution ? 'yes' : 'no')
  }
  const met = verdict(21 * decided >= 18 * parts.length)
  console.log(`\nDecided within ${LIMIT} s: ${decided} of ${parts.length} (at least 18 in 21: ${met})`)
}
