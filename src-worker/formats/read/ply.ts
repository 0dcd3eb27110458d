import { InputError } from '../../errors'
import { checkLimit } from '../limits'
import { withCommonColours } from './corner-colours'
import { colourOf, ModelBuilder, NO_COLOUR, type Colour, type Model } from './model'
import { decodeText, quoted, truncated, Words } from './text'

interface Scalar {
  size: number
  read(view: DataView, at: number, little: boolean): number
}

const TYPES: [RegExp, Scalar][] = [
  [/^(char|int8)$/, { size: 1, read: (view, at) => view.getInt8(at) }],
  [/^(uchar|uint8)$/, { size: 1, read: (view, at) => view.getUint8(at) }],
  [/^(short|int16)$/, { size: 2, read: (view, at, little) => view.getInt16(at, little) }],
  [/^(ushort|uint16)$/, { size: 2, read: (view, at, little) => view.getUint16(at, little) }],
  [/^(int|int32)$/, { size: 4, read: (view, at, little) => view.getInt32(at, little) }],
  [/^(uint|uint32)$/, { size: 4, read: (view, at, little) => view.getUint32(at, little) }],
  [/^(float|float32)$/, { size: 4, read: (view, at, little) => view.getFloat32(at, little) }],
  [/^(double|float64)$/, { size: 8, read: (view, at, little) => view.getFloat64(at, little) }],
]

interface Element {
  name: string
  count: number
  /** A list has the type of its `length` too. */
  properties: { name: string; type: Scalar; length?: Scalar }[]
}

const MOST_HEADER_BYTES = 1 << 16

function readHeader(words: Words): { encoding: string; elements: Element[] } {
  const typeOf = (word: string): Scalar => {
    const type = TYPES.find(([names]) => names.test(word.toLowerCase()))
    if (!type) throw words.error(`has the unknown type ${quoted(word)}`)
    return type[1]
  }
  const elements: Element[] = []
  let encoding = ''
  for (let word; (word = words.next().toLowerCase()) !== 'end_header'; words.restOfLine()) {
    if (!word) throw truncated('PLY', 'its header has no end')
    if (word === 'format') encoding = words.onLine().toLowerCase()
    if (word === 'element') {
      elements.push({ name: words.onLine().toLowerCase(), count: words.count(words.onLine()), properties: [] })
    }
    if (word === 'property') {
      const first = words.onLine()
      const length = first.toLowerCase() === 'list' ? typeOf(words.onLine()) : undefined
      const type = typeOf(length ? words.onLine() : first)
      elements.at(-1)?.properties.push({ type, length, name: words.onLine().toLowerCase() })
    }
  }
  if (!/^(ascii|binary_(little|big)_endian)$/.test(encoding)) {
    throw new InputError(`The PLY file has the unknown encoding ${quoted(encoding)}.`)
  }
  return { encoding, elements }
}

/** The header, and a function that reads the next value of the body. */
function open(bytes: Uint8Array): { elements: Element[]; next(type: Scalar): number } {
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, MOST_HEADER_BYTES))
  const binary = /^\s*format\s+binary/im.test(head)
  const words = new Words(binary ? head : decodeText(bytes), 'PLY')
  const { encoding, elements } = readHeader(words)
  if (encoding === 'ascii') return { elements, next: () => words.number() }

  // The line ends as the header's first does: a 0x0a after a bare CR is data.
  const end = /^[ \t]*end_header[ \t]*/im.exec(head)
  if (!end) throw new InputError('The header of the binary PLY file is not plain ASCII.')
  let at = end.index + end[0].length
  at += head.startsWith('\r\n', at) && head.slice(0, at).includes('\r\n') ? 2 : 1
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const little = encoding.includes('little')
  const next = ({ size, read }: Scalar): number => {
    if ((at += size) > bytes.length) throw truncated('PLY')
    return read(view, at - size, little)
  }
  return { elements, next }
}

export function readPly(bytes: Uint8Array): Model {
  const { elements, next } = open(bytes)
  const model = new ModelBuilder()
  const vertexColours: Colour[] = []
  let hasFaceColours = false
  for (const { name, count, properties } of elements) {
    if (!properties.length) continue
    if (name === 'vertex' || name === 'face') checkLimit(name === 'face' ? 'triangles' : 'vertices', count)
    const column = (wanted: string): number => properties.findIndex((p) => p.name.replace('diffuse_', '') === wanted)
    const xyz = ['x', 'y', 'z'].map(column)
    const rgb = (column('red') < 0 ? ['r', 'g', 'b'] : ['red', 'green', 'blue']).map(column)
    hasFaceColours ||= name === 'face' && !rgb.includes(-1)
    if (name === 'vertex' && xyz.includes(-1)) throw new InputError('The vertices of the PLY file lack x, y or z.')
    const row: number[] = []
    for (let i = 0; i < count; i++) {
      const corners: number[] = []
      properties.forEach((property, k) => {
        if (!property.length) return void (row[k] = next(property.type))
        const keep = property.name === 'vertex_indices' || property.name === 'vertex_index'
        for (let left = next(property.length); left > 0; left--) {
          const value = next(property.type)
          if (keep) checkLimit(name === 'face' ? 'polygonCorners' : 'vertices', corners.push(value))
        }
      })
      const colour = rgb.includes(-1)
        ? NO_COLOUR
        : colourIn(
            properties[rgb[0]].type,
            rgb.map((k) => row[k]),
          )
      if (name === 'face') model.polygon(corners, colour)
      if (name === 'tristrips') addStrips(model, corners)
      if (name !== 'vertex') continue
      model.vertex(row[xyz[0]], row[xyz[1]], row[xyz[2]])
      if (colour !== NO_COLOUR) vertexColours.push(colour)
    }
  }
  return withCommonColours(model.finish(vertexColours), hasFaceColours ? [] : vertexColours)
}

/** Bytes run to 255 and shorts to 65535. Wider numbers run to 1, but some programs write bytes into them. */
const colourIn = ({ size }: Scalar, channels: number[]): Colour =>
  colourOf(channels, size <= 2 ? 256 ** size - 1 : Math.max(...channels) > 1 ? 255 : 1)

/** -1 starts a new strip; within one, the winding alternates. */
function addStrips(model: ModelBuilder, indices: number[]): void {
  for (let i = 0, start = 0; i < indices.length; i++) {
    const odd = (i - start) % 2
    if (indices[i] < 0) start = i + 1
    else if (i - start >= 2) model.triangle(indices[i - 2 + odd], indices[i - 1 - odd], indices[i])
  }
}
