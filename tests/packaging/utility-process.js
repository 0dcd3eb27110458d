// Stands in for Electron's utility process: starts the engine at the path given, with the ports that Electron would give.
import { EventEmitter } from 'node:events'
import { pathToFileURL } from 'node:url'

const port = Object.assign(new EventEmitter(), {
  postMessage: (message) => process.send(message),
  start: () => process.on('message', (data) => port.emit('message', { data })),
})
process.on('disconnect', () => port.emit('close'))
process.parentPort = new EventEmitter()
await import(pathToFileURL(process.argv[2]).href)
process.parentPort.emit('message', { ports: [port] })
