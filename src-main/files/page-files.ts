// The built renderer, as both hosts serve it.
import { readdir, readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.json': 'application/json',
}

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

export interface PageFile {
  body: Uint8Array<ArrayBuffer>
  headers: Record<string, string>
}

/** Paths with slashes. It asks only for plain listings, which Electron also gives of a folder in its archive. */
async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true })
  const lists = entries.map(async (entry) =>
    entry.isDirectory() ? (await filesIn(join(folder, entry.name))).map((name) => `${entry.name}/${name}`) : entry.name,
  )
  return (await Promise.all(lists)).flat()
}

/** Reads the folder once, by URL path. A request is only ever looked up here, so none can name another file. */
export async function readPageFiles(folder: string): Promise<Map<string, PageFile>> {
  const files = new Map<string, PageFile>()
  for (const name of await filesIn(folder)) {
    const headers = {
      'Content-Type': TYPES[extname(name)] ?? 'application/octet-stream',
      'Content-Security-Policy': POLICY,
      'X-Content-Type-Options': 'nosniff',
      'Cross-Origin-Resource-Policy': 'same-origin',
      'Referrer-Policy': 'no-referrer',
      'Cache-Control': 'no-cache',
    }
    const path = name === 'index.html' ? '' : encodeURI(name)
    files.set(`/${path}`, { body: await readFile(join(folder, name)), headers })
  }
  return files
}
