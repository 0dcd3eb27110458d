// npm run fuzz -- [readers|project|mold ...] [ROUNDS [FIRST-SEED]]: the seeded tests, for as long as you like.
import { Pool } from '../src-worker/jobs/pool'
import { runNode, toolPath } from '../scripts/tools.js'
import { fuzzOnce, SEEDS, SLOW } from './formats/fuzz'
import { moldablePart, moldPart, randomPart } from './methods/mold/random-parts'

/** Longer than this, on a part of a few hundred triangles, is a hang. */
const HANG_MS = 600_000

async function tally(name, count, first, attempt) {
  const outcomes = {}
  for (let seed = first; seed < first + count; seed++) {
    const outcome = await attempt(seed).catch((error) => (console.error(error.message), 'failed'))
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1
  }
  console.log(`${name}, seeds ${first} to ${first + count - 1}:`, outcomes)
  if (outcomes.failed) process.exitCode = 1
}

const TARGETS = {
  async readers(rounds = 5000, first = 1) {
    for (const format of Object.keys(SEEDS)) {
      const count = SLOW.includes(format) ? rounds / 50 : rounds
      await tally(format, count, first, (seed) => fuzzOnce(format, seed))
    }
  },

  project(rounds = 5000) {
    runNode([toolPath('vitest'), 'run', 'tests/project'], { env: { ...process.env, FUZZ_RUNS: String(rounds) } })
  },

  /** On the built engine's threads, which can be ended if one hangs. A part depends on its seed alone. */
  async mold(rounds = 200, first = 1) {
    const pool = new Pool(new URL('../out/main/thread.js', import.meta.url))
    function call(operation, input) {
      const { done, cancel } = pool.start(operation, input)
      const timer = setTimeout(cancel, HANG_MS)
      return done.finally(() => clearTimeout(timer))
    }
    await tally('mold', rounds, first, async (seed) => {
      const { outcome, result } = await moldPart(seed % 3 === 0 ? moldablePart(seed) : randomPart(seed), call)
      if (outcome !== 'molded') console.log(`Seed ${seed} is ${outcome}: ${result.reason}`)
      return outcome
    })
    pool.close()
  },
}

const words = process.argv.slice(2)
const asked = words.filter((word) => Object.hasOwn(TARGETS, word))
const numbers = words.filter((word) => !asked.includes(word)).map(Number)
if (numbers.length > 2 || !numbers.every((x) => Number.isInteger(x) && x > 0)) {
  console.error(`Usage: npm run fuzz -- [${Object.keys(TARGETS).join('|')} ...] [ROUNDS [FIRST-SEED]]`)
  process.exit(2)
}
// A mold takes a thousand times as long as a read, so ROUNDS counts molds only where they are asked for by name.
for (const name of asked.length ? asked : Object.keys(TARGETS))
  await TARGETS[name](...(name === 'mold' && !asked.length ? [] : numbers))
