// Carries the engine's messages between a port and the WebSocket. Framing a large mold would freeze the page's thread.
import { decodeMessage, encodeMessage } from '../../src-worker/api'

self.onmessage = ({ data: url, ports: [port] }: MessageEvent<string>) => {
  const socket = new WebSocket(url)
  socket.binaryType = 'arraybuffer'
  socket.onopen = socket.onclose = ({ type }: Event) => self.postMessage(type)
  socket.onmessage = ({ data }) => port.postMessage(decodeMessage(new Uint8Array(data)))
  port.onmessage = ({ data }) => socket.send(encodeMessage(data))
}
