// The process of the `engine` section: drives the built engine, and sends its figures to the parent.
import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import { Pool } from '../../src-worker/jobs/pool'

const [what, large] = process.argv.slice(2)
const pool = new Pool(new URL('../../out/main/thread.js', import.meta.url))
const call = (operation, input) => pool.start(operation, input).done
const sample = (name) => new URL(`../../resources/samples/${name}`, import.meta.url)
const opening = (path) => ({ source: { name: basename(String(path)), bytes: readFileSync(path) }, options: {} })
const megabytes = () => process.memoryUsage.rss() / 1e6

/** What a designer does with one file. */
async function job(path) {
  const { project } = await call('importPart', opening(path))
  await call('run', { method: 'analyse', part: project.part, choices: {} })
  const outcome = await call('run', { method: 'mold', part: project.part, choices: {} })
  if (outcome.result.status !== 'ok') throw new Error(`${path}: ${outcome.result.reason}`)
  await call('packProject', { ...project, studies: [{ method: 'mold', choices: {}, outcome }] })
  await call('exportResult', { ...outcome, method: 'mold', partName: 'part', formats: ['stl', '3mf'] })
}

async function memory() {
  const files = ['enclosure-lid.step', 'cup-with-side-hole.3mf', 'knob.3mf', 'spool.3mf', 'knob.3mf'].map(sample)
  const sizes = []
  for (let i = 0; i < 50; i++) {
    await job(files[i % files.length])
    sizes.push(megabytes())
  }
  await job(large)
  for (const file of files) await job(file)
  return { sizes, afterLarge: megabytes() }
}

/** When each thread that the pool has told to end did so. */
const endings = []
const { terminate } = Worker.prototype
Worker.prototype.terminate = function () {
  return endings[endings.push(terminate.call(this)) - 1]
}

/** Undefined if the job was done before `delay`. */
async function cancelledAfter(delay, operation, input) {
  await call('catalogue')
  const { done, cancel } = pool.start(operation, input)
  if (await Promise.race([done, sleep(delay)])) return undefined
  endings.length = 0
  const start = performance.now()
  cancel()
  await done.catch(() => {})
  const answer = performance.now() - start
  await Promise.all(endings)
  return { answer, ended: performance.now() - start }
}

async function cancel() {
  const { part } = (await call('importPart', opening(large))).project
  const jobs = {
    'Reading STEP': ['importPart', opening(sample('enclosure-lid.step')), [150, 300, 500]],
    'Reading the large part': ['importPart', opening(large), [50, 100, 200]],
    'Its analysis': ['run', { method: 'analyse', part, choices: {} }, [100, 300, 600]],
    'Its mold': ['run', { method: 'mold', part, choices: {} }, [500, 1500, 3000]],
  }
  const cases = []
  for (const [name, [operation, input, delays]] of Object.entries(jobs)) {
    const tries = []
    for (const delay of delays) tries.push(await cancelledAfter(delay, operation, input))
    const worst = (key) => Math.max(...tries.filter(Boolean).map((times) => times[key]))
    if (tries.some(Boolean)) cases.push({ name, answer: worst('answer'), ended: worst('ended') })
  }
  return cases
}

process.send(await { memory, cancel }[what](), () => process.exit())
