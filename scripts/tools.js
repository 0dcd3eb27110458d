// Helpers of the set-up scripts. They use Node alone, as they run before anything is installed.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

/** The script behind a package's command. Run through `node`, it needs no .bin link and no execute bit. */
export function toolPath(name, command = name) {
  const folder = join(root, 'node_modules', name)
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  return join(folder, typeof bin === 'string' ? bin : bin[command])
}

/** Ends this process if the command fails. */
function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options })
  if (error) console.error(`${command}: ${error.message}`)
  if (status !== 0) process.exit(status ?? 1)
}

export const runNode = (args, options) => run(process.execPath, args, options)

/** On Windows npm is a batch file, which needs a shell. */
export const runNpm = (args, options) => run('npm', args, { shell: process.platform === 'win32', ...options })

/** For set-up steps: standard output belongs to the command that the user asked for, such as `inspect --json`. */
export const TO_STDERR = { stdio: ['ignore', 2, 2] }
