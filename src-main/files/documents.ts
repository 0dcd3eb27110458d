// The files that the user has opened or saved. They are the only ones that the page may name.
import { readFile, stat } from 'node:fs/promises'
import { basename, dirname, isAbsolute } from 'node:path'
import type { RecentFile } from '../../src-renderer/host/host'
import { InputError, PROJECT_EXTENSION, type NamedFile } from '../../src-worker/api'
import { readNamedFile, writeAtomically } from './disk'

const MAX_RECENT = 10

export const isProjectPath = (path: string): boolean => path.toLowerCase().endsWith(PROJECT_EXTENSION)

export class Documents {
  /** Newest first. Changes are chained, so that none overtakes another. */
  private paths: Promise<string[]>

  constructor(private readonly listPath: string) {
    this.paths = readFile(listPath, 'utf8')
      .then((text) => (JSON.parse(text) as unknown[]).filter((path) => typeof path === 'string'))
      .catch(() => [])
  }

  /** Only for a path that the user chose. Resolves to the path if a project can be saved there. */
  async remember(path: string): Promise<string | undefined> {
    if (!isAbsolute(path)) return undefined
    this.paths = this.paths.then(async (old) => {
      const paths = [path, ...old.filter((other) => other !== path)].slice(0, MAX_RECENT)
      // The list is a convenience: failing to keep it must not fail the open or the save.
      await writeAtomically(this.listPath, JSON.stringify(paths)).catch(() => {})
      return paths
    })
    await this.paths
    return isProjectPath(path) ? path : undefined
  }

  async recent(): Promise<RecentFile[]> {
    return (await this.paths).map((place) => ({ place, name: basename(place), detail: place }))
  }

  /** Where a dialog should start: beside the newest part or project whose folder is still there. */
  async folder(): Promise<string | undefined> {
    for (const folder of (await this.paths).map((path) => dirname(path))) {
      if (await stat(folder).catch(() => undefined)) return folder
    }
    return undefined
  }

  async open(path: string): Promise<NamedFile & { place?: string }> {
    if (!(await this.paths).includes(path)) throw new InputError(`${path} is not among the recent files.`)
    return { ...(await readNamedFile(path)), place: await this.remember(path) }
  }

  /** Saves at `place` if that is a known project, else where `ask` says. Undefined if the user cancels. */
  async save(bytes: Uint8Array, place: string | undefined, ask: () => Promise<string | undefined>) {
    const path = place && isProjectPath(place) && (await this.paths).includes(place) ? place : await ask()
    if (!path) return undefined
    await writeAtomically(path, bytes)
    return { name: basename(path), place: await this.remember(path) }
  }
}
