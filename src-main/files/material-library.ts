// An OBJ file's colours stand in other files, which the engine cannot reach.
import { stat } from 'node:fs/promises'
import { dirname, join, win32 } from 'node:path'
import { decodeText, type NamedFile } from '../../src-worker/api'
import { readNamedFile } from './disk'

/** Only .mtl files in the OBJ's own folder are read. One that is missing leaves the stand-in colours. */
export async function withMaterialLibraries(file: NamedFile, path: string): Promise<NamedFile> {
  if (!/\.obj$/i.test(path)) return file
  const text = decodeText(file.bytes)
  // A line may list several names, or hold one with spaces.
  const names = [...text.matchAll(/^[ \t]*mtllib[ \t]+([^\r\n]+)/gim)]
    .flatMap(([, rest]) => [rest.trim(), ...rest.split(/(?<=\.mtl"?)\s+/i)])
    .map((name) => win32.basename(name.replaceAll('"', '')))
  const lines: string[] = []
  for (const name of new Set(names.filter((name) => /\.mtl$/i.test(name)))) {
    const library = join(dirname(path), name)
    if (!(await stat(library).catch(() => undefined))?.isFile()) continue
    const found = decodeText((await readNamedFile(library)).bytes).match(/^[ \t]*(newmtl|kd)[ \t][^\r\n]*/gim)
    if (found) lines.push(found.join('\n'))
  }
  return lines.length ? { ...file, bytes: new TextEncoder().encode([text, ...lines, ''].join('\n')) } : file
}
