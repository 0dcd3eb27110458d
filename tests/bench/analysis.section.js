import { inlineJob } from '../../src-worker/job'
import { triangleCount } from '../../src-worker/mesh/mesh'
import { analyse } from '../../src-worker/methods/study/analyse/method'
import { searchPulls } from '../../src-worker/design/pull/search'
import { fresh, table, verdict } from './measure'
import { ring } from './ring'

export const title = 'the pull search and the analysis, from 100,000 to 1,000,000 triangles; processor time'

/** Processor time, which other work on the machine disturbs little: these runs are too long to repeat. */
async function secondsOf(work) {
  const before = process.cpuUsage()
  await work()
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1e6
}

export async function run() {
  const row = table('Work', '100,000, s', '1,000,000, s', 'Growth')
  const works = {
    search: (part) => searchPulls(part, inlineJob),
    analyse: (part) => analyse.run(part, { draft: 1 }, inlineJob),
  }
  let worst = 0
  for (const [shape, lobes] of Object.entries({ 'free ring': 0, 'locked ring': 3 })) {
    const parts = [ring(1e5, { lobes }), ring(1e6, { lobes })]
    for (const [name, work] of Object.entries(works)) {
      const times = []
      for (const part of parts) times.push(await secondsOf(() => work(fresh(part))))
      const growth = (10 * times[1] * triangleCount(parts[0].mesh)) / (times[0] * triangleCount(parts[1].mesh))
      worst = Math.max(worst, growth)
      row(`${name}, ${shape}`, ...times.map((time) => time.toFixed(2)), `${growth.toFixed(1)} ×`)
    }
  }
  const peak = process.resourceUsage().maxRSS / 2 ** 20
  console.log(`\nGreatest growth: ${worst.toFixed(1)} × (at most 13: ${verdict(worst <= 13)})`)
  console.log(`Peak memory of the benchmark so far: ${peak.toFixed(2)} GB`)
}
