import { inlineJob } from '../../src-worker/job'
import { partOf } from '../../src-worker/mesh/part'
import { branches } from '../../src-worker/methods/print/branches/method'
import { runner } from '../../src-worker/methods/print/runner/method'
import { verified } from '../../src-worker/result/verify'
import { helixColumn } from '../methods/print/runner-shapes'
import { toMesh } from '../shapes/build'
import { bareBoolean, bestOf, centred, fresh, table } from './measure'

export const title =
  'channels and branches: outcome, overhang in mm² before and after, seconds, and multiples of a bare boolean'

const TOOLS = [
  [runner, (it) => `${it.blocks} blocks, ${it.uprightWallOverhang.toFixed(0)} to ${it.wallOverhang.toFixed(0)}`],
  [branches, (it) => `${it.pieces} pieces, ${it.uprightOverhang.toFixed(0)} to ${it.overhang.toFixed(0)}`],
]

const REFUSALS = [
  [/failed verification/, 'FAILED VERIFICATION'],
  [/no inner channel/, 'no channel'],
  [/no branch/, 'no branches'],
  [/./, 'refused'],
]

export async function run(parts) {
  const row = table('Part', 'Tool'.padStart(8), 'Outcome'.padStart(30), 'Time, s', 'Ratio')
  const column = { name: 'helical bore in a column', part: partOf(toMesh(helixColumn())), tools: TOOLS.slice(0, 1) }
  for (const { name, part, tools = TOOLS } of [column, ...parts]) {
    const baseline = await bestOf(2, () => bareBoolean(centred(part.mesh)))
    for (const [method, outcomeOf] of tools) {
      const { ms, value } = await bestOf(1, async () =>
        verified(await method.run(fresh(part), method.schema.parse({}), inlineJob)),
      )
      const outcome =
        value.status === 'ok'
          ? outcomeOf(Object.fromEntries(value.figures.map(({ key, value }) => [key, value])))
          : REFUSALS.find(([pattern]) => pattern.test(value.reason))[1]
      row(name, method.name, outcome, (ms / 1000).toFixed(1), (ms / baseline.ms).toFixed(0))
    }
  }
}
