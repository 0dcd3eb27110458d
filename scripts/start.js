// npm start: the app. npm start -- ARGUMENTS: the command line.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { electronBinary, obtainElectron } from './electron.js'
import { build } from './set-up.js'
import { root, runNode } from './tools.js'

/** A failure sooner than this is one to start at all, such as a missing library or a refused sandbox. */
const START_UP_MS = 10_000

/** npm runs scripts in the project's folder, but the user's paths are relative to where they typed. */
const moldwright = (args) => runNode([join(root, 'bin', 'moldwright.js'), ...args], { cwd: process.env.INIT_CWD })

/** Returns why it did not start, or undefined once the user has closed it. */
function runElectron() {
  const start = Date.now()
  // Editors built on Electron set this variable for their terminals, and it would turn the app into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
  const { status, signal, error } = spawnSync(electronBinary(), [root], { stdio: 'inherit', env })
  if (status === 0 || signal === 'SIGINT') return undefined
  if (Date.now() - start > START_UP_MS) process.exit(status ?? 1)
  return `it ended at start-up (${error?.message ?? signal ?? `exit code ${status}`})`
}

const args = process.argv.slice(2)
build(args.length > 0 && args[0] !== 'serve' ? 'cli' : 'app')
if (args.length > 0) moldwright(args)
else {
  const obstacle = obtainElectron() ?? runElectron()
  if (obstacle) {
    console.error(`Electron cannot run here: ${obstacle}.\nMoldwright will run in your web browser instead.`)
    moldwright(['serve'])
  }
}
