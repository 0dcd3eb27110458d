import { InputError } from '../errors'

/** Well above real use; beyond them a file is refused before it can exhaust memory. */
export const LIMITS = {
  /** Of a file, and of all that is unpacked from it. Below the longest string that V8 can hold. */
  bytes: 500e6,
  triangles: 5e6,
  vertices: 15e6,
  polygonCorners: 10_000,
  bodies: 10_000,
  /** Of 3MF components. */
  nesting: 32,
}

const WORDS: Record<keyof typeof LIMITS, string> = {
  bytes: 'bytes of data',
  triangles: 'triangles',
  vertices: 'vertices',
  polygonCorners: 'corners in one face',
  bodies: 'bodies',
  nesting: 'levels of components',
}

export function checkLimit(kind: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[kind]) return
  throw new InputError(
    `The file has more than ${LIMITS[kind].toLocaleString('en')} ${WORDS[kind]}, which is the limit.`,
  )
}
