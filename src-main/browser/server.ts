// The browser host: serves the page, and gives each window an engine process over a WebSocket.
import { fork } from 'node:child_process'
import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'
import { WebSocketServer, type WebSocket } from 'ws'
import { readPageFiles } from '../files/page-files'

const LOOPBACK = '127.0.0.1'
const MAX_FRAME_BYTES = 2 ** 31 - 1
const FROM_SOURCE = import.meta.url.endsWith('.ts')

export interface BrowserHost {
  /** The token is in the fragment, which a browser sends to no one. */
  url: string
  close(): void
}

/** Either one ends with the other; the page then connects again, and gets a new engine. */
function attachEngine(socket: WebSocket, onEngine?: (pid: number) => void): void {
  const entry = fileURLToPath(new URL(`engine-process.${FROM_SOURCE ? 'ts' : 'js'}`, import.meta.url))
  const engine = fork(entry, { serialization: 'advanced', execArgv: FROM_SOURCE ? ['--import', 'tsx'] : [] })
  engine.on('spawn', () => onEngine?.(engine.pid!))
  engine.on('message', (frame: Uint8Array) => socket.send(frame))
  socket.on('message', (frame: Buffer) => engine.send(frame))
  for (const event of ['exit', 'error']) engine.on(event, () => socket.terminate())
  for (const event of ['close', 'error']) socket.on(event, () => engine.kill())
}

export async function startServer(options: {
  port: number
  pageFolder: string
  onEngine?: (pid: number) => void
}): Promise<BrowserHost> {
  const files = await readPageFiles(options.pageFolder)
  const token = randomBytes(24).toString('base64url')
  const server = createServer()
  server.listen(options.port, LOOPBACK)
  await once(server, 'listening')
  const host = `${LOOPBACK}:${(server.address() as AddressInfo).port}`
  const origin = `http://${host}`

  // Host keeps out a foreign name that resolves to this machine; Origin, other pages; the token, other users.
  function mayUseEngine({ url = '', headers }: IncomingMessage): boolean {
    const [given, wanted] = [url, `/engine?token=${token}`].map((text) => Buffer.from(text))
    return headers.host === host && headers.origin === origin && given.length === wanted.length && timingSafeEqual(given, wanted) // prettier-ignore
  }

  server.on('request', ({ method, url = '', headers }, response) => {
    const file = files.get(url.split('?')[0])
    if (headers.host !== host || (headers.origin ?? origin) !== origin) response.writeHead(403).end()
    else if (method !== 'GET' || !file) response.writeHead(404).end()
    else response.writeHead(200, file.headers).end(file.body)
  })

  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES })
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy())
    if (!mayUseEngine(request)) stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n')
    else sockets.handleUpgrade(request, stream, head, (socket) => attachEngine(socket, options.onEngine))
  })

  return {
    url: `${origin}/#${token}`,
    close() {
      for (const socket of sockets.clients) socket.terminate()
      server.close()
      server.closeAllConnections()
    },
  }
}
