// A message as one binary frame, for a WebSocket: the length of its JSON, the JSON, then the bytes of its arrays.
import { fromArrayJson, toArrayJson } from '../project/array-json'

export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  const arrays: Uint8Array[] = []
  let size = 0
  const text = toArrayJson(message, (bytes) => {
    arrays.push(bytes)
    return `${size}-${(size += bytes.length)}`
  })
  const json = new TextEncoder().encode(text)
  const frame = new Uint8Array(4 + json.length + size)
  new DataView(frame.buffer).setUint32(0, json.length, true)
  let at = 4
  for (const bytes of [json, ...arrays]) {
    frame.set(bytes, at)
    at += bytes.length
  }
  return frame
}

export function decodeMessage(frame: Uint8Array): unknown {
  const end = 4 + new DataView(frame.buffer, frame.byteOffset, frame.length).getUint32(0, true)
  return fromArrayJson(new TextDecoder().decode(frame.subarray(4, end)), (range) => {
    const [from, to] = range.split('-').map(Number)
    return frame.subarray(end + from, end + to)
  })
}
