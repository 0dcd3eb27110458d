// Replaces the result in a folder: none of the earlier one stays, and no one else's file is touched.
import { createHash } from 'node:crypto'
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { NamedFile } from '../../src-worker/api'
import { InputError } from '../../src-worker/errors'
import { onDisk, whenReleased, writeAtomically } from './disk'

/** Pairs of a name and a SHA-256: the files that we wrote here. A file edited since then is the user's. */
const RECORD = '.moldwright-files.json'
const INDEX = 'result.json'

const digestOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex')
const staysInside = (name: string): boolean => name.split('/').every((part) => /^(?!\.\.?$)[^\\:\0]+$/.test(part))

async function digestAt(path: string): Promise<string | undefined> {
  try {
    return digestOf(await readFile(path))
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT' ? undefined : 'unreadable'
  }
}

/** The files of earlier runs that are still as we wrote them. */
async function ownFiles(folder: string): Promise<Map<string, string>> {
  const record: unknown = await readFile(join(folder, RECORD), 'utf8').then(JSON.parse).catch(() => []) // prettier-ignore
  const own = new Map<string, string>()
  for (const entry of Array.isArray(record) ? record : []) {
    const [name, digest]: unknown[] = Array.isArray(entry) ? entry : []
    if (typeof name !== 'string' || typeof digest !== 'string' || !staysInside(name)) continue
    if (digest === (await digestAt(join(folder, name)))) own.set(name, digest)
  }
  return own
}

/** A file that is in the way and is not ours. */
export class ForeignFileError extends InputError {}

/** Throws ForeignFileError, before any change, if a file that we did not write would be replaced. */
export function writeResultFolder(folder: string, files: NamedFile[], overwrite = false): Promise<void> {
  return onDisk('write', folder, async () => {
    const outside = files.find(({ name }) => !staysInside(name))
    if (outside) throw new Error(`The file name "${outside.name}" would leave its folder.`)
    await mkdir(folder, { recursive: true })
    const own = await ownFiles(folder)
    const written = files.map(({ name, bytes }) => [name, digestOf(bytes)])
    for (const [name, digest] of overwrite ? [] : written) {
      if (own.has(name) || [undefined, digest].includes(await digestAt(join(folder, name)))) continue
      throw new ForeignFileError(`${join(folder, name)} is in the way: Moldwright did not write it, or it was edited.`)
    }

    // Everything is on the disk before the earlier result is touched, in case the disk is full.
    const stage = await mkdtemp(join(folder, '.moldwright-'))
    try {
      for (const [index, { bytes }] of files.entries()) await writeFile(join(stage, String(index)), bytes)
      await writeAtomically(join(folder, RECORD), JSON.stringify([...own, ...written]))
      // result.json goes first and comes last, so it never describes a mixture of two runs.
      const rank = (name: string): number => Number(name === INDEX)
      for (const name of [...own.keys()].sort((a, b) => rank(b) - rank(a)))
        await whenReleased(() => rm(join(folder, name)))
      for (const [index, { name }] of [...files.entries()].sort(([, a], [, b]) => rank(a.name) - rank(b.name))) {
        await mkdir(dirname(join(folder, name)), { recursive: true })
        await whenReleased(() => rename(join(stage, String(index)), join(folder, name)))
      }
      await writeAtomically(join(folder, RECORD), JSON.stringify(written))
    } finally {
      await whenReleased(() => rm(stage, { recursive: true, force: true }))
    }
  })
}
