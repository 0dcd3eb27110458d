// Installs the packed project outside the checkout, and molds a STEP file there.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from './set-up.js'
import { root, runNode, runNpm } from './tools.js'

build()
const folder = mkdtempSync(join(tmpdir(), 'moldwright-package-'))
runNpm(['pack', '--silent', '--pack-destination', folder])
const [tarball] = readdirSync(folder)
writeFileSync(join(folder, 'package.json'), '{ "private": true }')
runNpm(['install', '--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund', `./${tarball}`], { cwd: folder })

const part = join(root, 'resources/samples/enclosure-lid.step')
runNode(['node_modules/moldwright/bin/moldwright.js', 'mold', part, '--out', 'mold'], { cwd: folder })
const { verification } = JSON.parse(readFileSync(join(folder, 'mold/result.json'), 'utf8'))
if (verification.faults.length > 0) throw new Error('The installed package wrote a mold with faults.')
rmSync(folder, { recursive: true })
console.log('The packed project installs, and molds a STEP file.')
