// Folders shaped like Electron's download, with just enough in them for electron-builder to work on. Nothing in them runs.
import { mkdirSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

/** One of electron-builder's own dependencies. */
export const packagingTool = createRequire(new URL('../../packaging/package.json', import.meta.url))

/** As @electron/fuses finds them: a marker, the version, the count, and Electron's defaults. */
const FUSES = Buffer.from('dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x0810110001', 'latin1')

function windowsProgram() {
  const { NtExecutable, NtExecutableResource, Resource } = packagingTool('resedit')
  const program = NtExecutable.createEmpty(false, false)
  const resources = NtExecutableResource.from(program)
  const version = Resource.VersionInfo.createEmpty()
  version.setStringValues({ lang: 1033, codepage: 1200 }, { ProductName: 'Electron' })
  version.outputToResourceEntries(resources.entries)
  resources.entries.push({ type: 10, id: 1, lang: 1033, codepage: 1200, bin: Uint8Array.from(FUSES).buffer })
  resources.outputResource(program)
  return Buffer.from(program.generate())
}

const plist = (name) => packagingTool('plist').build({ CFBundleExecutable: name, CFBundleIconFile: 'electron.icns' })
const MAC = 'Electron.app/Contents'
const HELPER = `${MAC}/Frameworks/Electron Helper.app/Contents`

const FILES = {
  linux: () => ({ electron: FUSES, 'locales/en-US.pak': '' }),
  win: () => ({ 'electron.exe': windowsProgram(), 'locales/en-US.pak': '' }),
  mac: () => ({
    [`${MAC}/Info.plist`]: plist('Electron'),
    [`${MAC}/MacOS/Electron`]: '',
    [`${MAC}/Resources/electron.icns`]: '',
    [`${MAC}/Frameworks/Electron Framework.framework/Electron Framework`]: FUSES,
    [`${MAC}/Frameworks/Electron Framework.framework/Versions/A/Resources/en.lproj/locale.pak`]: '',
    [`${HELPER}/Info.plist`]: plist('Electron Helper'),
    [`${HELPER}/MacOS/Electron Helper`]: '',
  }),
}

export function writeStandIn(system, folder) {
  for (const [name, contents] of Object.entries(FILES[system]())) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), contents)
  }
}
