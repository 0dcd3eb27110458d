// Installs the packed project outside the checkout, and molds a STEP file there.
// With --git it installs the last commit from the checkout's git URL instead, which builds it anew.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from './set-up.js'
import { root, runNode, runNpm } from './tools.js'

const folder = mkdtempSync(join(tmpdir(), 'moldwright-package-'))
const install = (...args) =>
  runNpm(['install', '--prefer-offline', '--no-audit', '--no-fund', ...args], { cwd: folder })

function installTarball() {
  build()
  runNpm(['pack', '--silent', '--pack-destination', folder])
  install('--ignore-scripts', `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`)
}

writeFileSync(join(folder, 'package.json'), '{ "private": true }')
if (process.argv.includes('--git')) install(`git+${pathToFileURL(root).href.replace(/\/$/, '')}`)
else installTarball()

const part = join(root, 'resources/samples/enclosure-lid.step')
runNode(['node_modules/moldwright/bin/moldwright.js', 'mold', part, '--out', 'mold', '--formats', 'step'], {
  cwd: folder,
})
const { verification, step } = JSON.parse(readFileSync(join(folder, 'mold/result.json'), 'utf8'))
if (verification.faults.length > 0) throw new Error('The installed package wrote a mold with faults.')
if (!step.solids.every(({ isExact }) => isExact)) throw new Error('The installed package wrote faceted solids.')
rmSync(folder, { recursive: true })
console.log('The project installs, and molds a STEP file.')
