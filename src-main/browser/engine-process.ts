// Entry of the engine's process under the browser host. The server relays its frames without reading them.
import { createEngine } from '../../src-worker/jobs/engine'
import { exposeEngine } from '../../src-worker/jobs/remote'
import { decodeMessage, encodeMessage } from '../../src-worker/jobs/wire'

process.on('disconnect', () => process.exit())

exposeEngine(createEngine(), {
  send: (message) => process.send!(encodeMessage(message)),
  listen: (receive) => process.on('message', (frame: Uint8Array) => receive(decodeMessage(frame))),
})
