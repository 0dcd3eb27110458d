// `npm run fuzz -- ROUNDS [FIRST-SEED]`: the fuzz test, for as long as you like.
import { fuzzOnce, SEEDS } from './fuzz'

const [rounds = 5000, first = 1] = process.argv.slice(2).map(Number)
for (const format of Object.keys(SEEDS)) {
  const tally = { read: 0, refused: 0, failed: 0 }
  // OpenCascade takes a hundred times as long as our own readers.
  const count = ['step', 'iges'].includes(format) ? rounds / 50 : rounds
  for (let seed = first; seed < first + count; seed++) {
    tally[await fuzzOnce(format, seed).catch((error) => (console.error(error.message), 'failed'))]++
  }
  console.log(format, tally)
  if (tally.failed) process.exitCode = 1
}
