import { checkLimit } from '../limits'
import { ModelBuilder, type Model } from './model'
import { decodeText, quoted, truncated, Words } from './text'

const HEADER = 84
const RECORD = 50

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

/** Whether the size is just what a binary STL's count promises, whatever the header says. */
export const fitsBinaryStl = (bytes: Uint8Array): boolean =>
  bytes.length > HEADER && bytes.length === HEADER + RECORD * viewOf(bytes).getUint32(80, true)

/** For a binary STL of the wrong size: its first normals are unit or zero vectors. */
export function resemblesBinaryStl(bytes: Uint8Array): boolean {
  const view = viewOf(bytes)
  const records = Math.min(8, Math.floor((bytes.length - HEADER) / RECORD))
  for (let t = 0; t < records; t++) {
    const size = Math.hypot(...[0, 4, 8].map((at) => view.getFloat32(HEADER + RECORD * t + at, true)))
    if (!(size === 0 || Math.abs(size - 1) < 0.01)) return false
  }
  return records > 0
}

export function readBinaryStl(bytes: Uint8Array): Model {
  if (bytes.length < HEADER) throw truncated('STL', 'it is shorter than its header')
  const view = viewOf(bytes)
  const held = (bytes.length - HEADER) / RECORD
  // Programs that stream their output leave the count at zero.
  const count = view.getUint32(80, true) || (Number.isInteger(held) ? held : 0)
  if (count > held) throw truncated('STL', `it declares ${count} triangles and holds ${Math.floor(held)}`)
  checkLimit('triangles', count)
  const model = new ModelBuilder()
  const vertex = (at: number): number =>
    model.vertex(view.getFloat32(at, true), view.getFloat32(at + 4, true), view.getFloat32(at + 8, true))
  for (let at = HEADER; at < HEADER + RECORD * count; at += RECORD) {
    model.triangle(vertex(at + 12), vertex(at + 24), vertex(at + 36))
  }
  return model.finish()
}

export function readAsciiStl(bytes: Uint8Array): Model {
  const words = new Words(decodeText(bytes), 'STL')
  const model = new ModelBuilder()
  let corners: number[] = []
  let ended = false
  let last = ''
  for (let word; (word = words.next());) {
    const keyword = (last = word.toLowerCase())
    if (keyword === 'solid') {
      model.startObject(words.restOfLine())
      ended = false
    } else if (keyword === 'facet') {
      ended = false
    } else if (ended) {
      continue // trailing bytes
    } else if (keyword === 'vertex') {
      corners.push(model.vertex(words.number(), words.number(), words.number()))
    } else if (keyword === 'endloop' || (keyword === 'endfacet' && corners.length)) {
      if (corners.length < 3) throw words.error(`has ${quoted(word)} after only ${corners.length} vertices`)
      model.polygon(corners)
      corners = []
    } else if (keyword.startsWith('endsolid') || (keyword === 'end' && words.onLine().toLowerCase() === 'solid')) {
      words.restOfLine()
      ended = true
    }
  }
  // Some programs never write "endsolid".
  if (!ended && last !== 'endfacet') throw truncated('STL', 'it ends in the middle of a facet')
  return model.finish()
}
