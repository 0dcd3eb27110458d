import { checkLimit } from '../limits'
import { colourOf, ModelBuilder, NO_COLOUR, type Colour, type Model } from './model'
import { decodeText, Words } from './text'

/** Channels run to 1 or to 255; a lone number indexes a colour map that the file does not hold. */
const colourIn = (numbers: number[]): Colour =>
  numbers.length < 3 ? NO_COLOUR : colourOf(numbers, Math.max(...numbers) > 1 ? 255 : 1)

export function readOff(bytes: Uint8Array): Model {
  const words = new Words(decodeText(bytes), 'OFF', true)
  // Some writers run the first count into the keyword.
  const [, kind, glued] = /^(\w*?)OFF(\d*)$/.exec(words.next().toUpperCase()) ?? []
  if (kind === undefined || !/^(ST)?C?N?$/.test(kind)) throw words.error('does not name a three-dimensional OFF format')
  const first = glued || words.next()
  if (first.toUpperCase() === 'BINARY') throw words.error('declares binary OFF, which is not supported')
  const [vertices, faces] = [words.count(first), words.count()]
  checkLimit('vertices', vertices)
  checkLimit('triangles', faces)
  words.restOfLine()

  const model = new ModelBuilder()
  const vertexColours: Colour[] = []
  for (let v = 0; v < vertices; v++) {
    model.vertex(words.number(), words.number(), words.number())
    if (kind.includes('C')) vertexColours.push(colourIn(words.numbersOnLine(7).slice(kind.includes('N') ? 3 : 0)))
    words.restOfLine()
  }
  for (let f = 0; f < faces; f++) {
    const size = words.count()
    checkLimit('polygonCorners', size)
    const corners = Array.from({ length: size }, () => words.count())
    model.polygon(corners, colourIn(words.numbersOnLine(4)))
  }
  return model.finish(vertexColours)
}
