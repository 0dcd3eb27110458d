import { fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from '../../scripts/set-up.js'
import { writeStl } from '../../src-worker/formats/stl'
import { triangleCount } from '../../src-worker/mesh/mesh'
import { Manifold, toMesh } from '../shapes/build'
import { table, verdict } from './measure'
import { longestTasks } from './window-tasks'

export const title = 'memory over fifty jobs, cancel, and the longest task of the window'

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** A bowl of about so many triangles, as an STL file in `folder`. */
function writeBowl(folder, triangles) {
  const steps = Math.round(Math.sqrt(triangles) / 4)
  const arc = (radius) =>
    Array.from({ length: steps + 1 }, (_, i) => [Math.sin, Math.cos].map((f) => radius * f((1.4 * i) / steps)))
  const mesh = toMesh(Manifold.revolve([[...arc(47), ...arc(50).reverse()]], 4 * steps).scale([1, 0.8, 0.6]))
  const path = join(folder, `bowl-${triangleCount(mesh)}.stl`)
  writeFileSync(path, writeStl(mesh))
  return path
}

/** In a process that holds nothing but the built engine. */
async function inOwnProcess(...args) {
  const child = fork(new URL('engine-run.js', import.meta.url), args, { execArgv: ['--import', 'tsx'] })
  const [figures] = await Promise.race([once(child, 'message'), once(child, 'exit')])
  if (typeof figures !== 'object') throw new Error(`The engine's process ended with code ${figures}.`)
  return figures
}

async function memory(large) {
  const { sizes, afterLarge } = await inOwnProcess('memory', large)
  const tens = [0, 10, 20, 30, 40].map((from) => median(sizes.slice(from, from + 10)))
  const row = table(
    'Resident memory, MB',
    '1 to 10',
    '11 to 20',
    '21 to 30',
    '31 to 40',
    '41 to 50',
    'After a large part',
  )
  row('Median of the jobs', ...[...tens, afterLarge].map((size) => size.toFixed(0)))
  const growth = tens[4] / tens[1]
  console.log(`\nThe last ten over the second ten: ${growth.toFixed(2)} × (at most 1.1: ${verdict(growth <= 1.1)})\n`)
}

async function cancel(large) {
  const row = table('Cancelled, worst of three', 'Answer, ms', 'Threads ended, ms')
  const cases = await inOwnProcess('cancel', large)
  for (const { name, answer, ended } of cases) row(name, answer.toFixed(0), ended.toFixed(0))
  const worst = Math.max(...cases.map(({ ended }) => ended))
  console.log(`\nAll work has ended after ${worst.toFixed(0)} ms at worst (250: ${verdict(worst <= 250)})\n`)
}

async function tasks(folder, large, huge) {
  const row = table('Longest task of the window', 'Processor, ms', 'Clock, ms')
  let worst = 0
  await longestTasks(folder, { large, huge }, (name, { cpu, wall }) => {
    row(name, cpu.toFixed(0), wall.toFixed(0))
    worst = Math.max(worst, cpu)
  })
  console.log(`\nAt worst ${worst.toFixed(0)} ms of processor time (100: ${verdict(worst <= 100)})`)
}

/** ENGINE_BENCH=memory, cancel or tasks runs one of the three. */
export async function run() {
  build()
  const folder = mkdtempSync(join(tmpdir(), 'moldwright-bench-'))
  const isAsked = (name) => (process.env.ENGINE_BENCH ?? name).includes(name)
  try {
    const large = writeBowl(folder, 200_000)
    if (isAsked('memory')) await memory(large)
    if (isAsked('cancel')) await cancel(large)
    if (isAsked('tasks')) await tasks(folder, large, writeBowl(folder, 1_000_000))
  } finally {
    rmSync(folder, { recursive: true })
  }
}
