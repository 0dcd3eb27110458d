import { execFileSync } from 'node:child_process'
import { bundled, table, verdict } from './measure'

export const title = 'opening, analysis and molds, from 100,000 to 1,000,000 triangles; processor time and peak memory'

const WORKS = {
  stl: 'Opening a binary STL',
  obj: 'Opening an OBJ',
  analyse: 'Analysis, locked ring',
  flat: 'Mold, plain ring',
  wavy: 'Mold, wavy ring',
  pocket: 'Mold, ring with a pocket',
}

export async function run() {
  const script = await bundled('tests/bench/scale-run.js')
  const row = table('Work', '100,000, s', '1,000,000, s', 'Growth', 'Peak, GB', 'Outcome at 1,000,000')
  let [growth, peak, failed] = [0, 0, false]
  for (const [work, label] of Object.entries(WORKS)) {
    const [small, large] = [1e5, 1e6].map((count) => JSON.parse(execFileSync(process.execPath, [script, work, count])))
    const [ratio, gigabytes] = [large.seconds / small.seconds, large.bytes / 1e9]
    growth = Math.max(growth, ratio)
    peak = Math.max(peak, gigabytes)
    failed ||= [small, large].some(({ outcome }) => outcome === 'OPEN' || outcome === 'REFUSED')
    row(
      label,
      small.seconds.toFixed(2),
      large.seconds.toFixed(2),
      `${ratio.toFixed(1)} ×`,
      gigabytes.toFixed(2),
      large.outcome,
    )
  }
  console.log(`\nGreatest growth: ${growth.toFixed(1)} × (at most 13: ${verdict(growth <= 13 && !failed)})`)
  console.log(`Greatest peak: ${peak.toFixed(2)} GB (under 3: ${verdict(peak < 3 && !failed)})`)
}
