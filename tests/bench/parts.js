import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { InputError } from '../../src-worker/errors'
import { importPart } from '../../src-worker/formats/import'
import { IMPORT_EXTENSIONS } from '../../src-worker/formats/import-schema'

/** A path from the project's folder. */
export const fromProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

export const defaultFolder = () =>
  [fromProject('../shared/corpus/parts')].find(existsSync) ?? fromProject('resources/samples')

/** What a molds.json beside the folder says of a file: its `args` for the import, and targets such as `maxPieces`. */
function factsOf(folder, file) {
  const list = join(dirname(folder), 'molds.json')
  return (existsSync(list) && JSON.parse(readFileSync(list, 'utf8'))[`${basename(folder)}/${file}`]) || {}
}

function importOptions(args = []) {
  const valueOf = (flag) => (args.includes(flag) ? args[args.indexOf(flag) + 1] : undefined)
  return { units: valueOf('--units'), scale: Number(valueOf('--scale') ?? 1) }
}

/** `{ name, part, facts }` for each closed part whose file name holds `only`. The others are named as skipped. */
export async function loadParts(folder, only = '') {
  const parts = []
  for (const name of readdirSync(folder).sort()) {
    if (!IMPORT_EXTENSIONS.includes(extname(name).slice(1).toLowerCase()) || !name.includes(only)) continue
    const facts = factsOf(folder, name)
    try {
      const { part } = await importPart(readFileSync(join(folder, name)), name, importOptions(facts.args))
      if (part.watertight) parts.push({ name, part, facts })
      else console.log(`Skipped ${name}: it is not closed.`)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      console.log(`Skipped ${name}: ${error.message}`)
    }
  }
  return parts
}
