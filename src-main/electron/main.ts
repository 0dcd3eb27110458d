// The Electron shell: one locked-down window. Menus and everything else are the page's.
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { app, BrowserWindow, dialog, Menu, protocol, session } from 'electron'
import { Documents } from '../files/documents'
import { fileAmong } from '../files/launch-arguments'
import { readPageFiles } from '../files/page-files'
import { answerRequests } from './requests'

const PAGE = 'app://moldwright/'
const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url))

const documents = new Documents(join(app.getPath('userData'), 'recent.json'))
let window: BrowserWindow | undefined
/** A file that the system hands us waits here while the page loads, at first and after a crash. */
let waiting: string | undefined
let isPageListening = false

function offerWaiting(): void {
  if (!waiting || !isPageListening) return
  window?.webContents.send('open', waiting)
  waiting = undefined
}

function onListening(): void {
  isPageListening = true
  offerWaiting()
}

/** Brings the window forward, with the file if there is one. */
async function open(path?: string): Promise<void> {
  if (window?.isMinimized()) window.restore()
  window?.show()
  if (!path) return
  await documents.remember(path)
  waiting = path
  offerWaiting()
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
    isPageListening = false
    if (['crashed', 'oom', 'killed'].includes(reason)) setTimeout(() => created.isDestroyed() || created.reload(), 500)
  })
  webContents.on('will-prevent-unload', (event) => {
    const message = 'The project has changes that are not saved.'
    const buttons = ['Keep working', 'Close anyway']
    if (dialog.showMessageBoxSync(created, { type: 'warning', message, buttons, cancelId: 0 }) === 1)
      event.preventDefault()
  })
  answerRequests(created, documents, onListening)
  void created.loadURL(PAGE)
  return created
}

// Chromium no longer falls back on software WebGL by itself, as it would run a web page's shaders on the processor.
// Ours is the only page, and without this a machine with no usable GPU has no 3D view. A GPU is still preferred.
app.commandLine.appendSwitch('enable-unsafe-swiftshader')

// A standard, secure scheme gets workers, IndexedDB and a content security policy, as https does.
protocol.registerSchemesAsPrivileged([
  { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true } },
])

async function start(): Promise<void> {
  // On macOS, copy, paste and quit work only through a native menu.
  const roles = [{ role: 'appMenu' }, { role: 'editMenu' }, { role: 'windowMenu' }] as const
  Menu.setApplicationMenu(process.platform === 'darwin' ? Menu.buildFromTemplate([...roles]) : null)
  await servePage()
  window = createWindow()
}

/** Else the process would stay, with no window, and hold the lock against every later start. */
function giveUp(error: Error): void {
  dialog.showErrorBox('Moldwright could not start', error.message)
  app.exit(1)
}

// A second instance finds its own file and sends that: its arguments would arrive reordered, among Chromium's.
const file = fileAmong(process.argv.slice(process.defaultApp ? 2 : 1))
if (app.requestSingleInstanceLock({ file })) {
  app.on('open-file', (event, path) => {
    event.preventDefault()
    void open(path)
  })
  app.on('second-instance', (_event, _args, _folder, sent) => void open((sent as { file?: string } | null)?.file))
  app.on('window-all-closed', () => app.quit())
  void open(file)
  // Not awaited at the top level: Electron becomes ready only once this module has run.
  app.whenReady().then(start).catch(giveUp)
} else app.quit()
