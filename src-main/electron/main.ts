// The Electron shell: one locked-down window. Menus and everything else are the page's.
import { statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { app, BrowserWindow, dialog, Menu, protocol, session } from 'electron'
import { Documents } from '../files/documents'
import { readPageFiles } from '../files/page-files'
import { answerRequests } from './requests'

const PAGE = 'app://moldwright/'
const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url))

const documents = new Documents(join(app.getPath('userData'), 'recent.json'))
let window: BrowserWindow | undefined
let pageListens: () => void
const pageListening = new Promise<void>((resolve) => (pageListens = resolve))

/** For a file that the system hands us, perhaps before the page has loaded. */
async function open(path: string): Promise<void> {
  await Promise.all([documents.remember(path), pageListening])
  window?.webContents.send('open', path)
}

function openArguments(args: string[], folder: string): void {
  const paths = args
    .slice(process.defaultApp ? 2 : 1)
    .filter((arg) => !arg.startsWith('-'))
    .map((arg) => resolve(folder, arg))
  const file = paths.findLast((path) => statSync(path, { throwIfNoEntry: false })?.isFile())
  if (file) void open(file)
}

async function servePage(): Promise<void> {
  const files = await readPageFiles(beside('../renderer'))
  protocol.handle('app', ({ url }) => {
    const file = url.startsWith(PAGE) && files.get(new URL(url).pathname)
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 })
  })
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false))
  session.defaultSession.setPermissionCheckHandler(() => false)
}

function createWindow(): BrowserWindow {
  const created = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    icon: beside('../renderer/icons/icon.png'),
    // The spelling checker would download dictionaries.
    webPreferences: {
      preload: beside('../preload/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      spellcheck: false,
    },
  })
  const { webContents } = created
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  webContents.on('will-navigate', (event) => event.preventDefault())
  // The page then offers its recovery copy.
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (['crashed', 'oom', 'killed'].includes(reason)) setTimeout(() => created.isDestroyed() || created.reload(), 500)
  })
  webContents.on('will-prevent-unload', (event) => {
    const message = 'The project has changes that are not saved.'
    const buttons = ['Keep working', 'Close anyway']
    if (dialog.showMessageBoxSync(created, { type: 'warning', message, buttons, cancelId: 0 }) === 1)
      event.preventDefault()
  })
  answerRequests(created, documents, pageListens)
  void created.loadURL(PAGE)
  return created
}

// A standard, secure scheme gets workers, IndexedDB and a content security policy, as https does.
protocol.registerSchemesAsPrivileged([
  { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true } },
])

if (app.requestSingleInstanceLock()) {
  app.on('open-file', (event, path) => {
    event.preventDefault()
    void open(path)
  })
  app.on('second-instance', (_event, args, folder) => {
    window?.show()
    openArguments(args, folder)
  })
  app.on('window-all-closed', () => app.quit())
  // Not awaited at the top level: Electron becomes ready only once this module has run.
  void app.whenReady().then(async () => {
    // On macOS, copy, paste and quit work only through a native menu.
    const roles = [{ role: 'appMenu' }, { role: 'editMenu' }, { role: 'windowMenu' }] as const
    Menu.setApplicationMenu(process.platform === 'darwin' ? Menu.buildFromTemplate([...roles]) : null)
    await servePage()
    window = createWindow()
    openArguments(process.argv, process.cwd())
  })
} else app.quit()
