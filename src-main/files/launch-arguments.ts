// The file that the system asks the desktop app to open.
import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

function fileAt(arg: string): string | undefined {
  try {
    // Linux's launchers may give a URL.
    const path = arg.startsWith('file://') ? fileURLToPath(arg) : resolve(arg)
    return statSync(path).isFile() ? path : undefined
  } catch {
    return undefined
  }
}

/** The last argument that names a file, as an absolute path. One window holds one part. */
export const fileAmong = (args: string[]): string | undefined =>
  args
    .filter((arg) => !arg.startsWith('-'))
    .map(fileAt)
    .findLast(Boolean)
