import { existsSync, readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Pool } from '../../src-worker/jobs/pool'
import { bestOf, bundled, median, table, verdict } from './measure'
import { fromProject } from './parts'

export const title = 'a verified mold to its exact STEP file, beside opening the part; and memory over 20 exports'

const EXPORTS = 20

/** The STEP parts that a press.json beside the project lists, with their materials; else the sample. */
function stepFiles() {
  const list = fromProject('../shared/corpus/press.json')
  if (!existsSync(list)) return [{ path: fromProject('resources/samples/enclosure-lid.step') }]
  return Object.entries(JSON.parse(readFileSync(list, 'utf8')))
    .filter(([file, { mayRefuse, exact }]) => /\.ste?p$/.test(file) && !mayRefuse && exact !== false)
    .map(([file, { args = [] }]) => ({
      path: join(dirname(list), file),
      material: args.includes('--material') ? args.at(-1) : undefined,
    }))
}

/** Of the whole process, in MB. */
const resident = () => process.memoryUsage.rss() / 1e6

async function watched(work) {
  let peak = resident()
  const watch = setInterval(() => (peak = Math.max(peak, resident())), 50)
  const timed = await bestOf(1, work).finally(() => clearInterval(watch))
  return { ...timed, peak }
}

export async function run() {
  const thread = pathToFileURL(await bundled('src-worker/jobs/thread.ts'))
  const row = table('Part', 'Exact solids', 'Faces', 'Widest gap, mm', 'Export, s', 'Over opening', 'Peak, MB')
  const runs = []
  for (const { path, material } of stepFiles()) {
    // A new engine for each part, as on the command line.
    const pool = new Pool(thread)
    const source = { name: basename(path), bytes: readFileSync(path) }
    const opened = await bestOf(1, () => pool.start('importPart', { source, options: {} }).done)
    const { project } = opened.value
    const { result } = await pool.start('run', {
      method: 'mold',
      part: project.part,
      choices: { shrinkage: 0, material },
    }).done
    const input = { ...project, result }
    const { ms, peak, value } = await watched(() => pool.start('exactStep', input).done)
    pool.close()
    const exact = value.report?.solids.filter(({ isExact }) => isExact) ?? []
    const [faces, gap] = [exact.reduce((sum, one) => sum + one.faces, 0), Math.max(0, ...exact.map((one) => one.gap))]
    row(
      source.name,
      `${exact.length} of ${result.solids.length}`,
      faces,
      gap.toFixed(4),
      (ms / 1000).toFixed(1),
      (ms / opened.ms).toFixed(1),
      peak.toFixed(0),
    )
    runs.push({ seconds: ms / 1000, ratio: ms / opened.ms, peak, input })
  }
  const [times, peak] = [runs.map(({ seconds }) => seconds), Math.max(...runs.map((one) => one.peak))]
  const [middle, worst] = [median(times), Math.max(...times)]
  console.log(
    `\nA median of ${middle.toFixed(1)} s (under 5: ${verdict(middle < 5)}), ${worst.toFixed(1)} s at worst (30: ${verdict(worst <= 30)})`,
  )
  console.log(`A median of ${median(runs.map(({ ratio }) => ratio)).toFixed(1)} × the time to open the part`)
  console.log(`At most ${peak.toFixed(0)} MB (1,500: ${verdict(peak < 1500)})`)

  const pool = new Pool(thread)
  const [{ input }] = runs.toSorted((a, b) => a.seconds - b.seconds)
  const peaks = []
  while (peaks.length < EXPORTS) peaks.push((await watched(() => pool.start('exactStep', input).done)).peak)
  pool.close()
  const [early, late] = [peaks.slice(0, EXPORTS / 2), peaks.slice(EXPORTS / 2)].map((half) => Math.max(...half))
  console.log(
    `Peak memory over exports 11 to 20 against 1 to 10: ${late.toFixed(0)} and ${early.toFixed(0)} MB (flat: ${verdict(late < 1.1 * early)})`,
  )
}
