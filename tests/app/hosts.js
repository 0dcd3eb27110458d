// Starts the built app as a user would: under Electron where its binary exists, else `moldwright serve` and Chromium.
// Each host gives the same few things that differ between them. `folder` keeps the profile across restarts.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { _electron, chromium, expect } from '@playwright/test'
import { unzipSync } from 'fflate'
import { electronBinary, hasDisplay } from '../../scripts/electron.js'
import { findChromium } from '../../scripts/test-browser.js'
import { root } from '../../scripts/tools.js'

const SOFTWARE_GL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader']

/** A browser keeps its storage per port, so a restart must come back to the same one. */
const ports = new Map()

async function startServer(folder) {
  const args = [join(root, 'bin/moldwright.js'), 'serve', '--no-open', '--port', ports.get(folder) ?? '0']
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  const ended = once(child, 'exit')
  const server = { stop: (signal) => (child.kill(signal), ended) }
  server.url = await new Promise((resolve, reject) => {
    void ended.then(([code]) => reject(new Error(`The server exited with ${code}.`)))
    createInterface(child.stdout).on('line', (line) => {
      if (line.includes('http:')) resolve(/http:\S+/.exec(line)[0])
      server.enginePid = Number(/process (\d+)/.exec(line)?.[1] ?? server.enginePid)
    })
  })
  ports.set(folder, new URL(server.url).port)
  return server
}

async function inBrowser(folder, options) {
  const server = await startServer(folder)
  const launch = { executablePath: await findChromium(), args: SOFTWARE_GL, ...options }
  const context = await chromium.launchPersistentContext(join(folder, 'profile'), launch).catch(async (error) => {
    await server.stop()
    throw error
  })
  const [page] = context.pages()
  const downloaded = async (act) => (await Promise.all([page.waitForEvent('download'), act()]))[0]
  return {
    page,
    load: () => page.goto(server.url),
    saveAs: async (path, act) => (await downloaded(act)).saveAs(path),
    exported: async (act) => unzipSync(readFileSync(await (await downloaded(act)).path())),
    enginePid: async () => server.enginePid,
    async prepareKill() {
      const { processInfo } = await (await context.browser().newBrowserCDPSession()).send('SystemInfo.getProcessInfo')
      return async () => {
        const closed = once(context, 'close')
        process.kill(processInfo.find(({ type }) => type === 'browser').id, 'SIGKILL')
        await Promise.all([server.stop('SIGKILL'), closed])
      }
    },
    close: () => Promise.all([context.close(), server.stop()]),
  }
}

async function inElectron(folder, { viewport, ...options }) {
  const args = [root, `--user-data-dir=${join(folder, 'profile')}`]
  const app = await _electron.launch({ executablePath: electronBinary(), args, colorScheme: options.colorScheme })
  const page = await app.firstWindow()
  const answer = (method, value) =>
    app.evaluate(({ dialog }, [name, result]) => void (dialog[name] = async () => result), [method, value])
  const child = app.process()
  const ended = once(child, 'exit')
  const kill = () => (child.kill('SIGKILL'), ended)
  let exports = 0
  return {
    page,
    load: () => Promise.all([page.setViewportSize(viewport), page.emulateMedia(options)]),
    async saveAs(path, act) {
      await answer('showSaveDialog', { canceled: false, filePath: path })
      await act()
      await expect(page.getByRole('status').filter({ hasText: 'Saved' })).toBeVisible()
    },
    async exported(act) {
      const parent = join(folder, `export-${child.pid}-${++exports}`)
      mkdirSync(parent)
      await answer('showOpenDialog', { canceled: false, filePaths: [parent] })
      await act()
      await expect(page.getByRole('status').filter({ hasText: parent })).toBeVisible()
      const written = join(parent, readdirSync(parent)[0])
      const names = readdirSync(written).filter((name) => !name.startsWith('.'))
      return Object.fromEntries(names.map((name) => [name, new Uint8Array(readFileSync(join(written, name)))]))
    },
    enginePid: () =>
      app.evaluate((electron) => electron.app.getAppMetrics().find(({ name }) => name === 'Moldwright engine').pid),
    prepareKill: async () => kill,
    // Closing the window would ask about unsaved work.
    close: () => Promise.all([app.evaluate((electron) => electron.app.exit()).catch(() => {}), ended]),
  }
}

export const startHost = (folder, options) =>
  (electronBinary() && hasDisplay() ? inElectron : inBrowser)(folder, options)
