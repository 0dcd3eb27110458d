// Answers the page: dialogs, files and the engine's process.
import { existsSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { app, dialog, MessageChannelMain, utilityProcess, type BrowserWindow, type UtilityProcess } from 'electron'
import { PROJECT_EXTENSION, type NamedFile } from '../../src-worker/api'
import { isProjectPath, type Documents } from '../files/documents'
import { ForeignFileError, writeResultFolder } from '../files/result-folder'

/** In an installed app the engine lies outside the archive: see packaging/electron-builder.js. */
const engineFolder = (): string =>
  app.isPackaged ? join(process.resourcesPath, 'engine') : fileURLToPath(new URL('.', import.meta.url))

async function mayReplace(window: BrowserWindow, message: string): Promise<boolean> {
  const buttons = ['Cancel', 'Replace']
  return (await dialog.showMessageBox(window, { type: 'warning', message, buttons, cancelId: 0 })).response === 1
}

async function askProjectPath(window: BrowserWindow, defaultPath: string): Promise<string | undefined> {
  const filters = [{ name: 'Moldwright project', extensions: [PROJECT_EXTENSION.slice(1)] }]
  const { canceled, filePath } = await dialog.showSaveDialog(window, { defaultPath, filters })
  if (canceled || isProjectPath(filePath)) return canceled ? undefined : filePath
  // Linux's dialogs do not add the extension, and so have not asked about this file.
  const path = filePath + PROJECT_EXTENSION
  return !existsSync(path) || (await mayReplace(window, `${path} exists.`)) ? path : undefined
}

async function exportFiles(
  window: BrowserWindow,
  name: string,
  files: NamedFile[],
  defaultPath?: string,
): Promise<string | undefined> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    defaultPath,
    title: `Choose where to put the folder "${name}"`,
    buttonLabel: 'Export here',
    properties: ['openDirectory', 'createDirectory'],
  })
  if (canceled) return undefined
  const folder = join(filePaths[0], name.replace(/^\.+|[\\/]/g, '_'))
  try {
    await writeResultFolder(folder, files)
  } catch (error) {
    if (!(error instanceof ForeignFileError)) throw error
    if (!(await mayReplace(window, error.message))) return undefined
    await writeResultFolder(folder, files, true)
  }
  return folder
}

export function answerRequests(window: BrowserWindow, documents: Documents, onListening: () => void): void {
  const { webContents } = window
  let engine: UtilityProcess | undefined

  /** Resolves when the engine ends, which tells the page to ask for another. */
  function startEngine(): Promise<void> {
    engine?.kill()
    const entry = join(engineFolder(), 'engine-utility.js')
    const child = (engine = utilityProcess.fork(entry, [], { serviceName: 'Moldwright engine' }))
    const { port1, port2 } = new MessageChannelMain()
    child.postMessage(null, [port1])
    webContents.postMessage('engine-port', null, [port2])
    // Without a listener, a fatal error of the engine would be thrown in this process.
    child.on('error', (type, location) => console.error(`The engine failed: ${type} at ${location}`))
    return new Promise((resolve) => child.once('exit', () => resolve()))
  }

  // Electron's dialogs remember no folder, and start in Downloads unless they are given one.
  /** By the folder of the part or project: where its last export went. */
  const exportFolders = new Map<string | undefined, string>()

  async function exportBeside(name: string, files: NamedFile[]): Promise<string | undefined> {
    const home = await documents.folder()
    const last = exportFolders.get(home)
    const written = await exportFiles(window, name, files, last && existsSync(last) ? last : home)
    if (written) exportFolders.set(home, dirname(written))
    return written
  }

  const answers: Record<string, (...args: never[]) => unknown> = {
    'start-engine': startEngine,
    listening: onListening,
    remember: (path: string) => documents.remember(path),
    recent: () => documents.recent(),
    'open-recent': (path: string) => documents.open(path),
    save: ({ name, bytes }: NamedFile, place?: string) =>
      documents.save(bytes, place, async () =>
        askProjectPath(window, join((await documents.folder()) ?? '', basename(name))),
      ),
    export: exportBeside,
  }
  for (const [channel, answer] of Object.entries(answers)) {
    webContents.ipc.handle(channel, ({ senderFrame }, ...args) => {
      if (senderFrame !== webContents.mainFrame) throw new Error('Only the main frame may ask.')
      return answer(...(args as never[]))
    })
  }
}
