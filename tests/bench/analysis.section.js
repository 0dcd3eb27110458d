import { inlineJob } from '../../src-worker/job'
import { triangleCount } from '../../src-worker/mesh/mesh'
import { partOf } from '../../src-worker/mesh/part'
import { analyse } from '../../src-worker/mold/analysis/method'
import { searchPulls } from '../../src-worker/mold/pull/search'
import { fresh, table, verdict } from './measure'

export const title = 'the pull search and the analysis, from 100,000 to 1,000,000 triangles; processor time'

/** A torus of about `count` triangles. A lobed tube that twists as it goes round has no free pull. */
function ring(count, lobes) {
  const across = Math.round(Math.sqrt(count / 6))
  const around = 3 * across
  const positions = new Float64Array(3 * around * across)
  const triangles = new Uint32Array(6 * around * across)
  const vertex = (i, j) => (i % around) * across + (j % across)
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      const [u, v] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across]
      const tube = 10 + lobes * Math.cos(3 * v + 2 * u)
      const radius = 30 + tube * Math.cos(v)
      positions.set([radius * Math.cos(u), radius * Math.sin(u), tube * Math.sin(v)], 3 * vertex(i, j))
      const [a, b, c, d] = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)]
      triangles.set([a, b, c, a, c, d], 6 * a)
    }
  }
  return partOf({ positions, triangles })
}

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
    const parts = [ring(1e5, lobes), ring(1e6, lobes)]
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
