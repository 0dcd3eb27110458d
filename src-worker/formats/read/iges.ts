import { unitOfLength, type DeclaredUnit, type Model } from './model'
import { tessellate, type Quality } from './opencascade'
import { decodeText, truncated } from './text'

/** Millimetres for each value of the global section's unit flag, and for the names that go with flag 3. */
const FLAG_UNITS = [NaN, 25.4, 1, NaN, 304.8, 1609344, 1000, 1e6, 0.0254, 0.001, 10, 0.0000254]
const UNIT_NAMES = ['', 'IN', 'MM', '', 'FT', 'MI', 'M', 'KM', 'MIL', 'UM', 'CM', 'UIN']

/** The global section's parameters. A string is written as its length, H, and its characters. */
function globalParameters(text: string): string[] {
  const delimiter = text.startsWith('1H') ? text[2] : ','
  const parameters: string[] = []
  for (let at = 0; at < text.length && parameters.length < 15;) {
    const string = /^ *(\d+)H/.exec(text.slice(at, at + 90))
    const start = at + (string?.[0].length ?? 0)
    const end = text.indexOf(delimiter, start + Number(string?.[1] ?? 0))
    if (end < 0) break
    parameters.push(text.slice(start, end).trim())
    at = end + 1
  }
  return parameters
}

function unitOf(lines: string[]): DeclaredUnit | undefined {
  const section = lines.filter((line) => line[72] === 'G').map((line) => line.slice(0, 72))
  const [flag, name = ''] = globalParameters(section.join('')).slice(13)
  const mm = FLAG_UNITS[Number(flag)] || FLAG_UNITS[UNIT_NAMES.indexOf(name.toUpperCase().replace('INCH', 'IN'))]
  return mm ? unitOfLength(mm) : undefined
}

/** Surfaces, trimmed surfaces, solids and placed subfigures. */
const SHAPE_TYPES = new Set([108, 114, 118, 120, 122, 128, 140, 143, 144, 186, 408])

/** A directory entry is two records. The first has the type and a status, which starts with "blanked" and "dependent". */
const hasHiddenShape = (lines: string[]): boolean =>
  lines
    .filter((line) => line[72] === 'D')
    .some(
      (line, i) => i % 2 === 0 && SHAPE_TYPES.has(Number(line.slice(0, 8))) && /^[ 0]1[ 0][ 02]/.test(line.slice(64)),
    )

export async function readIges(bytes: Uint8Array, quality: Quality): Promise<Model> {
  // Records are 80 columns of ASCII; some files have no line ends between them.
  const lines =
    decodeText(bytes)
      .replace(/[^\0-\x7f]/g, '?')
      .match(/.{73,80}/g) ?? []
  const last = lines.findIndex((line) => line[72] === 'T')
  if (last < 0) throw truncated('IGES', 'it ends without its terminate record')
  const model = await tessellate('IGES', lines.slice(0, last + 1).join('\n') + '\n', unitOf(lines), quality)
  const what =
    'The IGES file has hidden surfaces, which were read with the rest: if they are unwanted, export it without them'
  return hasHiddenShape(lines) ? { ...model, remarks: [{ what }] } : model
}
