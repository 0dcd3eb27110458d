import { availableParallelism } from 'node:os'
import { hemisphereSamples } from '../../src-worker/geometry/sphere'
import { inlineJob } from '../../src-worker/job'
import { Pool } from '../../src-worker/jobs/pool'
import { areaOf, facetsOf } from '../../src-worker/mesh/measure'
import { triangleCount } from '../../src-worker/mesh/mesh'
import { searchPulls } from '../../src-worker/design/pull/search'
import { divideByShadows } from '../../src-worker/visibility/shadows'
import { buildEmbree } from './embree'
import { centred, geometricMean, table, verdict } from './measure'

const DIRECTIONS = 512
const RUNS = 3

export const title = `${DIRECTIONS} directions, one probe per triangle, set-up included; best of ${RUNS}`

/** Both pulls are judged alike, on exact geometry: in percent of the surface. */
function undercutShare(mesh, pull) {
  const { mesh: fragments, reach } = divideByShadows(mesh, pull)
  return (100 * facetsOf(fragments).areas.reduce((sum, area, t) => sum + (reach[t] ? 0 : area), 0)) / areaOf(mesh)
}

/** The contenders take turns, so that a busy spell of the machine slows them all. */
async function race(contenders) {
  const best = contenders.map(() => undefined)
  for (let run = 0; run < RUNS; run++) {
    for (const [i, contender] of contenders.entries()) {
      const result = await contender()
      if (!(best[i]?.ms <= result?.ms)) best[i] = result
    }
  }
  return best
}

export async function run(parts) {
  const embree = buildEmbree()
  const pools = [1, 2].map((size) => new Pool(new URL('./sweep-thread.ts', import.meta.url), size))
  const heads = ['Embree, ms', 'Ours, ms', 'Ratio', '2 threads', "Embree's pull, % undercut", 'Ours, %']
  const row = table('Part', 'Triangles', ...heads)
  const [ratios, speedUps, worse] = [[], [], []]
  for (const { name, part } of parts) {
    const mesh = centred(part.mesh)
    const onPools = pools.map((pool) => () => pool.start('timedSweep', { mesh, directions: DIRECTIONS }).done)
    const [one, two, native] = await race([...onPools, () => embree.sweep?.(mesh, DIRECTIONS)])
    const [chosen] = await searchPulls(part, inlineJob)
    const ours = undercutShare(mesh, chosen.direction)
    const theirPull = native && hemisphereSamples(DIRECTIONS)[native.areas.indexOf(Math.min(...native.areas))]
    const theirs = native && undercutShare(mesh, theirPull)
    speedUps.push(one.ms / two.ms)
    if (native) ratios.push(one.ms / native.ms)
    if (native && ours > theirs) worse.push(name)
    const times = [
      native?.ms.toFixed(0),
      one.ms.toFixed(0),
      ratios.at(-1)?.toFixed(2),
      `${speedUps.at(-1).toFixed(2)} ×`,
    ]
    row(name, triangleCount(mesh), ...[...times, theirs?.toFixed(2), ours.toFixed(2)].map((cell) => cell ?? '-'))
  }
  for (const pool of pools) pool.close()

  console.log()
  if (embree.absent) console.log(`Embree: skipped, as ${embree.absent}.`)
  else {
    const [mean, worst] = [geometricMean(ratios), Math.max(...ratios)]
    console.log(`One thread over Embree, geometric mean: ${mean.toFixed(2)} (at most 0.8: ${verdict(mean <= 0.8)})`)
    console.log(`One thread over Embree, worst part: ${worst.toFixed(2)} (at most 1.5: ${verdict(worst <= 1.5)})`)
    console.log(`Pulls worse than Embree's best: ${worse.join(', ') || 'none'} (${verdict(worse.length === 0)})`)
  }
  const speedUp = geometricMean(speedUps)
  if (availableParallelism() < 2) console.log('Two threads: no verdict, as this machine has one core.')
  else console.log(`Two threads against one: ${speedUp.toFixed(2)} × (at least 1.7: ${verdict(speedUp >= 1.7)})`)
}
