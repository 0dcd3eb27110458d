import { InputError } from '../errors'
import { checkLimit } from '../formats/limits'
import { PROJECT_EXTENSION } from './project'

/** Of a project file, and of all that is unpacked from it. */
export const MAX_PROJECT_BYTES = 2 ** 31

/** For a host to ask before it reads a file, which it would otherwise hold twice by the time the engine refuses it. */
export function checkFileSize(name: string, size: number): void {
  if (!name.toLowerCase().endsWith(PROJECT_EXTENSION)) checkLimit('bytes', size)
  else if (size >= MAX_PROJECT_BYTES) throw new InputError(`${name} is larger than 2 GB, which is the limit.`)
}
