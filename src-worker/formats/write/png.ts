import { zlibSync } from 'fflate'
import { concatenated, crc32 } from '../bytes'
import { utf8 } from './text'

const bigEndian = (x: number): Uint8Array => Uint8Array.of(x >>> 24, x >>> 16, x >>> 8, x)

function chunk(type: string, ...data: Uint8Array[]): Uint8Array {
  const body = concatenated([utf8(type), ...data])
  return concatenated([bigEndian(body.length - 4), body, bigEndian(crc32(body))])
}

/** From RGB bytes, top row first. */
export function writePng(pixels: Uint8Array, width: number, height: number): Uint8Array {
  const stride = 3 * width
  // Each row starts with its filter: 0, none.
  const rows = new Uint8Array((stride + 1) * height)
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1)
  return concatenated([
    Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a),
    chunk('IHDR', bigEndian(width), bigEndian(height), Uint8Array.of(8, 2, 0, 0, 0)),
    chunk('IDAT', zlibSync(rows, { level: 4 })),
    chunk('IEND'),
  ])
}
