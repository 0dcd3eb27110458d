// npm run bench [-- FOLDER] [SECTION ...] [--only TEXT]
// Each *.section.js beside this file is a section. It exports `title` and `run(parts)`, which prints its table.
import { existsSync, readdirSync, statSync } from 'node:fs'
import { availableParallelism, cpus, loadavg } from 'node:os'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { defaultFolder, loadParts } from './parts'

const SUFFIX = '.section.js'
const known = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length))

function refuse(message) {
  console.error(`${message}\nUsage: npm run bench -- [FOLDER] [${known.join('|')} ...] [--only TEXT]`)
  process.exit(2)
}

function parseCommandLine() {
  try {
    return parseArgs({ options: { only: { type: 'string', default: '' } }, allowPositionals: true })
  } catch (error) {
    return refuse(error.message)
  }
}

const { values, positionals } = parseCommandLine()
const asked = positionals.filter((word) => known.includes(word))
// npm runs scripts in the project's folder, and notes the user's in INIT_CWD.
const folders = positionals.filter((word) => !known.includes(word)).map((w) => resolve(process.env.INIT_CWD ?? '', w))
const folder = folders[0] ?? defaultFolder()
if (folders.length > 1) refuse('Give one folder at most.')
if (!existsSync(folder) || !statSync(folder).isDirectory()) refuse(`${folder} is neither a folder nor a section.`)

const parts = await loadParts(folder, values.only)
if (parts.length === 0) refuse(`${folder} holds no closed part that can be read.`)
console.log(
  `${parts.length} parts; ${cpus()[0]?.model}, ${availableParallelism()} threads, ` +
    `load ${loadavg()[0].toFixed(1)}; Node ${process.versions.node}`,
)
for (const name of asked.length ? asked : known) {
  const section = await import(`./${name}${SUFFIX}`)
  console.log(`\n## ${name}: ${section.title}\n`)
  await section.run(parts)
}
