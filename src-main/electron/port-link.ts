import type { MessagePortMain } from 'electron'
import type { Link } from '../../src-worker/api'

/**
 * MessagePortMain is an event emitter that holds its messages until `start`. It can transfer only other such ports:
 * a message with a transferred ArrayBuffer is lost, so everything is copied.
 */
export const portLink = (port: MessagePortMain): Link => ({
  send: (message) => port.postMessage(message),
  listen(receive) {
    port.on('message', ({ data }) => receive(data))
    port.start()
  },
})
