// Packs the desktop app for each system around a stand-in for Electron, checks the files, and runs the packed engine.
import assert from 'node:assert/strict'
import { fork } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, posix } from 'node:path'
import config, { CAD_TYPES } from '../../packaging/electron-builder.js'
import { build, installPackagingTools } from '../../scripts/set-up.js'
import { root, runNode } from '../../scripts/tools.js'
import { packagingTool, writeStandIn } from './stand-in-electron.js'

build()
installPackagingTools()
const asar = packagingTool('@electron/asar')
const { tsImport } = await import('tsx/esm/api')
const { remoteEngine } = await tsImport('../../src-worker/jobs/remote.ts', import.meta.url)
const { IMPORT_EXTENSIONS } = await tsImport('../../src-worker/formats/import-schema.ts', import.meta.url)

const LAYOUTS = {
  linux: { program: 'linux-unpacked/moldwright', resources: 'linux-unpacked/resources' },
  win: { program: 'win-unpacked/Moldwright.exe', resources: 'win-unpacked/resources' },
  mac: { program: 'mac/Moldwright.app', resources: 'mac/Moldwright.app/Contents/Resources' },
}

// Outside the checkout, so that none of its packages can stand in for a missing one.
const folder = mkdtempSync(join(tmpdir(), 'moldwright désktop '))
const text = (...path) => readFileSync(join(...path), 'utf8')

function pack(system) {
  writeStandIn(system, join(folder, system, 'electron'))
  const settings = [`electronDist=${join(folder, system, 'electron')}`, `directories.output=${join(folder, system)}`]
  // A stand-in cannot be signed.
  settings.push('mac.identity=null')
  runNode(['scripts/package.js', `--${system}`, '--x64', '--dir', ...settings.map((setting) => `-c.${setting}`)])
}

/** The shell is whole: its entry, all that this imports, the preload script and the page. */
function checkArchive(archive) {
  const read = (name) => asar.extractFile(archive, join(name)).toString()
  const modules = new Set([JSON.parse(read('package.json')).main])
  for (const name of modules) {
    for (const [, imported] of read(name).matchAll(/^import\b.*"(.+)";$/gm)) {
      if (imported.startsWith('.')) modules.add(posix.join(posix.dirname(name), imported))
      else assert.match(imported, /^(node:.*|electron)$/)
    }
  }
  assert(modules.size > 1)
  assert.match(read('out/preload/preload.cjs'), /exposeInMainWorld/)
  for (const [, asset] of read('out/renderer/index.html').matchAll(/(?:src|href)="(.+?)"/g))
    read(`out/renderer/${asset}`)
  assert(!asar.listPackage(archive).some((name) => name.includes('node_modules')))
}

async function checkFuses(program) {
  const { getCurrentFuseWire, FuseV1Options: Fuse } = packagingTool('@electron/fuses')
  const wire = await getCurrentFuseWire(program)
  const on = Object.keys(Fuse).filter((name) => wire[Fuse[name]] === '1'.charCodeAt(0))
  assert.deepEqual(on, ['EnableEmbeddedAsarIntegrityValidation', 'OnlyLoadAppFromAsar'])
}

function checkLicences(licences) {
  for (const name of readdirSync(licences).filter((name) => !/^(NOTICES|moldwright)/.test(name)))
    assert(text(licences, 'NOTICES.md').includes(name), `NOTICES.md does not name ${name}`)
  assert.match(text(licences, 'opencascade.txt'), /GNU LESSER GENERAL PUBLIC LICENSE/)
  assert.match(text(licences, 'manifold.txt'), /Apache License/)
  assert.match(text(licences, 'engine.md'), /## comlink/)
  assert.match(text(licences, 'window.md'), /## three /)
}

/** Every format that we read is offered, but for general archives. */
function checkAssociations() {
  const wanted = IMPORT_EXTENSIONS.filter((ext) => !['zip', 'gz'].includes(ext)).sort()
  assert.deepEqual(CAD_TYPES.flatMap(({ ext }) => ext).sort(), wanted)
  const offered = text(root, config.nsis.include).match(/(?<=\$\{ACTION\} )\w+/g)
  assert.deepEqual(offered.sort(), wanted)
  const plist = packagingTool('plist').parse(text(folder, 'mac', LAYOUTS.mac.program, 'Contents/Info.plist'))
  const ranked = (rank) => plist.CFBundleDocumentTypes.filter((type) => type.LSHandlerRank === rank).flatMap((type) => type.CFBundleTypeExtensions) // prettier-ignore
  assert.deepEqual([ranked('Owner'), ranked('Alternate').sort()], [['moldwright'], wanted])
}

/** No AppImage can be built around a stand-in, so electron-builder is asked for the command of its desktop file. */
async function checkLauncher() {
  const { default: AppImageTarget } = packagingTool('app-builder-lib/out/targets/appimage/AppImageTarget')
  const packager = { config, platformSpecificBuildOptions: config.linux, appInfo: {} }
  const target = new AppImageTarget('', packager, { computeDesktopEntry: async (_, command) => command }, folder)
  assert.equal(await target.desktopEntry.value, 'AppRun %U')
}

function checkIcons() {
  const { NtExecutable, NtExecutableResource, Resource } = packagingTool('resedit')
  const program = NtExecutable.from(readFileSync(join(folder, 'win', LAYOUTS.win.program)))
  assert(Resource.IconGroupEntry.fromEntries(NtExecutableResource.from(program).entries)[0].icons.length > 1)
  assert.equal(text(folder, 'mac', LAYOUTS.mac.resources, 'icon.icns'), text(root, config.mac.icon))
}

async function moldWith(engineFolder) {
  const entry = join(engineFolder, 'engine-utility.js')
  const child = fork(new URL('utility-process.js', import.meta.url), [entry], { serialization: 'advanced' })
  const engine = remoteEngine({ send: (data) => child.send(data), listen: (receive) => child.on('message', receive) })
  child.on('exit', () => engine.close())
  try {
    const source = { name: 'lid.step', bytes: readFileSync(join(root, 'resources/samples/enclosure-lid.step')) }
    const { project } = await engine.start('importPart', { source, options: {} }).done
    const { result } = await engine.start('run', { method: 'mold', part: project.part, choices: {} }).done
    assert.deepEqual([result.status, result.verification.faults], ['ok', []])
    const { report } = await engine.start('exactStep', { ...project, result }).done
    assert.deepEqual(
      report.solids.map(({ isExact }) => isExact),
      [true, true, true],
    )
  } finally {
    child.kill()
  }
}

try {
  for (const [system, { program, resources }] of Object.entries(LAYOUTS)) {
    pack(system)
    checkArchive(join(folder, system, resources, 'app.asar'))
    checkLicences(join(folder, system, resources, 'licences'))
    await checkFuses(join(folder, system, program))
  }
  checkAssociations()
  checkIcons()
  await checkLauncher()
  const engines = Object.entries(LAYOUTS).map(([system, { resources }]) => join(folder, system, resources, 'engine'))
  for (const engine of engines) assert.deepEqual(...[engine, engines[0]].map((at) => readdirSync(at, { recursive: true }).sort())) // prettier-ignore
  await moldWith(engines[0])
  console.log('The desktop app packs for Linux, Windows and macOS, and its packed engine molds a STEP file.')
} finally {
  rmSync(folder, { recursive: true })
}
