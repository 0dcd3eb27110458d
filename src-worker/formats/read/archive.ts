// Zip and gzip, unpacked in bounded memory whatever sizes they claim.
import { Gunzip, unzipSync } from 'fflate'
import { InputError } from '../../errors'
import { concatenated, crc32 } from '../bytes'
import { checkLimit } from '../limits'

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8
export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8

const MOST_ENTRIES = 100_000
/** Deflate expands at most about 1,000 times, so no step unpacks more than 16 MB. */
const STEP_BYTES = 1 << 14

function unpacking<T>(kind: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    if (error instanceof InputError) throw error
    throw new InputError(`The ${kind} archive is truncated, damaged or encrypted.`, { cause: error })
  }
}

/** fflate checks no checksum and does not give it out. Both kinds of archive store it near their end. */
function checked(data: Uint8Array, archive: Uint8Array): Uint8Array {
  const [crc, view] = [crc32(data), new DataView(archive.buffer, archive.byteOffset, archive.length)]
  for (let at = archive.length - 4; at >= 0; at--) if (view.getUint32(at, true) === crc) return data
  throw new Error('wrong checksum')
}

export class Zip {
  readonly names: string[] = []
  private unpacked = 0

  constructor(private readonly bytes: Uint8Array) {
    const list = ({ name }: { name: string }): boolean => {
      if (this.names.push(name) > MOST_ENTRIES) throw new InputError('The zip archive has too many entries.')
      return false
    }
    unpacking('zip', () => unzipSync(bytes, { filter: list }))
  }

  /** fflate never writes past the size that an entry declares, so checking that size is enough. */
  read(name: string): Uint8Array {
    const filter = (entry: { name: string; originalSize: number }): boolean => {
      if (entry.name === name) checkLimit('bytes', (this.unpacked += entry.originalSize))
      return entry.name === name
    }
    return unpacking('zip', () => checked(unzipSync(this.bytes, { filter })[name], this.bytes))
  }
}

export function gunzip(bytes: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = []
  let size = 0
  const stream = new Gunzip((chunk) => {
    checkLimit('bytes', (size += chunk.length))
    chunks.push(chunk)
  })
  return unpacking('gzip', () => {
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      stream.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length)
    }
    return checked(concatenated(chunks), bytes)
  })
}
