import { withCommonColours } from './corner-colours'
import { colourOf, ModelBuilder, NO_COLOUR, type Colour, type Model } from './model'
import { readMaterials, standInColour } from './obj-materials'
import { decodeText, quoted, Words } from './text'

export function readObj(bytes: Uint8Array): Model {
  // A backslash continues a line, but not a comment or a file name, where it ends a Windows folder.
  const text = decodeText(bytes).replace(/(?<=[\d\s])\\[ \t]*(\r\n?|\n)(?=[ \t]*[-+.\d])/g, ' ')
  const words = new Words(text, 'OBJ', true)
  const model = new ModelBuilder()
  const vertexColours: Colour[] = []
  // A library's text may be joined to the file's own.
  const materials = readMaterials(text)
  // A lone material of unknown colour says nothing, and would hide the vertices' colours.
  const isPlain = new Set(text.match(/^[ \t]*usemtl\b.*/gim)).size < 2
  let colour = NO_COLOUR
  let hasMaterials = false
  let hasObjects = false
  for (let word; (word = words.next().toLowerCase()); words.restOfLine()) {
    if (word === 'v') {
      const v = model.vertex(words.number(words.onLine()), words.number(words.onLine()), words.number(words.onLine()))
      const more = words.numbersOnLine(3)
      if (more.length === 3) vertexColours[v] = colourOf(more, Math.max(...more) > 1 ? 255 : 1)
    } else if (word === 'f') {
      const corners: number[] = []
      for (let corner; (corner = words.onLine());) {
        const index = parseInt(corner, 10)
        if (!index) throw words.error(`has ${quoted(corner)} where a vertex number should be`)
        corners.push(index < 0 ? model.vertexCount + index : index - 1)
      }
      if (corners.length < 3) throw words.error('has a face with fewer than three corners')
      model.polygon(corners, colour)
    } else if (word === 'usemtl') {
      const name = words.restOfLine().replace(/#.*/, '').trim()
      const isOnAll = isPlain && model.triangleCount === 0
      colour =
        isOnAll && vertexColours.length
          ? NO_COLOUR
          : (materials.get(name) ?? (isOnAll ? NO_COLOUR : standInColour(name)))
      hasMaterials ||= colour !== NO_COLOUR
    } else if (word === 'o' || (word === 'g' && !hasObjects)) {
      hasObjects ||= word === 'o'
      model.startObject(words.restOfLine())
    }
  }
  return withCommonColours(model.finish(vertexColours), hasMaterials ? [] : vertexColours)
}
