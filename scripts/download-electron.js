// Fetches Electron's archive into the cache that its own installer reads. That installer is silent for half a minute, and
// uses no proxy unless it is told to. Progress goes to standard error, and the cause of a failure to standard output.
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { root } from './tools.js'

const fromElectron = createRequire(join(root, 'node_modules', 'electron', 'install.js'))
const { downloadArtifact, initializeProxy } = await import(pathToFileURL(fromElectron.resolve('@electron/get')).href)
const { env } = process

// npm hands its own proxy settings to scripts under these names.
const PROXIES = {
  http_proxy: env.http_proxy || env.HTTP_PROXY || env.npm_config_proxy,
  https_proxy: env.https_proxy || env.HTTPS_PROXY || env.npm_config_https_proxy,
  no_proxy: env.no_proxy || env.NO_PROXY || env.npm_config_noproxy,
}
for (const [name, value] of Object.entries(PROXIES)) if (value) env[name] = value
if (PROXIES.http_proxy || PROXIES.https_proxy) initializeProxy()

/** In bytes: how much arrives between two reports, on a terminal and in a log. */
const STEP = process.stderr.isTTY ? 1e5 : 5e6
let reported = 0

function report({ transferred, total }) {
  if (transferred - reported < STEP && (transferred !== total || transferred === reported)) return
  reported = transferred
  const text = `${(transferred / 1e6).toFixed(1)}${total ? ` of ${(total / 1e6).toFixed(1)}` : ''} MB`
  process.stderr.write(process.stderr.isTTY ? `\r${text}` : `${text}\n`)
}

try {
  await downloadArtifact({
    version: fromElectron('./package.json').version,
    artifactName: 'electron',
    cacheRoot: env.electron_config_cache,
    checksums: fromElectron('./checksums.json'),
    platform: env.ELECTRON_INSTALL_PLATFORM || env.npm_config_platform || process.platform,
    arch: env.ELECTRON_INSTALL_ARCH || env.npm_config_arch || process.arch,
    downloadOptions: { quiet: true, getProgressCallback: report },
  })
} catch (error) {
  // A failed fetch says only that it failed; the reason is in its cause.
  console.log([error.message, error.cause?.message || error.cause?.code].filter(Boolean).join(': '))
  process.exitCode = 1
}
if (reported && process.stderr.isTTY) process.stderr.write('\n')
