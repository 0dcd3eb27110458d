// The Electron binary, which its package downloads on first use.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './tools.js'

const PACKAGE = join(root, 'node_modules', 'electron')
const DOWNLOAD_LIMIT_MS = 300_000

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
  console.error('Downloading Electron…')
  const options = { encoding: 'utf8', timeout: DOWNLOAD_LIMIT_MS }
  const { stderr, error } = spawnSync(process.execPath, [join(PACKAGE, 'install.js')], options)
  if (electronBinary()) return undefined
  const cause = error?.message ?? /^\w*Error.*/m.exec(stderr)?.[0] ?? 'no cause given'
  const [major, minor] = process.versions.node.split('.').map(Number)
  const isOldNode = major < 22 || (major === 22 && minor < 12)
  return `its binary could not be downloaded (${cause})${isOldNode ? `; its downloader asks for Node 22.12, and this is ${process.versions.node}` : ''}`
}
