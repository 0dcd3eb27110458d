// A Chromium for the app's tests: Playwright's own, else the system's, which Debian can install.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { toolPath } from './tools.js'

const SYSTEM_NAMES = ['chromium', 'chromium-browser', 'google-chrome']
const SYSTEM_PATHS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
]

/** Undefined if none is installed. */
export async function findChromium() {
  const { chromium } = await import('@playwright/test')
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => SYSTEM_NAMES.map((name) => join(folder, name)))
  return [chromium.executablePath(), ...onPath, ...SYSTEM_PATHS].find((path) => existsSync(path))
}

function installFromDebian() {
  const prefix = process.getuid() === 0 ? [] : ['sudo']
  for (const step of [['update'], ['install', '--yes', '--no-install-recommends', 'chromium']]) {
    const [command, ...args] = [...prefix, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', ...step]
    spawnSync(command, args, { stdio: 'inherit' })
  }
}

function downloadForPlaywright() {
  const args = [toolPath('@playwright/test', 'playwright'), 'install', '--no-shell', 'chromium']
  spawnSync(process.execPath, args, { stdio: 'inherit', timeout: 300_000 })
}

export async function obtainChromium() {
  const ways = [downloadForPlaywright]
  // For root, as on a build machine, Debian's package comes first: it brings the libraries that a download lacks.
  if (existsSync('/etc/debian_version')) ways[process.getuid() === 0 ? 'unshift' : 'push'](installFromDebian)
  for (const install of ways) {
    if (await findChromium()) return
    console.error('Installing Chromium for the tests…')
    install()
  }
  if (await findChromium()) return
  console.error('The tests of the app need Chromium, Chrome or Edge, and none could be installed.')
  process.exit(1)
}
