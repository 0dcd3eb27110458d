// The browser host's guards, against a server of the test's own on the loopback address.
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test, vi } from 'vitest'
import { WebSocket } from 'ws'
import { startServer } from '../../src-main/browser/server'
import { decodeMessage, encodeMessage, remoteEngine } from '../../src-worker/api'

const folder = mkdtempSync(join(tmpdir(), 'server-'))
mkdirSync(join(folder, 'page'))
writeFileSync(join(folder, 'page', 'index.html'), 'the page')
writeFileSync(join(folder, 'private.txt'), 'not served')

const engines = []
const server = await startServer({ port: 0, pageFolder: join(folder, 'page'), onEngine: (pid) => engines.push(pid) })
afterAll(() => server.close())
const { hostname, port, origin, hash } = new URL(server.url)
const token = hash.slice(1)

async function request(path, headers = {}) {
  const [response] = await once(get({ hostname, port, path, headers }), 'response')
  return response.resume()
}

const socketWith = (given, headers) => new WebSocket(`ws://${hostname}:${port}/engine?token=${given}`, { headers })

test('it serves the page on the loopback address, under a strict policy, and no other file', async () => {
  expect(hostname).toBe('127.0.0.1')
  const { statusCode, headers } = await request('/')
  expect(statusCode).toBe(200)
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/)
  for (const path of ['/../private.txt', '/%2e%2e/private.txt', '/missing'])
    expect((await request(path)).statusCode).toBe(404)
})

test('it refuses the page to a wrong Host or Origin', async () => {
  expect((await request('/', { Host: `other.invalid:${port}` })).statusCode).toBe(403)
  expect((await request('/', { Origin: 'http://other.invalid' })).statusCode).toBe(403)
})

test.each([
  ['no token', '', { Origin: origin }],
  ['a wrong token', 'x'.repeat(token.length), { Origin: origin }],
  ['no Origin', token, {}],
  ['a wrong Origin', token, { Origin: 'http://other.invalid' }],
  ['a wrong Host', token, { Origin: origin, Host: `other.invalid:${port}` }],
])('it starts no engine for %s', async (_name, given, headers) => {
  await expect(once(socketWith(given, headers), 'open')).rejects.toThrow('403')
  expect(engines).toEqual([])
})

test('with all three right it gives an engine, which ends with its socket', async () => {
  const socket = socketWith(token, { Origin: origin })
  await once(socket, 'open')
  const engine = remoteEngine({
    send: (message) => socket.send(encodeMessage(message)),
    listen: (receive) => socket.on('message', (frame) => receive(decodeMessage(frame))),
  })
  const bytes = new TextEncoder().encode('OFF\n4 4 0\n0 0 0\n6 0 0\n0 6 0\n0 0 6\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 0 3 2\n')
  const { project } = await engine.start('importPart', { source: { name: 'corner.off', bytes }, options: {} }).done
  expect(project.report.volumeMm3).toBeCloseTo(36)
  expect(project.part.mesh.positions).toBeInstanceOf(Float64Array)
  socket.close()
  await vi.waitFor(() => expect(() => process.kill(engines[0], 0)).toThrow('ESRCH'), { timeout: 60_000 })
})
