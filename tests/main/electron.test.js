// The wiring from the preload script to the main process, against a stand-in for Electron's API.
// It cannot show that Electron behaves as its documentation says: only the app's specs, run under Electron, can.
import { EventEmitter } from 'node:events'
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { contextBridge, dialog, utilityProcess } from 'electron'
import { expect, test, vi } from 'vitest'
import config from '../../electron.vite.config.js'
import '../../src-main/electron/preload'
import { answerRequests } from '../../src-main/electron/requests'
import { Documents } from '../../src-main/files/documents'

const { handlers, mainFrame } = vi.hoisted(() => ({ handlers: new Map(), mainFrame: {} }))

vi.mock('electron', () => ({
  app: { isPackaged: false },
  contextBridge: { exposeInMainWorld: vi.fn() },
  ipcRenderer: {
    on() {},
    invoke: async (name, ...args) => handlers.get(name)({ senderFrame: mainFrame }, ...structuredClone(args)),
  },
  webUtils: { getPathForFile: (file) => file.path ?? '' },
  dialog: { showSaveDialog: vi.fn(), showOpenDialog: vi.fn(), showMessageBox: vi.fn() },
  utilityProcess: { fork: vi.fn(() => Object.assign(new EventEmitter(), { postMessage: vi.fn(), kill() {} })) },
  MessageChannelMain: class {
    port1 = 'engine end'
    port2 = 'page end'
  },
}))

const folder = mkdtempSync(join(tmpdir(), 'electron-'))
const webContents = { mainFrame, postMessage: vi.fn(), ipc: { handle: (name, handler) => handlers.set(name, handler) } }
answerRequests({ webContents }, new Documents(join(folder, 'recent.json')), () => {})
const [[, desktop]] = contextBridge.exposeInMainWorld.mock.calls
const file = (name, text) => ({ name, bytes: new TextEncoder().encode(text) })

test('the engine is an entry of the build, gets one end of a channel, and its end is reported', async () => {
  const ended = desktop.startEngine()
  const [[entry], engine] = [utilityProcess.fork.mock.calls[0], utilityProcess.fork.mock.results[0].value]
  expect(config({}).main.build.rolldownOptions.input).toHaveProperty(basename(entry, '.js'))
  expect(engine.postMessage).toHaveBeenCalledWith(null, ['engine end'])
  expect(webContents.postMessage).toHaveBeenCalledWith('engine-port', null, ['page end'])
  engine.emit('exit', 1)
  await expect(ended).resolves.toBeUndefined()
})

test('a project is saved where the dialog says, with its extension, and reopens from the recent files', async () => {
  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath: join(folder, 'lid') })
  const { place } = await desktop.save(file('lid.moldwright', 'first'))
  expect(place).toBe(join(folder, 'lid.moldwright'))
  await desktop.save(file('lid.moldwright', 'second'), place)
  const [recent] = await desktop.recent()
  expect(await desktop.openRecent(recent.place)).toEqual({ ...file('lid.moldwright', 'second'), place })
  expect([await desktop.remember({ path: place }), await desktop.remember({})]).toEqual([place, undefined])
})

test('an export asks before it replaces a file that the user has edited', async () => {
  dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [folder] })
  const core = join(await desktop.exportFiles('lid-mold', [file('core.stl', 'first')]), 'core.stl')
  writeFileSync(core, 'reworked')
  for (const [response, contents] of [
    [0, 'reworked'],
    [1, 'second'],
  ]) {
    dialog.showMessageBox.mockResolvedValueOnce({ response })
    await desktop.exportFiles('lid-mold', [file('core.stl', 'second')])
    expect(readFileSync(core, 'utf8')).toBe(contents)
  }
})

test('dialogs start beside the part, and an export where the last one for it went', async () => {
  const [parts, molds, other] = ['parts', 'molds', 'other'].map((name) => mkdtempSync(join(folder, name)))
  const startOf = (show) => show.mock.lastCall[1].defaultPath
  await desktop.remember({ path: join(parts, 'lid.step') })
  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true })
  await desktop.save(file('lid.moldwright', ''))
  expect(startOf(dialog.showSaveDialog)).toBe(join(parts, 'lid.moldwright'))

  dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [molds] })
  const exportStart = async () => (await desktop.exportFiles('lid', []), startOf(dialog.showOpenDialog))
  expect([await exportStart(), await exportStart()]).toEqual([parts, molds])
  await desktop.remember({ path: join(other, 'knob.stl') })
  await desktop.remember({ path: join(folder, 'unplugged', 'cup.stl') })
  expect(await exportStart()).toBe(other)
})

test('no other frame is answered', () => {
  expect(() => handlers.get('recent')({ senderFrame: {} })).toThrow('Only the main frame')
})
