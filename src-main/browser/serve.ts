// `moldwright serve`
import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { InputError } from '../../src-worker/errors'
import { startServer } from './server'

/** A browser keeps settings, recent files and recovery copies per port, so the port should not change. */
const USUAL_PORT = 46653

function openInBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] }
  const [command, ...args] = openers[process.platform] ?? ['xdg-open']
  const opener = spawn(command, [...args, url], { stdio: 'ignore', detached: true })
  opener.on('error', () => console.log('No browser could be started: open that address in one.')).unref()
}

export async function serve({ port: given, open }: { port?: string; open?: boolean }): Promise<void> {
  if (given !== undefined && !(/^\d+$/.test(given) && Number(given) < 2 ** 16)) {
    throw new InputError('--port must be a whole number from 0 to 65535')
  }
  // Two folders below the root, in the source as in the build.
  const pageFolder = fileURLToPath(new URL('../../out/renderer', import.meta.url))
  if (!existsSync(pageFolder)) throw new InputError('The app is not built; run "npm run build".')

  const onEngine = (pid: number): void => console.log(`A window connected; its engine is process ${pid}.`)
  const start = (port: number) => startServer({ port, pageFolder, onEngine })
  const { url } = await start(Number(given ?? USUAL_PORT)).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EADDRINUSE' && error.code !== 'EACCES') throw error
    if (given !== undefined) throw new InputError(`Port ${given} is in use or not permitted.`)
    return start(0)
  })
  console.log(`Moldwright is at ${url}\nPress Ctrl+C to stop it.`)
  if (open) openInBrowser(url)
}
