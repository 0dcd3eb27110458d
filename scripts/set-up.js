// Brings a checkout up to date: dependencies, kernels, build. Each step is skipped while its inputs are unchanged.
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { root, runNode, runNpm, TO_STDERR, toolPath } from './tools.js'

const SOURCES = ['src-main', 'src-renderer', 'src-worker', 'resources', 'electron.vite.config.js', 'package.json']

const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'))

function isInstalled(folder) {
  const { dependencies, devDependencies } = readJson(folder, 'package.json')
  const locked = readJson(folder, 'package-lock.json').packages
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const path = `node_modules/${name}`
    return existsSync(join(root, folder, path, 'package.json')) && readJson(folder, path, 'package.json').version === locked[path]?.version // prettier-ignore
  })
}

function install(folder = '.') {
  if (isInstalled(folder)) return
  console.error('Installing the dependencies…')
  // No dependency needs its install script, and ours would start this set-up again.
  runNpm(['ci', '--include=dev', '--ignore-scripts'], { ...TO_STDERR, cwd: join(root, folder) })
}

export const installPackagingTools = () => install('packaging')

function sourceDigest() {
  const hash = createHash('sha256')
  for (const source of [...SOURCES, 'package-lock.json'].map((name) => join(root, name))) {
    const names = statSync(source).isDirectory() ? readdirSync(source, { recursive: true }).sort() : ['']
    for (const name of names) if (statSync(join(source, name)).isFile()) hash.update(name).update(readFileSync(join(source, name))) // prettier-ignore
  }
  return hash.digest('hex')
}

/** The versions that Vite's bundler declares. On any other, npm leaves out its native binding without a word. */
export function canBuildOn(version) {
  const [major, minor] = version.split('.').map(Number)
  return major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)
}

/** All that lint, the type check and running from source need. */
export function prepareSource() {
  if (!canBuildOn(process.versions.node)) {
    console.error(`Moldwright needs Node 20.19 or a later 20, or 22.12 or later; this is ${process.versions.node}.`)
    process.exit(1)
  }
  install()
  runNode(['scripts/build-kernels.js'], TO_STDERR)
}

/** `target` is `app` for everything, or `cli` for the command line alone. */
export function build(target = 'app') {
  prepareSource()
  const stamp = join(root, 'out', 'built-from.txt')
  const digest = sourceDigest()
  const built = existsSync(stamp) ? readFileSync(stamp, 'utf8') : ''
  if (built === `app ${digest}` || built === `${target} ${digest}`) return
  console.error(target === 'cli' ? 'Building the command line…' : 'Building Moldwright…')
  const mode = target === 'cli' ? ['--mode', 'cli', '--ignoreConfigWarning'] : []
  runNode([toolPath('electron-vite'), 'build', '--logLevel', 'warn', ...mode], TO_STDERR)
  writeFileSync(stamp, `${target} ${digest}`)
}
