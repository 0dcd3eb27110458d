// Recognises a file by its content and hands it to its reader.
import { InputError } from '../../errors'
import { IMPORT_EXTENSIONS, type ImportFormat } from '../import-schema'
import { checkLimit } from '../limits'
import { is3mf, read3mf } from './3mf'
import { gunzip, isGzip, isZip, Zip } from './archive'
import { readIges } from './iges'
import type { Model } from './model'
import { readObj } from './obj'
import { readOff } from './off'
import type { Quality } from './opencascade'
import { readPly } from './ply'
import { readStep } from './step'
import { fitsBinaryStl, readAsciiStl, readBinaryStl, resemblesBinaryStl } from './stl'
import { decoded, decodeText, garbledNames, quoted } from './text'

type Reader = (bytes: Uint8Array, quality: Quality) => Model | Promise<Model>

const HEAD_BYTES = 1 << 16

/** Tried in order on the start of the file, less any leading comments. */
const SIGNATURES: [RegExp, ImportFormat, Reader][] = [
  [/^ISO-10303-21\s*;/i, 'STEP', readStep],
  [/^ply\s/i, 'PLY', readPly],
  [/^(ST)?C?N?4?n?OFF[\s\d#]/i, 'OFF', readOff],
  [/^(solid[^]*?)?\bfacet\s[^\0]{0,200}\svertex\s|^solid[^\0]{0,200}endsolid/i, 'STL', readAsciiStl],
  [/^[ \t]*v[nt]?[ \t]+[-+.\d\u2212ni]/im, 'OBJ', readObj],
]

/** Things that people open by mistake, by their start or their extension. */
const OTHERS: [RegExp, RegExp, string][] = [
  [/^version https:\/\/git-lfs/, /^lfs$/, 'a Git LFS pointer, not the model itself'],
  [/^<(!doctype html|html)/i, /^html?$/, 'a web page'],
  [/^%PDF/, /^pdf$/, 'a PDF document'],
  [/^glTF/, /^gl(b|tf)$/, 'a glTF scene'],
  [/^AC10\d\d|^0\s+SECTION/, /^d(wg|xf)$/, 'an AutoCAD drawing'],
  [/^\*\*ABCDEFGHIJKLMNOPQRSTUVWXYZ/, /^x_[tb]$/, 'a Parasolid model'],
  [/^3D Geometry File Format/, /^3dm$/, 'a Rhino model'],
  [/^V5_CFV2/, /^(sld(prt|asm)|cat(part|product)|ipt|iam|prt|par|f3d|fcstd)$/, "in a CAD program's own format"],
]

export const baseName = (path: string): string => path.split(/[\\/]/).at(-1) ?? ''
const extensionOf = (path: string): string => /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? ''

function unsupported(head: string, fileName: string): InputError {
  const other = OTHERS.find(([start, extension]) => start.test(head) || extension.test(extensionOf(fileName)))
  const what = other?.[2] ?? 'not in a known format'
  return new InputError(`The file is ${what}: Moldwright reads STEP, IGES, STL, OBJ, PLY, OFF and 3MF.`)
}

function recognise(bytes: Uint8Array, fileName: string): [ImportFormat, Reader] {
  if (fitsBinaryStl(bytes)) return ['STL', readBinaryStl]
  const text = decodeText(bytes.subarray(0, HEAD_BYTES))
  if (!text.trim()) throw new InputError('The file is empty.')
  if (/^[\r\n]*.{72}[SG][ 0]{6}1/.test(text)) return ['IGES', readIges]
  const head = text.replace(/^(\s|#.*|\/\*[^]*?\*\/)+/, '')
  // The count in a binary STL has a zero byte; text has none so early.
  const binary = text.slice(0, 84).includes('\0')
  const [, format, reader] = SIGNATURES.find(([signature]) => !binary && signature.test(head)) ?? []
  if (format && reader) return [format, reader]
  const named = extensionOf(fileName) === 'stl'
  if (binary && (resemblesBinaryStl(bytes) || (named && !OTHERS.some(([start]) => start.test(head))))) {
    return ['STL', readBinaryStl]
  }
  if (!binary && /^solid\b/i.test(head)) return ['STL', readAsciiStl]
  throw unsupported(head, fileName)
}

/** The one CAD file of a zip archive. */
function onlyModelIn(zip: Zip, fileName: string): string {
  const names = zip.names.filter((name) => !/^__MACOSX\/|(^|\/)\.|\/$/.test(name))
  const models = names.length === 1 ? names : names.filter((name) => IMPORT_EXTENSIONS.includes(extensionOf(name)))
  if (models.length === 1) return models[0]
  if (models.length > 1) {
    throw new InputError(
      `The zip archive holds ${models.length} models, such as ${quoted(models[0])}: unpack it and open one.`,
    )
  }
  if (IMPORT_EXTENSIONS.includes(extensionOf(fileName))) throw new InputError('The zip archive holds no model.')
  throw unsupported('', fileName)
}

/** The model's own bytes, out of any archives round them, with its format and its reader. */
export function unpacked(
  bytes: Uint8Array,
  fileName: string,
  depth = 0,
): { bytes: Uint8Array; format: ImportFormat; reader: Reader } {
  checkLimit('bytes', bytes.length)
  if (depth > 2) throw new InputError('The file is an archive within archives: unpack it first.')
  if (isGzip(bytes)) return unpacked(gunzip(bytes), fileName.replace(/\.gz$/i, ''), depth + 1)
  if (isZip(bytes) && !fitsBinaryStl(bytes)) {
    const zip = new Zip(bytes)
    if (is3mf(zip)) return { bytes, format: '3MF', reader: () => read3mf(zip) }
    const name = onlyModelIn(zip, fileName)
    return unpacked(zip.read(name), name, depth + 1)
  }
  const [format, reader] = recognise(bytes, fileName)
  return { bytes, format, reader }
}

export async function readModel(
  file: Uint8Array,
  fileName: string,
  quality: Quality,
): Promise<Model & { format: ImportFormat; warnings: string[] }> {
  const { bytes, format, reader } = unpacked(file, fileName)
  const model = await reader(bytes, quality)
  if (format === '3MF') return { ...model, format, warnings: [] }
  const names = model.objects.map(({ name }) => name)
  return { ...model, format, warnings: garbledNames(names, () => decoded(bytes).isGuessed, 'the file') }
}
