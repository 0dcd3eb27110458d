// How the shell starts and takes files from the system, against a stand-in for Electron's API.
import { EventEmitter } from 'node:events'
import { mkdtempSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterEach, expect, test, vi } from 'vitest'

const folder = mkdtempSync(join(tmpdir(), 'electron-'))
const [lid, knob] = ['Deckel für #2.STEP', 'knob.moldwright'].map((name) => join(folder, name))
for (const path of [lid, knob]) writeFileSync(path, path)

afterEach(() => vi.unstubAllGlobals())

async function launch(args, { isFirst = true, page = async () => new Map() } = {}) {
  const { promise: ready, resolve } = deferred()
  const handlers = new Map()
  const spies = (...names) => Object.fromEntries(names.map((name) => [name, vi.fn()]))
  const app = Object.assign(new EventEmitter(), spies('quit', 'exit'), {
    isPackaged: true,
    commandLine: spies('appendSwitch'),
    getPath: () => mkdtempSync(join(folder, 'profile-')),
    requestSingleInstanceLock: vi.fn(() => isFirst),
    whenReady: () => ready,
  })
  const webContents = Object.assign(new EventEmitter(), spies('send', 'postMessage', 'setWindowOpenHandler'), {
    mainFrame: {},
    ipc: { handle: (name, handler) => handlers.set(name, handler) },
  })
  const window = {
    ...spies('loadURL', 'show', 'restore', 'reload', 'isDestroyed'),
    isMinimized: () => true,
    webContents,
  }
  const electron = {
    app,
    BrowserWindow: vi.fn(function () {
      return window
    }),
    dialog: spies('showErrorBox'),
    Menu: spies('setApplicationMenu', 'buildFromTemplate'),
    protocol: spies('registerSchemesAsPrivileged', 'handle'),
    session: { defaultSession: spies('setPermissionRequestHandler', 'setPermissionCheckHandler') },
    utilityProcess: { fork: vi.fn(() => Object.assign(new EventEmitter(), spies('postMessage'))) },
    MessageChannelMain: class {},
  }
  vi.resetModules()
  vi.doMock('electron', () => electron)
  vi.doMock('../../src-main/files/page-files', () => ({ readPageFiles: page }))
  vi.stubGlobal(
    'process',
    Object.create(process, { argv: { value: ['moldwright', ...args] }, resourcesPath: { value: folder } }),
  )
  await import('../../src-main/electron/main')
  const ask = (name, ...given) => handlers.get(name)({ senderFrame: webContents.mainFrame }, ...given)
  return {
    ...electron,
    window,
    ask,
    becomeReady: resolve,
    async loadPage() {
      resolve()
      await vi.waitFor(() => expect(window.loadURL).toHaveBeenCalled(), 30_000)
      ask('listening')
    },
    /** The page is told of the file, and may read it. */
    async expectOpened(path) {
      await vi.waitFor(() => expect(webContents.send).toHaveBeenLastCalledWith('open', path), 30_000)
      expect(Buffer.from((await ask('open-recent', path)).bytes).toString()).toBe(path)
    },
  }
}

function deferred() {
  let resolve
  return { promise: new Promise((settle) => (resolve = settle)), resolve }
}

test.each([
  ['a path', [lid]],
  ['a relative path among flags and things that are no files', ['--flag', relative('.', lid), folder, 'x'.repeat(999)]],
  ['a URL', [pathToFileURL(lid).href]],
])('a file given at the start as %s opens once the page listens', async (_, args) => {
  const shell = await launch(args)
  await shell.loadPage()
  await shell.expectOpened(lid)
})

test("macOS's open-file opens a file, though it comes before the app is ready", async () => {
  const shell = await launch([])
  const event = { preventDefault: vi.fn() }
  shell.app.emit('open-file', event, lid)
  expect(event.preventDefault).toHaveBeenCalled()
  await shell.loadPage()
  await shell.expectOpened(lid)
})

test('a second instance hands its file to the first, which comes forward, and quits', async () => {
  const first = await launch([])
  await first.loadPage()
  const second = await launch([relative('.', knob)], { isFirst: false })
  expect(second.app.quit).toHaveBeenCalled()
  first.app.emit('second-instance', {}, [], '/', ...second.app.requestSingleInstanceLock.mock.calls[0])
  await first.expectOpened(knob)
  expect(first.window.restore).toHaveBeenCalled()
})

test('a file that comes while a crashed page reloads is kept for the new page', async () => {
  const shell = await launch([])
  await shell.loadPage()
  shell.window.webContents.emit('render-process-gone', {}, { reason: 'oom' })
  shell.app.emit('second-instance', {}, [], '/', { file: lid })
  await shell.ask('recent')
  await vi.waitFor(() => expect(shell.window.reload).toHaveBeenCalled(), 30_000)
  expect(shell.window.webContents.send).not.toHaveBeenCalled()
  shell.ask('listening')
  await shell.expectOpened(lid)
})

test('the window is sandboxed, goes nowhere and is granted nothing; an installed engine is outside the archive', async () => {
  const shell = await launch([])
  await shell.loadPage()
  const { webContents } = shell.window
  expect(shell.BrowserWindow.mock.calls[0][0].webPreferences).toMatchObject({ sandbox: true, contextIsolation: true })
  expect(webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' })
  const [navigation, grant] = [{ preventDefault: vi.fn() }, vi.fn()]
  webContents.emit('will-navigate', navigation)
  expect(navigation.preventDefault).toHaveBeenCalled()
  shell.session.defaultSession.setPermissionRequestHandler.mock.calls[0][0](webContents, 'media', grant)
  expect(grant).toHaveBeenCalledWith(false)
  void shell.ask('start-engine')
  expect(shell.utilityProcess.fork.mock.calls[0][0]).toBe(join(folder, 'engine', 'engine-utility.js'))
})

test('software WebGL is allowed before the app is ready, and not forced', async () => {
  const shell = await launch([])
  expect(shell.app.commandLine.appendSwitch.mock.calls).toEqual([['enable-unsafe-swiftshader']])
})

test('a start that fails says why and ends the process', async () => {
  const shell = await launch([], { page: () => Promise.reject(new Error('no page')) })
  shell.becomeReady()
  await vi.waitFor(() => expect(shell.app.exit).toHaveBeenCalledWith(1), 30_000)
  expect(shell.dialog.showErrorBox).toHaveBeenCalledWith(expect.any(String), 'no page')
})
