// Entry of the engine's utility process. The main process hands it the port that leads to the window.
import { createEngine } from '../../src-worker/jobs/engine'
import { exposeEngine } from '../../src-worker/jobs/remote'
import { portLink } from './port-link'

process.parentPort.once('message', ({ ports: [port] }) => {
  port.on('close', () => process.exit())
  exposeEngine(createEngine(), portLink(port))
})
