// The .moldwright file. docs/project-files.md states the format, which every later release must open.
import { createHash } from 'node:crypto'
import { strFromU8, strToU8, unzipSync, zipSync, type Unzipped, type Zippable } from 'fflate'
import { InputError } from '../errors'
import { fromArrayJson, toArrayJson } from './array-json'
import { MAX_PROJECT_BYTES } from './file-size'
import type { Project } from './project'
import { projectSchema } from './project-schema'

/** Raise it only for a change that earlier releases would misread, and add a migration to `openProject`. */
const FORMAT = 1
const INDEX = 'project.json'
const INDEX_DIGEST = 'project.sha256'

const digestOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex')

export function packProject(project: Project): Uint8Array {
  const data: Zippable = {}
  const text = toArrayJson({ format: FORMAT, ...project }, (bytes) => {
    const name = `data/${digestOf(bytes)}`
    data[name] = bytes
    return name
  })
  const index = strToU8(text)
  // The fastest level: the app saves for recovery after every change.
  return zipSync({ [INDEX]: index, [INDEX_DIGEST]: strToU8(digestOf(index)), ...data }, { level: 1 })
}

function entriesOf(bytes: Uint8Array): Unzipped {
  let unpacked = 0
  const filter = ({ originalSize, size }: { originalSize: number; size: number }): boolean => {
    unpacked += Math.max(size, originalSize)
    if (unpacked > MAX_PROJECT_BYTES) throw new RangeError('it would unpack to more than 2 GB')
    return true
  }
  try {
    return unzipSync(bytes, { filter })
  } catch (error) {
    throw unpacked > MAX_PROJECT_BYTES ? error : new Error('it is cut short, or is no zip archive')
  }
}

function readProject(bytes: Uint8Array, name: string): Project {
  const entries = entriesOf(bytes)
  const entry = (path: string, digest?: string): Uint8Array => {
    if (!Object.hasOwn(entries, path)) throw new Error(`${path} is missing from it`)
    if (digest !== undefined && digestOf(entries[path]) !== digest) throw new Error('its data fails the checksum')
    return entries[path]
  }

  // The format comes first, as a later one may differ in all else.
  const { format } = JSON.parse(strFromU8(entry(INDEX))) as { format?: unknown }
  if (typeof format === 'number' && format > FORMAT) {
    throw new InputError(`${name} was saved by a newer Moldwright (format ${format}); update Moldwright to open it.`)
  }
  if (format !== FORMAT) throw new Error('it states no known format')

  const index = strFromU8(entry(INDEX, strFromU8(entry(INDEX_DIGEST)).trim()))
  const project = fromArrayJson(index, (path) => entry(path, path.slice('data/'.length))) as Record<string, unknown>
  const [issue] = projectSchema.safeParse(project).error?.issues ?? []
  if (issue) throw new Error(`${issue.path.join('.')} is not valid`)
  delete project.format
  return project as unknown as Project
}

/** Throws InputError for a damaged file, or one of a newer format. */
export function openProject(bytes: Uint8Array, name: string): Project {
  try {
    return readProject(bytes, name)
  } catch (error) {
    if (error instanceof InputError) throw error
    const cause = error instanceof SyntaxError ? `${INDEX} is not JSON` : (error as Error).message
    throw new InputError(`${name} is damaged or is not a Moldwright project: ${cause}.`)
  }
}
