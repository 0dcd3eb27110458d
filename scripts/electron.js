// The Electron binary, which its package downloads on first use.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './tools.js'

const PACKAGE = join(root, 'node_modules', 'electron')

/** Undefined if it has not been downloaded. */
export function electronBinary() {
  const note = join(PACKAGE, 'path.txt')
  const path = existsSync(note) && join(PACKAGE, 'dist', readFileSync(note, 'utf8'))
  return path && existsSync(path) ? path : undefined
}

export const hasDisplay = () =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)

/** Returns why Electron cannot run here, or undefined if it can. */
export function obtainElectron() {
  if (!hasDisplay()) return 'there is no display'
  if (electronBinary()) return undefined
  console.error('Downloading Electron, once. To work in your browser instead, stop this and run "npm start -- serve".')
  // No time limit: a slow line must get to the end, or every start would begin again. Node ends a stalled transfer itself.
  const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }
  const download = spawnSync(process.execPath, [join(root, 'scripts', 'download-electron.js')], options)
  if (download.status !== 0)
    return `its binary could not be downloaded (${download.stdout?.trim() || 'no cause given'})`
  const { stderr } = spawnSync(process.execPath, [join(PACKAGE, 'install.js')], { encoding: 'utf8' })
  if (electronBinary()) return undefined
  return `its binary could not be unpacked (${/^\w*Error.*/m.exec(stderr)?.[0] ?? 'no cause given'})`
}
