// The set-up scripts. The download is tried against servers that the test starts on this machine.
import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync } from 'node:fs'
import { createServer } from 'node:http'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { canBuildOn } from '../../scripts/set-up.js'

test('Node must be one on which the build runs', () => {
  const versions = ['18.20.8', '20.18.3', '20.19.0', '21.7.3', '22.0.0', '22.11.0', '22.12.0', '23.0.0', '24.1.0']
  expect(versions.filter(canBuildOn)).toEqual(['20.19.0', '22.12.0', '23.0.0', '24.1.0'])
})

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return server.address().port
}

/** Its archive is not Electron's, so a download that gets to the end fails at the checksum. */
const startMirror = () =>
  listening(createServer((_, response) => response.writeHead(200, { 'content-length': 12e6 }).end(Buffer.alloc(12e6))))

/** The environment holds only what is given, so that no proxy or mirror of the machine's is used. */
function download(port, more) {
  const cache = mkdtempSync(join(tmpdir(), 'electron-cache-'))
  const env = { ELECTRON_MIRROR: `http://127.0.0.1:${port}/`, electron_config_cache: cache, ...more }
  return new Promise((resolve) =>
    execFile(process.execPath, ['scripts/download-electron.js'], { env }, (error, cause, progress) =>
      resolve({ code: error?.code, cause, progress }),
    ),
  )
}

test("Electron's download shows its progress, and says why it failed", async () => {
  const { code, cause, progress } = await download(await startMirror())
  expect(progress).toMatch(/^5\.\d of 12\.0 MB\n10\.\d of 12\.0 MB\n12\.0 of 12\.0 MB\n$/)
  expect([code, cause]).toEqual([1, expect.stringMatching(/checksum/i)])
})

test.each(['HTTP_PROXY', 'npm_config_proxy'])('it goes through the proxy that %s names', async (name) => {
  const mirror = await startMirror()
  const tunnels = []
  const proxy = createServer().on('connect', ({ url }, client) => {
    tunnels.push(url)
    client.write('HTTP/1.1 200 OK\r\n\r\n')
    const upstream = connect(mirror, '127.0.0.1')
    for (const socket of [client, upstream]) socket.on('error', () => socket.destroy())
    client.pipe(upstream).pipe(client)
  })
  const { cause } = await download(mirror, { [name]: `http://127.0.0.1:${await listening(proxy)}` })
  expect([tunnels[0], cause]).toEqual([`127.0.0.1:${mirror}`, expect.stringMatching(/checksum/i)])
})
