import { inlineJob } from '../../src-worker/job'
import { triangleCount } from '../../src-worker/mesh/mesh'
import { searchPulls } from '../../src-worker/design/pull/search'
import { bareBoolean, bestOf, centred, fresh, geometricMean, table } from './measure'

export const title = 'the whole search for a pull on one thread, against a bare subtract-and-split; best of 3'

export async function run(parts) {
  const row = table('Part', 'Triangles', 'Boolean, ms', 'Search, ms', 'Ratio', 'Free', 'Pull'.padStart(22))
  const ratios = { free: [], locked: [] }
  for (const { name, part } of parts) {
    const search = await bestOf(3, () => searchPulls(fresh(part), inlineJob))
    const [{ direction, free }] = search.value
    const mesh = centred(part.mesh)
    const bare = await bestOf(3, () => bareBoolean(mesh, direction))
    const ratio = search.ms / bare.ms
    ratios[free ? 'free' : 'locked'].push(ratio)
    const pull = direction.map((x) => Number(x.toFixed(3))).join(', ')
    row(
      name,
      triangleCount(mesh),
      bare.ms.toFixed(0),
      search.ms.toFixed(0),
      ratio.toFixed(2),
      free ? 'yes' : 'no',
      pull,
    )
  }
  console.log()
  for (const [kind, values] of Object.entries(ratios)) {
    if (values.length === 0) continue
    const [mean, worst] = [geometricMean(values), Math.max(...values)]
    console.log(`${values.length} ${kind} parts: geometric mean ${mean.toFixed(2)}, worst ${worst.toFixed(2)}`)
  }
}
