import { inlineJob } from '../../src-worker/job'
import { triangleCount } from '../../src-worker/mesh/mesh'
import { partOf } from '../../src-worker/mesh/part'
import { orient } from '../../src-worker/methods/print/orient/method'
import { split } from '../../src-worker/methods/print/split/method'
import { verified } from '../../src-worker/result/verify'
import { tangle } from '../methods/print/orient-shapes'
import { bareBoolean, centred, fresh, table, verdict } from './measure'

export const title = 'orient and split: outcome, seconds of processor time, and multiples of a bare boolean'

const SECONDS = 2

const whole = (x) => x.toFixed(0)
const oriented = (it) => `${whole(it.supportMaterial)} mm³, on ${it.footing}`
const bounded = (it, { lowerBound }) => `ratio ${it.ratio.toFixed(2)}, bound ${lowerBound.exact ? 'exact' : 'loose'}`
const cut = (it) => `${it.pieces}: ${whole(it.supportVolumeWhole)} to ${whole(it.supportVolume)} mm³`

const ORIENT = [
  ['orient', orient, {}, oriented],
  ['orient, strict', orient, { mode: 'strict' }, bounded],
]
const SPLIT = [
  ['split', split, {}, cut],
  ['split, at 0°', split, { overhangAngle: 0 }, cut],
]
const SEARCH = ['split, searched', split, { searchDirection: true }, cut]

async function spent(work) {
  const start = process.cpuUsage()
  const value = await work()
  const { user, system } = process.cpuUsage(start)
  return { seconds: (user + system) / 1e6, value }
}

export async function run(parts) {
  const row = table('Part', 'Facets', 'Tool'.padStart(15), 'Outcome'.padStart(32), 'Time, s', 'Ratio')
  async function slowest(name, part, tools) {
    const baseline = await spent(() => bareBoolean(centred(part.mesh)))
    let most = 0
    for (const [tool, method, choices, outcomeOf] of tools) {
      const { seconds, value } = await spent(async () =>
        verified(await method.run(fresh(part), method.schema.parse(choices), inlineJob)),
      )
      const figures = Object.fromEntries(value.figures.map(({ key, value }) => [key, value]))
      const outcome = value.status === 'ok' ? outcomeOf(figures, value.details) : 'refused'
      row(name, triangleCount(part.mesh), tool, outcome, seconds.toFixed(2), (seconds / baseline.seconds).toFixed(0))
      most = Math.max(most, seconds)
    }
    return most
  }

  const splitting = await slowest('Tangle of rods and balls', partOf(tangle(1, 100)), SPLIT)
  const orienting = await slowest('Tangle of rods and balls', partOf(tangle(1, 284)), ORIENT)
  for (const { name, part } of parts) await slowest(name, part, [...ORIENT, ...SPLIT, SEARCH])
  console.log(`\nsplit on 4,000 facets in under ${SECONDS} s: ${verdict(splitting < SECONDS)}`)
  console.log(`orient on 25,000 facets in under ${SECONDS} s: ${verdict(orienting < SECONDS)}`)
}
