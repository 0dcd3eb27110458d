import { existsSync, readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { inlineJob } from '../../src-worker/job'
import { isPiece } from '../../src-worker/result/result'
import { bareBoolean, bestOf, bundled, centred, fresh, median, table, verdict } from './measure'
import { meshInto } from '../../src-worker/mesh/mesh'
import { fromProject, loadParts } from './parts'

export const title = 'loaded mesh to verdict for parts with undercuts, and an edit of the block or the preset'

const { forgetPlans, operations } = await import(pathToFileURL(await bundled('tests/bench/mold-entry.ts')).href)

/** The parts that a press.json beside the project lists, with their materials; else the benchmark's own. */
async function pressParts(parts) {
  const list = fromProject('../shared/corpus/press.json')
  if (!existsSync(list)) return parts
  const loaded = []
  for (const [file, { args = [] }] of Object.entries(JSON.parse(readFileSync(list, 'utf8')))) {
    const [part] = await loadParts(join(dirname(list), dirname(file)), basename(file))
    if (part) loaded.push({ ...part, material: args.includes('--material') ? args.at(-1) : undefined })
  }
  return loaded
}

/** One run, by the clock or in processor time if that is less: on a busy machine the clock also counts the waiting. */
async function undisturbed(work) {
  const start = process.cpuUsage()
  const { ms, value } = await bestOf(1, work)
  const { user, system } = process.cpuUsage(start)
  return { ms: Math.min(ms, (user + system) / 1000), value }
}

export async function run(parts) {
  const row = table('Part', 'Undercuts', 'Pieces', 'Verdict, s', 'Over bare', 'Block, s', 'Preset, s')
  const times = { verdict: [], block: [], preset: [] }
  for (const { name, part, material } of await pressParts(parts)) {
    const timed = (choices) =>
      undisturbed(() =>
        operations.run(
          { method: 'mold', part: fresh(part), choices: { shrinkage: 0, material, ...choices } },
          inlineJob,
        ),
      )
    forgetPlans()
    const first = await timed({})
    const { result } = first.value
    if (result.details.undercuts?.length === 0) continue
    const upright = centred(meshInto(result.frame, part.mesh))
    const bare = [await undisturbed(() => bareBoolean(upright)), await undisturbed(() => bareBoolean(upright))]
    const edits =
      result.tooling === 'press'
        ? { block: await timed({ wall: 23 }), preset: await timed({ preset: 'injection' }) }
        : {}
    for (const [key, { ms }] of Object.entries({ verdict: first, ...edits })) times[key].push(ms / 1000)
    const seconds = (run) => (run ? (run.ms / 1000).toFixed(2) : '')
    const pieces = result.solids.filter(isPiece).length || 'refused'
    row(
      name,
      result.details.undercuts?.length ?? '',
      pieces,
      seconds(first),
      (first.ms / Math.min(bare[0].ms, bare[1].ms)).toFixed(0),
      seconds(edits.block),
      seconds(edits.preset),
    )
  }
  if (times.verdict.length === 0) return
  const [middle, worst] = [median(times.verdict), Math.max(...times.verdict)]
  console.log(
    `\nTo a verdict: a median of ${middle.toFixed(1)} s (under 2: ${verdict(middle < 2)}), ${worst.toFixed(1)} s at worst (20: ${verdict(worst <= 20)})`,
  )
  for (const edit of ['block', 'preset']) {
    const slowest = Math.max(...times[edit])
    console.log(
      `Another ${edit}: a median of ${median(times[edit]).toFixed(1)} s, ${slowest.toFixed(1)} s at worst (under 1: ${verdict(slowest < 1)})`,
    )
  }
}
