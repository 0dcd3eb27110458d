// Reading and writing single files, with errors in a user's words.
import { randomUUID } from 'node:crypto'
import { open, readFile, realpath, rename, rm, stat } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { NamedFile } from '../../src-worker/api'
import { InputError } from '../../src-worker/errors'
import { checkFileSize } from '../../src-worker/project/file-size'

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a file stands where a folder is needed',
  EEXIST: 'a file stands where a folder is needed',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for the disk',
  EBUSY: 'another program holds it open',
  // Windows gives one code for both.
  HELD: 'another program holds it open, or permission is denied',
  ENAMETOOLONG: 'the name is too long',
}

/** Runs `work`, and turns the failures that a user can mend into one sentence. */
export async function onDisk<T>(verb: 'read' | 'write', path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work()
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? '']
    throw cause ? new InputError(`Cannot ${verb} ${path}: ${cause}.`) : error
  }
}

/** In ms, about five seconds in all. */
const WAITS = [10, 20, 40, 80, 150, 300, 400, 500, 500, 1000, 1000, 1000]

/**
 * Windows will not rename or remove a file that another program has open, as virus scanners, indexers and sync clients do
 * for a moment with each new one. There, `change` is tried again until the file is released.
 */
export async function whenReleased(change: () => Promise<void>): Promise<void> {
  for (let tries = 0; ; tries++) {
    try {
      return await change()
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException
      if (process.platform !== 'win32' || !['EPERM', 'EACCES', 'EBUSY'].includes(code)) throw error
      if (tries === WAITS.length) throw Object.assign(error as Error, { code: 'HELD' })
      await sleep(WAITS[tries])
    }
  }
}

export async function readNamedFile(path: string): Promise<NamedFile> {
  checkFileSize(basename(path), (await onDisk('read', path, () => stat(path))).size)
  const { buffer, byteOffset, length } = await onDisk('read', path, () => readFile(path))
  return { name: basename(path), bytes: new Uint8Array(buffer, byteOffset, length) }
}

/** After a crash, a power cut or a full disk, `path` holds all of the old bytes or all of the new. */
export function writeAtomically(path: string, bytes: Uint8Array | string): Promise<void> {
  return onDisk('write', path, async () => {
    const target = await realpath(path).catch(() => path)
    const before = await stat(target).catch(() => undefined)
    const temporary = join(dirname(target), `.moldwright-${randomUUID()}.tmp`)
    try {
      const file = await open(temporary, 'wx', before?.mode)
      try {
        await file.writeFile(bytes)
        await file.sync()
      } finally {
        await file.close()
      }
      await whenReleased(() => rename(temporary, target))
    } finally {
      await whenReleased(() => rm(temporary, { force: true }))
    }
  })
}
